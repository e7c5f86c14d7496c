// Package ladder adds two arbitrary functions of the other lines onto two lines
// X and Y at once. Row for row it is the cheapest construction in revdb.
//
// A ladder alternates quadratic polynomials with rungs, as in Horner's rule:
//
//	X ^= G0;  Y ^= ℓ0·X;  Y ^= G1;  X ^= ℓ1·Y;  X ^= G2;  ...
//
// where each ℓ is a sum of variables. The rungs after it multiply a polynomial
// by a function of ever higher degree, so each polynomial brings new terms for
// one more Peres gate, and the variables need no walk: they stay linear
// throughout. The rungs are fixed, and chosen so that together they do nothing.
// The polynomials are the solution of one dense linear system.
package ladder

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/part/quadratic"
)

// system lays out the unknowns: the two polynomials after the last rung, then
// the one before each rung from the last to the first.
type system struct {
	variables int
	rungs     []uint16
}

// fullTerms counts the terms of a polynomial after the last rung, the constant included.
func (s *system) fullTerms() int { return 1 + s.variables*(s.variables+1)/2 }

// rungTerms counts the terms of a polynomial before a rung ℓ. Linear terms and
// multiples of ℓ pass through the rung as quadratics and add nothing new, which
// leaves the products of two variables other than ℓ's lowest.
func (s *system) rungTerms() int { return (s.variables - 1) * (s.variables - 2) / 2 }

// solve finds the unknowns for each pair. There is one equation for each input and each of X and Y.
func (s *system) solve(ctx context.Context, pairs []Pair) ([]gf2.Vector, error) {
	const inputsTogether = 128
	unknowns := 2*s.fullTerms() + len(s.rungs)*s.rungTerms()
	equations := gf2.NewSystem(2<<s.variables, unknowns, len(pairs))
	products := productTable(s.variables)
	inputs := rand.New(rand.NewPCG(0, 0)).Perm(1 << s.variables)
	err := parallel.For(ctx, len(inputs)/inputsTogether, func(_, share int) error {
		row, sides := gf2.NewVector(unknowns), gf2.NewVector(len(pairs))
		for e := 2 * share * inputsTogether; e < 2*(share+1)*inputsTogether; e++ {
			x, line := inputs[e/2], e%2
			s.coefficients(row, x, line, products)
			clear(sides)
			for i, pair := range pairs {
				if pair[line].Bit(x) {
					sides.Flip(i)
				}
			}
			equations.Set(e, row, sides)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return equations.Solve(ctx)
}

// productTable has, for each number, the product of its bits i > j at position i(i-1)/2 + j.
func productTable(variables int) [][2]uint64 {
	products := make([][2]uint64, 1<<variables)
	for x := 1; x < len(products); x++ {
		i := bits.Len(uint(x)) - 1
		products[x] = products[x^1<<i]
		put(products[x][:], i*(i-1)/2, uint64(x^1<<i))
	}
	return products
}

// coefficients marks in row the terms that flip a line, X or Y, on the input x.
func (s *system) coefficients(row gf2.Vector, x, line int, products [][2]uint64) {
	clear(row)
	put(row, line*s.fullTerms(), uint64(x<<1|1))
	put(row, line*s.fullTerms()+1+s.variables, products[x][:]...)
	// reaches[k] says whether a 1 added to X or Y at this point ends up on the line.
	reaches, at := [2]bool{line == 0, line == 1}, 2*s.fullTerms()
	for j, rung := range slices.Backward(s.rungs) {
		if bits.OnesCount16(rung&uint16(x))%2 == 1 {
			reaches[j%2] = reaches[0] != reaches[1]
		}
		below := int(rung&-rung) - 1
		if reaches[j%2] {
			put(row, at, products[x&below|x>>1&^below][:]...)
		}
		at += s.rungTerms()
	}
}

// put sets bits of v from position at on. Ones must not fall beyond its end.
func put(v gf2.Vector, at int, words ...uint64) {
	for i, word := range words {
		if word != 0 {
			v[at/64+i] |= word << (at % 64)
		}
		if carry := word >> (64 - at%64); carry != 0 {
			v[at/64+i+1] |= carry
		}
	}
}

// ladder reads the polynomials off a solution.
func (s *system) ladder(solution gf2.Vector) quadratic.Ladder {
	l := quadratic.Ladder{Variables: s.variables, Rungs: s.rungs, Before: make([]quadratic.Form, len(s.rungs))}
	at := -1
	next := func() bool { at++; return solution.Bit(at) }
	readProducts := func(form *quadratic.Form, skipped int) {
		for i := range s.variables {
			for j := range i {
				if i != skipped && j != skipped && next() {
					form.Toggle(i, j)
				}
			}
		}
	}
	for line := range 2 {
		l.Invert[line] = next()
		for i := range s.variables {
			if next() {
				l.After[line].Toggle(i, i)
			}
		}
		readProducts(&l.After[line], -1)
	}
	for j, rung := range slices.Backward(s.rungs) {
		readProducts(&l.Before[j], bits.TrailingZeros16(rung))
	}
	return l
}

// recipe names a sequence of rungs: their number, which is odd, and a seed.
type recipe struct {
	count int
	seed  uint64
}

// rungRecipes[variables] is the shortest recipe found whose ladder
// can add any functions. TestRecipes proves that, and TestFindRecipes is the search.
var rungRecipes = [budget.MaxLadderVariables + 1]recipe{
	7: {21, 100}, 8: {29, 39}, 9: {39, 1}, 10: {59, 0}, 11: {95, 0}, 12: {153, 0}, 13: {253, 0}, 14: {427, 0},
}

// rungs returns rungs whose product is the identity on every input.
//
// On one input, a rung does nothing or is a reflection of the three nonzero
// values of (X, Y). Write s_j for the sum of the first j rungs. If the last s is
// 0, the product is a rotation by Σ (-1)^j (-1)^(s_j) thirds of a turn. That
// vanishes when the s at odd places are those at even places, in any order. A
// shuffled order keeps the ladder from retracing its steps.
func (r recipe) rungs(variables int) []uint16 {
	random := rand.New(rand.NewPCG(r.seed, 0))
	for {
		odd := make([]uint16, r.count/2)
		for i := range odd {
			odd[i] = uint16(random.Uint64() & (1<<variables - 1))
		}
		// The first polynomials are nearly empty and leave the lines in place, so their rungs are single lines.
		order := random.Perm(len(odd))
		odd[0], odd[order[0]], odd[1], odd[order[1]] = 0b1, 0b11, 0b111, 0b1111
		rungs, sum := make([]uint16, 0, r.count), uint16(0)
		for i, even := range order {
			rungs, sum = append(rungs, sum^odd[i], odd[i]^odd[even]), odd[even]
		}
		rungs = append(rungs, sum)
		if unrelated(rungs, min(5, variables-4)) {
			return rungs
		}
	}
}

// unrelated reports whether any few rungs in a row are linearly independent. Otherwise their polynomials overlap.
func unrelated(rungs []uint16, few int) bool {
	for first := range rungs {
		var span gf2.Span
		for _, rung := range rungs[first:min(first+few, len(rungs))] {
			if !span.Add(uint32(rung)) {
				return false
			}
		}
	}
	return true
}
