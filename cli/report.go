package cli

import (
	"io"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/cli/internal/filter"
	"github.com/revdb/revdb/cli/internal/phrase"
	"github.com/revdb/revdb/cli/internal/report"
	"github.com/revdb/revdb/db"
)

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
		Flags:  append([]cli.Flag{files.OutputFlag("write to `FILE`; - is standard output")}, filter.Flags()...),
		Action: call.Action(0, 0, runReport),
	}
}

func runReport(c *call.Call) error {
	path := c.String("output")
	switch {
	case path == "":
		return exit.Usagef("revdb report needs a file to write, as in: revdb report -o report.html")
	case c.JSON && files.IsStdout(path):
		return exit.Usagef("--json and the page cannot share standard output: give -o a file")
	}
	if err := files.ProtectStore(c); err != nil {
		return err
	}
	chosen, err := filter.Parse(c)
	if err != nil {
		return err
	}
	if err := files.CheckPath(path); err != nil {
		return err
	}
	progress := c.StartProgress("working")
	store, summary, err := c.Stats(chosen)
	if err != nil {
		return err
	}
	options := report.Options{Filter: chosen, Source: reportSource{c, store}, Progress: progress}
	write := func(w io.Writer) error { return report.Write(c.Ctx, w, summary, options) }
	if err := files.WriteFile(c.Ctx, path, c.Stdout, write); err != nil || files.IsStdout(path) {
		return err
	}
	return c.Printf(map[string]any{"output": path, "runs": summary.Runs, "results": len(summary.Best)},
		"wrote %s: %s, %s", path, phrase.Count(summary.Runs, "run"), phrase.Count(len(summary.Best), "best result"))
}

// reportSource loads what the page shows of one run. Damage costs a picture, not the page.
type reportSource struct {
	*call.Call
	store *db.Store
}

func (s reportSource) Function(run int64) *circuit.Table {
	table, err := s.store.Function(s.Ctx, run)
	if err != nil && s.Ctx.Err() == nil {
		s.Warnf("the function of run %d is left out: %v", run, err)
	}
	return table
}

func (s reportSource) Circuit(id int64) *circuit.Circuit {
	run, err := s.store.Run(s.Ctx, id)
	if err == nil && run.Result.Circuit != nil {
		return run.Result.Circuit
	}
	if s.Ctx.Err() == nil {
		s.Warnf("the circuit of run %d is left out: \"revdb show %[1]d\" says why", id)
	}
	return nil
}
