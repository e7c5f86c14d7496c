package rm

import (
	"context"
	"errors"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

var methods = map[string]job.Method{"spectra": Synthesize, "transformation": TransformationBased}

func TestBothMethodsConverge(t *testing.T) {
	random := testkit.Rand(1)
	for name, method := range methods {
		for round := range 90 {
			lines := 1 + round%9
			f := []circuit.Permutation{synthtest.Random(random, lines), synthtest.Sparse(random, lines, round/30),
				synthtest.Function(lines, testkit.Gates(random, lines, 10, 3))}[round/9%3]
			gates, err := synthtest.Solve(t.Context(), method, f, job.Params{Target: synthtest.On(lines), Effort: budget.Fast})
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			synthtest.Check(t, f, gates)
		}
	}
}

func TestSpectraConvergeWhenTheSteeringRunsOut(t *testing.T) {
	f := synthtest.Random(testkit.Rand(2), 12)
	gates, err := synthtest.Solve(t.Context(), Synthesize, f, job.Params{Effort: budget.Fast})
	if err != nil {
		t.Fatal(err)
	}
	synthtest.Check(t, f, gates)
}

func TestSpectraOnRegularFunctions(t *testing.T) {
	for name, most := range map[string]int{"ham7": 52, "ham15": 214, "cycle10_2": 1206, "permanent3x3": 1884, "mod128adder": 600} {
		f, err := synthtest.Benchmark(name)
		if err != nil {
			t.Fatal(err)
		}
		gates, err := synthtest.Solve(t.Context(), Synthesize, f, job.Params{})
		if err != nil {
			t.Fatal(err)
		}
		synthtest.Check(t, f, gates)
		if got := synthtest.Cost(gates, f.Lines()); got > most {
			t.Errorf("%s costs %d, want at most %d", name, got, most)
		}
	}
}

func TestBoundProgressAndCancelling(t *testing.T) {
	f := synthtest.Random(testkit.Rand(3), 13)
	for name, method := range methods {
		if _, err := synthtest.Solve(t.Context(), method, f, job.Params{Bound: 8 << 13}); !errors.Is(err, job.ErrGaveUp) {
			t.Errorf("%s with a bound: %v", name, err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		_, err := synthtest.Solve(ctx, method, f, job.Params{Progress: func(done, total int) {
			if done > 10 {
				cancel()
			}
		}})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("%s cancelled from its progress report: %v", name, err)
		}
	}
}

func TestTemplateOfFive(t *testing.T) {
	a, b, c := mct.New(0b000111, 3), mct.New(0b011000, 5), mct.New(0b010111, 5)
	p := job.Params{Target: synthtest.On(7)}
	if got := simplify(t.Context(), []mct.Gate{a, b, mct.Not(6), a, c}, p); len(got) != 2 {
		t.Errorf("got %v, want B and the NOT", got)
	}
	random := testkit.Rand(4)
	for range 200 {
		gates := testkit.Gates(random, 4, 60, 3)
		synthtest.Check(t, synthtest.Function(4, gates), simplify(t.Context(), gates, p))
	}
}

func BenchmarkSpectra(b *testing.B) {
	for _, name := range []string{"ham15", "mod1024adder", "cycle17_3", "hwb12", "hwb16"} {
		f, _ := synthtest.Benchmark(name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				gates, _ := synthtest.Solve(b.Context(), Synthesize, f, job.Params{})
				b.ReportMetric(float64(synthtest.Cost(gates, f.Lines())), "cost")
			}
		})
	}
}
