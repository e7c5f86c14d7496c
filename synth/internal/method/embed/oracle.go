package embed

// The oracle (x, y) → (x, y ⊕ f(x)). y is on the low lines and x above it.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/esop"
	"github.com/revdb/revdb/synth/internal/part/tidy"
)

// OraclePermutation returns the oracle with 0 for the don't-cares, but for one that makes it even.
func OraclePermutation(f *circuit.Table) (circuit.Permutation, error) {
	values := slices.Clone(f.Values())
	if f.Outputs() == 1 && gf2.Column(values, 0).Weight()%2 == 1 {
		for x := range values {
			if f.Open(uint32(x)) != 0 {
				values[x] = 1
				break
			}
		}
	}
	image := make([]uint32, len(values)<<f.Outputs())
	for row := range image {
		image[row] = uint32(row) ^ values[row>>f.Outputs()]
	}
	return circuit.NewPermutation(image)
}

// OracleCircuit describes the lines so that the oracle also reads as an
// embedding of f: y starts as 0, and x ends as garbage.
func OracleCircuit(f *circuit.Table, gates []mct.Gate) *circuit.Circuit {
	c := cascade.FromPacked(f.Inputs()+f.Outputs(), gates)
	for line := range c.Lines() {
		if line < f.Outputs() {
			c.SetLine(line, cascade.Line{Start: uint8(circuit.Zero)})
		} else {
			c.SetLine(line, cascade.Line{Garbage: true})
		}
	}
	c.Label(f, true)
	return (*circuit.Circuit)(c)
}

// oracleProblem is f in working order, with a constant line for each output.
func oracleProblem(f *circuit.Table) *Problem {
	p := newProblem(f, f.Inputs()+f.Outputs(), f.Values())
	p.mirrored = true
	return p
}

// fromWorkingOrder moves y from above x to below it.
func (p *Problem) fromWorkingOrder(gates []mct.Gate) []mct.Gate {
	to := make([]int, p.lines)
	for line := range to {
		to[line] = (line + p.outputs) % p.lines
	}
	return mct.Relabel(gates, to)
}

// Oracle returns gates for the oracle of f, one single-target gate for each output or shared part.
func Oracle(ctx context.Context, f *circuit.Table, params job.Params) ([]mct.Gate, error) {
	p := oracleProblem(f)
	t := newGateBuilder(ctx, p.inputs, p.lines, params, params.Rand(0), 0)
	var parts []part
	for k, g := range p.goals() {
		spectrum := g.want.Spectrum(p.inputs)
		if g.care.Weight() < len(p.fitted) {
			var demands []demand
			for x := range g.care.Ones() {
				demands = append(demands, demand{uint32(x), alone, g.want.Bit(x)})
			}
			spectrum = t.candidates(demands, p.inputs+k)[0]
		}
		parts = append(parts, part{spectrum, 1 << (p.inputs + k)})
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	best := cost.Best{Model: params.Model}
	for _, sharing := range []bool{false, true} {
		if sharing && !share(ctx, &parts, params.Model) {
			break
		}
		var gates []mct.Gate
		for done, part := range parts {
			params.Report(done, len(parts))
			target := bits.TrailingZeros32(part.targets)
			sum, err := t.build(part.spectrum, false, target, 0, 0)
			if err != nil {
				return nil, err
			}
			// It stands before and after, so that only the change of the target is passed on
			fanOut := mct.FanOut(nil, 1<<target, part.targets&^(1<<target))
			gates = append(append(append(gates, fanOut...), sum...), fanOut...)
		}
		best.Offer(tidy.Gates(gates, params.Model))
	}
	return p.fromWorkingOrder(best.Gates), nil
}

// part is a function of x that is added to some lines of y.
type part struct {
	spectrum gf2.Vector
	targets  uint32
}

func (p part) roughCost(model *cost.Model) int {
	return esop.RoughCost(p.spectrum, model) + model.Mix(0, 2*bits.OnesCount32(p.targets))
}

func (p part) isEmpty() bool { return p.targets == 0 || p.spectrum.First() < 0 }

// addParts builds a on b's lines too, which leaves of b only the difference.
func addParts(a, b part) []part {
	difference := slices.Clone(b.spectrum)
	difference.Add(a.spectrum)
	return []part{{a.spectrum, a.targets ^ b.targets}, {difference, b.targets}}
}

// maxShares bounds the steps of share, each of which looks at all pairs.
const maxShares = 48

// share adds the pair of parts that gains most, again and again, and reports whether any did.
func share(ctx context.Context, parts *[]part, model *cost.Model) (changed bool) {
	for range maxShares {
		var best []part
		most := 0
		for i, a := range *parts {
			for j, b := range *parts {
				if i == j || ctx.Err() != nil {
					continue
				}
				rewritten := slices.DeleteFunc(addParts(a, b), part.isEmpty)
				gain := a.roughCost(model) + b.roughCost(model) - b.roughCost(model)/4 // chance alone gains less
				for _, p := range rewritten {
					gain -= p.roughCost(model)
				}
				if gain > most {
					low, high := min(i, j), max(i, j)
					most = gain
					best = slices.Concat((*parts)[:low], rewritten, (*parts)[low+1:high], (*parts)[high+1:])
				}
			}
		}
		if most == 0 {
			break
		}
		*parts, changed = best, true
	}
	return changed
}
