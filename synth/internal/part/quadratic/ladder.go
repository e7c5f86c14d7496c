package quadratic

import (
	"context"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/mct"
)

// Ladder is a sequence of polynomials onto two lines in turn, X and Y. After
// each comes a rung, which adds the line just written, times a sum of
// variables, to the other.
type Ladder struct {
	Variables int
	Before    []Form   // before each rung; the first goes onto X
	Rungs     []uint16 // the variables of each sum
	After     [2]Form  // onto X and Y after the last rung
	Invert    [2]bool  // and their constant terms
}

// Ladder returns the gates of a ladder. Variable k is line k, and onto are the lines X and Y.
func (s *Solver) Ladder(ctx context.Context, ladder Ladder, onto [2]int) ([]mct.Gate, error) {
	routes := s.firstRoutes(ladder.Variables)
	for j := range ladder.Rungs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		routes = s.climb(routes, &ladder, j)
	}
	count := len(ladder.Rungs)
	for j := count; j < count+2; j++ {
		routes = s.takeStep(routes, Step{Form: ladder.After[j%2], Load: true}, nil)
		for i := range routes {
			routes[i].pending[0] = routes[i].pending[1]
		}
	}
	legs, restore := s.settle(routes)

	var gates []mct.Gate
	var turnable []int // where the Peres gates start that the next leg may turn round
	lines := mct.First(ladder.Variables)
	for j, l := range legs {
		written, other, pivot := onto[j%2], onto[1-j%2], int(l.pivot)
		if j >= count {
			gates = l.appendTo(gates, lines, written, written)
			if ladder.Invert[j%2] {
				gates = append(gates, mct.Not(written))
			}
			continue
		}
		for k := range mct.Lines(uint32(l.turns)) {
			slices.Reverse(gates[turnable[k]:][:2])
		}
		from := max(0, len(gates)-2)
		gates, turnable = l.appendTo(gates, lines, written, pivot), turnable[:0]
		for at := from; at < len(gates); at++ {
			if gates[at].NumControls() == 2 {
				turnable = append(turnable, at)
			}
		}
		gates = append(gates, mct.Toffoli(pivot, written, other))
		if s.beam.peres {
			gates = append(gates, mct.CNOT(pivot, written))
		}
	}
	return append(gates, restore...), nil
}

// maxTurns is how many Peres gates of a leg are tried both ways round, in every combination.
const maxTurns = 7

// turns is the free choice that a leg leaves to the next. Turning a Peres gate
// round adds its control to the line written, at no cost. The rung multiplies
// that into the next polynomial, which so has many forms to choose from, some of lower rank.
type turns struct {
	count   int
	control [maxTurns]uint16 // as sums of the present lines: that of the rung before, then those of the leg
}

// climb extends the routes by a polynomial and its rung. A route has one polynomial
// pending for the line that is written next, and one for the other.
//
// Linear terms and multiples of the rung's sum need not be added now, since they
// stay quadratic when the rung multiplies them. So one line of the sum, the
// pivot, drops out of the graph. The search also has to gather the rest of the
// sum on the pivot, and carries it in the place of the linear terms.
func (s *Solver) climb(routes []route, ladder *Ladder, j int) []route {
	b := &s.beam
	b.reset(routes[0].cost, true)
	var forks []route
	for _, r := range routes[:min(len(routes), 1+b.width*3/4)] { // the last quarter hardly ever leads to the best
		r.detours <<= 1
		forks = append(forks, r)
		r.detours |= 1
		if j+detourLength <= len(ladder.Rungs) {
			forks = append(forks, r)
		}
	}
	for i := range forks {
		r := &forks[i]
		form := ladder.Before[j]
		for back := range mct.Lines(uint32(r.detours) & (1<<detourLength - 1)) {
			ladder.addDetour(&form, j-back, back)
		}
		form = form.inFrame(&r.frame, b.variables)
		r.pending[0].add(&form)
		var sum uint16
		for rest := ladder.Rungs[j]; rest != 0; rest &= rest - 1 {
			sum ^= r.frame.row(lowest(rest))
		}
		b.startWithTurns(r, sum, i)
	}
	origin := func(id int) (route, uint8) {
		r, turned := forks[id>>maxTurns], uint8(id&(1<<maxTurns-1))
		for k := range mct.Lines(uint32(turned)) {
			r.pending[0].addProduct(1<<r.leg.pivot, r.turns.control[k])
			r.pending[1].linear ^= r.turns.control[k]
		}
		return r, turned
	}
	return b.arrive(origin, func(r *route, _ *Form) { r.passRung(b.peres) })
}

// startWithTurns offers what is pending on a route, for every way to turn its Peres gates.
func (b *beam) startWithTurns(r *route, sum uint16, fork int) {
	form, pivot := r.pending[0], lowest(sum)
	form.dropPivot(sum, pivot)
	var changes [maxTurns]Form
	for k := range r.turns.count {
		changes[k].addProduct(1<<r.leg.pivot, r.turns.control[k])
		changes[k].dropPivot(sum, pivot)
		changes[k].linear = 0
	}
	// Every change is a multiple of the last rung's sum, so no turn gets below the rank without that.
	least := form
	if r.leg != nil {
		last := uint16(1) << r.leg.pivot
		if int(r.leg.pivot) == pivot {
			last ^= sum
		}
		if last != 0 {
			least.dropPivot(last, lowest(last))
		}
	}
	leastPairs := least.pairs(b.variables)
	b.start(&form, r.cost, fork<<maxTurns, pivot, leastPairs)
	for i := 1; i < 1<<r.turns.count; i++ {
		form.add(&changes[bits.TrailingZeros(uint(i))])
		b.start(&form, r.cost, fork<<maxTurns|(i^i>>1), pivot, leastPairs)
	}
}

// passRung takes a route along its new leg and through the rung after it.
func (r *route) passRung(peres bool) {
	r.turns = turns{}
	offer := func(line int) {
		if peres && r.turns.count < maxTurns {
			r.turns.control[r.turns.count] = 1 << line
			r.turns.count++
		}
	}
	follow := func(m move) {
		r.follow(m)
		if kind, control, target := m.parts(); kind != product {
			for k, sum := range r.turns.control[:r.turns.count] {
				r.turns.control[k] ^= sum >> target & 1 << control
			}
		}
	}
	if r.leg.before != nil {
		offer(int(r.leg.before.pivot))
	}
	for _, m := range r.leg.moves {
		if kind, control, target := m.parts(); kind != shear {
			r.pending[0].Toggle(control, target)
			offer(control)
		}
		follow(m)
	}
	pivot := int(r.leg.pivot)
	for rest := r.leg.linear; rest != 0; rest &= rest - 1 {
		follow(shear.on(lowest(rest), pivot))
	}
	left := &r.pending[0]
	r.pending[1].addProduct(1<<pivot, left.linear^left.edges.row(pivot))
	if peres { // the CNOT that makes the rung a Peres gate
		left.Toggle(pivot, pivot)
	}
	r.pending[0], r.pending[1] = r.pending[1], r.pending[0]
}

// dropPivot takes a line of the sum out of the graph by adding a multiple of the
// sum, and puts the rest of the sum in the place of the linear terms.
func (f *Form) dropPivot(sum uint16, pivot int) {
	f.addProduct(sum, f.edges.row(pivot))
	f.linear = sum &^ (1 << pivot)
}

const detourLength = 5

// addDetour adds one part of a detour. With a, b, c the sums of three rungs in
// a row, the five polynomials bc, ac, bc+ab, ac, ab before them and the next two
// cancel out. A route may take that detour or not, which gives it a second
// chance of a polynomial of low rank.
func (l *Ladder) addDetour(form *Form, first, part int) {
	a, b, c := l.Rungs[first], l.Rungs[first+1], l.Rungs[first+2]
	factors := [detourLength][2]uint16{{b, c}, {a, c}, {b, a ^ c}, {a, c}, {a, b}}[part]
	form.addProduct(factors[0], factors[1])
}
