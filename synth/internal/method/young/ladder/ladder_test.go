package ladder

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"testing"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/part/quadratic"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

var find = flag.Int("find", 0, "search for recipes of up to this many variables")

func randomPairs(variables, count int) []Pair {
	random := testkit.Rand(uint64(variables))
	pairs := make([]Pair, count)
	for i := range pairs {
		for c := range 2 {
			pairs[i][c] = gf2.NewVector(1 << variables)
			for w := range pairs[i][c] {
				pairs[i][c][w] = random.Uint64()
			}
		}
	}
	return pairs
}

// A system that is short of full rank solves 64 random pairs with a chance of 2^-64.
func spans(t *testing.T, variables int, r recipe) bool {
	s := system{variables, r.rungs(variables)}
	_, err := s.solve(t.Context(), randomPairs(variables, 64))
	if err != nil && !errors.Is(err, gf2.ErrUnsolvable) {
		t.Fatal(err)
	}
	return err == nil
}

func TestRecipes(t *testing.T) {
	most := 11
	if os.Getenv("REVDB_SLOW") != "" {
		most = budget.MaxLadderVariables
	}
	for variables := minVariables; variables <= most; variables++ {
		if !spans(t, variables, rungRecipes[variables]) {
			t.Errorf("the ladder of %d variables cannot add every pair", variables)
		}
	}
	if spans(t, 8, recipe{count: 15}) {
		t.Error("a ladder with fewer unknowns than equations spans everything")
	}
}

func TestFindRecipes(t *testing.T) {
	if *find == 0 {
		t.Skip("run with -find 14 to search for the table of recipes")
	}
	for variables := minVariables; variables <= *find; variables++ {
		s := system{variables: variables}
		r := recipe{count: (2<<variables-2*s.fullTerms())/(s.rungTerms()-1) + 3 | 1}
		for !spans(t, variables, r) {
			if r.seed++; r.seed >= 1<<25>>(2*variables) {
				r = recipe{count: r.count + 2}
			}
		}
		fmt.Printf("%d: {%d, %d},\n", variables, r.count, r.seed)
	}
}

func TestLadderAddsBothFunctions(t *testing.T) {
	for variables := minVariables; variables <= 10; variables++ {
		pairs := randomPairs(variables, 2)
		ladders, err := Solve(t.Context(), variables, max(minVariables, variables-2), pairs)
		if err != nil {
			t.Fatal(err)
		}
		for i, pair := range pairs {
			gates, err := ladders[i].Emit(t.Context(), quadratic.NewSolver(4, cost.Metrics[i%2].On(mct.MaxLines), testkit.Rand(0)))
			if err != nil {
				t.Fatal(err)
			}
			synthtest.Check(t, synthtest.Tabulate(variables+2, func(x uint32) uint32 {
				for c, f := range pair {
					if f.Bit(int(x) & (1<<variables - 1)) {
						x ^= 1 << (variables + c)
					}
				}
				return x
			}), gates)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	pairs := randomPairs(12, 24)
	for b.Loop() {
		if _, err := Solve(b.Context(), 12, 12, pairs); err != nil {
			b.Fatal(err)
		}
	}
}

// minVariables is the fewest that a ladder has a recipe for.
const minVariables = 7
