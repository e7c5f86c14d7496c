package cli

// What a release has promised to scripts and queries: its commands, flags, JSON
// keys and SQL columns. Each release lists them in testdata/released, one a line.

import (
	"database/sql"
	"encoding/json"
	"flag"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/internal/version"
)

var writeReleased = flag.Bool("released", false, "list this release's names in testdata/released")

func TestReleasedNamesRemain(t *testing.T) {
	folder, _ := filepath.Abs(filepath.Join("testdata", "released"))
	t.Chdir(t.TempDir())
	t.Setenv("REVDB_DB", "store.db")
	present := nameSet{}
	app := newApp()
	present.addCommand("revdb", &cli.Command{Flags: app.Flags, Subcommands: app.Commands})
	present.addJSONKeys(t)
	present.addSchema(t)
	if *writeReleased {
		list := strings.Join(slices.Sorted(maps.Keys(present)), "\n") + "\n"
		if err := os.WriteFile(filepath.Join(folder, version.Release+".txt"), []byte(list), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	releases, _ := filepath.Glob(filepath.Join(folder, "*.txt"))
	if len(releases) == 0 {
		t.Fatal("no release has a list")
	}
	for _, release := range releases {
		list, err := os.ReadFile(release)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(list)) {
			if name := strings.TrimSpace(line); !present[name] {
				t.Errorf("%s has %q, which is gone", filepath.Base(release), name)
			}
		}
	}
}

type nameSet map[string]bool

func (names nameSet) add(words ...string) { names[strings.Join(words, " ")] = true }

func (names nameSet) addCommand(path string, command *cli.Command) {
	for _, flag := range command.Flags {
		for _, name := range flag.Names() {
			if _, isSwitch := flag.(*cli.BoolFlag); isSwitch {
				names.add("flag", path, "--"+name)
			} else {
				names.add("flag", path, "--"+name, "VALUE")
			}
		}
	}
	for _, sub := range command.Subcommands {
		for _, name := range sub.Names() {
			names.add("command", path, name)
		}
		names.addCommand(path+" "+sub.Name, sub)
	}
}

// tour brings out every JSON key, also those that are left out when empty. A line is a label and a
// command, which runs with --json; or "file" and a JSON file to read; or "damage" and SQL to run on the store.
const tour = `
version: --version
completion: completion bash
synth: synth 3_17 --effort fast --tag first -o 3_17.real
synth: synth 3_17 --effort fast
synth: synth (0,1) --lines 4 --method young --effort fast --time 1ms -o odd.real
synth: synth (5,3)(9,67) --lines 7 --method kcycle --effort fast
batch: synth 0,0 3_17 --effort fast -o circuits/
optimize: optimize 3_17.real --keep-structure --effort fast -o smaller.real
verify: verify 3_17 3_17.real
verify: verify 3_17 3_17.real --lsb-first
verify: verify 5,1,4,3,2,7,6,0 3_17.real
verify: verify 4,1,5,3,2,7,6,0 3_17.real
info: info odd.real
info: info 0,0,0,1 --embed min
convert: convert 3_17.real --gates ncv -o ncv.real
convert: convert partial.pla -o table.json
convert: convert marked.real -o circuit.json
file: table.json
file: circuit.json
draw: draw 3_17.real
bench: bench 3_17 --effort fast
bench-list: bench --list
runs: runs
show: show 4
stats: stats
stats-view: stats best
report: report -o report.html
schema: query --schema
schema: query --schema runs
optdb-build: optdb build --lines 4 --metric gates --depth 2 --dry-run
optdb-build: optdb build --lines 4 --metric gates --depth 2
optdb-info: optdb info
optdb-lookup: optdb lookup 15,1,12,3,5,6,8,7,0,10,13,9,2,4,14,11 --metric gates --effort fast
db-path: db path
db-gc: db gc --dry-run
damage: DELETE FROM optimal3; DELETE FROM optimal4_chunks; DELETE FROM optimal4_levels
damage: UPDATE circuits SET data = zeroblob(9) WHERE id = 1
show: show 1
db-backup: db backup copy.db
db-check: db check --repair
db-merge: db merge copy.db missing.db --db merged.db
`

var tourFiles = map[string]string{
	"partial.pla": ".i 1\n.o 1\n.ilb a\n.ob f\n0 1\n1 -\n",
	"marked.real": ".variables a b\n.inputs p 0\n.outputs g q\n.constants -0\n.garbage 1-\n" +
		".begin\nt2 -a b\nv2 a b\nv2 a b\n.end\n",
}

func (names nameSet) addJSONKeys(t *testing.T) {
	for name, content := range tourFiles {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for line := range strings.Lines(strings.TrimSpace(tour)) {
		label, command, _ := strings.Cut(strings.TrimSpace(line), ": ")
		var output, complaint string
		switch label {
		case "damage":
			if _, err := openTourStore(t).Exec(command); err != nil {
				t.Fatal(err)
			}
			continue
		case "file":
			content, _ := os.ReadFile(command)
			label, output = command, string(content)
		default:
			_, output, complaint = inProcess(append(strings.Fields(command), "--json")...)
		}
		var value any
		if err := json.Unmarshal([]byte(output), &value); err != nil {
			t.Errorf("%s: %v\n%s", command, err, complaint)
		}
		names.addKeys(label+" ", value)
	}
}

func (names nameSet) addKeys(path string, value any) {
	switch value := value.(type) {
	case []any:
		for _, element := range value {
			names.addKeys(path+"[]", element)
		}
	case map[string]any:
		for key, member := range value {
			if strings.HasSuffix(path, ".blocks_by_kind") {
				key = "*" // which kinds a search uses is not promised
			}
			names.add("json", path+"."+key)
			names.addKeys(path+"."+key, member)
		}
	}
}

func (names nameSet) addSchema(t *testing.T) {
	rows, err := openTourStore(t).Query(`SELECT s.type, s.name, c.name
		FROM sqlite_schema AS s, pragma_table_info(s.name) AS c WHERE s.type IN ('table', 'view')`)
	if err != nil {
		t.Fatal(err)
	}
	defer rows.Close()
	for rows.Next() {
		var kind, table, column string
		if err := rows.Scan(&kind, &table, &column); err != nil {
			t.Fatal(err)
		}
		names.add("sql", kind, table+"."+column)
	}
}

func openTourStore(t *testing.T) *sql.DB {
	database, err := sql.Open("sqlite", "store.db")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { database.Close() })
	return database
}
