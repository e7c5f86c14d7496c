package db

import (
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/stats"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth"
)

// shortCircuit returns a circuit and its function.
func shortCircuit(seed uint64, lines, gates int) (*circuit.Circuit, *circuit.Table) {
	packed := testkit.Gates(testkit.Rand(seed), lines, gates, 2)
	return (*circuit.Circuit)(cascade.FromPacked(lines, packed)), testkit.Must(circuit.NewPermutation(mct.Values(packed, lines))).Table()
}

func TestWhatSettlesARequest(t *testing.T) {
	type options = synth.Options
	const deeperTables = "INSERT INTO optimal4_levels VALUES ('quantum', 9, 0, 0, 0, 0);"
	c, spec := shortCircuit(1, 5, 8)
	s := emptyStore(t)
	for _, test := range []struct {
		name            string
		earlier, wanted options
		then            string // SQL between the two
		settled         bool
	}{
		{name: "the same", settled: true},
		{name: "less effort", wanted: options{Effort: synth.Fast}, settled: true},
		{name: "full verification", wanted: options{VerifyFull: true}, settled: true},
		{name: "a large seed", earlier: options{Seed: math.MaxUint64}, wanted: options{Seed: math.MaxUint64}, settled: true},
		{name: "the same method", earlier: options{Method: synth.RM}, wanted: options{Method: synth.RM}, settled: true},
		{name: "more effort", wanted: options{Effort: synth.High}},
		{name: "a time limit", earlier: options{Effort: synth.High}, wanted: options{Time: time.Second}},
		{name: "after a time limit", earlier: options{Time: time.Second}},
		{name: "another seed", wanted: options{Seed: 1}},
		{name: "another method", wanted: options{Method: synth.Young}},
		{name: "auto after one method", earlier: options{Method: synth.Young}},
		{name: "another metric", wanted: options{Metric: circuit.GateCount}},
		{name: "other gates", wanted: options{Gates: synth.NCT}},
		{name: "a spare line", wanted: options{SpareLine: true}},
		{name: "neighbours", wanted: options{LNN: true}},
		{name: "an oracle", wanted: options{Embedding: synth.XOR}},
		{name: "interrupted", then: "UPDATE runs SET status = 'interrupted'"},
		{name: "another release", then: "UPDATE runs SET version = '0.9.0'"},
		{name: "another build", then: "UPDATE runs SET version = version || '+0123abcd'", settled: true},
		{name: "deeper tables", then: deeperTables + "UPDATE runs SET lines = 4"},
		{name: "deeper tables, on 5 lines", then: deeperTables, settled: true},
		{name: "the same tables", then: deeperTables + "UPDATE runs SET lines = 4, table_levels = 1", settled: true},
		{name: "optimal", earlier: options{Method: synth.Exact}, wanted: options{Effort: synth.High, Seed: 1, Time: time.Hour},
			then: "UPDATE runs SET optimal = 1", settled: true},
		{name: "optimal by another metric", wanted: options{Metric: circuit.GateCount}, then: "UPDATE runs SET optimal = 1"},
		{name: "optimal by another method", wanted: options{Method: synth.KCycle}, then: "UPDATE runs SET optimal = 1"},
	} {
		mustExec(t, s.file.DB, "DELETE FROM runs; DELETE FROM optimal4_levels")
		plant(t, s, spec, c, Request{Options: test.earlier})
		mustExec(t, s.file.DB, test.then+"; SELECT 1")
		j := s.newJob("synth", Request{Options: test.wanted})
		j.spec.Table = spec
		j.identify(t.Context())
		best, err := j.lookUp(t.Context())
		if settled := best != nil && best.settled; err != nil || settled != test.settled {
			t.Errorf("%s: settled is %v, error %v", test.name, settled, err)
		}
	}
}

func TestAStoredResultIsServedAndRecorded(t *testing.T) {
	s, spec, request := emptyStore(t), randomSpec(1, 5), quickly(synth.Young)
	request.Tag, request.Options.Seed = "first", math.MaxUint64
	first, second := mustSynthesize(t, s, spec, request), mustSynthesize(t, s, spec, request)
	if first.Cached || !second.Cached || second.ReusedRun != first.ID || !sameGates(first.Result.Circuit, second.Result.Circuit) {
		t.Errorf("first %+v, second %+v", first, second)
	}
	for _, request.Reuse = range []Reuse{ReuseBlocks, ReuseNone} {
		if mustSynthesize(t, s, spec, request).Cached {
			t.Errorf("served with reuse %s", request.Reuse)
		}
	}
	expectValue(t, s, "SELECT count(*) || ' ' || sum(cached) || ' ' || count(DISTINCT circuit_id) FROM runs", "4 1 1")
	expectValue(t, s, "SELECT count(*) FROM functions WHERE parity IS NOT NULL AND distance > 0 AND nop > 0 AND category = 1", 1)

	recorded, err := s.Run(t.Context(), first.ID)
	if err != nil || !sameGates(recorded.Result.Circuit, first.Result.Circuit) {
		t.Fatal(err)
	}
	recorded.Result.Circuit, recorded.Started = first.Result.Circuit, first.Started
	if !reflect.DeepEqual(recorded, first) {
		t.Errorf("recorded\n%+v, returned\n%+v", recorded, first)
	}
}

func TestAutoIsNeverDearerThanTheStore(t *testing.T) {
	s := emptyStore(t)
	secret, spec := shortCircuit(2, 7, 120) // too tangled for a fast search to retrace
	known := plant(t, s, spec, secret, quickly(synth.RM))
	for _, cached := range []bool{false, true} {
		if run := mustSynthesize(t, s, spec, quickly(synth.Auto)); run.Cost > known.Cost || run.Cached != cached || run.ReusedRun == 0 {
			t.Errorf("the store has cost %d, and auto gives %+v", known.Cost, run)
		}
	}
	if run := mustSynthesize(t, s, spec, quickly(synth.Young)); run.Result.Method != synth.Young {
		t.Errorf("young was given a circuit by %s", run.Result.Method)
	}
}

func lineList(c *circuit.Circuit) (lines []circuit.Line) {
	for i := range c.Lines() {
		lines = append(lines, c.Line(i))
	}
	return lines
}

func TestServedLinesAreNamedAsASearchWould(t *testing.T) {
	partial, _ := circuit.NewTable(2, []uint32{0, 1, 1, 2, 1, 2, 2, 3}, []uint32{0, 0, 0, 0, 0, 0, 0, 1})
	for _, test := range []struct {
		spec    *circuit.Table
		options synth.Options
	}{
		{randomSpec(1, 3), synth.Options{}},
		{randomSpec(1, 3), synth.Options{SpareLine: true, Gates: synth.NCV}},
		{randomSpec(1, 3), synth.Options{Embedding: synth.XOR}},
		{partial, synth.Options{Gates: synth.Mixed}},
		{partial, synth.Options{SpareLine: true, LNN: true}},
		{partial, synth.Options{Embedding: synth.XOR, SpareLine: true}},
	} {
		test.options.Effort = synth.Fast
		s, request := emptyStore(t), Request{Options: test.options}
		mustSynthesize(t, s, test.spec.WithNames([]string{"a", "b", "c"}, []string{"d", "e", "f"}[:test.spec.Outputs()]), request)
		for _, spec := range []*circuit.Table{test.spec, test.spec.WithNames([]string{"p", "q", "r"}, []string{"s", "t"})} {
			served := mustSynthesize(t, s, spec, request)
			searched := mustSynthesize(t, s, spec, Request{Reuse: ReuseNone, Options: test.options})
			shown, err := s.Run(t.Context(), served.ID)
			if err != nil || !served.Cached {
				t.Fatalf("%+v was not served: %v", served, err)
			}
			for _, run := range []*Run{served, shown} {
				if got, want := lineList(run.Result.Circuit), lineList(searched.Result.Circuit); !reflect.DeepEqual(got, want) {
					t.Errorf("%+v: lines %v, want %v", test.options, got, want)
				}
			}
		}
		expectProblems(t, s, CheckOptions{})
	}
}

func TestOptimizeIsRecordedAndReused(t *testing.T) {
	for _, lines := range []int{5, 100} {
		s := emptyStore(t)
		c, _ := circuit.New(lines)
		c.Append(circuit.Toffoli(lines-1, 0, 1))
		c = padded(c, 3)
		for i, name := range []string{"first", "second"} {
			c.SetLine(2, circuit.Line{Name: name, Start: circuit.One, Garbage: i == 0})
			run, err := s.Optimize(t.Context(), c, quickly(synth.Auto))
			if err != nil || run.Cached != (i == 1) || run.Cost != 5 || run.Result.CostBefore != 11 || run.Result.Circuit.Line(2) != c.Line(2) {
				t.Fatalf("%d lines, %s run: %+v, %v", lines, name, run, err)
			}
		}
		expectValue(t, s, "SELECT cost_saved FROM postprocessing_savings", 6)
		expectProblems(t, s, CheckOptions{})
	}
}

func TestBlocksAreReusedAcrossRuns(t *testing.T) {
	s, request := emptyStore(t), quickly(synth.KCycle)
	spec := testkit.Must(circuit.NewPermutation(testkit.Sparse(testkit.Rand(1), 8, 12))).Table()
	cold := mustSynthesize(t, s, spec, request)
	request.Reuse = ReuseBlocks
	warm := mustSynthesize(t, s, spec, request)
	if cold.Blocks.Misses == 0 || warm.Blocks != (synth.BlockUse{Hits: cold.Blocks.Hits + cold.Blocks.Misses}) || warm.Cost != cold.Cost {
		t.Errorf("cold %+v, warm %+v", cold, warm)
	}
	request.Reuse = ReuseNone
	if run := mustSynthesize(t, s, spec, request); run.Blocks.Hits > cold.Blocks.Hits {
		t.Errorf("without the cache: %+v", run.Blocks)
	}
	expectValue(t, s, "SELECT min(uses) || ' ' || max(uses) FROM blocks", "2 2")
	expectValue(t, s, "SELECT (SELECT sum(hits) FROM block_hit_rates) = sum(block_hits) FROM runs", true)
}

func TestViewsFollowTheBestCost(t *testing.T) {
	s := emptyStore(t)
	c, spec := shortCircuit(1, 5, 8)
	for _, pairs := range []int{5, 7, 2, 2, 3} {
		plant(t, s, spec, padded(c, pairs), Request{})
	}
	plant(t, s, spec, padded(c, 9), Request{Options: synth.Options{Gates: synth.NCT}})
	expectValue(t, s, "SELECT group_concat(run_id, ' ' ORDER BY run_id) FROM best_circuits", "3 6")
	expectValue(t, s, "SELECT group_concat(run_id || ':' || coalesce(previous_cost - cost, '-'), ' ' ORDER BY run_id) FROM improvements", "1:- 3:6 6:-")
	expectValue(t, s, "SELECT runs || ' ' || (max_cost - min_cost) FROM method_stats", "6 14")
}

func TestALaterProofCountsForTheEarlierCircuit(t *testing.T) {
	c, spec := shortCircuit(1, 5, 8)
	s := emptyStore(t)
	first, proof := plant(t, s, spec, c, Request{}), plant(t, s, spec, c, quickly(synth.Exact))
	mustExec(t, s.file.DB, "UPDATE runs SET optimal = 1 WHERE id = ?", proof.ID)
	expectValue(t, s, "SELECT optimal FROM best_circuits", true)
	if summary, err := s.Stats(t.Context(), stats.Filter{}); err != nil || summary.Best[0].ID != first.ID || !summary.Best[0].Optimal {
		t.Errorf("the statistics have %+v, %v", summary, err)
	}
	if run := mustSynthesize(t, s, spec, Request{}); !run.Cached || !run.Result.Optimal {
		t.Errorf("served %+v", run)
	}
}
