package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/cli/internal/summary"
	"github.com/revdb/revdb/db"
)

func showCommand() *cli.Command {
	return &cli.Command{
		Name:      "show",
		Usage:     "show a run, and write its circuit",
		ArgsUsage: "RUN",
		Description: `RUN is a number from "revdb runs", or last. Shows the result, the options and each
method that was tried. The circuit is verified again before it is drawn or written.

Examples:
  revdb show 12
  revdb show last -o circuit.qasm`,
		Flags:  append(files.OutputFlags(), files.LSBFirstFlag()),
		Action: call.Action(1, 1, runShow),
	}
}

func runShow(c *call.Call) error {
	out, err := files.CircuitOutput(c)
	if err != nil {
		return err
	}
	store, err := c.OpenStore()
	if err != nil {
		return err
	}
	run, err := findRun(c, store, c.Operands[0])
	if err != nil {
		return err
	}
	switch {
	case out != nil && !run.Found:
		return fmt.Errorf("run %d has no circuit to write: its status is %s", run.ID, run.Status)
	case out != nil && run.Result.Circuit == nil:
		return fmt.Errorf("%s\n\"revdb synth\" gives the best circuit for the function",
			strings.Join(run.Result.Warnings, "\n"))
	}
	c.Warn(run.Result.Warnings...)
	if err := out.WriteResult(c.Ctx, run.Name, run.Result.Circuit, run.Options.Gates); err != nil {
		return err
	}
	return summary.Print(c, run, out, true)
}

func findRun(c *call.Call, store *db.Store, arg string) (*db.Run, error) {
	id, err := strconv.ParseInt(arg, 10, 64)
	if arg == "last" {
		latest, err := store.Runs(c.Ctx, db.RunFilter{Limit: 1})
		if err != nil {
			return nil, err
		} else if len(latest) == 0 {
			return nil, exit.Usagef("%s has no runs yet", store.Path())
		}
		id = latest[0].ID
	} else if err != nil {
		return nil, exit.Usagef(`RUN is a number or last, not %q: "revdb runs --name NAME" lists a function's runs`,
			arg)
	}
	run, err := store.Run(c.Ctx, id)
	if errors.Is(err, db.ErrNoRun) {
		return nil, exit.Usagef("%s has no run %d: \"revdb runs\" lists them", store.Path(), id)
	}
	return run, err
}
