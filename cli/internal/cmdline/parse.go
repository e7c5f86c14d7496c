// Package cmdline reads the command line, and runs the command or shows its help.
//
// urfave/cli wants each command's flags between its name and its arguments, and
// reads 010 as eight. Users put flags anywhere and count in decimal, so the
// command line is sorted and checked here first.
package cmdline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/terminal"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/internal/words"
)

// Run carries out a command line, given without the program's name.
func Run(ctx context.Context, app *cli.App, args []string) (err error) {
	defer parallel.Recover(&err)
	line, err := Parse(app, args)
	switch {
	case err != nil:
		return err
	case line.own["version"] && line.own["json"]:
		return terminal.WriteJSON(app.Writer, map[string]string{"version": app.Version})
	case line.own["version"]:
		_, err := fmt.Fprintln(app.Writer, app.Name, app.Version)
		return err
	case line.own["help"] || len(args) == 0:
		return line.writeHelp(app.Writer)
	case line.command().Action == nil:
		return exit.Usagef("%s needs a command: %s", line.name(), words.Join(line.choices()))
	}
	// urfave/cli would print help and errors to standard output, and choose other exit codes.
	app.HideHelp, app.HideVersion, app.DisableSliceFlagSeparator = true, true, true
	app.ExitErrHandler = func(*cli.Context, error) {}
	app.OnUsageError = func(_ *cli.Context, err error, _ bool) error { return exit.BadInput(err) }
	for _, command := range line.path {
		command.HideHelp, command.OnUsageError = true, app.OnUsageError
	}
	return app.RunContext(ctx, line.Canonical())
}

// Line is the arguments, sorted by their role.
type Line struct {
	path     []*cli.Command // the program, the command, and then its subcommand
	flags    [][]string     // of each of those
	operands []string
	own      map[string]bool // the program's own switches
}

func Parse(app *cli.App, args []string) (*Line, error) {
	program := &cli.Command{
		Name: app.Name, Usage: app.Usage, Description: app.Description, Flags: app.Flags, Subcommands: app.Commands,
	}
	line := &Line{path: []*cli.Command{program}, flags: make([][]string, 1), own: map[string]bool{}}
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		var err error
		switch {
		case arg == "--":
			line.operands, args = append(line.operands, args...), nil
		case IsFlag(arg):
			args, err = line.addFlag(arg, args)
		case len(line.command().Subcommands) > 0:
			err = line.addCommand(arg)
		default:
			line.operands = append(line.operands, arg)
		}
		if err != nil {
			return nil, err
		}
	}
	return line, nil
}

// IsFlag leaves "-", a list such as "-1,0" and an SQL comment to be operands.
func IsFlag(arg string) bool {
	name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "=")
	isWord := name != "" && (name[0] < '0' || name[0] > '9') && !strings.ContainsAny(name, " \n")
	return strings.HasPrefix(arg, "-") && isWord
}

func (l *Line) command() *cli.Command { return l.path[len(l.path)-1] }

// name is the command as typed so far, such as "revdb db merge".
func (l *Line) name() string { return strings.Join(namesOf(l.path), " ") }

// choices names the commands that can come next.
func (l *Line) choices() []string { return namesOf(l.command().VisibleCommands()) }

func namesOf(commands []*cli.Command) (names []string) {
	for _, command := range commands {
		names = append(names, command.Name)
	}
	return names
}

func (l *Line) addCommand(name string) error {
	if name == "help" {
		l.own["help"] = true
		return nil
	}
	if command := l.command().Command(name); command != nil {
		l.path, l.flags = append(l.path, command), append(l.flags, nil)
		return nil
	}
	if near := nearest(name, l.choices()); near != "" {
		return exit.Usagef(`unknown command %q: did you mean "%s %s"?`, name, l.name(), near)
	}
	return exit.Usagef("unknown command %q: %s has %s", name, l.name(), words.Join(l.choices()))
}

// addFlag files one flag under the command that declares it, and returns the arguments that remain.
func (l *Line) addFlag(arg string, rest []string) ([]string, error) {
	typed, value, hasValue := strings.Cut(arg, "=")
	flag, level, err := l.findFlag(typed)
	if err != nil {
		return nil, err
	}
	if _, isSwitch := flag.(*cli.BoolFlag); !hasValue && isSwitch {
		value = "true"
	} else if !hasValue {
		if len(rest) == 0 || strings.HasPrefix(rest[0], "--") && IsFlag(rest[0]) {
			return nil, exit.Usagef("%s needs a value: see \"%s --help\"", typed, l.name())
		}
		value, rest = rest[0], rest[1:]
	}
	plain, err := plainValue(flag, value)
	if err != nil {
		return nil, exit.Usagef("%s takes %v, not %q", typed, err, value)
	}
	name := flag.Names()[0]
	if level == 0 {
		l.own[name] = plain == "true"
	}
	l.flags[level] = append(l.flags[level], "--"+name+"="+plain)
	return rest, nil
}

func (l *Line) findFlag(typed string) (flag cli.Flag, level int, err error) {
	name := strings.TrimLeft(typed, "-")
	var names []string
	for level, command := range slices.Backward(l.path) {
		for _, flag := range command.Flags {
			if slices.Contains(flag.Names(), name) {
				return flag, level, nil
			}
			names = append(names, flag.Names()[0])
		}
	}
	if near := nearest(name, names); near != "" {
		return nil, 0, exit.Usagef("%s has no flag %s: did you mean --%s?", l.name(), typed, near)
	}
	return nil, 0, exit.Usagef("%s has no flag %s: see \"%[1]s --help\"", l.name(), typed)
}

// plainValue rewrites a value so that urfave/cli reads what the user meant. Its
// error says what the flag takes.
func plainValue(flag cli.Flag, value string) (string, error) {
	switch flag.(type) {
	case *cli.BoolFlag:
		if on, err := strconv.ParseBool(value); err == nil {
			return strconv.FormatBool(on), nil
		}
		return "", errors.New("true or false")
	case *cli.IntFlag, *cli.Int64Flag, *cli.IntSliceFlag:
		if n, err := strconv.ParseInt(value, 10, 64); err == nil {
			return strconv.FormatInt(n, 10), nil
		}
		return "", errors.New("a whole number")
	case *cli.UintFlag, *cli.Uint64Flag:
		if n, err := strconv.ParseUint(value, 10, 64); err == nil {
			return strconv.FormatUint(n, 10), nil
		}
		return "", errors.New("a whole number from 0 to 2^64-1")
	case *cli.DurationFlag:
		for _, text := range []string{value, value + "s"} {
			if _, err := time.ParseDuration(text); err == nil {
				return text, nil
			}
		}
		return "", errors.New("a time such as 30s, 5m or 1h30m")
	}
	return value, nil
}

// Canonical is the command line in the one order that urfave/cli understands.
func (l *Line) Canonical() (args []string) {
	for i, command := range l.path {
		args = append(append(args, command.Name), l.flags[i]...)
	}
	return append(append(args, "--"), l.operands...)
}

// nearest returns the name that typed most likely stands for, or "". One letter in three may be
// wrong, and a word of three letters or more may be cut short or drawn out.
func nearest(typed string, names []string) (best string) {
	typed = strings.ToLower(typed)
	least := 1 + max(1, len(typed)/3)
	for _, name := range names {
		distance := editDistance(typed, name)
		if min(len(typed), len(name)) >= 3 && (strings.HasPrefix(name, typed) || strings.HasPrefix(typed, name)) {
			distance = min(distance, 1)
		}
		if distance < least && len(typed) > 1 {
			best, least = name, distance
		}
	}
	return best
}

// editDistance counts the letters to add, drop, change or swap with a neighbour to turn a into b.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-2][j-2], d[i-1][j], d[i][j-1])
			default:
				d[i][j] = 1 + min(d[i-1][j-1], d[i-1][j], d[i][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
