package cli

import (
	"cmp"
	"fmt"
	"math/bits"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/gateset"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/internal/profile"
	"github.com/revdb/revdb/synth"
)

func init() { register(infoCommand) }

func infoCommand() *cli.Command {
	return &cli.Command{
		Name:      "info",
		Usage:     "describe a function or a circuit",
		ArgsUsage: "SPEC|CIRCUIT",
		Description: `A permutation: parity, cycle type, and the Distance, NoP and category of Saeedi
et al. Another table: its don't-cares, and the fewest lines that it embeds in.
A circuit: gates by kind, quantum cost with and without Peres pairs, depth,
Toffoli count, T-count and nearest-neighbour cost, and what it computes.

Examples:
  revdb info hwb8
  revdb info rd53.pla
  revdb info adder.real --json`,
		Flags: append(files.ReadFlags(),
			&cli.BoolFlag{Name: "all", Usage: "also work out the figures that are slow for a very large circuit"}),
		Action: action(runInfo),
	}
}

// description is the result of info, as --json prints it. It has the parts that apply.
type description struct {
	Name   string `json:"name"`
	Kind   string `json:"kind"` // permutation, table or circuit
	Format string `json:"format,omitempty"`
	Lines  int    `json:"lines"`
	*circuitFacts
	*tableFacts
	*permutationFacts
}

type circuitFacts struct {
	Constants     int           `json:"constants"`
	Garbage       int           `json:"garbage"`
	Gates         int           `json:"gates"`
	GateKinds     gateKindsJSON `json:"gate_kinds"`
	Cost          int           `json:"cost"`
	RevLibCost    int           `json:"revlib_cost"`
	Depth         int           `json:"depth"`
	ToffoliCount  int           `json:"toffoli_count"`
	TCount        int           `json:"t_count"`
	TCountRule    string        `json:"t_count_rule"`
	LNN           bool          `json:"lnn"`
	NeighbourCost *int          `json:"nearest_neighbour_cost"`
	// NeighbourNote says why there is no such cost, or what it assumes.
	NeighbourNote string `json:"nearest_neighbour_note,omitempty"`
}

type tableFacts struct {
	Inputs      int `json:"inputs"`
	Outputs     int `json:"outputs"`
	DontCares   int `json:"dont_cares"`
	FewestLines int `json:"fewest_lines"`
}

type permutationFacts struct {
	Parity      string            `json:"parity"`
	CycleType   profile.CycleType `json:"cycle_type"`
	Distance    float64           `json:"distance"`
	RawDistance float64           `json:"raw_distance"`
	NoP         int               `json:"nop"`
	Threshold   float64           `json:"nop_threshold"`
	Category    profile.Category  `json:"category"`
	Reason      string            `json:"category_reason"`
}

// Without --all, info leaves out what would take more than a few seconds.
const (
	quickNeighbourGates = 1_000_000
	quickSimulation     = 1 << 39 // gates × rows
)

func runInfo(c *call) error {
	operands, err := c.operands(1, 1)
	if err != nil {
		return err
	}
	in, err := c.readSpec(operands[0])
	if err != nil {
		return err
	}
	progress := c.startProgress()
	defer progress.stop()
	progress.report("measuring", 0, 0)
	d, err := c.describe(in)
	if progress.stop(); cmp.Or(err, c.ctx.Err()) != nil {
		return cmp.Or(err, c.ctx.Err())
	}
	if c.json {
		return writeJSON(c.stdout, d)
	}
	return d.fields().write(c.stdout)
}

func (c *call) describe(in *files.Input) (d description, err error) {
	d = description{Name: in.Name, Kind: "permutation", Format: string(in.Format)}
	if given := in.Circuit; given != nil {
		d.Kind, d.Lines, d.circuitFacts = "circuit", given.Lines(), c.measureCircuit(given)
		if d.Lines > circuit.MaxTableLines || given.Len() > quickSimulation>>d.Lines && !c.Bool("all") {
			return d, nil
		}
	}
	table, err := in.Function(c.ctx)
	if err != nil {
		return d, err
	}
	if f, err := table.Permutation(); err == nil {
		p := profile.Of(f.Values())
		d.Lines, d.permutationFacts = p.Lines, &permutationFacts{p.Parity(), p.Cycles, p.Distance, p.RawDistance, p.NoP, p.Threshold, p.Category, p.Reason}
		return d, nil
	}
	d.Kind = "table"
	if d.Lines, err = synth.LinesNeeded(c.ctx, table); err != nil {
		return d, err
	}
	d.tableFacts = &tableFacts{Inputs: table.Inputs(), Outputs: table.Outputs(), FewestLines: d.Lines}
	for x := range table.Values() {
		d.DontCares += bits.OnesCount32(table.Open(uint32(x)))
	}
	return d, nil
}

func (c *call) measureCircuit(given *circuit.Circuit) *circuitFacts {
	inputs, outputs := portsOf(given)
	facts := &circuitFacts{Constants: given.Lines() - len(inputs), Garbage: given.Lines() - len(outputs),
		Gates: given.Len(), GateKinds: gateKindsJSON(given.Counts()), Cost: given.Cost(), RevLibCost: given.RevLibCost(), Depth: given.Depth(),
		ToffoliCount: given.ToffoliCount(), TCount: given.TCount(), TCountRule: tCountRule, LNN: gateset.IsLNN(given)}
	if given.Len() > quickNeighbourGates && !c.Bool("all") {
		facts.NeighbourNote = "left out for so many gates: --all works it out"
		return facts
	}
	switch cost, spareLine, err := gateset.NeighbourCost(c.ctx, given); {
	case err != nil:
		facts.NeighbourNote = "unknown: " + err.Error()
	case spareLine:
		facts.NeighbourNote = "with a spare line, as the function is odd"
		fallthrough
	default:
		facts.NeighbourCost = &cost
	}
	return facts
}

func (d description) fields() (f fields) {
	f.add("name", "%s", d.Name)
	if d.Format == "" {
		f.add("kind", "%s, built in", d.Kind)
	} else {
		f.add("kind", "%s, read as %s", d.Kind, d.Format)
	}
	switch {
	case d.circuitFacts != nil:
		d.addCircuit(&f)
	case d.tableFacts != nil:
		f.add("inputs", "%d", d.Inputs)
		f.add("outputs", "%d", d.Outputs)
		f.add("don't-cares", "%s", counted(d.DontCares, "output bit"))
		f.add("fewest lines", "%d%s", d.FewestLines, inBrackets(tally{d.Lines - d.Inputs, "constant"}, tally{d.Lines - d.Outputs, "garbage"}))
	default:
		f.add("lines", "%d", d.Lines)
	}
	if d.permutationFacts != nil {
		f.add("parity", "%s", d.Parity)
		f.add("cycle type", "%s", d.CycleType)
		f.add("Distance", "%.3f as in the paper, %.3f raw", d.Distance, d.RawDistance)
		f.add("NoP", "%s (threshold %.2f)", grouped(d.NoP), d.Threshold)
		f.add("category", "%d: %s", d.Category, d.Reason)
	}
	return f
}

func (d description) addCircuit(f *fields) {
	kinds := d.GateKinds
	f.add("lines", "%d%s", d.Lines, inBrackets(tally{d.Constants, "constant"}, tally{d.Garbage, "garbage"}))
	f.add("gates", "%s%s", grouped(d.Gates), inBrackets(tally{kinds.Not, "NOT"}, tally{kinds.CNOT, "CNOT"},
		tally{kinds.Toffoli, "Toffoli"}, tally{kinds.Wide, "wider"}, tally{kinds.V, "V or V†"}))
	f.add("quantum cost", "%s (Maslov's table, with Peres pairs)", grouped(d.Cost))
	f.add("RevLib cost", "%s (each gate alone)", grouped(d.RevLibCost))
	f.add("depth", "%s", grouped(d.Depth))
	f.add("Toffoli count", "%s (a gate with k > 2 controls counts 4k-8)", grouped(d.ToffoliCount))
	f.add("T-count", "%s (%s)", grouped(d.TCount), d.TCountRule)
	neighbour := d.NeighbourNote
	if d.NeighbourCost != nil {
		neighbour = strings.TrimSpace(fmt.Sprintf("%s (6(d-1)+1 per elementary gate) %s", grouped(*d.NeighbourCost), d.NeighbourNote))
	}
	f.add("nearest-neighbour cost", "%s", neighbour)
	if d.LNN {
		f.add("neighbours", "every gate is on consecutive lines")
	}
}

// tCountRule says how circuit.Circuit.TCount counts.
const tCountRule = "7 per Toffoli gate, 3 per controlled V"
