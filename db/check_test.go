package db

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth"
)

// blockySpec is a function for which the k-cycle method caches several blocks.
func blockySpec(seed uint64) *circuit.Table {
	return testkit.Must(circuit.NewPermutation(testkit.Sparse(testkit.Rand(seed), 7, 8))).Table()
}

func TestDamageIsNamedAndRebuilt(t *testing.T) {
	s, spec, request := emptyStore(t), blockySpec(1), quickly(synth.KCycle)
	first := mustSynthesize(t, s, spec, request)
	for _, table := range []string{"functions", "circuits", "blocks"} {
		flipByte(t, s, table, "id = 1")
	}
	for _, problem := range expectProblems(t, s, CheckOptions{}, "function", "circuit", "block").Problems {
		if !strings.HasPrefix(problem.Message, problem.Kind+" 1") {
			t.Errorf("%q does not name the %s", problem.Message, problem.Kind)
		}
	}
	if shown, err := s.Run(t.Context(), first.ID); err != nil || shown.Result.Circuit != nil {
		t.Errorf("a damaged circuit was shown: %v", err)
	}
	again := mustSynthesize(t, s, spec, request)
	expectWarning(t, again, "circuit 1, of run 1, is damaged")
	expectWarning(t, again, "block")
	if again.Cached || again.Cost != first.Cost {
		t.Errorf("after the damage: %+v", again)
	}
	expectProblems(t, s, CheckOptions{})
}

func TestRepairDropsOnlyWhatIsDamaged(t *testing.T) {
	s, request := emptyStore(t), quickly(synth.KCycle)
	for seed := range uint64(4) {
		mustSynthesize(t, s, blockySpec(seed), request)
	}
	blocks := selectOne[int](t, s, "SELECT count(*) FROM blocks")
	flipByte(t, s, "circuits", "id = 1")
	mustExec(t, s.file.DB, "UPDATE blocks SET cost = 1 WHERE id = 2")
	mustExec(t, s.file.DB, "UPDATE runs SET (circuit_id, gates, cost) = (SELECT circuit_id, gates, cost FROM runs WHERE id = 4) WHERE id = 2")
	expectProblems(t, s, CheckOptions{Repair: true}, "circuit", "run", "block")
	if report := expectProblems(t, s, CheckOptions{}); report.Runs != 4 || report.Circuits != 3 || report.Blocks != blocks-1 {
		t.Errorf("after the repair: %+v", report)
	}
	for seed := range uint64(4) {
		if run := mustSynthesize(t, s, blockySpec(seed), request); run.Cached != (seed >= 2) || len(run.Result.Warnings) > 0 {
			t.Errorf("function %d: %+v", seed, run)
		}
	}
}

func TestAWrongCircuitIsNeverServed(t *testing.T) {
	right, spec := shortCircuit(1, 5, 8)
	wrong, _ := shortCircuit(2, 5, 1)
	negative := padded(right, 0)
	for range 2 {
		negative.Append(circuit.Gate{Controls: []circuit.Control{{Line: 1, Negative: true}}})
	}
	gates, _ := (*cascade.Cascade)(right).Packed()
	for _, c := range []*circuit.Circuit{wrong, negative, (*circuit.Circuit)(cascade.FromPacked(6, gates))} {
		s := emptyStore(t)
		plant(t, s, spec, c, quickly(synth.Auto))
		run := mustSynthesize(t, s, spec, quickly(synth.Auto))
		if expectWarning(t, run, "is not used"); run.Cached || run.ReusedRun != 0 {
			t.Errorf("served %+v", run)
		}
		expectProblems(t, s, CheckOptions{}, "run")
	}
}

func TestADamagedFileIsReportedAndLeftAlone(t *testing.T) {
	s := emptyStore(t)
	mustSynthesize(t, s, blockySpec(1), quickly(synth.KCycle))
	offset := selectOne[int64](t, s, "SELECT (rootpage - 1) * page_size FROM sqlite_schema, pragma_page_size WHERE name = 'circuits'")
	s.Close()
	file, err := os.OpenFile(s.Path(), os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	file.WriteAt([]byte("no page of a b-tree"), offset)
	file.Close()

	before := filesIn(t, filepath.Dir(s.Path()))["store.db"]
	s = openAt(t, s.Path())
	report, err := s.Check(t.Context(), CheckOptions{Repair: true})
	if err != nil || len(report.Problems) == 0 || report.Problems[0].Kind != "file" {
		t.Fatalf("%+v, %v", report, err)
	}
	if s.Close(); filesIn(t, filepath.Dir(s.Path()))["store.db"] != before {
		t.Error("the repair wrote to a damaged file")
	}
	expectWarning(t, mustSynthesize(t, openAt(t, s.Path()), blockySpec(1), quickly(synth.KCycle)), "is damaged")
}
