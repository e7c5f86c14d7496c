package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/cli/internal/phrase"
	"github.com/revdb/revdb/cli/internal/table"
	"github.com/revdb/revdb/cli/internal/terminal"
	"github.com/revdb/revdb/db"
)

func dbMergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "add other stores to this one",
		ArgsUsage: "FILE...",
		Description: `Adds every run, each once however often it is merged, the cheaper of two blocks,
and the optimal tables that this store lacks. Everything is verified on the way
in: what is damaged is named and left out, and the exit code is then 1. The
FILEs are not changed, and a bad one does not stop the rest.

Examples:
  parallel revdb synth {} --db jobs/{#}.db ::: tables/*.pla
  revdb db merge jobs/*.db`,
		Action: call.Action(1, call.Many, runDBMerge),
	}
}

type mergeJSON struct {
	File      string        `json:"file"`
	Error     string        `json:"error,omitempty"`
	Runs      int           `json:"runs"`
	KnownRuns int           `json:"known_runs"`
	Circuits  int           `json:"circuits"`
	Blocks    int           `json:"blocks"`
	Tables    int           `json:"tables"`
	Problems  []problemJSON `json:"problems"`
}

func runDBMerge(c *call.Call) error {
	store, err := c.OpenStore()
	if err != nil {
		return err
	}
	progress := c.StartProgress("working")
	merged := []mergeJSON{}
	incomplete, code := 0, exit.Usage
	for _, path := range c.Operands {
		if isLogOfOneOf(path, c.Operands) {
			continue
		}
		if files.Same(path, store.Path()) {
			c.Warnf("%s is the store itself, and is skipped", path)
			continue
		}
		r, err := store.Merge(c.Ctx, path, func(stage string, done, of int) { progress(path+": "+stage, done, of) })
		one := mergeJSON{path, "", r.Runs, r.KnownRuns, r.Circuits, r.Blocks, r.Tables, problemsJSON(r.Problems)}
		if err != nil {
			one.Error = err.Error()
		}
		merged = append(merged, one)
		if c.Ctx.Err() != nil {
			break
		}
		for _, problem := range r.Problems {
			c.Complain(fmt.Errorf("%s: left out: %s", path, terminal.Printable(problem.Message)))
		}
		if err != nil {
			c.Complain(err)
		}
		if err != nil || len(r.Problems) > 0 {
			incomplete++
			if !errors.Is(err, db.ErrForeign) && !errors.Is(err, db.ErrNewer) && !errors.Is(err, fs.ErrNotExist) {
				code = exit.Failure
			}
		}
	}
	if err := cmp.Or(c.Print(merged, mergeTable(merged)), c.Ctx.Err()); err != nil || incomplete == 0 {
		return err
	}
	err = fmt.Errorf("%d of %s could not be merged whole", incomplete, phrase.Count(len(merged), "file"))
	return exit.WithCode(err, code)
}

// isLogOfOneOf spots the files that SQLite keeps beside a store, which a pattern such as jobs/* takes in.
func isLogOfOneOf(path string, stores []string) bool {
	return slices.ContainsFunc([]string{"-wal", "-shm", "-journal"}, func(suffix string) bool {
		store, ok := strings.CutSuffix(path, suffix)
		return ok && slices.Contains(stores, store)
	})
}

func mergeTable(merged []mergeJSON) string {
	var rows [][]string
	for _, m := range merged {
		result := "ok"
		if m.Error != "" {
			result = "failed"
		} else if len(m.Problems) > 0 {
			result = phrase.Count(len(m.Problems), "item") + " left out"
		}
		rows = append(rows, []string{m.File, phrase.Number(m.Runs), phrase.Number(m.KnownRuns),
			phrase.Number(m.Circuits), phrase.Number(m.Blocks), phrase.Number(m.Tables), result})
	}
	return table.Text([]string{"file", "new runs", "known runs", "circuits", "blocks", "tables", "result"}, rows)
}
