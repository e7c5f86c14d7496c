// Package walk builds target ^= f(all other lines) for an arbitrary f, with no
// extra line and almost only CNOT and Toffoli gates.
//
// The controls are split into inner and outer lines. A fixed walk of Peres gates
// on the inner lines stops at views. In a view one inner line is lent out, and
// the products of at most two of the others are new functions of the inputs; all
// views together span the functions of even weight. A second walk brings a basis
// of the functions of the outer lines onto some line, one after another. So
//
//	f = Σ over views, Σ over outer functions α, of α·G
//
// where each G is quadratic in its view. G is loaded onto the lent line, and one
// Toffoli gate adds α·G to the target.
//
// Gates here use local lines: the inner ones first, then the outer ones, then the target.
package walk

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// Shape is how the controls are split.
type Shape struct{ Outer, Inner int }

// Controls is the number of variables of f, and the local line of the target.
func (s Shape) Controls() int { return s.Outer + s.Inner }

// pairsViews reports whether views 2k and 2k+1 lend the same line. The CNOT that
// makes a Peres gate of each α·G then cancels between the two, which saves 1 in
// 5. On few lines, two views that ignore the same line overlap too much to pay.
func (s Shape) pairsViews() bool { return s.Outer >= 3 && s.Inner >= 8 }

// Plan is the two walks of a shape. It does not depend on f, and is safe for concurrent use.
type Plan struct {
	Shape
	views []view
	stops []stop
	// outerDual[j] picks the coefficient of the j-th α: 1 first, then those of the stops.
	outerDual []gf2.Vector
	// constantDual picks the constant term of an inner function that has no other term.
	constantDual gf2.Vector
}

// search is a plan in the making.
type search struct {
	plan *Plan
	done chan struct{}
}

var searches sync.Map // Shape → *search

// For returns the plan for a shape with at least 1 outer and 3 inner lines. It is
// searched for once in a process, which takes up to a few seconds and goes on if ctx ends.
func For(ctx context.Context, shape Shape) (*Plan, error) {
	entry, started := searches.LoadOrStore(shape, &search{&Plan{Shape: shape}, make(chan struct{})})
	s := entry.(*search)
	if !started {
		go func() {
			defer close(s.done)
			random := rand.New(rand.NewPCG(uint64(shape.Outer), uint64(shape.Inner)))
			s.plan.stops, s.plan.outerDual = searchStops(shape, random)
			s.plan.views, s.plan.constantDual = searchViews(shape, random)
		}()
	}
	select {
	case <-s.done:
		return s.plan, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// Between returns the gates that take the inner lines from the last view of one
// depth to that of another. Depths 0 and 1 both leave the lines as they came.
func (p *Plan) Between(from, to int) (gates []mct.Gate) {
	if from > to {
		return mct.Inverse(p.Between(to, from))
	}
	for _, v := range p.views[from:to] {
		for _, step := range v.steps {
			gates = append(gates, step.gates(0)...)
		}
	}
	return gates
}

// peres is the step target ^= a·b, then b ^= a.
type peres struct{ a, b, target int }

func (s peres) gates(firstLine int) []mct.Gate {
	a, b := firstLine+s.a, firstLine+s.b
	return []mct.Gate{mct.Toffoli(a, b, firstLine+s.target), mct.CNOT(a, b)}
}

// lines holds the truth table of what each line carries.
type lines []gf2.Vector

func inputLines(count int) lines {
	l := make(lines, count)
	for k := range l {
		l[k] = gf2.Variable(k, count)
	}
	return l
}

func (l lines) clone() lines {
	copied := make(lines, len(l))
	for k, table := range l {
		copied[k] = append(gf2.Vector(nil), table...)
	}
	return copied
}

func (l lines) advance(s peres) {
	l[s.target].AddProduct(l[s.a], l[s.b])
	l[s.b].Add(l[s.a])
}

func (l lines) retreat(s peres) {
	l[s.b].Add(l[s.a])
	l[s.target].AddProduct(l[s.a], l[s.b])
}

// stop is one α of the outer walk: after the gates, it is the product of the control lines.
type stop struct {
	gates    []mct.Gate
	controls uint32
}

// searchStops finds an outer walk in which nearly every Peres gate shows a new
// function. The duals are those of 1 and of each stop's α.
func searchStops(shape Shape, random *rand.Rand) (stops []stop, duals []gf2.Vector) {
	count, first := shape.Outer, shape.Inner
	b, l := newBasis(count, random), inputLines(count)
	// Only the product of all lines has odd weight, so parity is its dual.
	stops = []stop{{controls: (1<<count - 1) << first}}
	duals = []gf2.Vector{b.add(constant(count), nil), constant(count)}
	if count == 1 {
		return stops, duals
	}
	take := func(line int, gates []mct.Gate) bool {
		dual := b.add(l[line], duals)
		if dual != nil {
			stops, duals = append(stops, stop{gates, 1 << (first + line)}), append(duals, dual)
		}
		return dual != nil
	}
	for line := range count {
		take(line, nil)
	}
	var idle []mct.Gate // steps that showed nothing new
	for misses := 0; b.missing() > 0; {
		order := random.Perm(count)
		step := peres{order[0], order[1], order[2]}
		l.advance(step)
		gates := slices.Concat(idle, step.gates(first))
		misses++
		switch {
		case take(step.target, gates):
			idle, misses = nil, 0
		case misses > 8*count*count*count: // every step has been drawn several times, so none from here helps
			idle, misses = gates, 0
		default:
			l.retreat(step)
		}
	}
	return stops, duals
}
