package beam

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func named(t testing.TB, name string) circuit.Permutation {
	t.Helper()
	f, err := synthtest.Benchmark(name)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func solve(t testing.TB, f circuit.Permutation, p job.Params) []mct.Gate {
	t.Helper()
	gates, err := synthtest.Solve(context.Background(), Synthesize, f, p)
	if err != nil {
		t.Fatal(err)
	}
	synthtest.Check(t, f, gates)
	return gates
}

func TestRandomFunctionsOfBothParities(t *testing.T) {
	for lines := 1; lines <= 5; lines++ {
		for seed := range uint64(4) {
			odd := seed%2 == 1
			f := synthtest.WithParity(synthtest.Random(testkit.Rand(seed), lines), odd)
			gates := solve(t, f, job.Params{Effort: budget.Fast, Target: job.Target{}.For(cost.Metrics[seed/2], lines)})
			full := len(slices.DeleteFunc(gates, func(g mct.Gate) bool { return g.NumControls() < lines-1 }))
			if lines > 3 && full != int(seed%2) {
				t.Errorf("%d lines, odd %v: %d full-width gates", lines, odd, full)
			}
		}
	}
}

func TestAffineMapsNeedNoToffoliGate(t *testing.T) {
	if gates := solve(t, synthtest.Function(6, nil), job.Params{}); len(gates) != 0 {
		t.Errorf("the identity takes %v", gates)
	}
	if gates := solve(t, synthtest.Affine(testkit.Rand(1), 8), job.Params{Effort: budget.Fast}); countNonlinear(gates) != 0 {
		t.Errorf("an affine map takes %v", gates)
	}
}

func TestFindsAFewGatesBehindAffineMaps(t *testing.T) {
	for lines := 5; lines <= MaxLines; lines++ {
		random := testkit.Rand(uint64(lines))
		var hidden []mct.Gate
		for range 2 {
			hidden = append(append(hidden, testkit.Gates(random, lines, 30, 1)...), mct.Toffoli(0, 1, 2))
		}
		if gates := solve(t, synthtest.Function(lines, hidden), job.Params{}); countNonlinear(gates) > 2 {
			t.Errorf("%d lines: %d Toffoli gates in place of 2", lines, countNonlinear(gates))
		}
	}
}

func TestBeatsPublishedCosts(t *testing.T) {
	for _, row := range []struct {
		name   string
		effort budget.Effort
		record int
	}{
		{"hwb4", budget.Fast, 19}, {"hwb5", budget.Fast, 71}, {"nth_prime5_inc", budget.Fast, 80},
		{"hwb6", budget.Normal, 107}, {"nth_prime6_inc", budget.Normal, 667}, {"mod5adder", budget.Normal, 69},
		{"permanent2x2", budget.Normal, 39}, {"ham7", budget.Normal, 49},
	} {
		if row.effort > budget.Fast && !slow() {
			continue
		}
		f := named(t, row.name)
		if cost := synthtest.Cost(solve(t, f, job.Params{Effort: row.effort}), f.Lines()); cost > row.record {
			t.Errorf("%s costs %d, the record is %d", row.name, cost, row.record)
		}
	}
}

func TestGivesUp(t *testing.T) {
	for name, try := range map[string]struct {
		f     circuit.Permutation
		bound int
	}{
		"too wide":       {synthtest.Function(MaxLines+1, []mct.Gate{mct.Toffoli(0, 1, 2)}), 0},
		"no structure":   {synthtest.Random(testkit.Rand(1), 7), 0},
		"bound is tight": {synthtest.Function(5, []mct.Gate{mct.Toffoli(0, 1, 2)}), 5},
	} {
		p := job.Params{Target: synthtest.On(try.f.Lines()), Effort: budget.Fast, Bound: try.bound}
		if gates, err := synthtest.Solve(context.Background(), Synthesize, try.f, p); !errors.Is(err, job.ErrGaveUp) {
			t.Errorf("%s: got %v, %v", name, gates, err)
		}
	}
}

func TestSameCircuitOnAnyNumberOfCores(t *testing.T) {
	f, p := synthtest.Random(testkit.Rand(7), 5), job.Params{Effort: budget.Fast, Seed: 3}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := solve(t, f, p)
	runtime.GOMAXPROCS(5)
	if many := solve(t, f, p); !slices.Equal(one, many) {
		t.Errorf("one core gives %v, five give %v", one, many)
	}
}

func TestCancelledSearchReturnsItsBest(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	f := named(t, "hwb5")
	p := job.Params{Target: synthtest.On(5), Progress: func(done, _ int) {
		if done > 80 {
			cancel()
		}
	}}
	gates, err := synthtest.Solve(ctx, Synthesize, f, p)
	if err != nil {
		t.Fatal(err)
	}
	synthtest.Check(t, f, gates)
	if _, err := synthtest.Solve(ctx, Synthesize, f, p); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled from the start: %v", err)
	}
}

func TestReframeKeepsTheFunction(t *testing.T) {
	before, after := 0, 0
	for seed := range uint64(40) {
		random, lines := testkit.Rand(seed), 2+int(seed%7)
		gates := testkit.Gates(random, lines, 24, 1+int(seed%5))
		for i, g := range gates {
			gates[i] = mct.Mixed(g.Controls(), g.Controls()&random.Uint32()&random.Uint32(), g.Target())
		}
		p := job.Params{Target: synthtest.On(lines), Effort: budget.Fast, Seed: seed}
		framed := testkit.Must(OnWindow(t.Context(), gates, synthtest.Function(lines, gates), p))
		if !synthtest.Function(lines, framed).Equal(synthtest.Function(lines, gates)) || p.Better(gates, framed) {
			t.Fatalf("%v became %v", gates, framed)
		}
		before, after = before+p.Measure(gates), after+p.Measure(framed)
	}
	if after > before*9/10 {
		t.Errorf("cost %d fell only to %d", before, after)
	}
}

func BenchmarkSynthesize(b *testing.B) {
	functions := map[string]circuit.Permutation{}
	for _, name := range []string{"hwb5", "hwb6", "ham7", "nth_prime5_inc", "nth_prime6_inc", "mod5adder", "permanent2x2"} {
		functions[name] = named(b, name)
	}
	for lines := 5; lines <= 6; lines++ {
		functions[fmt.Sprint("random", lines)] = synthtest.WithParity(synthtest.Random(testkit.Rand(1), lines), false)
	}
	for name, f := range functions {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(synthtest.Cost(solve(b, f, job.Params{}), f.Lines())), "cost")
			}
		})
	}
}
