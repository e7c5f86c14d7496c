package kcycle

import (
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func TestPaperKernelsGiveTheirLemmasCycles(t *testing.T) {
	for n := 7; n <= 16; n++ {
		all, half, quarter, eighth := uint32(1)<<n, uint32(1)<<(n-1), uint32(1)<<(n-2), uint32(1)<<(n-3)
		middle := uint32(1) << ((n+1)/2 - 1)
		three := func(d uint32) []uint32 { return []uint32{all - middle - d, all - d, half - d} }
		five := func(d uint32) []uint32 {
			return []uint32{quarter - d, all - d, all - quarter - d, half - d, all - eighth - d}
		}
		for _, lemma := range []block{
			{{all - 4, all - 3}, {all - 2, all - 1}},
			{three(1)},
			{three(1), three(2)},
			{{all - 4, all - 1, all - 3, all - 2}, {half - 2, half - 1}},
			{{all - 8, all - 2, all - 6, all - 4}, {all - 7, all - 1, all - 5, all - 3}},
			{five(1)},
			{five(2), five(1)},
		} {
			k, want := paperKernel(lemma.kind(), n), product(t, n, lemma)
			synthtest.Check(t, want, k.gates)
			if !product(t, n, k.cycles).Equal(want) {
				t.Errorf("%d lines: the kernel claims %v, not %v", n, k.cycles, lemma)
			}
		}
	}
}

func TestKernelCosts(t *testing.T) {
	outOfReach := map[string]int{"(4,4)": 8, "(5,5)": 7} // Table 1 is too low up to these lines
	random := testkit.Rand(1)
	for _, row := range table1 {
		for n := 7; n <= circuit.MaxTableLines; n++ {
			b, p := randomBlock(random, n, row.lengths), job.Params{Target: synthtest.On(n)}
			k := kernelsFor(b, n, p)[0]
			cost := p.Measure(k.gates)
			if cost > at(row.ours, n) || (cost > at(row.kernel, n)) != (n <= outOfReach[b.kind()]) {
				t.Errorf("%s on %d lines costs %d; our bound is %d, the paper's %d", b.kind(), n, cost, at(row.ours, n), at(row.kernel, n))
			}
			if n <= 16 {
				synthtest.Check(t, product(t, n, k.cycles), k.gates)
			}
		}
	}
}

// evenKinds lists the lengths of every even block.
func evenKinds() (kinds [][]int) {
	var grow func(lengths []int, rows, longest int)
	grow = func(lengths []int, rows, longest int) {
		if rows > 0 && (rows-len(lengths))%2 == 0 {
			kinds = append(kinds, slices.Clone(lengths))
		}
		for length := 2; length <= min(longest, maxRows-rows); length++ {
			grow(append(lengths, length), rows+length, length)
		}
	}
	grow(nil, 0, maxRows)
	return kinds
}

func TestEveryEvenKindHasACommutator(t *testing.T) {
	if got := len(evenKinds()); got != 117 {
		t.Fatalf("%d kinds", got)
	}
	for _, lengths := range evenKinds() {
		b := randomBlock(testkit.Rand(1), maxCore, lengths)
		c, ok := commutators[maxCore]()[b.cycleType()]
		if !ok {
			t.Fatalf("no commutator for %s", b.kind())
		}
		for n := allKindsFrom; n <= scaled(8, 10, 13); n++ {
			for _, gates := range c.forms(n) {
				k := newKernel(gates, coreRows(maxCore, n), n)
				if k.cycles.kind() != b.kind() {
					t.Fatalf("the commutator for %s makes %s on %d lines", b.kind(), k.cycles.kind(), n)
				}
				synthtest.Check(t, product(t, n, k.cycles), gates)
			}
		}
	}
}
