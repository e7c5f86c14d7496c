package cli

import (
	"slices"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/summary"
	"github.com/revdb/revdb/cli/internal/table"
	"github.com/revdb/revdb/db"
	"github.com/revdb/revdb/internal/words"
	"github.com/revdb/revdb/synth"
)

func runsCommand() *cli.Command {
	return &cli.Command{
		Name:  "runs",
		Usage: "list the latest runs",
		Description: `Lists the runs of synth and optimize, the latest first. Times are in UTC.

Examples:
  revdb runs
  revdb runs --name hwb8 --limit 0
  revdb runs --status failed --json`,
		Flags: []cli.Flag{
			&cli.IntFlag{Name: "limit", Aliases: []string{"n"}, Value: 20, Usage: "list at most `N` runs; 0 lists all"},
			&cli.StringFlag{Name: "name", Usage: "only functions called `NAME`, where * stands for any text"},
			&cli.StringFlag{Name: "tag", Usage: "only runs with `TAG`"},
			&cli.StringFlag{Name: "method", Usage: "only runs that asked for `METHOD`, or whose circuit it found"},
			&cli.IntFlag{Name: "lines", Usage: "only runs on `N` lines"},
			&cli.StringFlag{Name: "status", Usage: "only runs with `STATUS`: " + words.Or(statuses)},
		},
		Action: call.Action(0, 0, runRuns),
	}
}

// statuses are those of a run, db.OK first.
var statuses = []db.Status{db.OK, db.Failed, db.Interrupted, db.Killed, db.Running}

func runRuns(c *call.Call) error {
	filter := db.RunFilter{Name: c.String("name"), Tag: c.String("tag"), Status: db.Status(c.String("status")),
		Method: synth.Method(c.String("method")), Lines: c.Int("lines"), Limit: c.Int("limit")}
	if filter.Status != "" && !slices.Contains(statuses, filter.Status) {
		return exit.Usagef("--status takes %s, not %q", words.Or(statuses), filter.Status)
	}
	if filter.Limit < 0 {
		return exit.Usagef("--limit cannot be negative: 0 lists all runs")
	}
	store, err := c.OpenStore()
	if err != nil {
		return err
	}
	runs, err := store.Runs(c.Ctx, filter)
	if err != nil {
		return err
	}
	summaries := make([]summary.JSON, len(runs))
	for i := range runs {
		summaries[i] = summary.NewJSON(&runs[i], nil)
	}
	switch {
	case c.JSON:
		return c.Print(summaries, "")
	case len(runs) == 0 && filter == (db.RunFilter{Limit: filter.Limit}):
		return c.Printf(nil, "no runs yet in %s", store.Path())
	case len(runs) == 0:
		return c.Printf(nil, "no such runs in %s", store.Path())
	}
	header, rows := slices.Insert(summary.Header(), 1, "started"), make([][]string, len(runs))
	for i, run := range runs {
		rows[i] = append(slices.Insert(summaries[i].Row(), 1, run.Started.UTC().Format(time.DateTime)), run.Tag)
	}
	if slices.ContainsFunc(runs, func(run db.Run) bool { return run.Tag != "" }) {
		header = append(header, "tag")
	}
	return c.Print(nil, table.Text(header, rows))
}
