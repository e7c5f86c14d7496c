package young

// What dense functions cost, as measured on random ones. The figures choose
// between constructions, and tell other methods what they have to beat.

import (
	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// Estimate is about the measure of Synthesize's circuit, if f has no structure.
func Estimate(f circuit.Permutation, p job.Params) int {
	estimate := (2*f.Lines() - 1) * GatePrice(f.Lines(), p.Metric)
	if f.Lines() >= minChainLines {
		estimate = chainPrice(f.Lines(), f.Lines(), p.Metric) * job.Pick(p.Effort, 9, 8, 8) / 8
	}
	if p.Metric != circuit.GateCount && f.Odd() {
		estimate += mct.SizeCost(f.Lines()-1, p.Lines)
	}
	return estimate
}

// GatePrice estimates the measure of a single-target gate with a random function on that many lines.
func GatePrice(lines int, metric circuit.Metric) int {
	// Measured: the price of a row of the gate's table falls about as 13/lines.
	price := 13 << (lines - 1) / lines
	if metric == circuit.GateCount {
		return price / 2
	}
	return price
}

func (d *decomposer) densePrice() int { return GatePrice(d.lines, d.params.Metric) }

// layerPercent[n] is what 100 bits of a layer measured on n lines, with a chain's other parts spread over them.
var layerPercent = [...]int{minChainLines: 127, 100, 84, 75, 68, 63, 59, 56}

// chainPrice estimates the measure of a chain that takes that many of the lines.
func chainPrice(lines, free int, metric circuit.Metric) int {
	price := (2*free - 1) * layerPercent[min(lines, len(layerPercent)-1)] << (lines - 1) / 100
	if metric == circuit.GateCount {
		return price * 3 / 5
	}
	return price
}
