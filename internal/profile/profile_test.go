package profile

import (
	"maps"
	"strings"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/testkit"
)

func TestCycleTypeAgreesWithAPlainWalk(t *testing.T) {
	random := testkit.Rand(1)
	for lines := 1; lines <= 14; lines++ {
		for _, swaps := range []int{0, 3, 1 << (lines - 1), 4 << lines} {
			f := testkit.Must(circuit.NewPermutation(testkit.Sparse(random, lines, swaps)))
			p, got, rows := Of(f.Values()), map[int]int{}, 0
			for _, c := range p.Cycles {
				got[c.Length] = c.Count
				rows += c.Length * c.Count
			}
			delete(got, 1)
			if !maps.Equal(got, f.CycleType()) || rows != 1<<lines || p.Odd != f.Odd() {
				t.Fatalf("%d lines, %d swaps: got %v, %s; want %v", lines, swaps, p.Cycles, p.Parity(), f.CycleType())
			}
		}
	}
}

func TestCycleTypeText(t *testing.T) {
	if got := (CycleType{{8, 1}, {3, 2}, {1, 11}}).String(); got != "8 3^2 1^11" {
		t.Errorf("got %q", got)
	}
	var many CycleType
	for length := 15; length > 0; length-- {
		many = append(many, CycleCount{length, 2})
	}
	if got := many.String(); !strings.HasSuffix(got, "5^2 4^2 and 6 shorter") {
		t.Errorf("got %q", got)
	}
}

func TestReversalIsFarOnlyUntilNormalised(t *testing.T) {
	p := Of(testkit.Tabulate(8, func(x uint32) uint32 { return 255 - x }))
	if p.RawDistance != 1 || p.Distance != 0 || p.NoP != 1 || p.Category != Regular {
		t.Errorf("got %+v", p)
	}
}

func BenchmarkOf24(b *testing.B) {
	f := testkit.Random(testkit.Rand(1), 24)
	for b.Loop() {
		Of(f)
	}
}
