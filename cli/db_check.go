package cli

import (
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/phrase"
	"github.com/revdb/revdb/cli/internal/table"
	"github.com/revdb/revdb/db"
)

func dbCheckCommand() *cli.Command {
	return &cli.Command{
		Name:  "check",
		Usage: "look for damage in the store",
		Description: `Runs SQLite's integrity check, and simulates every circuit, cached block and
optimal table again. Names each damaged item, and exits with 1 if any remains.

Examples:
  revdb db check
  revdb db check --repair`,
		Flags: []cli.Flag{&cli.BoolFlag{Name: "repair",
			Usage: "rebuild damaged tables, and drop other damaged items to be made anew; runs stay"}},
		Action: call.Action(0, 0, runDBCheck),
	}
}

func runDBCheck(c *call.Call) error {
	store, err := c.OpenExistingStore()
	if err != nil {
		return err
	}
	report, err := store.Check(c.Ctx, db.CheckOptions{Repair: c.Bool("repair"), Progress: c.StartProgress("working")})
	if report == nil {
		return err
	}
	remaining := slices.DeleteFunc(slices.Clone(report.Problems), func(p db.Problem) bool { return p.Repaired })
	if err := printCheck(c, store.Path(), report, len(remaining) == 0); err != nil {
		return err
	}
	if err != nil || len(remaining) == 0 {
		return err
	}
	remedy := `"revdb db check --repair" rebuilds or drops what is damaged`
	if slices.ContainsFunc(remaining, func(p db.Problem) bool { return p.Kind == "file" }) {
		remedy = `the file itself is damaged, so go back to a backup, ` +
			`or rescue what is left with the .recover command of sqlite3`
	}
	return fmt.Errorf("the store has %s: %s", phrase.Count(len(remaining), "problem"), remedy)
}

func printCheck(c *call.Call, path string, r *db.CheckReport, sound bool) error {
	var summary table.Fields
	summary.Add("store", path)
	summary.Addf("checked", "%s, %s, %s%s, %s, and the optimal tables",
		phrase.Count(r.Runs, "run"), phrase.Count(r.Functions, "function"), phrase.Count(r.Circuits, "circuit"),
		phrase.Brackets(phrase.Some(r.Sampled, "on sampled inputs")), phrase.Count(r.Blocks, "block"))
	for _, problem := range r.Problems {
		if problem.Repaired {
			summary.Add("repaired", problem.Message)
		} else {
			summary.Add("damaged", problem.Message)
		}
	}
	if sound {
		summary.Add("result", "ok")
	}
	return c.Print(map[string]any{
		"path": path, "ok": sound, "runs": r.Runs, "functions": r.Functions, "circuits": r.Circuits,
		"sampled": r.Sampled, "blocks": r.Blocks, "problems": problemsJSON(r.Problems),
	}, summary.String())
}
