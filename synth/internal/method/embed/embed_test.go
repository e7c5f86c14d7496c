package embed

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/fullwidth"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

// tabulate returns the table whose row x has that value and those open bits.
func tabulate(inputs, outputs int, row func(x uint32) (value, open uint32)) *circuit.Table {
	values, open := make([]uint32, 1<<inputs), make([]uint32, 1<<inputs)
	for x := range values {
		values[x], open[x] = row(uint32(x))
	}
	table, err := circuit.NewTable(outputs, values, open)
	if err != nil {
		panic(err)
	}
	return table
}

func function(inputs, outputs int, f func(x uint32) uint32) *circuit.Table {
	return tabulate(inputs, outputs, func(x uint32) (uint32, uint32) { return f(x), 0 })
}

func weightOf(inputs int) *circuit.Table {
	return function(inputs, bits.Len(uint(inputs)), func(x uint32) uint32 { return uint32(bits.OnesCount32(x)) })
}

// someTable draws a table that is random, lopsided or cut from a permutation,
// and has no don't-cares, open bits or open rows.
func someTable(random *rand.Rand, mostInputs, mostOutputs int) *circuit.Table {
	inputs, outputs := 1+random.IntN(mostInputs), 1+random.IntN(mostOutputs)
	f := synthtest.Random(random, max(inputs, outputs)).Values()
	kind, openness := random.IntN(3), random.IntN(4)
	return tabulate(inputs, outputs, func(x uint32) (uint32, uint32) {
		value := []uint32{random.Uint32(), random.Uint32() & random.Uint32(), f[x]}[kind]
		return value % (1 << outputs), []uint32{0, 0, random.Uint32() & random.Uint32(), -random.Uint32N(2)}[openness]
	})
}

func pose(t testing.TB, table *circuit.Table) (*Problem, job.Params) {
	t.Helper()
	p, err := New(t.Context(), table)
	if err != nil {
		t.Fatal(err)
	}
	return p, job.Params{Target: synthtest.On(p.lines), Effort: budget.Fast}
}

func check(t *testing.T, p *Problem, n Network) {
	t.Helper()
	if _, err := circuit.Verify(t.Context(), p.table, p.Circuit(n), circuit.VerifyOptions{Full: true}); err != nil {
		t.Fatalf("%v for the table %v: %v", n, p.table.Values(), err)
	}
}

func staged(t testing.TB, p *Problem, params job.Params) Network {
	t.Helper()
	n, err := p.InStages(t.Context(), params)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func rounds(full int) int {
	if testing.Short() {
		return full / 4
	}
	return full
}

// eachFilling calls visit with every way to fill in the don't-cares.
func eachFilling(table *circuit.Table, filled []uint32, visit func([]uint32)) {
	x := len(filled)
	if x == len(table.Values()) {
		visit(filled)
		return
	}
	for filling := range subsets(table.Open(uint32(x))) {
		eachFilling(table, append(filled, table.Values()[x]|filling), visit)
	}
}

func TestFewestLinesAgainstEveryFilling(t *testing.T) {
	random := testkit.Rand(1)
	for range rounds(400) {
		table := someTable(random, 3, 2+random.IntN(2))
		want := circuit.MaxTableLines
		eachFilling(table, nil, func(values []uint32) {
			var counts [8]uint
			for _, y := range values {
				counts[y]++
			}
			want = min(want, table.Outputs()+bits.Len(slices.Max(counts[:])-1))
		})
		if got, err := FewestLines(t.Context(), table); got != want || err != nil {
			t.Fatalf("%v needs %d lines, not %d (%v)", table, want, got, err)
		}
	}
}

func TestPermutationWithHolesGetsNoExtraLine(t *testing.T) {
	random := testkit.Rand(2)
	f := synthtest.Random(random, 12).Values()
	p, _ := pose(t, tabulate(12, 12, func(x uint32) (uint32, uint32) { return f[x], random.Uint32() & random.Uint32() }))
	if p.Lines() != 12 {
		t.Errorf("%d lines", p.Lines())
	}
}

func TestTooWide(t *testing.T) {
	_, err := New(t.Context(), function(10, 20, func(uint32) uint32 { return 0 }))
	if err == nil || !strings.Contains(err.Error(), "needs 30 lines") {
		t.Errorf("got %v", err)
	}
}

func TestCompletionIsEvenIfAnyIs(t *testing.T) {
	random := testkit.Rand(3)
	for range rounds(400) {
		f := synthtest.Random(random, 3).Values()
		table := tabulate(3, 3, func(x uint32) (uint32, uint32) { return f[x], 1 << random.IntN(4) })
		anyEven := false
		eachFilling(table, nil, func(values []uint32) {
			g, err := circuit.NewPermutation(values)
			anyEven = anyEven || err == nil && !g.Odd()
		})
		p, _ := pose(t, table)
		if g, err := p.Complete(t.Context(), p.Layouts()[0]); err != nil || g.Odd() == anyEven {
			t.Fatalf("%v has an even completion: %v; got %v, %v", table, anyEven, g, err)
		}
	}
}

func TestCompletionsEmbedTheTable(t *testing.T) {
	random := testkit.Rand(4)
	for range rounds(200) {
		p, _ := pose(t, someTable(random, 6, 6))
		for _, outputs := range p.Layouts() {
			f, err := p.Complete(t.Context(), outputs)
			if err != nil || f.Odd() && p.lines > min(p.inputs, p.outputs) {
				t.Fatalf("%v completes to %v, %v", p.table, f, err)
			}
			for x, y := range p.table.Values() {
				cared := mct.RelabelMask((1<<p.outputs-1)&^p.table.Open(uint32(x)), outputs)
				if f.Values()[x]&cared != mct.RelabelMask(y, outputs) {
					t.Fatalf("row %d of %v is lost", x, p.table)
				}
			}
		}
	}
}

func TestStagesAndWhatFollowsKeepTheTable(t *testing.T) {
	random := testkit.Rand(5)
	for i := range rounds(200) {
		p, params := pose(t, someTable(random, 6, 5))
		params.Model = cost.Metrics[i%2].On(params.Lines)
		n, err := p.inStages(t.Context(), testkit.Gates(random, p.lines, random.IntN(4), p.lines), params, random, random.Float64())
		if err != nil {
			t.Fatal(err)
		}
		check(t, p, n)
		narrow := p.Narrowed(n)
		check(t, p, narrow)
		_, _, canChangeParity := p.interchangeable(n.Ones)
		if left := fullwidth.Count(narrow.Gates, p.lines); left > 1 || left == 1 && canChangeParity {
			t.Fatalf("%v is not narrow", narrow)
		}
	}
}

func TestDenseTableCostsLittleMoreThanAGateAnOutput(t *testing.T) {
	random := testkit.Rand(6)
	p, params := pose(t, function(11, 2, func(uint32) uint32 { return random.Uint32N(4) }))
	n := staged(t, p, params)
	// The 23 gates of a completed permutation on its 12 lines would cost 50,000.
	if check(t, p, n); params.Measure(n.Gates) > 10_000 {
		t.Errorf("cost %d", params.Measure(n.Gates))
	}
}

func TestOpeningAvoidsTheFullWidthGate(t *testing.T) {
	random := testkit.Rand(7)
	p, params := pose(t, function(8, 1, func(x uint32) uint32 { return (x + 1) >> 8 }))
	n, err := p.inStages(t.Context(), p.opening(0, params, random), params, random, 0)
	if check(t, p, n); err != nil || !p.needsOpening(0) || params.Measure(n.Gates) > 200 {
		t.Errorf("the product of 8 inputs costs %d, %v", params.Measure(n.Gates), err)
	}
}

func TestTrim(t *testing.T) {
	p, params := pose(t, function(2, 1, func(x uint32) uint32 { return 1 ^ x>>1&x }))
	n := p.trim(Network{Gates: []mct.Gate{mct.CNOT(2, 0), mct.Not(2), mct.Toffoli(0, 1, 2), mct.CNOT(2, 1)}, Outputs: []int{2}}, params)
	if check(t, p, n); n.Ones != 4 || params.Measure(n.Gates) != params.Peres {
		t.Errorf("NAND is one Peres gate on a constant 1, not %v", n)
	}
}

func TestSearchKeepsTheTable(t *testing.T) {
	random := testkit.Rand(8)
	for i := range rounds(40) {
		p, params := pose(t, someTable(random, 4, 4))
		params.Model = cost.Metrics[i%4/3].On(params.Lines)
		known := staged(t, p, params)
		n := testkit.Must(p.Search(t.Context(), known, params))
		if check(t, p, n); params.Measure(n.Gates) > params.Measure(known.Gates) {
			t.Errorf("%v became %v", known, n)
		}
	}
}

func TestSearchFindsAddersOnAnyNumberOfCores(t *testing.T) {
	p, params := pose(t, weightOf(5))
	known := staged(t, p, params)
	n := testkit.Must(p.Search(t.Context(), known, params))
	if check(t, p, n); params.Measure(n.Gates) > 32 {
		t.Errorf("the weight of 5 bits costs %d", params.Measure(n.Gates))
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if again := testkit.Must(p.Search(t.Context(), known, params)); !slices.Equal(again.Gates, n.Gates) {
		t.Errorf("one core gives %v, several %v", again, n)
	}
}

func TestCancelling(t *testing.T) {
	p, params := pose(t, weightOf(6))
	known := staged(t, p, params)
	ctx, cancel := context.WithCancel(t.Context())
	reports := 0
	params.Effort, params.Progress = budget.High, func(int, int) {
		if reports++; reports == 2 {
			cancel()
		}
	}
	check(t, p, testkit.Must(p.Search(ctx, known, params)))
	if _, err := p.InStages(ctx, params); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestOracleHoldsForEveryY(t *testing.T) {
	random := testkit.Rand(9)
	for range rounds(32) {
		f := someTable(random, 4, 3)
		lines := f.Inputs() + f.Outputs()
		params := job.Params{Target: synthtest.On(lines), Effort: budget.Fast}
		direct, err := Oracle(t.Context(), f, params)
		if err != nil {
			t.Fatal(err)
		}
		searched, err := SearchOracle(t.Context(), f, direct, params)
		if err != nil || params.Measure(searched) > params.Measure(direct) {
			t.Fatalf("%v became %v, %v", direct, searched, err)
		}
		for _, gates := range [][]mct.Gate{direct, searched} {
			for row := range uint32(1) << lines {
				x := row >> f.Outputs()
				// The don't-cares too must be the same for every y.
				added := mct.Apply(gates, row) ^ row
				if added&^f.Open(x) != f.Values()[x] || added != mct.Apply(gates, x<<f.Outputs())^x<<f.Outputs() {
					t.Fatalf("%v is wrong in row %d for %v", gates, row, f)
				}
			}
		}
	}
}

func TestOracleBuildsEqualOutputsOnce(t *testing.T) {
	params := job.Params{Target: synthtest.On(8)}
	gates, err := Oracle(t.Context(), function(4, 4, func(x uint32) uint32 { return (x + 1) >> 4 * 15 }), params)
	if want := synthtest.On(8).Price(4) + 6; err != nil || params.Measure(gates) > want {
		t.Errorf("cost %d, not %d (%v)", params.Measure(gates), want, err)
	}
}

func BenchmarkInStages(b *testing.B) {
	for _, inputs := range []int{8, 12, 16} {
		b.Run(fmt.Sprintf("random %d to 4", inputs), func(b *testing.B) {
			random := testkit.Rand(1)
			p, params := pose(b, function(inputs, 4, func(uint32) uint32 { return random.Uint32N(16) }))
			for b.Loop() {
				b.ReportMetric(float64(params.Measure(staged(b, p, params).Gates)), "cost")
			}
		})
	}
}

func BenchmarkSearch(b *testing.B) {
	p, params := pose(b, weightOf(8))
	params.Effort = budget.Normal
	known := staged(b, p, params)
	for b.Loop() {
		b.ReportMetric(float64(params.Measure(testkit.Must(p.Search(b.Context(), known, params)).Gates)), "cost")
	}
}
