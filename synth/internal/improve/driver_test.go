package driver

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/beam"
)

var quick = []job.Method{beam.Quick}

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
		p := job.Params{Lines: lines + int(seed%5/4*1000), Effort: job.Fast, Seed: seed}
		if seed%7 == 0 {
			p.Metric = circuit.GateCount
		}
		given := slices.Clone(gates)
		improved := Improve(context.Background(), gates, p, quick)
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

func TestPeelsSharedControls(t *testing.T) {
	// Five CNOT gates that exchange two lines and then add one, under twelve controls.
	const shared = 0xfff << 2
	var gates []mct.Gate
	for i := range 5 {
		gates = append(gates, mct.Mixed(shared|1<<(i%2), 0x50, 1-i%2))
	}
	p := job.Params{Lines: 20, Effort: job.Fast}
	circuits := resynthesize(context.Background(), gates, 1<<14-1, p, quick)
	for _, found := range circuits {
		checkSame(t, 14, gates, found)
	}
	if !slices.ContainsFunc(circuits, func(found []mct.Gate) bool { return len(found) == 1 }) {
		t.Errorf("no single gate among %v", circuits)
	}
}

func TestWindowsRearrangeTheirRun(t *testing.T) {
	random := testkit.Rand(1)
	gates, passes := testkit.Gates(random, 9, 60, 2), 0
	for range 100 {
		w := randomWindow(gates, random)
		checkSame(t, 9, gates[w.from:w.to], slices.Concat(w.gates, w.passed))
		passes += len(w.passed)
	}
	if passes == 0 {
		t.Error("no window moved past a gate")
	}
}

func TestWorkIsBoundedAndFailingMethodsArePassedOver(t *testing.T) {
	var calls atomic.Int64
	failing := func(context.Context, circuit.Permutation, job.Params) ([]mct.Gate, error) {
		calls.Add(1)
		return nil, errors.New("broken")
	}
	gates := testkit.Gates(testkit.Rand(1), 7, 20_000, 2)
	improved := Improve(context.Background(), gates, job.Params{Lines: 7, Effort: job.Fast}, []job.Method{failing})
	checkSame(t, 7, gates, improved)
	if calls.Load() == 0 || calls.Load() > 16 {
		t.Errorf("%d calls", calls.Load())
	}
}

func TestSameCircuitOnAnyNumberOfCores(t *testing.T) {
	gates, p := testkit.Gates(testkit.Rand(2), 6, 200, 2), job.Params{Lines: 6, Effort: job.Fast, Seed: 9}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := Improve(context.Background(), gates, p, quick)
	runtime.GOMAXPROCS(5)
	if many := Improve(context.Background(), gates, p, quick); !slices.Equal(one, many) {
		t.Errorf("one core gives %v, five give %v", one, many)
	}
}

func TestCancelledDriverReturnsItsBest(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	gates := testkit.Gates(testkit.Rand(3), 5, 100, 2)
	p := job.Params{Lines: 5, Effort: job.High, Progress: func(int, int) { cancel() }}
	improved := Improve(ctx, gates, p, quick)
	checkSame(t, 5, gates, improved)
	if p.Measure(improved) >= p.Measure(gates) {
		t.Errorf("the first windows gained nothing on %d", p.Measure(gates))
	}
}

func BenchmarkImprove(b *testing.B) {
	gates, p := testkit.Gates(testkit.Rand(1), 7, 200, 2), job.Params{Lines: 7}
	for b.Loop() {
		b.ReportMetric(float64(p.Measure(Improve(context.Background(), gates, p, quick)))/float64(p.Measure(gates)), "cost/before")
	}
}
