package cheapest

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/optdb/internal/four"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// scaled picks a number for -short, for a plain run, and for REVDB_SLOW.
func scaled(short, plain, slow int) int {
	switch {
	case testing.Short():
		return short
	case os.Getenv("REVDB_SLOW") != "":
		return slow
	}
	return plain
}

// solve returns a circuit for f that the search claims to be optimal.
func solve(t testing.TB, f perm.Perm) []mct.Gate {
	t.Helper()
	found, atLeast, err := Search(t.Context(), f, math.MaxInt64, func(int, int) {})
	if err != nil || perm.Of(found) != f || mct.Cost(found, 4) != atLeast {
		t.Fatalf("%x: got %v, at least %d, %v", f, found, atLeast, err)
	}
	return found
}

func randomFunction(random *rand.Rand) perm.Perm {
	return perm.FromValues(testkit.Random(random, 4))
}

func TestCosetForgetsAffineFunctionsAfter(t *testing.T) {
	random := testkit.Rand(1)
	for range 1000 {
		f := randomFunction(random)
		key := coset(f)
		if coset(f.Then(affine().byCost[random.IntN(len(affine().byCost))])) != key || key.Then(pivots(key).then(f).function()) != f {
			t.Fatalf("%x has the coset %x", f, key)
		}
	}
}

func TestBoundsCoverEveryEdge(t *testing.T) {
	if pairs, wides := len(edgeTables[peres][allEdgesRadius]()), len(edgeTables[wide][allEdgesRadius]()); pairs != 15*7 || wides != 15*8 {
		t.Errorf("got %d and %d edges", pairs, wides)
	}
}

// The table is a plain breadth-first search, and shares none of the pruning.
func TestAgreesWithTheCostTable(t *testing.T) {
	random := testkit.Rand(2)
	var levels []four.Level
	for cost := range scaled(7, 9, 13) + 1 {
		table, err := four.Grow(t.Context(), circuit.QuantumCost, levels, func(int) {})
		if err != nil {
			t.Fatal(err)
		}
		levels = table.Levels()
		for range scaled(3, 15, 150) {
			f := levels[cost][random.IntN(len(levels[cost]))].Class()[random.IntN(perm.ClassLimit)]
			if got := mct.Cost(solve(t, f), 4); got != cost {
				t.Fatalf("%x costs %d, and the table says %d", f, got, cost)
			}
		}
	}
}

// A circuit of about the optimal cost is rarely beaten, so a search that overlooks some would lose to it.
func TestNeverLosesToAPlantedCircuit(t *testing.T) {
	random := testkit.Rand(3)
	for range scaled(5, 50, 1000) {
		var moves []perm.Move
		add := func(count int, choices []perm.Move) {
			for range count {
				moves = append(moves, choices[random.IntN(len(choices))])
			}
		}
		wides := random.IntN(2)
		add(wides, nonlinear(wide))
		add(2+random.IntN(5-2*wides), nonlinear(peres))
		add(random.IntN(10), affine().moves)
		var planted []mct.Gate
		for _, i := range random.Perm(len(moves)) {
			planted = append(planted, moves[i].Gates...)
		}
		if got := solve(t, perm.Of(planted)); mct.Cost(got, 4) > mct.Cost(planted, 4) {
			t.Fatalf("%v loses to %v", got, planted)
		}
	}
}

func TestCostIsTheSameAcrossAClassAndAlongTheCircuit(t *testing.T) {
	random := testkit.Rand(4)
	for range scaled(1, 4, 50) {
		f := randomFunction(random)
		gates := solve(t, f)
		if other := solve(t, f.Class()[1+random.IntN(perm.ClassLimit-1)]); mct.Cost(other, 4) != mct.Cost(gates, 4) {
			t.Fatalf("%v and %v are in one class", gates, other)
		}
		if rest := gates[1:]; !mct.IsPeres(gates[0], gates[1]) && mct.Cost(solve(t, perm.Of(rest)), 4) != mct.Cost(rest, 4) {
			t.Fatalf("%v is optimal, and its rest is not", gates)
		}
	}
}

func TestStopsEarlyWithoutClaimingProof(t *testing.T) {
	f := perm.FromValues([]uint32{6, 15, 9, 5, 13, 12, 3, 7, 2, 10, 1, 11, 0, 14, 4, 8})
	least := mct.Cost(solve(t, f), 4)
	found, atLeast, err := Search(t.Context(), f, 0, func(int, int) {})
	if cost := mct.Cost(found, 4); err != nil || perm.Of(found) != f || atLeast > least || atLeast >= cost {
		t.Errorf("got a cost of %d and at least %d, where the least is %d: %v", cost, atLeast, least, err)
	}
	if again, _, _ := Search(t.Context(), f, 0, func(int, int) {}); !slices.Equal(again, found) {
		t.Errorf("got %v and then %v", found, again)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, err := Search(ctx, f, math.MaxInt64, func(int, int) {}); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

func BenchmarkSearch(b *testing.B) {
	random := testkit.Rand(5)
	oddBounds()
	for b.Loop() {
		solve(b, randomFunction(random))
	}
}
