package structure

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/benchmark"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func relabelled(f circuit.Permutation, seed uint64) circuit.Permutation {
	to, values := testkit.Rand(seed).Perm(f.Lines()), make([]uint32, len(f.Values()))
	for x, y := range f.Values() {
		values[mct.RelabelMask(uint32(x), to)] = mct.RelabelMask(y, to)
	}
	g, _ := circuit.NewPermutation(values)
	return g
}

func TestRegularBenchmarksBeatTheRecordsInAnyGuise(t *testing.T) {
	testkit.Slow(t)
	for _, entry := range benchmark.Paper() {
		if entry.Category != 3 {
			continue
		}
		f := lookup(t, entry.Name)
		plain := costOf(t, f, budget.Normal)
		if plain >= entry.Record {
			t.Errorf("%s costs %d, and the record is %d", entry.Name, plain, entry.Record)
		}
		for i, g := range []circuit.Permutation{f.Inverse(), relabelled(f, 1), relabelled(f.Inverse(), 2)} {
			got := costOf(t, g, budget.Normal)
			if t.Log(entry.Name, plain, got); got > plain+plain/4 {
				t.Errorf("%s costs %d, but %d in guise %d", entry.Name, plain, got, i)
			}
		}
	}
}

// The S-box of the PRESENT cipher.
var box = []uint32{12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2}

func TestFamiliesAreCheap(t *testing.T) {
	entry, exit := synthtest.Affine(testkit.Rand(1), 12).Values(), synthtest.Affine(testkit.Rand(2), 12).Values()
	boxes := func(x uint32) uint32 { return box[x&15] | box[x>>4&15]<<4 | box[x>>8]<<8 }
	feistel := func(x uint32) uint32 { return x>>4 ^ box[x&15^5] | x&15<<4 }
	for i, c := range []struct {
		name  string
		lines int
		f     func(x uint32) uint32
		most  int
	}{
		{"identity", 9, func(x uint32) uint32 { return x }, 0},
		{"Gray code", 12, func(x uint32) uint32 { return x ^ x>>1 }, 11},
		{"adder", 14, func(x uint32) uint32 { return x + x<<7 }, 80},
		{"subtractor with borrow in and out", 12, func(x uint32) uint32 { return x - (x&31+x>>5&1)<<6 }, 70},
		{"controlled adder", 13, func(x uint32) uint32 { return x + x&63*(x>>6&1)<<7 }, 110},
		{"short operand", 12, func(x uint32) uint32 { return x + x&3<<2 }, 590},
		{"x+63", 12, func(x uint32) uint32 { return x + 63 }, 4890},
		{"multiply-accumulate", 12, func(x uint32) uint32 { return x + x&7*(x>>3&7)<<6 }, 320},
		{"x+77 mod 1000", 10, func(x uint32) uint32 { // odd, with several odd parts
			if x < 1000 {
				return (x + 77) % 1000
			}
			return x
		}, 3300},
		{"5x+2", 9, func(x uint32) uint32 { return 5*x + 2 }, 410},
		{"counter of ones", 10, func(x uint32) uint32 { return x + uint32(bits.OnesCount32(x&127))<<7 }, 80},
		{"two sums", 12, func(x uint32) uint32 { b := (x>>4 + x) & 15; return x&15 | b<<4 | (x>>8+b)<<8 }, 70},
		{"comparator", 13, func(x uint32) uint32 { return x ^ (x&63-x>>6&63)>>31<<12 }, 90},
		{"add, rotate, xor", 12, func(x uint32) uint32 {
			a, b := x&63, x>>6
			a = ((a>>2|a<<4)+b)&63 ^ 0x2b
			return a | (b<<1|b>>5^a)<<6
		}, 95},
		{"two Feistel rounds", 8, func(x uint32) uint32 { return feistel(feistel(x)) }, 120},
		{"chi", 7, func(x uint32) uint32 { x |= x << 7; return x ^ x>>2&^(x>>1) }, 80},
		{"S-boxes, then mixing", 12, func(x uint32) uint32 { return exit[boxes(x)] }, 120},
		{"mixing, then S-boxes", 12, func(x uint32) uint32 { return boxes(entry[x]) }, 130},
		{"table look-up", 16, func(x uint32) uint32 { return x ^ exit[entry[x&255]*entry[x&255]%4093]<<8 }, 2400},
		{"one S-box, hidden", 12, func(x uint32) uint32 { return exit[entry[x]&^15|box[entry[x]&15]] }, 110},
	} {
		if testing.Short() && i%3 != 0 {
			continue
		}
		f := synthtest.Tabulate(c.lines, func(x uint32) uint32 { return c.f(x) & (1<<c.lines - 1) })
		if got := costOf(t, relabelled(f, uint64(i)), budget.Fast); got > c.most {
			t.Errorf("%s costs %d, want at most %d", c.name, got, c.most)
		}
	}
}

func TestLookUpsOfAnyShape(t *testing.T) {
	random := testkit.Rand(1)
	for inputs := fewestInputs; inputs <= 8; inputs++ {
		for outputs := 2; outputs <= 6; outputs++ {
			rows := random.Perm(1 << 12)
			f := relabelled(synthtest.Tabulate(inputs+outputs, func(x uint32) uint32 { return x ^ uint32(rows[x>>outputs])&(1<<outputs-1) }), 1)
			s := &solver{ctx: t.Context(), params: job.Params{Target: synthtest.On(f.Lines()), Effort: budget.Fast}, lines: f.Lines()}
			c, ok := s.lookUp(analyse(f.Values()))
			if !ok {
				if outputs == 6 {
					t.Errorf("no look-up for %d inputs and %d outputs", inputs, outputs)
				}
				continue
			}
			gates, _, _ := c.ends(nil)
			if !slices.Equal(table(synthtest.Function(f.Lines(), gates).Values()).then(c.middle), f.Values()) {
				t.Errorf("the look-up for %d inputs and %d outputs is wrong", inputs, outputs)
			}
		}
	}
}

func TestFullWidthGatesGoInPairs(t *testing.T) {
	const lines = 9
	random := testkit.Rand(1)
	s := &solver{ctx: t.Context(), params: job.Params{Target: synthtest.On(lines), Effort: budget.Fast}, lines: lines}
	var gates []mct.Gate
	for count := 1; count <= 5; count++ {
		gates = append(append(gates, testkit.Gates(random, lines, 6, 2)...), mct.New(1<<lines-1-1<<count, count))
		c := s.newChoice()
		c.offer(gates, true)
		paired := c.Gates
		synthtest.Check(t, synthtest.Function(lines, gates), paired)
		if left := slices.DeleteFunc(paired, func(g mct.Gate) bool { return g.NumControls() < lines-1 }); len(left) != count%2 {
			t.Errorf("%d of %d full-width gates are left", len(left), count)
		}
	}
}

func TestRepeelKeepsTheFunctionAndGains(t *testing.T) {
	gates := testkit.Gates(testkit.Rand(1), 8, 60, 3)
	repeeled, err := Repeel(t.Context(), gates, job.Params{Target: synthtest.On(8), Effort: budget.Fast})
	if err != nil {
		t.Fatal(err)
	}
	synthtest.Check(t, synthtest.Function(8, gates), repeeled)
	if before, after := synthtest.Cost(gates, 8), synthtest.Cost(repeeled, 8); after >= before {
		t.Errorf("cost %d became %d", before, after)
	}
}

func BenchmarkRegular(b *testing.B) {
	for _, entry := range benchmark.Paper() {
		if entry.Category == 3 {
			f := lookup(b, entry.Name)
			b.Run(entry.Name, func(b *testing.B) {
				for b.Loop() {
					gates, _ := solveWith(b.Context(), f, job.Params{}, recursive)
					b.ReportMetric(float64(synthtest.Cost(gates, f.Lines())), "cost")
				}
			})
		}
	}
}
