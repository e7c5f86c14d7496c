package young

// What dense functions cost, as measured on random ones. The figures choose
// between constructions, and tell other methods what they have to beat.

import (
	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/single"
)

// Estimate is about the measure of Synthesize's circuit, if f has no structure.
func Estimate(f circuit.Permutation, p job.Params) int {
	lines := f.Lines()
	estimate := (2*lines - 1) * single.Price(lines, p.Model)
	if lines >= minChainLines {
		estimate = p.Effort.ChainEstimate(chainPrice(lines, lines, p.Model))
	}
	if f.Odd() {
		estimate += p.Price(lines - 1)
	}
	return estimate
}

func (d *decomposer) densePrice() int { return single.Price(d.lines, d.params.Model) }

// layerGates[n] is the number of products and CNOTs for 1,000 bits of a layer on n lines,
// with a chain's other parts spread over them. Two in nine are products.
var layerGates = [...]int{minChainLines: 762, 600, 504, 450, 408, 378, 354, 336}

// chainPrice estimates the measure of a chain that takes that many of the lines.
func chainPrice(lines, free int, model *cost.Model) int {
	bits := (2*free - 1) << (lines - 1)
	return bits * layerGates[min(lines, len(layerGates)-1)] * model.Mix(2, 7) / (9 * 1000)
}
