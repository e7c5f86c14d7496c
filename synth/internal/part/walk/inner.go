package walk

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/part/quadratic"
)

// view is one stop of the inner walk.
type view struct {
	steps     []peres // from the view before
	lines     lines
	lent      int
	variables []int // the other lines
	terms     []term
	// slack spans the polynomials of this view that earlier views can make too.
	slack []quadratic.Form
}

// term is a product of two variables, or one variable if i == j, that is new in its view.
type term struct {
	i, j int
	dual gf2.Vector
}

// searchViews finds a cheap inner walk. Small shapes can afford several tries.
func searchViews(shape Shape, random *rand.Rand) (best []view, constantDual gf2.Vector) {
	bestPrice := 0
	for range budget.WalkTries(shape.Inner) {
		s := viewSearch{shape, random, newBasis(shape.Inner, random), inputLines(shape.Inner), nil}
		dual := s.basis.add(constant(shape.Inner), nil)
		price := 0
		for s.basis.missing() > 0 {
			s.commit(s.next())
			v := &s.views[len(s.views)-1]
			price += shape.viewPrice(len(v.steps), len(v.terms), planModel)
		}
		if best == nil || price < bestPrice {
			best, bestPrice, constantDual = s.views, price, dual
		}
	}
	return best, constantDual
}

// planModel prices the search for a plan, which is made once and serves every metric.
var planModel = cost.Quantum.On(mct.MaxLines)

// polynomialPrice estimates a polynomial with that many random coefficients: half a gate for each, and two more.
func polynomialPrice(terms int, model *cost.Model) int { return model.Mix(0, 2+terms/2) }

// viewPrice estimates a view that takes that many steps to reach, and has that many new terms.
func (s Shape) viewPrice(steps, terms int, model *cost.Model) int {
	// Of the outer functions, one is the constant, one the product of all outer lines, and Outer
	// are the lines themselves. Each of the others takes a step. All but the constant multiply the lent line.
	rows := 1 << s.Outer
	outerSteps := max(0, rows-2-s.Outer)
	multiply := (rows-2)*model.Toffoli + model.Price(s.Outer+1)
	restore := (s.Inner-1)*(s.Inner-1)/4 + 7 // CNOTs that undo the frame, as measured
	return model.Mix(steps+outerSteps, restore) + multiply + (rows+1)*polynomialPrice(terms, model)
}

type viewSearch struct {
	Shape
	random *rand.Rand
	basis  *basis
	lines  lines
	views  []view
}

// next climbs towards the steps that give the most new terms for their price.
func (s *viewSearch) next() view {
	if len(s.views) == 0 {
		return s.lending(s.Inner - 1)
	}
	tries := budget.ViewTries(s.Inner)
	var best view
	bestWorth := -1.0
	for try := 0; try < tries || bestWorth <= 0; try++ {
		var v view
		if try < tries/4 || try >= tries {
			v = s.fresh(try / tries)
		} else {
			v = s.mutated(best)
		}
		terms := s.countNew(&v)
		if worth := float64(terms) / float64(s.viewPrice(len(v.steps), terms, planModel)); worth >= bestWorth {
			best, bestWorth = v, worth
		}
	}
	return best
}

func (s *viewSearch) lending(lent int) view {
	v := view{lent: lent}
	for line := range s.Inner {
		if line != lent {
			v.variables = append(v.variables, line)
		}
	}
	return v
}

// secondOfPair reports whether the next view must leave the lent line of the last one alone.
func (s *viewSearch) secondOfPair() bool { return s.pairsViews() && len(s.views)%2 == 1 }

// fresh returns a view whose steps change nearly every variable once, plus some extra steps.
func (s *viewSearch) fresh(extra int) view {
	lent := s.views[len(s.views)-1].lent
	if !s.secondOfPair() {
		lent = (lent + 1 + s.random.IntN(s.Inner-1)) % s.Inner
	}
	v := s.lending(lent)
	order := s.random.Perm(len(v.variables))
	for i := range len(order) - s.random.IntN(2) + extra {
		v.steps = append(v.steps, s.stepOnto(v.variables[order[i%len(order)]], &v))
	}
	return v
}

// stepOnto returns a random step that leaves the lent line as it is, so that
// what the lent line leaks into the target is a function of earlier views.
func (s *viewSearch) stepOnto(target int, v *view) peres {
	for {
		a, b := s.random.IntN(s.Inner), v.variables[s.random.IntN(len(v.variables))]
		if a != b && a != target && b != target && (a != v.lent || !s.secondOfPair()) {
			return peres{a, b, target}
		}
	}
}

func (s *viewSearch) mutated(v view) view {
	v.steps = slices.Clone(v.steps)
	at := s.random.IntN(len(v.steps))
	anywhere := s.stepOnto(v.variables[s.random.IntN(len(v.variables))], &v)
	switch choice := s.random.IntN(6); {
	case choice == 0 && len(v.steps) > 1:
		v.steps = slices.Delete(v.steps, at, at+1)
	case choice == 1:
		v.steps = slices.Insert(v.steps, at, anywhere)
	case choice == 2:
		v.steps[at] = anywhere
	default:
		v.steps[at] = s.stepOnto(v.steps[at].target, &v)
	}
	return v
}

// countNew is the rank of the view's products beyond the span so far, as seen by
// a sample of the blind masks. The sample can only make it too low.
func (s *viewSearch) countNew(v *view) (rank int) {
	for _, step := range v.steps {
		s.lines.advance(step)
	}
	count := len(v.variables)
	const margin = 12 // masks beyond the products, with which a rank is lost once in 2^12
	sample := s.basis.blind[:min(s.basis.missing(), count*(count+1)/2+margin, 128)]
	product := gf2.NewVector(1 << s.Inner)
	var echelon [128][2]uint64
	for i, x := range v.variables {
		for _, y := range v.variables[:i+1] {
			clear(product)
			product.AddProduct(s.lines[x], s.lines[y])
			var seen [2]uint64
			for k, mask := range sample {
				if product.Dot(mask) {
					seen[k/64] |= 1 << (k % 64)
				}
			}
			rank += insert(&echelon, seen)
		}
	}
	for _, step := range slices.Backward(v.steps) {
		s.lines.retreat(step)
	}
	return rank
}

// insert adds a vector to an echelon form, and returns 1 if it was independent.
func insert(echelon *[128][2]uint64, v [2]uint64) int {
	for v != [2]uint64{} {
		lead := bits.TrailingZeros64(v[0])
		if lead == 64 {
			lead += bits.TrailingZeros64(v[1])
		}
		if echelon[lead] == [2]uint64{} {
			echelon[lead] = v
			return 1
		}
		v[0], v[1] = v[0]^echelon[lead][0], v[1]^echelon[lead][1]
	}
	return 0
}

// commit walks to the view, and sorts its products into new terms and slack.
func (s *viewSearch) commit(v view) {
	for _, step := range v.steps {
		s.lines.advance(step)
	}
	v.lines = s.lines.clone()
	product := func(i, j int) gf2.Vector {
		f := gf2.NewVector(1 << s.Inner)
		f.AddProduct(v.lines[v.variables[i]], v.lines[v.variables[j]])
		return f
	}
	var duals []gf2.Vector
	for i := range v.variables {
		for j := i; j >= 0; j-- {
			if dual := s.basis.add(product(i, j), duals); dual != nil {
				duals, v.terms = append(duals, dual), append(v.terms, term{i, j, dual})
				continue
			}
			slack := v.polynomial(product(i, j))
			slack.Toggle(i, j)
			v.slack = append(v.slack, slack)
		}
	}
	s.views = append(s.views, v)
}

// polynomial is the part of f that only this view can make. f must have no part in a later view.
func (v *view) polynomial(f gf2.Vector) (form quadratic.Form) {
	for _, t := range v.terms {
		if f.Dot(t.dual) {
			form.Toggle(t.i, t.j)
		}
	}
	return form
}
