package cli

import (
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/cli/internal/report"
	"github.com/revdb/revdb/db"
)

func init() { register(reportCommand) }

func reportCommand() *cli.Command {
	return &cli.Command{
		Name:  "report",
		Usage: "write the statistics as one self-contained web page",
		Description: `The page has cost and time against lines, the benchmarks beside the paper and the
records, the methods compared, cache use, and a sortable table of the best results.
Choose a function there to see its plot of f(i) against i, and a small circuit.
It loads nothing from the network. The filters are those of stats.

Examples:
  revdb report -o report.html
  revdb report -o hwb.html --name "hwb*" --since 30d`,
		Flags: append([]cli.Flag{
			&cli.StringFlag{Name: "output", Aliases: []string{"o"}, TakesFile: true, Usage: "write to `FILE`; - is standard output"},
		}, statsFilterFlags()...),
		Action: action(runReport),
	}
}

func runReport(c *call) error {
	if _, err := c.operands(0, 0); err != nil {
		return err
	}
	path := c.String("output")
	switch {
	case path == "":
		return usageErrorf("revdb report needs a file to write, as in: revdb report -o report.html")
	case c.json && files.IsStdout(path):
		return usageErrorf("--json and the page cannot share standard output: give -o a file")
	}
	if err := c.spareTheStore(); err != nil {
		return err
	}
	filter, err := c.statsFilter()
	if err != nil {
		return err
	}
	if err := files.CheckPath(path); err != nil {
		return err
	}
	return c.readStore(func(store *db.Store) error {
		progress := c.startProgress()
		defer progress.stop()
		summary, err := store.Stats(c.ctx, filter)
		if err != nil {
			return err
		}
		options := report.Options{Filter: filter, Source: reportSource{c, store}, Progress: progress.report}
		err = files.WriteFile(c.ctx, path, c.stdout, func(w io.Writer) error { return report.Write(c.ctx, w, summary, options) })
		switch progress.stop(); {
		case err != nil || files.IsStdout(path):
		case c.json:
			err = writeJSON(c.stdout, map[string]any{"output": path, "runs": summary.Runs, "results": len(summary.Best)})
		default:
			_, err = fmt.Fprintf(c.stdout, "wrote %s: %s, %s\n", printable(path), counted(summary.Runs, "run"), counted(len(summary.Best), "best result"))
		}
		return err
	})
}

// reportSource loads what the page shows of one run. Damage costs a picture, not the page.
type reportSource struct {
	*call
	store *db.Store
}

func (s reportSource) Function(run int64) *circuit.Table {
	table, err := s.store.Function(s.ctx, run)
	if err != nil && s.ctx.Err() == nil {
		s.warnf("the function of run %d is left out: %v", run, err)
	}
	return table
}

func (s reportSource) Circuit(id int64) *circuit.Circuit {
	run, err := s.store.Run(s.ctx, id)
	if err == nil && run.Result.Circuit != nil {
		return run.Result.Circuit
	}
	if s.ctx.Err() == nil {
		s.warnf("the circuit of run %d is left out: \"revdb show %[1]d\" says why", id)
	}
	return nil
}
