package walk

import (
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
)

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
