package cli

import (
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/cli/internal/cmdline"
	"github.com/revdb/revdb/cli/internal/exit"
)

func TestArgumentsAreSorted(t *testing.T) {
	for typed, want := range map[string]string{
		"synth hwb8 -o x.real":           "synth --output=x.real -- hwb8",
		"synth a --db s.db b --json":     "--db=s.db --json=true synth -- a b",
		"--db=s.db db --json merge a":    "--db=s.db --json=true db merge -- a",
		"synth - -o - --lines 010":       "synth --output=- --lines=10 -- -",
		"synth --seed=08 --time 30 -1,0": "synth --seed=8 --time=30s -- -1,0",
		"synth --tag -x -- --fresh help": "synth --tag=-x -- --fresh help",
		"optimise a --lnn=false":         "optimize --lnn=false -- a",
	} {
		line, err := cmdline.Parse(newApp(), strings.Fields(typed))
		if err != nil {
			t.Errorf("%s: %v", typed, err)
		} else if got := strings.Join(line.Canonical()[1:], " "); got != want {
			t.Errorf("%s becomes %s, want %s", typed, got, want)
		}
	}
}

func TestWrongUsage(t *testing.T) {
	t.Setenv("REVDB_DB", t.TempDir()+"/store.db")
	for typed, want := range map[string]string{
		"snyth hwb4":                 `did you mean "revdb synth"?`,
		"synthesize hwb4":            `did you mean "revdb synth"?`,
		"db chekc":                   `did you mean "revdb db check"?`,
		"frobnicate":                 "revdb has synth, optimize",
		"help frobnicate":            "unknown command",
		"db":                         "needs a command: check, backup, merge, gc, path",
		"--json":                     "needs a command",
		"synth":                      "needs SPEC",
		"synth hwb4 --metod rm":      "did you mean --method?",
		"synth hwb4 -o":              "-o needs a value",
		"synth hwb4 -o --json":       "-o needs a value",
		"synth hwb4 --lines 0x10":    "--lines takes a whole number",
		"synth hwb4 --seed -1":       "--seed takes a whole number from 0",
		"synth hwb4 --time soon":     "--time takes a time such as 30s",
		"synth hwb4 --time 0":        "--time must be above zero",
		"synth hwb4 --method best":   "use one of auto, hybrid",
		"synth hwb4 --verify none":   "--verify takes auto or full",
		"synth hwb4 --db=":           "--db is empty",
		"synth 0 1 3 2":              `put quotes round the list, as in "0 1 3 2"`,
		"synth (1 2)(3 0)":           `put quotes round`,
		"synth - -":                  "only once",
		"synth hwb4 hwb5 -o x.real":  "give -o a folder",
		"synth hwb4 hwb5 --to qasm2": "give -o a folder",
		"synth hwb4 hwb5 --name f":   "--name goes with one input",
		"runs hwb4":                  "takes flags only",
		"runs --status done":         "--status takes ok, failed",
		"show 1 2":                   `"2" is one too many`,
		"show hwb4":                  "RUN is a number or last",
		"show 7":                     "has no run 7",
	} {
		if code, stdout, stderr := inProcess(strings.Fields(typed)...); code != exit.Usage || stdout != "" || !strings.Contains(stderr, want) {
			t.Errorf("%s: exit %d, output %q, error %q, want %q", typed, code, stdout, stderr, want)
		}
	}
}

func TestEveryCommandHasHelpWithExamples(t *testing.T) {
	var visit func(path []string, commands []*cli.Command)
	visit = func(path []string, commands []*cli.Command) {
		for _, command := range commands {
			if command.Hidden {
				continue
			}
			path := append(path[:len(path):len(path)], command.Name)
			code, help, _ := inProcess(append(path, "-h")...)
			_, same, _ := inProcess(append([]string{"help"}, path...)...)
			if name := "revdb " + strings.Join(path, " "); code != 0 || help != same || !strings.Contains(help, "Usage: "+name) || !strings.Contains(help, "Example") {
				t.Errorf("%s: exit %d\n%s", name, code, help)
			}
			visit(path, command.Subcommands)
		}
	}
	visit(nil, newApp().Commands)
}

func TestAPanicIsAnErrorWithoutAStackTrace(t *testing.T) {
	defer func(before []func() *cli.Command) { commands = before }(commands)
	commands = append(slices.Clip(commands), func() *cli.Command {
		return &cli.Command{Name: "faulty", Action: func(*cli.Context) error { panic("a fault") }}
	})
	if code, _, stderr := inProcess("faulty"); code != exit.Failure || !strings.HasPrefix(stderr, "revdb: internal error: a fault") || strings.Count(stderr, "\n") != 1 {
		t.Errorf("exit %d: %s", code, stderr)
	}
}
