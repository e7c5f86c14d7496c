package gf2

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomVector(random *rand.Rand, size, oneIn int) Vector {
	v := NewVector(size)
	for i := range size {
		if random.IntN(oneIn) == 0 {
			v.Flip(i)
		}
	}
	return v
}

func TestSystemsOfAnyRankAndDensity(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, size := range []struct{ equations, unknowns, sides, oneIn int }{
		{1, 1, 1, 1}, {70, 64, 3, 2}, {300, 1100, 70, 2}, {1200, 1100, 20, 2}, {900, 500, 2, 200},
	} {
		var rows, known []Vector
		for range size.sides {
			known = append(known, randomVector(random, size.unknowns, 2))
		}
		s := NewSystem(size.equations, size.unknowns, size.sides)
		for range size.equations {
			row, sides := randomVector(random, size.unknowns, size.oneIn), NewVector(size.sides)
			for side, x := range known {
				if row.Dot(x) {
					sides.Flip(side)
				}
			}
			s.Set(len(rows), row, sides)
			rows = append(rows, row)
		}
		solutions, err := s.Solve(t.Context())
		if err != nil || len(solutions) != size.sides {
			t.Fatalf("%+v: %d solutions, %v", size, len(solutions), err)
		}
		for side, x := range solutions {
			if slices.ContainsFunc(rows, func(row Vector) bool { return row.Dot(x) != row.Dot(known[side]) }) {
				t.Fatalf("%+v: solution %d is wrong", size, side)
			}
		}
	}
}

func TestContradiction(t *testing.T) {
	s := NewSystem(2, 2, 1)
	s.Set(0, Vector{0b11}, Vector{0})
	s.Set(1, Vector{0b11}, Vector{1})
	if _, err := s.Solve(t.Context()); !errors.Is(err, ErrUnsolvable) {
		t.Errorf("got %v", err)
	}
}

func TestAddSelectedAgreesWithThePortableLoop(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	pivots, p := make([]tile, 64), stripe{taken: ^uint64(0)}
	for i := range pivots {
		copy(pivots[i][:], randomVector(random, 64*tileWords, 2))
		p.rows[i] = i
	}
	table, selectors := new(tables), randomVector(random, 64*64, 2)
	table.fill(&p, pivots)
	got, want := slices.Clone(pivots), slices.Clone(pivots)
	addSelected(got, selectors, table)
	if addSelectedPortable(want, selectors, table); !slices.Equal(got, want) || slices.Equal(got, pivots) {
		t.Error("the loops disagree, or do nothing")
	}
}
