package kcycle

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/benchmark"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func fullWidthGates(gates []mct.Gate, lines int) (count int) {
	for _, g := range gates {
		if g.NumControls() == lines-1 {
			count++
		}
	}
	return count
}

func TestAllSmallFunctions(t *testing.T) {
	for lines, count := range map[int]int{1: 2, 2: 24, 3: 40320} {
		cache, p := mapCache{}, job.Params{Target: synthtest.On(lines)}
		for index := 0; index < count; index += min(scaled(97, 1, 1), count/24+1) {
			unused, digits := []uint32{0, 1, 2, 3, 4, 5, 6, 7}[:1<<lines], index
			f := synthtest.Tabulate(lines, func(uint32) uint32 {
				i := digits % len(unused)
				value := unused[i]
				digits, unused = digits/len(unused), slices.Delete(unused, i, i+1)
				return value
			})
			if gates, _, err := run(t.Context(), f, p, cache); err != nil || !synthtest.Function(lines, gates).Equal(f) {
				t.Fatalf("%v gives %v: %v", f.Values(), gates, err)
			}
		}
	}
}

func TestRandomPermutations(t *testing.T) {
	random := testkit.Rand(1)
	for lines := 1; lines <= scaled(9, 12, 12); lines++ {
		for _, odd := range []bool{false, true} {
			params := []job.Params{fast, {Effort: budget.Fast, Target: job.Target{}.For(cost.Gates, lines)}}
			if lines <= scaled(6, 8, 12) {
				params = append(params, job.Params{})
			}
			for _, p := range params {
				gates, _ := synthesize(t, synthtest.WithParity(synthtest.Random(random, lines), odd), p, nil)
				if got := fullWidthGates(gates, lines); lines >= 4 && (got > 1 || (got == 1) != odd) {
					t.Errorf("%d lines, odd %t: %d full-width gates", lines, odd, got)
				}
			}
		}
	}
}

func TestSparseFunctionsAreCheap(t *testing.T) {
	lines := scaled(14, 20, 24)
	// The first moves 0 and a power of two, which must not set off the pre-process.
	for _, f := range []circuit.Permutation{
		product(t, lines, block{{0, 77}, {8, 1000}, {5, 6, 7}}),
		synthtest.Sparse(testkit.Rand(1), lines, 6),
	} {
		if gates, _ := synthesize(t, f, job.Params{}, nil); synthtest.Cost(gates, lines) > 25*lines {
			t.Errorf("%v costs %d on %d lines", f.Cycles(), synthtest.Cost(gates, lines), lines)
		}
	}
}

func TestThePreprocessSolvesAffineFunctions(t *testing.T) {
	if gates, stats := synthesize(t, synthtest.Affine(testkit.Rand(1), 14), fast, nil); len(stats.Blocks) > 0 || len(gates) > 15*14 {
		t.Errorf("%d gates from the blocks %v", len(gates), stats.Blocks)
	}
}

func TestBelowThePapersCosts(t *testing.T) {
	for _, entry := range benchmark.Paper() {
		if entry.Category != 2 || entry.Lines > scaled(8, 11, 15) {
			continue
		}
		f, err := synthtest.Benchmark(entry.Name)
		if err != nil {
			t.Fatal(err)
		}
		if gates, _ := synthesize(t, f, fast, nil); synthtest.Cost(gates, entry.Lines) > entry.KCycleCost*4/5 {
			t.Errorf("%s costs %d, the paper's %d", entry.Name, synthtest.Cost(gates, entry.Lines), entry.KCycleCost)
		}
	}
}

func TestTheCircuitDoesNotDependOnTheCores(t *testing.T) {
	f := synthtest.Random(testkit.Rand(1), 9)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one, _ := synthesize(t, f, fast, nil)
	runtime.GOMAXPROCS(4)
	if four, _ := synthesize(t, f, fast, nil); !slices.Equal(one, four) {
		t.Error("the circuits differ")
	}
}

func TestProgressReachesItsTotal(t *testing.T) {
	var mutex sync.Mutex
	var furthest, announced int
	synthesize(t, synthtest.Random(testkit.Rand(1), 6), job.Params{Progress: func(done, total int) {
		mutex.Lock()
		defer mutex.Unlock()
		furthest, announced = max(furthest, done), total
	}}, nil)
	if furthest == 0 || furthest != announced {
		t.Errorf("%d of %d", furthest, announced)
	}
}

func TestCancellingKeepsTheSearchedBlocks(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cache, p := mapCache{}, job.Params{Target: synthtest.On(14), Effort: budget.Fast, Progress: func(done, _ int) {
		if done >= 10 {
			cancel()
		}
	}}
	_, stats, err := run(ctx, synthtest.Random(testkit.Rand(1), 14), p, cache)
	if !errors.Is(err, context.Canceled) || len(cache) < 10 || len(cache) > largestBatch || stats.sum().Misses != len(cache) {
		t.Errorf("%d blocks saved, %v: %v", len(cache), stats, err)
	}
}

// firstEstimate is the figure that Synthesize compares with its bound.
func firstEstimate(ctx context.Context, f circuit.Permutation, p job.Params) (int, error) {
	if estimate, ok := estimateFromRows(f, p); ok {
		return estimate, nil
	}
	plans, err := choosePlans(ctx, f, p)
	if err != nil {
		return 0, err
	}
	return plans[0].estimate, nil
}

func TestBound(t *testing.T) {
	f := synthtest.WithParity(synthtest.Random(testkit.Rand(1), 13), false)
	p := job.Params{Target: synthtest.On(13), Effort: budget.Fast}
	estimate, err := firstEstimate(t.Context(), f, p)
	if err != nil {
		t.Fatal(err)
	}
	for bound, searches := range map[int]int{estimate / 4: 0, estimate / 2: firstBatch} {
		p.Bound = bound
		if _, stats, err := run(t.Context(), f, p, nil); !errors.Is(err, job.ErrGaveUp) || stats.sum().Misses != searches {
			t.Errorf("bound %d: %v after %v", bound, err, stats)
		}
	}
}

func TestABoundThatCanBeMetChangesNothing(t *testing.T) {
	random := testkit.Rand(1)
	for _, f := range []circuit.Permutation{
		synthtest.Random(random, 9), twinned(synthtest.Random(random, 8), true), synthtest.Sparse(random, 14, 101),
	} {
		want, _ := synthesize(t, f, fast, nil)
		if got, _ := synthesize(t, f, job.Params{Effort: budget.Fast, Bound: synthtest.Cost(want, f.Lines()) + 1}, nil); !slices.Equal(got, want) {
			t.Errorf("%d lines: the circuits differ", f.Lines())
		}
	}
}

func TestEstimate(t *testing.T) {
	random := testkit.Rand(1)
	for _, f := range []circuit.Permutation{
		synthtest.Random(random, scaled(6, 8, 13)), synthtest.Sparse(random, 16, 20), synthtest.Sparse(random, 12, 3),
	} {
		p := job.Params{Target: synthtest.On(f.Lines())}
		gates, _ := synthesize(t, f, p, nil)
		if estimate, err := firstEstimate(t.Context(), f, p); err != nil || estimate > p.Measure(gates)*6/5 || estimate < p.Measure(gates)*4/5 {
			t.Errorf("%d lines: estimate %d, cost %d: %v", f.Lines(), estimate, p.Measure(gates), err)
		}
	}
}

// BenchmarkSynthesize reports the time per n²·2^n too, which must not grow with n.
func BenchmarkSynthesize(b *testing.B) {
	for _, state := range []string{"cold", "warm"} {
		for _, lines := range []int{10, 12, 14, 16} {
			b.Run(fmt.Sprintf("%s/hwb%d", state, lines), func(b *testing.B) {
				f, err := synthtest.Benchmark(fmt.Sprint("hwb", lines))
				if err != nil {
					b.Fatal(err)
				}
				cache := mapCache{}
				run := func() {
					if _, _, err := run(b.Context(), f, job.Params{Target: synthtest.On(lines)}, cache); err != nil {
						b.Fatal(err)
					}
				}
				if state == "warm" {
					run()
				}
				for b.Loop() {
					if state == "cold" {
						clear(cache)
					}
					run()
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*lines*lines<<lines), "ns/n²2ⁿ")
			})
		}
	}
}
