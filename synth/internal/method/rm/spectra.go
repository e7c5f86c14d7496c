package rm

// The Reed-Muller spectra method. Row i of the spectra says which outputs have
// the product of the variables in i as a term. While the rows before i are the
// identity's, that row differs from the identity's by f(i) xor i, so the tables
// give it directly. The whole spectra, packed 64 terms to a word, choose among
// the possible steps: the best leaves the terms whose gates would cost least.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// Synthesize is the Reed-Muller spectra method, as a job.Method. It never gives up without a bound.
func Synthesize(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	orders, dense := orderings(f)
	if dense && outOfReach(f, p) {
		return nil, job.ErrGaveUp
	}
	if dense && f.Lines() > p.Effort.RetriedLines() {
		return bestOf(ctx, p, []pass{{orders[0], newGuide(orders[0], p, dense).next}})
	}
	var plain, guided []pass
	for _, o := range orders {
		plain = append(plain, everyDirection(o, p, lightStep)...)
		guided = append(guided, pass{o, newGuide(o, p, dense).next})
	}
	return bestOf(ctx, p, slices.Concat(guided[:1], plain, guided[1:]))
}

// restoringStep clears one term from all the outputs that have it. CNOTs from
// the highest of them cancel the others, one Toffoli gate removes it, and the
// CNOTs are undone.
func restoringStep(s side, row, value uint32) step {
	wrong := row ^ value
	pivot := bits.Len32(wrong) - 1
	fan := gatesOf(fanOut{1 << pivot, wrong &^ (1 << pivot)})
	return step{s, slices.Concat(fan, []mct.Gate{mct.New(row, pivot)}, mct.Inverse(fan)), []fanOut{{row, wrong}}}
}

// lightStep is restoringStep with the fewest gates that the row allows. The
// CNOTs need no undoing if their control is 0 in all the earlier rows.
func lightStep(s side, row, value uint32) step {
	wrong := row ^ value
	pivot := uint32(1) << (bits.Len32(wrong) - 1)
	var effect []fanOut
	switch {
	case row == 0:
		effect = []fanOut{{0, wrong}}
	case row&(row-1) == 0:
		effect = []fanOut{{pivot, row &^ value}, {row, value &^ row}}
	case pivot > row:
		effect = []fanOut{{pivot, wrong &^ pivot}, {row, pivot}}
	default:
		return restoringStep(s, row, value)
	}
	effect = slices.DeleteFunc(effect, func(g fanOut) bool { return g.targets == 0 })
	return step{s, gatesOf(effect...), effect}
}

func gatesOf(effect ...fanOut) (gates []mct.Gate) {
	for _, g := range effect {
		gates = mct.FanOut(gates, g.controls, g.targets)
	}
	return gates
}

// guide follows the remainder as one packed truth table for each output, for as long as its allowance lasts.
type guide struct {
	params         job.Params
	columns, trial []gf2.Vector
	anywhere       gf2.Vector // the terms of any output
	prices         []int      // of a term, by degree
	trialsLeft     int
}

func newGuide(o ordering, p job.Params, dense bool) *guide {
	n, rows := len(o.lines), len(o.values)
	g := &guide{params: p, anywhere: gf2.NewVector(rows)}
	for line := range n {
		g.columns = append(g.columns, gf2.Column(o.values, line))
		g.trial = append(g.trial, gf2.NewVector(rows))
	}
	for degree := range n + len(ofDegree) {
		g.prices = append(g.prices, p.Price(min(degree, n-1)))
	}
	g.trialsLeft = p.Effort.SpectrumWords(dense) / (n * n * len(g.anywhere))
	return g
}

func (g *guide) next(r *remainder, row uint32) (best step) {
	linear := row&(row-1) == 0
	if g.trialsLeft <= 0 {
		if linear {
			return cheaper(g.params, lightStep, output, input)(r, row)
		}
		return cheaper(g.params, restoringStep, output, input)(r, row) // which moves the fewest rows
	}
	least := -1
	for _, s := range []side{output, input} {
		candidates := []step{lightStep(s, row, r.tables[s][row])}
		if len(candidates[0].effect) > 1 && !linear {
			candidates = append(candidates, restoringStep(s, row, r.tables[s][row]))
		}
		for _, candidate := range candidates {
			if price := g.params.Measure(candidate.gates) + g.priceAfter(candidate); least < 0 || price < least {
				best, least = candidate, price
			}
			g.trialsLeft--
			r.work += len(g.columns) * len(g.anywhere)
		}
	}
	applyPacked(g.columns, best)
	return best
}

func applyPacked(columns []gf2.Vector, s step) {
	for _, gate := range s.gates {
		if s.side == input {
			for _, column := range columns {
				column.Substitute(gate.Controls(), gate.Target())
			}
			continue
		}
		target := columns[gate.Target()]
		for i := range target {
			fires := ^uint64(0) >> (64 - 1<<min(len(columns), 6))
			for control := range mct.Lines(gate.Controls()) {
				fires &= columns[control][i]
			}
			target[i] ^= fires
		}
	}
}

// ofDegree[d] marks the terms of degree d within a word.
var ofDegree = func() (masks [7]uint64) {
	for term := range uint(64) {
		masks[bits.OnesCount(term)] |= 1 << term
	}
	return masks
}()

// priceAfter is what the terms left by the step would cost: a gate for each, and two CNOTs for each repeat.
func (g *guide) priceAfter(s step) (price int) {
	for line, column := range g.columns {
		copy(g.trial[line], column)
	}
	applyPacked(g.trial, s)
	clear(g.anywhere)
	for line, spectrum := range g.trial {
		spectrum.ReedMuller(len(g.trial))
		spectrum.Flip(1 << line)
		for i, word := range spectrum {
			price += 2 * g.params.CNOT * bits.OnesCount64(word&g.anywhere[i])
			g.anywhere[i] |= word
		}
	}
	for i, word := range g.anywhere {
		if word != 0 {
			for degree, mask := range ofDegree {
				price += bits.OnesCount64(word&mask) * g.prices[degree+bits.OnesCount(uint(i))]
			}
		}
	}
	return price
}
