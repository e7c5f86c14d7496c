package improve

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/rm"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

var quick = []Rewriter{Anew(rm.Synthesize)}

func driven(ctx context.Context, gates []mct.Gate, p job.Params, rewriters []Rewriter) []mct.Gate {
	return testkit.Must(Drive(ctx, gates, p, rewriters))
}

func checkSame(t *testing.T, lines int, before, after []mct.Gate) {
	t.Helper()
	random := testkit.Rand(0)
	for x := range uint32(1) << min(lines, 12) {
		if lines > 12 { // mostly ones, so that wide gates fire
			x = (random.Uint32() | random.Uint32() | random.Uint32()) & (1<<lines - 1)
		}
		if mct.Apply(before, x) != mct.Apply(after, x) {
			t.Fatalf("%v and %v differ on %d", before, after, x)
		}
	}
}

func TestKeepsTheFunctionAndIsNeverDearer(t *testing.T) {
	before, after := 0, 0
	for seed := range uint64(24) {
		random, lines := testkit.Rand(seed), []int{1, 3, 5, 6, 9, mct.MaxLines}[seed%6]
		gates := testkit.Gates(random, lines, int(seed*3), 1+int(seed%5))
		mixed := seed%4 == 1
		for i, g := range gates {
			if mixed {
				gates[i] = mct.Mixed(g.Controls(), g.Controls()&random.Uint32(), g.Target())
			}
		}
		p := job.Params{Target: synthtest.On(lines + int(seed%5/4*1000)), Effort: budget.Fast, Seed: seed}
		if seed%7 == 0 {
			p.Model = cost.Gates.On(p.Lines)
		}
		given := slices.Clone(gates)
		improved := driven(context.Background(), gates, p, quick)
		checkSame(t, lines, given, improved)
		if !slices.Equal(given, gates) || p.Measure(improved) > p.Measure(given) {
			t.Fatalf("seed %d: %v became %v, and the input %v", seed, given, improved, gates)
		}
		for _, g := range improved {
			if g.Support()>>lines != 0 || !mixed && g.Negative() != 0 {
				t.Fatalf("seed %d: gate %v", seed, g)
			}
		}
		before, after = before+p.Measure(given), after+p.Measure(improved)
	}
	if after >= before {
		t.Errorf("the sum went from %d to %d", before, after)
	}
}

func TestWindowsRearrangeTheirRun(t *testing.T) {
	random := testkit.Rand(1)
	gates, passes := testkit.Gates(random, 9, 60, 2), 0
	for range 100 {
		w := Gather(gates, random.IntN(len(gates)), 12, maxPassed, func(mct.Gate) bool { return random.IntN(3) > 0 })
		checkSame(t, 9, gates[w.From:w.To], slices.Concat(w.Gates, w.Passed))
		passes += len(w.Passed)
	}
	if passes == 0 {
		t.Error("no window moved past a gate")
	}
}

func TestWorkIsBoundedAndMethodsMayGiveUp(t *testing.T) {
	var calls atomic.Int64
	failing := func(context.Context, circuit.Permutation, job.Params) ([]mct.Gate, error) {
		calls.Add(1)
		return nil, job.ErrGaveUp
	}
	gates := testkit.Gates(testkit.Rand(1), 7, 20_000, 2)
	improved := driven(context.Background(), gates, job.Params{Target: synthtest.On(7), Effort: budget.Fast}, []Rewriter{Anew(failing)})
	checkSame(t, 7, gates, improved)
	if calls.Load() == 0 || calls.Load() > 16 {
		t.Errorf("%d calls", calls.Load())
	}
}

func TestAMethodsFailureEndsTheDriver(t *testing.T) {
	broken := errors.New("broken")
	failing := func(context.Context, circuit.Permutation, job.Params) ([]mct.Gate, error) { return nil, broken }
	gates, p := testkit.Gates(testkit.Rand(1), 7, 50, 2), job.Params{Target: synthtest.On(7)}
	if _, err := Drive(t.Context(), gates, p, []Rewriter{Anew(failing)}); err != broken {
		t.Errorf("got %v", err)
	}
}

func TestSameCircuitOnAnyNumberOfCores(t *testing.T) {
	gates, p := testkit.Gates(testkit.Rand(2), 6, 200, 2), job.Params{Target: synthtest.On(6), Effort: budget.Fast, Seed: 9}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := driven(context.Background(), gates, p, quick)
	runtime.GOMAXPROCS(5)
	if many := driven(context.Background(), gates, p, quick); !slices.Equal(one, many) {
		t.Errorf("one core gives %v, five give %v", one, many)
	}
}

func TestCancelledDriverReturnsItsBest(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	gates := testkit.Gates(testkit.Rand(3), 5, 100, 2)
	p := job.Params{Target: synthtest.On(5), Effort: budget.High, Progress: func(int, int) { cancel() }}
	improved := driven(ctx, gates, p, quick)
	checkSame(t, 5, gates, improved)
	if p.Measure(improved) >= p.Measure(gates) {
		t.Errorf("the first windows gained nothing on %d", p.Measure(gates))
	}
}

func BenchmarkDrive(b *testing.B) {
	gates, p := testkit.Gates(testkit.Rand(1), 7, 200, 2), job.Params{Target: synthtest.On(7)}
	for b.Loop() {
		b.ReportMetric(float64(p.Measure(driven(context.Background(), gates, p, quick)))/float64(p.Measure(gates)), "cost/before")
	}
}
