package walk

import (
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/synth/internal/part/quadratic"
)

// Expansion is a function written in a plan's basis.
type Expansion struct {
	Plan *Plan
	// rows[j] is the inner function that the j-th α is multiplied by, less its
	// top term, plus what the lent lines will leak.
	rows []gf2.Vector
	// Top is the function of the outer lines that multiplies the product of all
	// inner lines. No view shows that product, so the caller must add it.
	Top gf2.Vector
	// Depth is the number of views that are needed.
	Depth int
}

// Expand writes f in the plan's basis. f's variables are the local lines.
func (p *Plan) Expand(f gf2.Vector) *Expansion {
	e := &Expansion{Plan: p, rows: make([]gf2.Vector, len(p.outerDual)), Top: gf2.NewVector(1 << p.Outer)}
	for j := range e.rows {
		e.rows[j] = gf2.NewVector(1 << p.Inner)
	}
	for a := range 1 << p.Outer {
		row := slice(f, a, p.Inner)
		if row.Weight()%2 == 1 {
			e.Top.Flip(a)
			row.Flip(1<<p.Inner - 1)
		}
		for j, dual := range p.outerDual {
			if dual.Bit(a) {
				e.rows[j].Add(row)
			}
		}
	}
	// A lent line z starts with a value of its own, so the Toffoli gates also add
	// α·z. Adding that to f beforehand cancels it, but may call for more views.
	for needed := e.needed(); e.Depth < needed; needed = min(e.Depth+1, e.needed()) {
		for ; e.Depth < needed; e.Depth++ {
			v := &p.views[e.Depth]
			for _, row := range e.rows[1:] {
				row.Add(v.lines[v.lent])
			}
		}
	}
	return e
}

// slice copies the part of f's table in which the outer lines have the value a.
func slice(f gf2.Vector, a, inner int) gf2.Vector {
	start := a << inner
	if inner < 6 {
		return gf2.Vector{f[start/64] >> (start % 64) & (1<<(1<<inner) - 1)}
	}
	words := 1 << (inner - 6)
	return slices.Clone(f[a*words : (a+1)*words])
}

func (e *Expansion) needed() int {
	for depth := len(e.Plan.views); depth > 1; depth-- {
		if e.idleRows(depth-1) < len(e.rows) {
			return depth
		}
	}
	if slices.ContainsFunc(e.rows, func(row gf2.Vector) bool { return row.First() >= 0 }) {
		return 1
	}
	return 0
}

// idleRows counts the rows with no part in a view, given that they have none in later ones.
func (e *Expansion) idleRows(view int) (count int) {
	for _, row := range e.rows {
		if e.Plan.views[view].polynomial(row) == (quadratic.Form{}) {
			count++
		}
	}
	return count
}

// Estimate is about what the gates of Emit and the way out to their depth cost.
func (e *Expansion) Estimate(model *cost.Model) (price int) {
	for i, v := range e.Plan.views[:e.Depth] {
		price += e.Plan.viewPrice(len(v.steps), len(v.terms), model)
		if i == e.Depth-1 {
			price -= e.idleRows(i) * polynomialPrice(len(v.terms), model)
		}
	}
	return price
}

// Probes lists the duals of the terms, those of the last view first, and where each
// view's share of the list ends. An inner function that none of the first
// ends[k] probes sees can do without the last k+1 views.
func (p *Plan) Probes() (probes []gf2.Vector, ends []int) {
	for _, v := range slices.Backward(p.views) {
		for _, t := range v.terms {
			probes = append(probes, t.dual)
		}
		ends = append(ends, len(probes))
	}
	return probes, ends
}

// RowsOf lists the rows of an expansion that change with f's values where the outer lines are a.
func (p *Plan) RowsOf(a int) (rows []int) {
	for j, dual := range p.outerDual {
		if dual.Bit(a) {
			rows = append(rows, j)
		}
	}
	return rows
}

// basis grows a basis of the functions of some variables, and finds for each
// member its dual: a mask of rows whose parity is that member's coefficient.
//
// It keeps only the masks that see nothing of the members so far. A function is
// new if one of them sees it, and that mask becomes its dual. A dual is thus
// blind to all earlier members, so coefficients can be read off from the last
// member to the first, subtracting as one goes, with no matrix to invert.
type basis struct {
	blind []gf2.Vector
}

// newBasis starts with the product of all the variables, which has odd weight.
// Every function that a walk can show has even weight.
func newBasis(variables int, random *rand.Rand) *basis {
	rows := 1 << variables
	b := &basis{}
	for _, row := range random.Perm(rows - 1) { // shuffled, so that the first few are a fair sample
		mask := gf2.NewVector(rows)
		mask.Flip(row)
		b.blind = append(b.blind, mask)
	}
	return b
}

// missing is the number of members still to be found.
func (b *basis) missing() int { return len(b.blind) }

// add makes f a member and returns its dual, or nil if f is in the span. The
// duals in group are made blind to f as well.
func (b *basis) add(f gf2.Vector, group []gf2.Vector) gf2.Vector {
	first := slices.IndexFunc(b.blind, f.Dot)
	if first < 0 {
		return nil
	}
	dual := b.blind[first]
	b.blind = slices.Delete(b.blind, first, first+1)
	for _, masks := range [][]gf2.Vector{b.blind[first:], group} {
		for _, mask := range masks {
			if f.Dot(mask) {
				mask.Add(dual)
			}
		}
	}
	return dual
}

func constant(variables int) gf2.Vector { return gf2.NewVector(1 << variables).Complement(variables) }
