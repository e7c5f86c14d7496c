package esop

// Choosing among the rules, and turning the choice into gates.

import (
	"context"
	"math/bits"

	"github.com/revdb/revdb/internal/mct"
)

// setting is all that the cost of a function depends on.
type setting struct {
	controls int // further controls on every gate that reaches the target
	// spare is restored if every line must be restored. Otherwise the function's own
	// variables, and this many other lines, may be left with any value.
	spare   int
	breadth int
}

const (
	restored = -1
	maxSpare = 6 // more are not told apart
)

func (s setting) loose() bool { return s.spare != restored }

func (s setting) withSpare(spare int) setting {
	s.spare = min(spare, maxSpare)
	return s
}

// plan is the cheapest rule in one setting, or, if not found, a cost that no rule gets below.
type plan struct {
	cost    int
	found   bool
	rule    int
	swapped bool // the second term goes first
}

// step is a term in its setting.
type step struct {
	term
	setting
}

// steps puts the terms of a rule in order. A term may be loose only if no later one needs its variables.
func (f *function) steps(r rule, swapped bool, s setting) (steps [2]step, count int) {
	count = len(r.terms)
	for i, t := range r.terms {
		steps[i] = step{t, s}
	}
	if swapped {
		steps[0], steps[1] = steps[1], steps[0]
	}
	for i := range count {
		st := &steps[i]
		st.controls += bits.OnesCount32(st.cube)
		switch {
		case !s.loose():
		case i == count-1:
			st.setting = st.withSpare(s.spare + bits.OnesCount32(f.all()&^(st.cube|st.among)))
		case steps[0].span()&steps[1].span() == 0:
			st.spare = 0
		default:
			st.spare = restored
		}
	}
	return steps, count
}

// factors gives the settings of the two factors of a product, and whether the inner one is undone.
func (p *Planner) factors(f *function, r rule, s setting) (inner, outer setting, undone, possible bool) {
	free, spare := p.lines-1-s.controls-f.variables, s.spare
	if r.host == borrowed {
		free, spare = free-1, spare-1
	}
	undone = spare < 0
	if undone {
		spare = free
	}
	inner = setting{breadth: s.breadth}.withSpare(spare)
	outer = setting{controls: s.controls + 1, spare: restored, breadth: s.breadth}
	return inner, outer, undone, free >= 0 && s.controls+r.outer.variables > 0
}

// search is one call's branch and bound.
type search struct {
	*Planner
	ctx context.Context
	// Once the planner's work passes narrowAt, each new function gets one expansion. At deadline the search stops.
	narrowAt, deadline int
	stopped            bool
}

// cost returns the least cost of f if that is below the limit.
func (h *search) cost(f *function, s setting, limit int) (cost int, ok bool) {
	if f.variables == 0 {
		cost = int(f.table[0]) * h.price(s)
		return cost, cost < limit
	}
	if known := f.plans[s]; known.found || known.cost >= limit {
		return known.cost, known.found && known.cost < limit
	}
	h.work += 20
	h.stopped = h.stopped || h.work > h.deadline || !f.analysed && h.ctx.Err() != nil
	if h.stopped {
		return 0, false
	}
	best := plan{cost: limit}
	breadth := s.breadth
	if h.work > h.narrowAt {
		breadth = 1
	}
	for i, r := range h.rules(f, breadth) {
		if r.terms == nil {
			if cost, ok := h.productCost(f, r, s, best.cost); ok {
				best = plan{cost, true, i, false}
			}
			continue
		}
		if cost, ok := h.sumCost(f, r, false, s, best.cost); ok {
			best = plan{cost, true, i, false}
		}
		if s.loose() && len(r.terms) == 2 {
			if cost, ok := h.sumCost(f, r, true, s, best.cost); ok {
				best = plan{cost, true, i, true}
			}
		}
	}
	if h.stopped {
		return 0, false
	}
	if f.plans == nil {
		f.plans = map[setting]plan{}
	}
	f.plans[s] = best
	return best.cost, best.found
}

func (h *search) sumCost(f *function, r rule, swapped bool, s setting, limit int) (total int, ok bool) {
	steps, count := f.steps(r, swapped, s)
	if count == 2 && h.fullWidth(steps[0]) && h.fullWidth(steps[1]) {
		return 0, false
	}
	for _, st := range steps[:count] {
		change := 0
		for _, g := range st.change {
			change += h.price(setting{controls: g.NumControls()})
		}
		total += change
		if !st.loose() {
			total += change
		}
		cost, ok := h.cost(st.function, st.setting, limit-total)
		if !ok {
			return 0, false
		}
		total += cost
	}
	return total, true
}

// fullWidth reports whether the step cannot do without a gate on all the lines.
func (p *Planner) fullWidth(st step) bool {
	return st.controls+st.variables+1 == p.params.Lines && st.table.Weight()%2 == 1
}

func (h *search) productCost(f *function, r rule, s setting, limit int) (total int, ok bool) {
	inner, outer, undone, possible := h.factors(f, r, s)
	if !possible {
		return 0, false
	}
	if total, ok = h.cost(r.outer.function, outer, limit); !ok {
		return 0, false
	}
	if r.host == borrowed {
		if r.outer.variables == 0 {
			total = h.price(outer.withSpare(0)) // the two gates are equal
		}
		total *= 2
	}
	runs := 1
	if undone {
		runs = 2
	}
	cost, ok := h.cost(r.inner.function, inner, (limit-total+runs-1)/runs)
	return total + runs*cost, ok
}

// price is the cost of the one gate that the constant 1 takes. A loose Toffoli
// gate has its equal in the undoing, and tidying makes Peres pairs of the two.
func (p *Planner) price(s setting) int {
	if s.controls == 2 && s.loose() {
		return p.params.Product
	}
	return p.params.Price(s.controls)
}

// site is where a function is computed: the lines that its setting only counts.
type site struct {
	target   int
	controls uint32
	scratch  uint32 // the lines that may be left with any value
}

// emit appends the gates of the plan for f.
func (p *Planner) emit(gates []mct.Gate, f Function, s setting, at site) []mct.Gate {
	if f.variables == 0 {
		if f.table.Bit(0) {
			gates = append(gates, mct.New(at.controls, at.target))
		}
		return gates
	}
	chosen := f.plans[s]
	r := f.rules[chosen.rule]
	if r.terms == nil {
		return p.emitProduct(gates, f, r, s, at)
	}
	steps, count := f.steps(r, chosen.swapped, s)
	for i, st := range steps[:count] {
		here := at
		here.controls |= mct.RelabelMask(st.cube, f.lines)
		if i < count-1 {
			here.scratch &= mct.RelabelMask(st.among, f.lines)
		}
		change := mct.Relabel(st.change, f.lines)
		gates = p.emit(append(gates, change...), st.on(f.lines), st.setting, here)
		if !st.loose() {
			gates = append(gates, mct.Inverse(change)...)
		}
	}
	return gates
}

func (p *Planner) emitProduct(gates []mct.Gate, f Function, r rule, s setting, at site) []mct.Gate {
	innerSetting, outerSetting, undone, _ := p.factors(f.function, r, s)
	inner, outer := r.inner.on(f.lines), r.outer.on(f.lines)
	if undone {
		at.scratch = p.allLines()
	}
	scratch := at.scratch &^ (at.controls | 1<<at.target | outer.Support())
	host := bits.TrailingZeros32(scratch &^ f.Support())
	if r.host != borrowed {
		host = f.lines[r.host]
	}
	compute := p.emit(nil, inner, innerSetting, site{target: host, scratch: scratch &^ (1 << host)})
	use := p.emit(nil, outer, outerSetting, site{target: at.target, controls: at.controls | 1<<host})
	if r.host == borrowed {
		gates = append(gates, mct.Inverse(use)...)
	}
	gates = append(append(gates, compute...), use...)
	if undone {
		gates = append(gates, mct.Inverse(compute)...)
	}
	return gates
}
