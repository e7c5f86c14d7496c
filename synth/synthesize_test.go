package synth_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/benchmark"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

// synthesized returns the result for f, after checking its circuit apart from the package's own verification.
func synthesized(t testing.TB, f circuit.Permutation, options synth.Options) *synth.Result {
	t.Helper()
	result, err := synth.Synthesize(t.Context(), f.Table(), options)
	if err != nil {
		t.Fatalf("%d lines, %+v: %v", f.Lines(), options, err)
	}
	gates, _ := (*cascade.Cascade)(result.Circuit).Packed()
	if result.Circuit.Lines() != f.Lines() || !synthtest.Function(f.Lines(), gates).Equal(f) {
		t.Fatalf("%d lines, %+v: the circuit is wrong", f.Lines(), options)
	}
	synthtest.Check(t, f, gates)
	return result
}

func builtIn(t testing.TB, name string) circuit.Permutation {
	t.Helper()
	f, err := synthtest.Benchmark(name)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func slow() bool { return os.Getenv("REVDB_SLOW") != "" }

func TestEveryMethodOnEveryKindOfFunction(t *testing.T) {
	widths := []int{1, 2, 3, 4, 5, 7}
	if slow() {
		widths = append(widths, 6, 8, 9, 10)
	} else if testing.Short() {
		widths = []int{5}
	}
	for _, lines := range widths {
		for i, kind := range synthtest.Kinds {
			f := kind.Make(testkit.Rand(uint64(lines)), lines)
			for _, method := range []synth.Method{synth.Auto, synth.Hybrid, synth.KCycle, synth.RM, synth.Young, synth.Exact} {
				if method == synth.Exact && lines > 4 {
					continue
				}
				options := synth.Options{Method: method, Effort: synth.Fast, Metric: circuit.QuantumCost}
				if (i+lines)%3 == 0 {
					options.Metric = circuit.GateCount
				}
				result := synthesized(t, f, options)
				for _, attempt := range result.Attempts {
					tried := map[circuit.Metric]int{circuit.QuantumCost: attempt.Cost, circuit.GateCount: attempt.Gates}[options.Metric]
					if got := result.Circuit.Measure(options.Metric); !attempt.GaveUp && got > tried {
						t.Errorf("%s, %d lines: %s gives %d, though %s had %d", kind.Name, lines, method, got, attempt.Method, tried)
					}
				}
			}
		}
	}
}

// The counts are those of an exhaustive search, so they can be met only if every circuit is optimal.
func TestAllThreeLineFunctionsAreOptimal(t *testing.T) {
	if testing.Short() {
		t.Skip("80,640 syntheses")
	}
	for metric, want := range map[circuit.Metric][]int{
		circuit.GateCount:   {1, 12, 102, 625, 2780, 8921, 17049, 10253, 577},
		circuit.QuantumCost: {1, 9, 51, 187, 405, 609, 998, 2648, 4397, 2712, 5994, 10249, 1750, 3488, 6640, 182},
	} {
		got := make([]int, len(want))
		for rank := range 40320 {
			values := []uint32{0, 1, 2, 3, 4, 5, 6, 7}
			for i := range values {
				j := i + rank%(8-i)
				values[i], values[j], rank = values[j], values[i], rank/(8-i)
			}
			table, _ := circuit.NewTable(3, values, nil)
			result, err := synth.Synthesize(t.Context(), table, synth.Options{Metric: metric})
			if err != nil || !result.Optimal {
				t.Fatalf("%v: %+v, %v", values, result, err)
			}
			got[result.Circuit.Measure(metric)]++
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("%s: sizes %v, want %v", metric, got, want)
		}
	}
}

func TestAutoPicksTheMethodThatSuits(t *testing.T) {
	random := testkit.Rand(1)
	for want, f := range map[synth.Method]circuit.Permutation{
		synth.Exact:  builtIn(t, "3_17"),
		synth.KCycle: synthtest.Sparse(random, 12, 10),
		synth.Young:  synthtest.Random(random, 9),
		"structure":  builtIn(t, "cycle10_2"),
	} {
		if result := synthesized(t, f, synth.Options{Effort: synth.Fast}); result.Method != want {
			t.Errorf("auto took %s, want %s: %+v", result.Method, want, result.Attempts)
		}
	}
}

func TestHybridFollowsTheCategory(t *testing.T) {
	for name, want := range map[string]struct {
		category int
		first    synth.Method
	}{"hwb5": {1, synth.KCycle}, "hwb7": {2, synth.KCycle}, "ham7": {3, synth.RM}} {
		result := synthesized(t, builtIn(t, name), synth.Options{Method: synth.Hybrid, Effort: synth.Fast})
		if result.Category != want.category || result.Attempts[0].Method != want.first || !strings.HasPrefix(result.Notes[0], fmt.Sprint("category ", want.category)) {
			t.Errorf("%s: category %d, attempts %+v, notes %q", name, result.Category, result.Attempts, result.Notes)
		}
	}
}

func TestSameCircuitOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, name := range []string{"4_49", "hwb5", "ham7", "nth_prime8_inc"} {
		var circuits [2][]mct.Gate
		for i, cores := range []int{1, 7} {
			runtime.GOMAXPROCS(cores)
			c := synthesized(t, builtIn(t, name), synth.Options{Effort: synth.Fast, Seed: 9}).Circuit
			circuits[i], _ = (*cascade.Cascade)(c).Packed()
		}
		if !reflect.DeepEqual(circuits[0], circuits[1]) {
			t.Errorf("%s: 1 and 7 cores give different circuits", name)
		}
	}
}

func TestOddFunctions(t *testing.T) {
	f := synthtest.WithParity(synthtest.Random(testkit.Rand(1), 8), true)
	result := synthesized(t, f, synth.Options{Effort: synth.Fast})
	if want := "odd permutation: it needs a gate on all 8 lines, which costs 253 (100 with --spare-line)"; !reflect.DeepEqual(result.Notes, []string{want}) {
		t.Errorf("notes are %q", result.Notes)
	}
	options := synth.Options{Effort: synth.Fast, Gates: synth.NCT}
	if _, err := synth.Synthesize(t.Context(), f.Table(), options); !errors.Is(err, synth.ErrUnsupported) || !strings.Contains(err.Error(), "--spare-line") {
		t.Errorf("in NCT gates: %v", err)
	}
	options.SpareLine = true
	if result, err := synth.Synthesize(t.Context(), f.Table(), options); err != nil || result.Circuit.Lines() != 9 || result.Circuit.Counts().Wide != 0 {
		t.Errorf("with a spare line: %+v, %v", result, err)
	}
}

func TestOptimalIsClaimedOnlyForWhatTheTablesCover(t *testing.T) {
	for _, options := range []synth.Options{{Gates: synth.Mixed}, {Gates: synth.NCV}, {SpareLine: true}, {LNN: true}} {
		if result, err := synth.Synthesize(t.Context(), builtIn(t, "3_17").Table(), options); err != nil || result.Optimal {
			t.Errorf("%+v: %+v, %v", options, result, err)
		}
	}
}

func TestBadRequests(t *testing.T) {
	for want, options := range map[string]synth.Options{
		`unknown method "best": use one of auto, hybrid, kcycle, rm, young, exact`:    {Method: "best"},
		`unknown effort "max": use one of fast, normal, high`:                         {Effort: "max"},
		"the time to search cannot be negative":                                       {Time: -1},
		"exact synthesis reaches 4 lines, and this function has 5: use --method auto": {Method: synth.Exact},
	} {
		if _, err := synth.Synthesize(t.Context(), builtIn(t, "hwb5").Table(), options); !errors.Is(err, synth.ErrUnsupported) || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestIncumbentWinsOnlyIfItIsRight(t *testing.T) {
	gates := testkit.Gates(testkit.Rand(2), 10, 150, 2)
	f := synthtest.Function(10, gates)
	options := synth.Options{Effort: synth.Fast, Incumbent: job.Circuit(10, gates)}
	if result := synthesized(t, f, options); result.Method != synth.Incumbent || result.Circuit.Len() != len(gates) {
		t.Errorf("%s gave %d gates", result.Method, result.Circuit.Len())
	}
	options.Incumbent = job.Circuit(10, gates[1:])
	if result := synthesized(t, f, options); result.Method == synth.Incumbent || len(result.Warnings) != 1 {
		t.Errorf("%s, warnings %q", result.Method, result.Warnings)
	}
}

func TestDeadlineAndInterruption(t *testing.T) {
	f := synthtest.Random(testkit.Rand(3), 8)
	quick := synthesized(t, f, synth.Options{Method: synth.Young, Time: time.Nanosecond})
	if quick.Interrupted || len(quick.Attempts) != 1 {
		t.Errorf("a deadline that has passed: %+v", quick)
	}

	ctx, cancel := context.WithCancel(t.Context())
	starts := 0
	result, err := synth.Synthesize(ctx, f.Table(), synth.Options{Method: synth.Young, Time: time.Hour, Progress: func(stage string, _, total int) {
		if stage == string(synth.Young) && total == 0 {
			if starts++; starts == 3 {
				cancel()
			}
		}
	}})
	if err != nil || !result.Interrupted || result.Circuit.Cost() >= quick.Circuit.Cost() {
		t.Errorf("interrupted in the third round: %+v, %v", result, err)
	}
	if _, err := synth.Synthesize(ctx, f.Table(), synth.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("interrupted before any circuit: %v", err)
	}
}

func TestAutoIsNeverDearerThanHybrid(t *testing.T) {
	if !slow() {
		t.Skip("set REVDB_SLOW=1")
	}
	for _, row := range benchmark.Paper() {
		if row.Lines > 12 {
			continue
		}
		f := builtIn(t, row.Name)
		auto, hybrid := synthesized(t, f, synth.Options{Effort: synth.Fast}), synthesized(t, f, synth.Options{Method: synth.Hybrid, Effort: synth.Fast})
		if auto.Circuit.Cost() > hybrid.Circuit.Cost() {
			t.Errorf("%s: auto %d, hybrid %d", row.Name, auto.Circuit.Cost(), hybrid.Circuit.Cost())
		}
	}
}

func TestPostProcessingMakesThreeLineCircuitsOptimal(t *testing.T) {
	for seed := range uint64(40) {
		f := synthtest.Random(testkit.Rand(seed), min(3, 1+int(seed)/4))
		want := synthesized(t, f, synth.Options{Method: synth.Exact}).Circuit.Cost()
		for _, method := range []synth.Method{synth.KCycle, synth.RM, synth.Young} {
			if got := synthesized(t, f, synth.Options{Method: method, Effort: synth.Fast}).Circuit.Cost(); got != want {
				t.Errorf("%v by %s costs %d, not %d", f.Values(), method, got, want)
			}
		}
	}
}

func BenchmarkSynthesize(b *testing.B) {
	for _, name := range []string{"hwb5", "hwb7", "ham15", "hwb12", "hwb16"} {
		for _, effort := range []synth.Effort{synth.Fast, synth.Normal} {
			b.Run(name+"/"+string(effort), func(b *testing.B) {
				table := builtIn(b, name).Table()
				for b.Loop() {
					result, err := synth.Synthesize(b.Context(), table, synth.Options{Effort: effort})
					if err != nil {
						b.Fatal(err)
					}
					b.ReportMetric(float64(result.Circuit.Cost()), "cost")
				}
			})
		}
	}
}
