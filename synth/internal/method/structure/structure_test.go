package structure

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/benchmark"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/rm"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func solveWith(ctx context.Context, f circuit.Permutation, p job.Params, parts job.Method) ([]mct.Gate, error) {
	p.Contest = parts
	return synthtest.Solve(ctx, Synthesize, f, p)
}

// recursive is a caller like auto: structure first, and a method that always converges for the rest.
func recursive(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	gates, err := solveWith(ctx, f, p, recursive)
	if errors.Is(err, job.ErrGaveUp) {
		return rm.Synthesize(ctx, f, p)
	}
	return gates, err
}

// costOf synthesises f from its structure, checks the gates and returns their cost.
func costOf(t *testing.T, f circuit.Permutation, effort budget.Effort) int {
	t.Helper()
	gates, err := solveWith(t.Context(), f, job.Params{Effort: effort}, recursive)
	if err != nil {
		t.Fatal(err)
	}
	synthtest.Check(t, f, gates)
	return synthtest.Cost(gates, f.Lines())
}

func lookup(t testing.TB, name string) circuit.Permutation {
	f, err := synthtest.Benchmark(name)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// Random chains of blocks, each changing some lines under the control of others, reach every cut.
func TestRandomCompositionsAreRight(t *testing.T) {
	rounds := 200
	if testing.Short() {
		rounds = 30
	}
	for seed := range uint64(rounds) {
		random := testkit.Rand(seed)
		n := 1 + random.IntN(8)
		f := table(synthtest.Function(n, nil).Values())
		for range 1 + random.IntN(3) {
			lines := random.Perm(n)
			size := 1 + random.IntN(n)
			var block circuit.Permutation
			switch low := random.IntN(size); random.IntN(5) {
			case 0:
				block = synthtest.Affine(random, size)
			case 1:
				block = synthtest.Random(random, min(size, 4))
			case 2:
				block = synthtest.Function(size, testkit.Gates(random, size, 4, 3))
			case 3:
				by, times, plus := random.Uint32N(4), random.Uint32N(4)|1, random.Uint32()>>random.IntN(33)
				block = synthtest.Tabulate(size, func(x uint32) uint32 {
					a := x & (1<<low - 1)
					return (a | (x>>low*times+a*by+a&1*(a>>1)+plus)<<low) & (1<<size - 1)
				})
			default:
				flips := random.Perm(1 << size)
				block = synthtest.Tabulate(size, func(x uint32) uint32 { return x ^ uint32(flips[x&(1<<low-1)])>>low<<low })
			}
			step, mask := make(table, 1<<n), uint32(len(block.Values())-1)
			for x := range uint32(1) << n {
				step[mct.RelabelMask(x, lines)] = mct.RelabelMask(x&^mask|block.Values()[x&mask], lines)
			}
			f = f.then(step)
		}
		p := job.Params{Target: synthtest.On(n + int(seed%2)), Effort: budget.Fast}
		if seed%5 == 0 {
			p.Model = cost.Gates.On(p.Lines)
		}
		whole, _ := circuit.NewPermutation(f)
		gates, err := recursive(t.Context(), whole, p)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		synthtest.Check(t, whole, gates)
	}
}

func TestGivesUpWithoutStructure(t *testing.T) {
	never := func(context.Context, circuit.Permutation, job.Params) ([]mct.Gate, error) {
		t.Error("a part was handed on")
		return nil, job.ErrGaveUp
	}
	functions := []circuit.Permutation{synthtest.Random(testkit.Rand(1), 7), synthtest.Random(testkit.Rand(1), 13)}
	for _, entry := range benchmark.Paper() {
		if entry.Category == 2 && entry.Lines <= 14 {
			functions = append(functions, lookup(t, entry.Name))
		}
	}
	for i, f := range functions {
		if _, err := solveWith(t.Context(), f, job.Params{}, never); !errors.Is(err, job.ErrGaveUp) {
			t.Errorf("function %d, on %d lines: %v", i, f.Lines(), err)
		}
	}
}

func TestADensePartKeepsThePricesOfTheWhole(t *testing.T) {
	box := synthtest.WithParity(synthtest.Random(testkit.Rand(1), 7), true).Values()
	f := synthtest.Tabulate(10, func(x uint32) uint32 { return x&0x203 | box[x>>2&127]<<2 })
	calls := 0
	gates, err := solveWith(t.Context(), f, job.Params{}, func(ctx context.Context, part circuit.Permutation, p job.Params) ([]mct.Gate, error) {
		if calls++; part.Lines() != 7 || p.Lines != 10 {
			t.Errorf("got a part of %d lines, priced on %d", part.Lines(), p.Lines)
		}
		return rm.Synthesize(ctx, part, p)
	})
	if err != nil || calls != 1 {
		t.Fatalf("%d calls: %v", calls, err)
	}
	synthtest.Check(t, f, gates)
}

func TestTheCoresDoNotMatter(t *testing.T) {
	f := synthtest.Function(9, testkit.Gates(testkit.Rand(1), 9, 25, 3))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one, err := solveWith(t.Context(), f, job.Params{Effort: budget.Fast}, recursive)
	runtime.GOMAXPROCS(4)
	if four, _ := solveWith(t.Context(), f, job.Params{Effort: budget.Fast}, recursive); err != nil || !slices.Equal(one, four) {
		t.Errorf("one core gives %v, %v, and four give %v", one, err, four)
	}
}

func TestCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := solveWith(ctx, lookup(t, "cycle10_2"), job.Params{}, recursive); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkGivingUp(b *testing.B) {
	for _, name := range []string{"hwb12", "hwb16", "nth_prime16_inc", "hwb20"} {
		f := lookup(b, name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				solveWith(b.Context(), f, job.Params{}, recursive)
			}
		})
	}
}

func TestAFewGatesComeBack(t *testing.T) {
	for seed := range uint64(8) {
		gates := testkit.Gates(testkit.Rand(seed), 12, 12, 2)
		if got, made := costOf(t, synthtest.Function(12, gates), budget.Fast), synthtest.Cost(gates, 12); got > made+made/4 {
			t.Errorf("seed %d: gates that cost %d came back at %d", seed, made, got)
		}
	}
}
