package embed

// Polynomials through given points. Monomials are taken by rising degree, and
// Gaussian elimination keeps those that are new on the points, as in the
// Buchberger-Möller algorithm. Each one that is not new gives a relation, which
// is added to the solution if that makes it lighter.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
)

// weights estimate what a monomial of each degree will cost.
type weights [33]int

func (w *weights) of(monomial uint32) int { return w[bits.OnesCount32(monomial)] }

// equations ask for a polynomial that equals want on the points in care.
type equations struct {
	// columns has the value of each line on each point. If the columns are twice
	// as long as want, an equation is about the sum over a point of each half.
	columns    []gf2.Vector
	want, care gf2.Vector
	variables  []int // the lines to use, the preferred ones first
	addends    []int // further lines, to be used in no product
	lastResort []int // further lines, each to be used only where those before it fail
}

// interpolator is the reusable memory of solve.
type interpolator struct {
	work int // words handled so far

	words      int
	pivots     []int32       // for each point, 1 + the row of the basis whose first one it is
	basis      []uint64      // rows: the values on the points, then the basic monomials that sum to them
	basic      []uint32      // the monomials that were new
	maybeBasic [1 << 16]bool // by slot; a false alarm costs only time
	relations  []uint64      // for each redundant monomial, the basic ones that sum to it
	redundant  []uint32
	products   []product
	values     []uint64 // of the products
	row, goal  []uint64
}

// product is a monomial that larger ones are built from.
type product struct {
	monomial uint32
	next     int // the first of the variables that may extend it
}

// solve returns a light polynomial that meets the equations. It fails if there
// is none, or if it takes more than that much work.
func (in *interpolator) solve(eq equations, w *weights, allowance int) (solution polynomial, ok bool) {
	in.reset(eq)
	allowance += in.work
	width := len(eq.columns[0])
	// A multiple of a redundant monomial is redundant too, if what stands in for it can be multiplied.
	prune := width == in.words && len(eq.addends) == 0
	for len(in.values) < width {
		in.values = append(in.values, eq.care...)
	}
	in.products = append(in.products, product{})
	in.offer(0, in.values)

	// extend multiplies a product by a line, and keeps it if its multiples may be new.
	extend := func(i, line, next int) {
		monomial := in.products[i].monomial | 1<<line
		if prune && !in.divisorsAreBasic(monomial) {
			return
		}
		start, any := len(in.values), uint64(0)
		for j, word := range eq.columns[line] {
			word &= in.values[i*width+j]
			in.values, any = append(in.values, word), any|word
		}
		if any != 0 && (in.offer(monomial, in.values[start:]) || !prune) {
			in.products = append(in.products, product{monomial, next})
		} else {
			in.values = in.values[:start]
		}
	}
	for _, line := range eq.addends {
		extend(0, line, len(eq.variables))
	}
	// A degree is finished even after the solution is found, for the sake of its relations.
	enough := func() bool { return len(in.redundant) > len(in.pivots) && in.reduce(in.goal) < 0 }
	for from := 0; from < len(in.products) && in.reduce(in.goal) >= 0; {
		for to := len(in.products); from < to && !enough(); from++ {
			for v := in.products[from].next; v < len(eq.variables); v++ {
				extend(from, eq.variables[v], v+1)
			}
			if in.work > allowance {
				return nil, false
			}
		}
	}
	for _, line := range eq.lastResort {
		for i, count := 0, len(in.products); i < count && in.reduce(in.goal) >= 0; i++ {
			extend(i, line, 0)
		}
	}
	if in.reduce(in.goal) >= 0 {
		return nil, false
	}
	return in.lighten(in.goal[in.words:], w), true
}

func (in *interpolator) reset(eq equations) {
	for _, monomial := range in.basic {
		in.maybeBasic[slot(monomial)] = false
	}
	in.words = len(eq.want)
	in.pivots, in.row, in.goal = zeroed(in.pivots, 64*in.words), zeroed(in.row, 2*in.words), zeroed(in.goal, 2*in.words)
	in.basis, in.basic, in.relations, in.redundant = in.basis[:0], in.basic[:0], in.relations[:0], in.redundant[:0]
	in.products, in.values = in.products[:0], in.values[:0]
	gf2.Vector(in.goal[:in.words]).AddProduct(eq.want, eq.care)
	in.work += 40
}

func zeroed[T any](room []T, size int) []T {
	room = slices.Grow(room[:0], size)[:size]
	clear(room)
	return room
}

func (in *interpolator) divisorsAreBasic(monomial uint32) bool {
	in.work += 3
	for rest := monomial; rest != 0; rest &= rest - 1 {
		if !in.maybeBasic[slot(monomial^rest&-rest)] {
			return false
		}
	}
	return true
}

// offer enters a monomial with its values in the basis or among the relations, and reports whether it was new.
func (in *interpolator) offer(monomial uint32, values []uint64) bool {
	row, words := in.row, in.words
	for j := range words {
		row[j], row[words+j] = values[j], 0
	}
	for j, word := range values[words:] {
		row[j] ^= word
	}
	in.work += 16 + 4*words
	point := in.reduce(row)
	if point < 0 {
		in.relations, in.redundant = append(in.relations, row[words:]...), append(in.redundant, monomial)
		return false
	}
	gf2.Vector(row[words:]).Flip(len(in.basic))
	in.basis, in.basic = append(in.basis, row...), append(in.basic, monomial)
	in.pivots[point] = int32(len(in.basic))
	in.maybeBasic[slot(monomial)] = true
	return true
}

// reduce subtracts rows of the basis until the first one of the row is at a
// point with no pivot. It returns that point, or -1 if the values are all gone.
func (in *interpolator) reduce(row []uint64) int {
	for j := range in.words {
		for row[j] != 0 {
			point := 64*j + bits.TrailingZeros64(row[j])
			pivot := int(in.pivots[point])
			if pivot == 0 {
				return point
			}
			gf2.Vector(row[j:]).Add(in.basis[(pivot-1)*len(row)+j:])
			in.work += 4 + len(row) - j
		}
	}
	return -1
}

// lighten adds to a sum of basic monomials each relation that lowers its weight.
func (in *interpolator) lighten(sum gf2.Vector, w *weights) (solution polynomial) {
	for r, monomial := range in.redundant {
		relation := gf2.Vector(in.relations[r*in.words:][:in.words])
		shared := 0
		for j, word := range relation {
			shared += bits.OnesCount64(word & sum[j])
		}
		in.work += 2 + 2*in.words
		if shared == 0 || 2*shared < relation.Weight() {
			continue
		}
		change := w.of(monomial)
		for i := range relation.Ones() {
			in.work += 2
			if sum.Bit(i) {
				change -= w.of(in.basic[i])
			} else {
				change += w.of(in.basic[i])
			}
		}
		if change < 0 {
			sum.Add(relation)
			solution = append(solution, monomial)
		}
	}
	for i := range sum.Ones() {
		solution = append(solution, in.basic[i])
	}
	return solution
}

// slot hashes a monomial to 16 bits.
func slot(monomial uint32) uint16 { return uint16(monomial * 0x9e3779b1 >> 16) }
