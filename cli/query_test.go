package cli

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/revdb/revdb/cli/internal/exit"
)

// Each query in the manual must run, and find something in a store with a little of everything.
func TestDocumentedQueries(t *testing.T) {
	if testing.Short() {
		t.Skip("it synthesises seven functions")
	}
	t.Setenv("REVDB_DB", filepath.Join(t.TempDir(), "store.db"))
	for _, command := range []string{
		"synth hwb5 --method kcycle --tag old", "synth hwb5 --method young --tag old", "synth hwb5 --tag new", "synth 3_17", "synth ham3 --gates ncv",
		"synth (5,3)(9,67) --lines 7 --method kcycle", "synth (5,3)(9,67) --lines 7 --method kcycle --fresh",
	} {
		mustPrint(t, append(strings.Fields(command), "--effort", "fast")...)
	}
	inProcess("synth", "0,0")
	manual, err := os.ReadFile("../docs/queries.md")
	queries := regexp.MustCompile("(?s)```sql(.*?)```").FindAllStringSubmatch(string(manual), -1)
	if err != nil || len(queries) < 10 {
		t.Fatalf("%d queries, %v", len(queries), err)
	}
	for _, query := range queries {
		args := []string{"query", "--json", query[1]}
		for _, param := range regexp.MustCompile(`--param (\S+)`).FindAllStringSubmatch(query[1], -1) {
			args = append(args, "--param", param[1])
		}
		if rows := mustPrint(t, args...); !strings.Contains(rows, "{") {
			t.Errorf("no rows from%s", query[1])
		}
	}
}

func TestInterruptEndsAnEndlessQuery(t *testing.T) {
	t.Setenv("REVDB_DB", filepath.Join(t.TempDir(), "store.db"))
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	var out strings.Builder
	query := "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n WHERE i = 1"
	if code := Run(ctx, []string{"query", query}, nil, &out, &out); code != exit.Interrupted {
		t.Errorf("exit %d: %s", code, &out)
	}
}
