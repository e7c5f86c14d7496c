package kcycle

import (
	"maps"
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

var (
	example2 = block{{3, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15, 17, 18, 19, 20, 21}, {22, 23, 24, 25, 26, 27}, {28, 29}, {30, 31}}
	example4 = block{{3, 5, 6, 7, 9, 10, 11, 12, 13, 14}, {15, 17, 18, 19, 20, 21}, {22, 23, 24}, {25, 26, 27}, {28, 29, 30}}
)

func TestExample1(t *testing.T) {
	p := job.Params{Target: synthtest.On(7)}
	gates, stats := synthesize(t, product(t, 7, block{{5, 3}, {9, 67}}), p, nil)
	if p.Measure(gates) > 34*7-64 || !maps.Equal(stats.Blocks, map[string]Use{"(2,2)": {Misses: 1}}) {
		t.Errorf("cost %d from %v", p.Measure(gates), stats.Blocks)
	}
}

func TestExample2(t *testing.T) {
	rounds, short := extract(example2)
	got := block(slices.Concat(slices.Concat(rounds...), short[4], short[3], short[2])).String()
	// The paper writes (27 22) as (22, 27).
	if want := "(3 5 6 7 9)(10 11 12 13 14)(15 17 18 19 20)(22 23 24 25 26)(21 3 10 15)(27 22)(28 29)(30 31)"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestExamples3And4(t *testing.T) {
	for _, example := range []struct {
		cycles block
		kinds  []string
		bound  [2]int
	}{
		{example2, []string{"(5,5)", "(5,5)", "(4,2)", "(2,2)"}, [2]int{212, 294}},
		// The paper's 292n − 430 counts the one (5,5) twice.
		{example4, []string{"(5,5)", "(5)", "(3,3)", "(3)", "(2,2)"}, [2]int{228, 376}},
	} {
		for n := 7; n <= 10; n++ {
			p := job.Params{Target: synthtest.On(n), Effort: budget.Fast}
			blocks := paperPlan(example.cycles)
			var kinds []string
			for _, b := range blocks {
				kinds = append(kinds, b.kind())
			}
			gates, err := (&builder{library: newLibrary(n, p), params: p}).build(t.Context(), plan{blocks: blocks})
			if err != nil || !slices.Equal(kinds, example.kinds) || p.Measure(gates) > at(example.bound, n) {
				t.Fatalf("%d lines: %v cost %d: %v", n, kinds, p.Measure(gates), err)
			}
			synthtest.Check(t, product(t, n, example.cycles), gates)
		}
	}
}

// twinned returns a function on one more line, whose upper half is f or its inverse on complemented rows.
func twinned(f circuit.Permutation, inverse bool) circuit.Permutation {
	upper, all := f, uint32(2*len(f.Values())-1)
	if inverse {
		upper = f.Inverse()
	}
	return synthtest.Tabulate(f.Lines()+1, func(x uint32) uint32 {
		if x <= all/2 {
			return f.Values()[x]
		}
		return upper.Values()[x^all] ^ all
	})
}

func TestEveryPlanIsTheFunction(t *testing.T) {
	random := testkit.Rand(1)
	for range scaled(30, 300, 5000) {
		lines := 4 + random.IntN(5)
		f := synthtest.Sparse(random, lines, random.IntN(2<<random.IntN(lines+1)))
		if random.IntN(2) == 0 {
			f = twinned(f, random.IntN(2) == 0)
		}
		cycles := f.Cycles()
		for i, blocks := range [][]block{
			paperPlan(cycles), transpositionPlan(cycles, f.Lines()),
			pairedPlan(cycles, 6+random.IntN(3)), packedPlan(cycles),
		} {
			odd := 0
			for _, b := range blocks {
				if _, err := parseBlock(b.String(), f.Lines()); err != nil {
					t.Fatalf("plan %d has the block %v: %v", i, b, err)
				}
				if (b.size()-len(b))%2 == 1 {
					odd += b.size() - 1
				}
			}
			if !product(t, f.Lines(), blocks...).Equal(f) || odd > 1 {
				t.Fatalf("plan %d for %v is %v", i, cycles, blocks)
			}
		}
	}
}

func TestTwinsStayTogether(t *testing.T) {
	for _, inverse := range []bool{false, true} {
		f := twinned(product(t, 8, randomBlock(testkit.Rand(1), 8, []int{43})), inverse)
		for width, blocks := range map[int][]block{5: paperPlan(f.Cycles()), 8: pairedPlan(f.Cycles(), 8)} {
			for _, b := range blocks[:43/width] {
				if !b.isTwins() {
					t.Errorf("%v are no twins", b)
				}
			}
		}
	}
}

func TestPreprocess(t *testing.T) {
	random := testkit.Rand(1)
	for lines := 1; lines <= 8; lines++ {
		for range 20 {
			f := synthtest.Random(random, lines)
			pre := newPreprocess(f)
			rest, err := pre.rest(t.Context(), f)
			if err != nil {
				t.Fatal(err)
			}
			undo := synthtest.Function(lines, pre.undo())
			for x, y := range rest.Values() {
				if x&(x-1) == 0 && y != uint32(x) || undo.Values()[y] != f.Values()[x] {
					t.Fatalf("row %d of %v becomes %d", x, f.Values(), y)
				}
			}
		}
	}
}
