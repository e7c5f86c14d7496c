package embed

// Building a single-target gate whose function is fixed only in part.

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/esop"
	"github.com/revdb/revdb/synth/internal/part/single"
)

// demand says whether the gate must fire on a point, or on just one of two points.
type demand struct {
	point, other uint32
	fire         bool
}

// alone as demand.other means that there is no second point.
const alone = ^uint32(0)

// stage is a single-target gate that has been built.
type stage struct {
	gates  []mct.Gate
	target int
	fires  gf2.Vector // on each point
}

func (s stage) apply(point uint32) uint32 {
	if s.fires.Bit(int(point)) {
		point ^= 1 << s.target
	}
	return point
}

// gateBuilder builds single-target gates on some number of lines.
type gateBuilder struct {
	ctx     context.Context
	width   int
	params  job.Params
	planner *esop.Planner
	random  *rand.Rand
	// noise, from 0 to 1, is how far choices stray from the likely best.
	noise float64
	// mixedUp says that earlier gates have left little of the table's structure.
	mixedUp bool
}

// newGateBuilder returns a gateBuilder for functions of the lowest width lines, in a circuit of that many lines.
func newGateBuilder(ctx context.Context, width, lines int, params job.Params, random *rand.Rand,
	noise float64) *gateBuilder {
	params = params.Part(params.Effort, 0)
	return &gateBuilder{ctx, width, params, esop.NewPlanner(lines, params), random, noise, false}
}

// meet returns a cheap gate that meets the demands. If keep is not 0, the gate
// is the circuit's last, and the lines outside keep may be left with any value.
func (t *gateBuilder) meet(demands []demand, target int, keep uint32) (stage, error) {
	best := stage{target: target}
	if err := t.ctx.Err(); err != nil {
		return best, err
	}
	for _, spectrum := range t.candidates(demands, target) {
		// So many terms are what chance gives, and there is nothing to factor.
		dense := t.mixedUp && len(demands) > maxInterpolated && 4*spectrum.Weight() > len(demands)
		gates, err := t.build(spectrum, dense, target, keep, t.params.Measure(best.gates))
		if errors.Is(err, job.ErrGaveUp) {
			continue
		} else if err != nil {
			return best, err
		}
		best.gates, best.fires = gates, spectrum.Spectrum(t.width)
	}
	return best, nil
}

// build returns gates for target ^= the function with that spectrum. With a
// positive bound it returns job.ErrGaveUp unless it gets below that. It does not try to factor a dense one.
func (t *gateBuilder) build(spectrum gf2.Vector, dense bool, target int, keep uint32, bound int) ([]mct.Gate, error) {
	if err := t.ctx.Err(); err != nil {
		return nil, err
	}
	var whole polynomial
	for monomial := range spectrum.Ones() {
		whole = append(whole, uint32(monomial))
	}
	// A gate on all the lines would swamp the price of the rest, which may have a structure.
	if last := len(whole) - 1; last >= 0 && bound == 0 && t.params.Lines > single.FactoredVariables+1 &&
		bits.OnesCount32(whole[last]) == t.params.Lines-1 {
		rest := slices.Clone(spectrum)
		rest.Flip(int(whole[last]))
		gates, err := t.build(rest, dense, target, keep, 0)
		return append([]mct.Gate{mct.New(whole[last], target)}, gates...), err
	}
	price, pieces := t.split(whole)
	table, controls := whole.table()
	limit := bound
	if len(controls) > single.FactoredVariables && (bound == 0 || price < bound) {
		limit = price
	}
	var gates []mct.Gate
	err := job.ErrGaveUp
	if limit == 0 || !dense {
		f := t.planner.Function(table, controls)
		if keep != 0 && keep&f.Support() == 0 {
			gates, err = t.planner.AddLoosely(t.ctx, f, target, keep&^(1<<target), limit)
		} else {
			gates, err = t.planner.Add(t.ctx, f, target, limit)
		}
	}
	if !errors.Is(err, job.ErrGaveUp) || limit == bound {
		return gates, err
	}
	for _, piece := range pieces {
		if err := t.ctx.Err(); err != nil {
			return nil, err
		}
		table, controls := piece.table()
		part, err := single.Synthesize(t.ctx, table, controls, target, t.params, t.params.Effort.Dense(len(controls)+1))
		if err != nil {
			return nil, err
		}
		gates = append(gates, part...)
	}
	if bound > 0 && t.params.Measure(gates) >= bound {
		return nil, job.ErrGaveUp
	}
	return gates, nil
}

// split cuts a sorted polynomial into the pieces that are cheapest as dense
// gates, whose price doubles with each variable however few the monomials are.
func (t *gateBuilder) split(p polynomial) (price int, pieces []polynomial) {
	price, pieces = single.Price(bits.OnesCount32(p.support())+1, t.params.Model), []polynomial{p}
	if len(p) < 2 || bits.OnesCount32(p.support()) <= single.FactoredVariables+1 || t.ctx.Err() != nil {
		return price, pieces
	}
	top := bits.Len32(p[0]^p[len(p)-1]) - 1
	middle, _ := slices.BinarySearch(p, p[len(p)-1]>>top<<top)
	lowPrice, low := t.split(p[:middle])
	highPrice, high := t.split(p[middle:])
	if sum := lowPrice + highPrice; sum < price-price/8 { // by more than Price is off
		return sum, append(low, high...)
	}
	return price, pieces
}
