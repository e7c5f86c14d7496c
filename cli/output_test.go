package cli

import (
	"encoding/csv"
	"encoding/json"
	"html"
	"path/filepath"
	"strings"
	"testing"

	"github.com/revdb/revdb/cli/internal/summary"
	"github.com/revdb/revdb/cli/internal/terminal"
)

func TestUsersTextStaysText(t *testing.T) {
	t.Setenv("REVDB_DB", filepath.Join(t.TempDir(), "store.db"))
	names := map[string]string{"red\x1b[31m\r\n\u009b\u202e": `red\x1b[31m\r\n\u009b\u202e`}
	for _, name := range []string{"<script>x</script>", "=1+1", "a_b%", "axby", "'); DROP TABLE runs;--", "%s%d", "größe"} {
		names[name] = name
	}
	for name, shown := range names {
		for _, args := range [][]string{
			{"synth", "1,0", "--name", name, "--tag", name, "-o", "-"}, {"show", "last", "-o", "-"}, {"runs", "--name", name, "--tag", name},
		} {
			code, stdout, stderr := inProcess(args...)
			if text := strings.ReplaceAll(stdout+stderr, "\n", ""); code != 0 || !strings.Contains(text, shown) || strings.ContainsFunc(text, terminal.Unprintable) {
				t.Errorf("%q: exit %d\n%s%s", args, code, stdout, stderr)
			}
		}
		var runs []summary.JSON
		_, stdout, _ := inProcess("runs", "--json", "--name", name)
		if err := json.Unmarshal([]byte(stdout), &runs); err != nil || len(runs) != 1 || runs[0].Name != name || runs[0].Tag != name ||
			strings.ContainsFunc(strings.ReplaceAll(stdout, "\n", ""), terminal.Unprintable) {
			t.Errorf("%q as JSON: %v\n%s", name, err, stdout)
		}
	}
	if _, _, stderr := inProcess("synth", "no\x1b]0;such\a\xff.pla"); !strings.Contains(stderr, `no\x1b]0;such\a\xff.pla`) {
		t.Errorf("in an error: %q", stderr)
	}
}

// hostileNames have each name as it must stand in a table, CSV, Markdown and LaTeX.
var hostileNames = []struct{ name, table, csv, markdown, latex string }{
	{"<script>x</script>", "<script>x</script>", "<script>x</script>", "&lt;script&gt;x&lt;/script&gt;", `\textless{}script\textgreater{}x\textless{}/script\textgreater{}`},
	{"=1+1", "=1+1", "'=1+1", "=1+1", "=1+1"},
	{"a_b%", "a_b%", "a_b%", "a_b%", `a\_b\%`},
	{"'); DROP TABLE runs;--", "'); DROP TABLE runs;--", "'); DROP TABLE runs;--", "'); DROP TABLE runs;--", "'); DROP TABLE runs;-{}-"},
	{`[a|_b_](c)\input{$}`, `[a|_b_](c)\input{$}`, `[a|_b_](c)\input{$}`, `\[a\|\_b\_\](c)\\input{\$}`, `{[}a\textbar{}\_b\_](c)\textbackslash{}input\{\$\}`},
	{" @x\x1b[2J\n", ` @x\x1b[2J\n`, "' @x\\x1b[2J\n", `@x\\x1b\[2J\\n`, `@x\textbackslash{}x1b{[}2J\textbackslash{}n`},
}

func mustPrint(t *testing.T, args ...string) string {
	t.Helper()
	code, stdout, stderr := inProcess(args...)
	if code != 0 {
		t.Fatalf("%q: exit %d: %s", args, code, stderr)
	}
	return stdout
}

func TestHostileNamesStayText(t *testing.T) {
	t.Setenv("REVDB_DB", filepath.Join(t.TempDir(), "store.db"))
	functions := []string{"0,1,3,2", "1,0,3,2", "0,3,2,1", "2,3,0,1", "3,2,1,0", "1,0,2,3"}
	mustPrint(t, "synth", "0,2,1,3", "--name", "axby", "--effort", "fast")
	for i, h := range hostileNames {
		mustPrint(t, "synth", functions[i], "--name="+h.name, "--tag="+h.name, "--effort", "fast")
	}
	for _, h := range hostileNames {
		for _, command := range [][]string{{"stats", "best", "--name=" + h.name}, {"stats", "best", "--tag=" + h.name},
			{"query", "SELECT name, cost FROM runs WHERE name = :n", "--param=n=" + h.name}} {
			print := func(format string) string { return mustPrint(t, append(command, "--format", format)...) }
			for format, want := range map[string]string{"table": h.table, "markdown": h.markdown, "latex": h.latex} {
				if got := print(format); !strings.Contains(got, want+" ") || strings.Contains(got, "\x1b") || strings.Contains(got, "axby") {
					t.Errorf("%q as %s lacks %q:\n%s", command, format, want, got)
				}
			}
			if records, err := csv.NewReader(strings.NewReader(print("csv"))).ReadAll(); err != nil || len(records) != 2 || records[1][0] != h.csv {
				t.Errorf("%q as CSV: %q, %v", command, records, err)
			}
			var objects []struct{ Name string }
			if err := json.Unmarshal([]byte(print("json")), &objects); err != nil || len(objects) != 1 || objects[0].Name != h.name {
				t.Errorf("%q as JSON: %q, %v", command, objects, err)
			}
		}
	}
	page := mustPrint(t, "report", "-o", "-")
	for _, h := range hostileNames[:5] {
		if strings.Count(page, "<script") != 1 || !strings.Contains(html.UnescapeString(page), "<h3>"+h.name+"</h3>") {
			t.Errorf("the report does not show %q as text", h.name)
		}
	}
}
