package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/draw"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/internal/cascade"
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
			&cli.StringFlag{Name: "metric", DefaultText: "quantum", Usage: "`METRIC` to lower: quantum (cost) or gates"},
			&cli.StringFlag{Name: "effort", DefaultText: "normal", Usage: "`LEVEL` of work: fast, normal or high"},
			&cli.IntFlag{Name: "lines", Usage: "cycles act on `N` lines"},
		}, files.CircuitFlags(), files.OutputFlags()),
		Action: action(runOptdbLookup),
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

func runOptdbLookup(c *call) error {
	args, err := c.operands(1, 1)
	if err != nil {
		return err
	}
	request, err := c.request()
	if err != nil {
		return err
	}
	out, err := c.circuitOutput()
	if err != nil {
		return err
	}
	name, f, err := c.readSmallPermutation(args[0])
	if err != nil {
		return err
	}
	solution, err := c.lookUp(f, request.Options)
	if err != nil {
		return err
	}
	found := solution.Circuit
	gates, _ := (*cascade.Cascade)(found).Packed()
	result := lookupJSON{name, f.Lines(), request.Options.Metric, found.Len(), found.Cost(),
		strings.Trim(fmt.Sprint(gates), "[]"), solution.Optimal, solution.Advice}
	if out != nil {
		out.Comment = fmt.Sprintf("%s: %s, quantum cost %d", printable(name), counted(result.Gates, "gate"), result.Cost)
		if err := out.WriteCircuit(context.WithoutCancel(c.ctx), found); err != nil || out.IsStdout() {
			return err
		}
	}
	if c.json {
		return writeJSON(c.stdout, result)
	}
	return c.printLookup(result, found)
}

// readSmallPermutation reads a SPEC that the tables can answer.
func (c *call) readSmallPermutation(arg string) (name string, f circuit.Permutation, err error) {
	in, err := c.readSpec(arg)
	if err != nil {
		return "", f, err
	}
	table, err := in.Function(c.ctx)
	if err != nil {
		return "", f, err
	}
	if table.Inputs() > optdb.MaxExactLines {
		return "", f, usageErrorf("%s has %d lines and the tables reach %d: use \"revdb synth\"", in.Name, table.Inputs(), optdb.MaxExactLines)
	}
	if f, err = table.Permutation(); err != nil {
		return "", f, usageErrorf("%s is no permutation (%v): \"revdb synth\" embeds it in one", in.Name, err)
	}
	return in.Name, f, nil
}

// lookUp returns a verified circuit for f from the store's tables.
func (c *call) lookUp(f circuit.Permutation, options synth.Options) (optdb.Solution, error) {
	store, err := c.openStore()
	if err != nil {
		return optdb.Solution{}, err
	}
	defer store.Close()
	tables, progress := optdb.New(store.TableSource()), c.startProgress()
	solution, err := tables.Exact(c.ctx, f, optdb.Options{
		Metric:   options.Metric,
		Effort:   map[synth.Effort]optdb.Effort{synth.Fast: optdb.Fast, synth.Normal: optdb.Normal, synth.High: optdb.High}[options.Effort],
		Progress: func(done, total int) { progress.report("searching", done, total) },
	})
	progress.stop()
	c.warn(tables.Warnings())
	if err == nil {
		_, err = circuit.Verify(c.ctx, f.Table(), solution.Circuit, circuit.VerifyOptions{Full: true})
	}
	return solution, err
}

func (c *call) printLookup(result lookupJSON, found *circuit.Circuit) error {
	var summary fields
	summary.add("function", "%s", result.Name)
	summary.add("lines", "%d", result.Lines)
	summary.add("gates", "%d", result.Gates)
	summary.add("cost", "%d", result.Cost)
	switch {
	case !result.Optimal:
		summary.add("optimal", "not proven: %s", result.Advice)
	case result.Metric == circuit.GateCount:
		summary.add("optimal", "yes, no circuit has fewer gates")
	default:
		summary.add("optimal", "yes, no circuit costs less")
	}
	summary.add("circuit", "%s", cmp.Or(result.Circuit, "empty"))
	if err := summary.write(c.stdout); err != nil || result.Gates == 0 {
		return err
	}
	fmt.Fprintln(c.stdout)
	return draw.Text(c.stdout, found, draw.Options{Width: terminalColumns(c.stdout), LSBFirst: c.Bool("lsb-first")})
}
