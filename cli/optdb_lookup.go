package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/cli/internal/search"
	"github.com/revdb/revdb/cli/internal/summary"
	"github.com/revdb/revdb/cli/internal/table"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/optdb"
	"github.com/revdb/revdb/synth"
)

func optdbLookupCommand() *cli.Command {
	return &cli.Command{
		Name:      "lookup",
		Usage:     "give the optimal circuit of a function of up to 4 lines",
		ArgsUsage: "SPEC",
		Description: `Reads the circuit from the tables, or searches from them if the function lies beyond,
and says whether it is proven optimal. It records no run.

Examples:
  revdb optdb lookup "7,1,4,3,0,2,6,5"
  revdb optdb lookup hwb4 --metric gates -o hwb4.real`,
		Flags: slices.Concat([]cli.Flag{
			search.MetricFlag(),
			search.EffortFlag(),
			&cli.IntFlag{Name: "lines", Usage: "cycles act on `N` lines"},
		}, files.CircuitFlags(), files.OutputFlags()),
		Action: call.Action(1, 1, runOptdbLookup),
	}
}

type lookupJSON struct {
	Name    string         `json:"name"`
	Lines   int            `json:"lines"`
	Metric  circuit.Metric `json:"metric"`
	Gates   int            `json:"gates"`
	Cost    int            `json:"cost"`
	Circuit string         `json:"circuit"` // as in the rows of the 3-line table
	Optimal bool           `json:"optimal"`
	Advice  string         `json:"advice,omitempty"`
}

func runOptdbLookup(c *call.Call) error {
	request, err := search.Request(c)
	if err != nil {
		return err
	}
	out, err := files.CircuitOutput(c)
	if err != nil {
		return err
	}
	in, err := readFunction(c, c.Operands[0])
	if err != nil {
		return err
	}
	solution, err := lookUp(c, in, request.Options)
	if err != nil {
		return err
	}
	found := solution.Circuit
	gates, _ := (*cascade.Cascade)(found).Packed()
	r := lookupJSON{in.Name, found.Lines(), request.Options.Metric, found.Len(), found.Cost(),
		strings.Trim(fmt.Sprint(gates), "[]"), solution.Optimal, solution.Advice}
	if err := out.WriteResult(c.Ctx, r.Name, found, synth.MCT); err != nil || out.IsStdout() {
		return err
	}
	if err := c.Print(r, r.fields(found).String()); err != nil || c.JSON {
		return err
	}
	return summary.DrawBelow(c, c.Stdout, found)
}

// lookUp returns a verified circuit from the store's tables.
func lookUp(c *call.Call, in *files.Input, options synth.Options) (solution optdb.Solution, err error) {
	if lines := in.Table.Inputs(); lines > optdb.MaxExactLines {
		return solution, exit.Usagef(`%s has %d lines and the tables reach %d: use "revdb synth"`,
			in.Name, lines, optdb.MaxExactLines)
	}
	f, err := in.Table.Permutation()
	if err != nil {
		return solution, exit.Usagef(`%s is no permutation (%v): "revdb synth" embeds it in one`, in.Name, err)
	}
	store, err := c.OpenStore()
	if err != nil {
		return solution, err
	}
	tables, progress := optdb.New(store.TableSource()), c.StartProgress("working")
	solution, err = tables.Exact(c.Ctx, f, optdb.Options{
		Metric:   options.Metric,
		Effort:   optdb.Fast + optdb.Effort(slices.Index(search.Efforts, options.Effort)),
		Progress: func(done, total int) { progress("searching", done, total) },
	})
	c.StopProgress()
	c.Warn(tables.Warnings()...)
	if err == nil {
		_, err = circuit.Verify(c.Ctx, f.Table(), solution.Circuit, circuit.VerifyOptions{Full: true})
	}
	return solution, err
}

func (r lookupJSON) fields(found *circuit.Circuit) (f table.Fields) {
	f.Add("function", r.Name)
	f.Addf("lines", "%d", r.Lines)
	f.Addf("gates", "%d", r.Gates)
	f.Addf("cost", "%d", r.Cost)
	if label := cost.Of(r.Metric).Label; f.Index(label) < 0 {
		f.Addf(label, "%d", found.Measure(r.Metric))
	}
	if r.Optimal {
		f.Add("optimal", "yes, no circuit "+cost.Of(r.Metric).Less)
	} else {
		f.Add("optimal", "not proven: "+r.Advice)
	}
	f.Add("circuit", cmp.Or(r.Circuit, "empty"))
	return f
}
