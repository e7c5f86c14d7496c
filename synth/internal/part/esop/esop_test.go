package esop

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func tabulate(variables int, f func(x uint32) bool) gf2.Vector {
	table := gf2.NewVector(1 << variables)
	for x := range 1 << variables {
		if f(uint32(x)) {
			table.Flip(x)
		}
	}
	return table
}

func firstLines(n int) []int { return mct.First(n) }

func randomTable(random *rand.Rand, variables, oneIn int) gf2.Vector {
	return tabulate(variables, func(uint32) bool { return random.IntN(oneIn) == 0 })
}

// formula is a random nest of sums and products, which reaches every rule.
func formula(random *rand.Rand, variables, leaves int) gf2.Vector {
	if leaves == 1 {
		return gf2.Variable(random.IntN(variables), variables)
	}
	left := 1 + random.IntN(leaves-1)
	a, b := formula(random, variables, left), formula(random, variables, leaves-left)
	if random.IntN(2) == 0 {
		b = b.Complement(variables)
	}
	if random.IntN(3) == 0 {
		a.Add(b)
	} else {
		a.AddProduct(a, b)
	}
	if random.IntN(2) == 0 {
		return a.Complement(variables)
	}
	return a
}

// synthesize checks the gates for f on the lowest lines, with the next line as the target.
func synthesize(t *testing.T, f gf2.Vector, variables int, p job.Params) []mct.Gate {
	t.Helper()
	gates, err := Synthesize(t.Context(), f, firstLines(variables), variables, p.Lines, p)
	if err != nil {
		t.Fatal(err)
	}
	synthtest.Check(t, synthtest.Tabulate(p.Lines, func(x uint32) uint32 {
		if f.Bit(int(x) & (1<<variables - 1)) {
			x ^= 1 << variables
		}
		return x
	}), gates)
	return gates
}

func TestAnyFunctionWithTheFullWidthGateOnlyIfOdd(t *testing.T) {
	random := testkit.Rand(1)
	for round := range 600 {
		variables := 1 + round%9
		f := formula(random, variables, 1+random.IntN(2*variables))
		if round%4 == 0 {
			f = randomTable(random, variables, 2<<random.IntN(variables))
		}
		p := job.Params{Target: synthtest.On(variables + 1 + random.IntN(5)/2), Effort: budget.Fast}
		if round%7 == 0 {
			p.Model = cost.Gates.On(p.Lines)
		}
		full, want := 0, 0
		for _, g := range synthesize(t, f, variables, p) {
			if g.NumControls() == p.Lines-1 {
				full++
			}
		}
		if p.Lines == variables+1 {
			want = f.Weight() % 2
		}
		if p.Lines > 3 && full != want {
			t.Fatalf("%x on %d lines: %d full-width gates, want %d", f, p.Lines, full, want)
		}
	}
}

func TestLooseGatesKeepWhatTheyMust(t *testing.T) {
	random := testkit.Rand(2)
	for round := range 200 {
		const variables, target, kept = 7, 7, 8
		lines, table := 9+round%3, formula(random, variables, 10)
		planner := NewPlanner(lines, job.Params{Target: synthtest.On(lines), Effort: budget.Fast})
		gates, err := planner.AddLoosely(t.Context(), planner.Function(table, firstLines(variables)), target, 1<<kept, 0)
		if err != nil {
			t.Fatal(err)
		}
		gates = slices.Concat(gates, []mct.Gate{mct.CNOT(target, kept)}, mct.Inverse(gates), []mct.Gate{mct.CNOT(target, kept)})
		synthtest.Check(t, synthtest.Tabulate(lines, func(x uint32) uint32 {
			if table.Bit(int(x) % (1 << variables)) {
				x ^= 1 << kept
			}
			return x
		}), gates)
	}
}

func TestStructureIsCheap(t *testing.T) {
	odd := func(x uint32) bool { return bits.OnesCount32(x)%2 == 1 }
	mix, shuffled := synthtest.Affine(testkit.Rand(3), 14).Values(), testkit.Rand(4).Perm(1<<12)
	for _, c := range []struct {
		name             string
		variables, lines int
		f                func(x uint32) bool
		most             int
	}{
		{"zero", 12, 13, func(uint32) bool { return false }, 0},
		{"parity", 12, 13, odd, 12},
		{"inner product", 12, 13, func(x uint32) bool { return odd(x & (x >> 6)) }, 30},
		{"less", 16, 17, func(x uint32) bool { return x&255 < x>>8 }, 160},
		{"equal", 16, 17, func(x uint32) bool { return x&255 == x>>8 }, 120},
		{"threshold", 14, 16, func(x uint32) bool { return x > 11111 }, 250},
		{"or", 14, 16, func(x uint32) bool { return x != 0 }, 340},
		{"or of ands", 14, 16, func(x uint32) bool { return x&(x>>7) != 0 }, 760},
		{"multiplexer", 11, 12, func(x uint32) bool { return x>>(x>>8)&1 == 1 }, 90},
		{"majority", 7, 8, func(x uint32) bool { return bits.OnesCount32(x) > 3 }, 110},
		{"symmetric", 9, 10, func(x uint32) bool { return bits.OnesCount32(x)/3 == 1 || bits.OnesCount32(x) == 6 }, 170},
		{"6 rows", 14, 15, func(x uint32) bool { return mix[x] < 6 }, 560},
		{"40 rows", 12, 13, func(x uint32) bool { return shuffled[x] < 40 }, 2380},
		{"4 sums", 14, 15, func(x uint32) bool { return 0x6b1d>>(mix[x]&15)&1 == 1 }, 80},
		{"quadratic", 14, 15, func(x uint32) bool { return odd(mix[x] & (mix[x] >> 7)) }, 100},
		{"random", 6, 7, func(x uint32) bool { return shuffled[x] < 2048 }, 260},
		{"random", 8, 10, func(x uint32) bool { return shuffled[x] < 2048 }, 710},
	} {
		p := job.Params{Target: synthtest.On(c.lines)}
		if got := p.Measure(synthesize(t, tabulate(c.variables, c.f), c.variables, p)); got > c.most {
			t.Errorf("%s costs %d, want at most %d", c.name, got, c.most)
		}
	}
}

func TestGivingUpAndCancelling(t *testing.T) {
	f := randomTable(testkit.Rand(5), 15, 2)
	if _, err := Synthesize(t.Context(), f, firstLines(15), 15, 16, job.Params{Target: synthtest.On(16), Bound: 1 << 15}); !errors.Is(err, job.ErrGaveUp) {
		t.Errorf("with a bound: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Synthesize(ctx, f, firstLines(15), 15, 16, job.Params{Target: synthtest.On(16)}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func BenchmarkGivingUp(b *testing.B) {
	for _, n := range []int{7, 11, 15, 19} {
		f := randomTable(testkit.Rand(1), n, 2)
		b.Run(fmt.Sprint("variables=", n), func(b *testing.B) {
			for b.Loop() {
				Synthesize(b.Context(), f, firstLines(n), n, n+1, job.Params{Target: synthtest.On(n + 1), Bound: 1 << n})
			}
		})
	}
}
