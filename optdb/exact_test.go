package optdb

import (
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/benchmark"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// exact returns Exact's solution, having checked its circuit.
func exact(t testing.TB, tables *Tables, f circuit.Permutation, options Options) Solution {
	t.Helper()
	solution, err := tables.Exact(t.Context(), f, options)
	if err != nil {
		t.Fatal(err)
	}
	gates, _ := (*cascade.Cascade)(solution.Circuit).Packed()
	checkComputes(t, f.Values(), gates)
	if solution.Optimal != (solution.Advice == "") {
		t.Errorf("Optimal is %v, with the advice %q", solution.Optimal, solution.Advice)
	}
	return solution
}

func named(t testing.TB, name string) circuit.Permutation {
	f, err := circuit.NewPermutation(testkit.Must(benchmark.Values(name)))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestExactOnOneAndTwoLines(t *testing.T) {
	random := testkit.Rand(1)
	for i := range 400 {
		f := testkit.Must(circuit.NewPermutation(testkit.Random(random, 1+min(i/10, 1))))
		if got := exact(t, inMemory, f, Options{Metric: circuit.Metrics()[i%2]}); !got.Optimal || got.Circuit.Len() > 4 {
			t.Errorf("%v takes %d gates", f.Values(), got.Circuit.Len())
		}
	}
	if _, err := inMemory.Exact(t.Context(), testkit.Must(circuit.NewPermutation(testkit.Random(random, 5))), Options{}); err == nil {
		t.Error("5 lines are accepted")
	}
}

func TestExactProvesTheLeastCost(t *testing.T) {
	for name, cost := range map[string]int{"3_17": 11, "ham3": 7, "4_49": 24, "hwb4": 19, "nth_prime4_inc": 25} {
		if got := exact(t, inMemory, named(t, name), Options{}); !got.Optimal || got.Circuit.Cost() != cost {
			t.Errorf("%s costs %d, not %d: %s", name, got.Circuit.Cost(), cost, got.Advice)
		}
	}
}

func TestExactProvesShortCircuitsOnTheSmallTable(t *testing.T) {
	random := testkit.Rand(2)
	for count := range 10 {
		got := exact(t, inMemory, testkit.Must(circuit.NewPermutation(mct.Values(testkit.Gates(random, 4, count, 3), 4))), Options{Metric: circuit.GateCount})
		if !got.Optimal || got.Circuit.Len() > count {
			t.Errorf("%d gates became %d: %s", count, got.Circuit.Len(), got.Advice)
		}
	}
}

func TestGuessReachesBeyondTwiceTheDepth(t *testing.T) {
	table, err := inMemory.of(circuit.GateCount).four.table(t.Context(), 3)
	if err != nil {
		t.Fatal(err)
	}
	f := perm.Of(parse(">0 >1 0,1>2 2,3>0 1>3 0,2>1 1,2,3>0"))
	if gates, err := guess(t.Context(), table, f, 1); err != nil || len(gates) != 7 || perm.Of(gates) != f {
		t.Errorf("got %v, %v", gates, err)
	}
}

var thirteenGates, _ = circuit.NewPermutation([]uint32{6, 15, 9, 5, 13, 12, 3, 7, 2, 10, 1, 11, 0, 14, 4, 8})

func TestExactProvesTheFewestGates(t *testing.T) {
	if !slow || testing.Short() {
		t.Skip("REVDB_SLOW is not set")
	}
	tables, options := New(nil), Options{Metric: circuit.GateCount}
	for name, gates := range map[string]int{"4_49": 12, "hwb4": 11, "nth_prime4_inc": 11} {
		if got := exact(t, tables, named(t, name), options); !got.Optimal || got.Circuit.Len() != gates {
			t.Errorf("%s takes %d gates, not %d: %s", name, got.Circuit.Len(), gates, got.Advice)
		}
	}
	options.Effort = Fast
	if got := exact(t, tables, thirteenGates, options); got.Circuit.Len() != 13 || !strings.Contains(got.Advice, "--depth 7") {
		t.Errorf("got %d gates and the advice %q", got.Circuit.Len(), got.Advice)
	}
	if options.Effort = High; !exact(t, tables, thirteenGates, options).Optimal {
		t.Error("ruling out 12 gates does not prove 13")
	}
}

// checkComputes fails the test unless the gates have positive controls and compute the values.
func checkComputes(t testing.TB, values []uint32, gates []mct.Gate) {
	t.Helper()
	lines := bits.Len(uint(len(values))) - 1
	if mct.AnyNegative(gates) || mct.Support(gates)>>lines != 0 || !slices.Equal(mct.Values(gates, lines), values) {
		t.Fatalf("%v do not compute %v", gates, values)
	}
}
