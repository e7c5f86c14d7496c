package db

import (
	"errors"
	"maps"
	"path/filepath"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/db/internal/rows"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth"
)

func mustMerge(t *testing.T, into, from *Store) MergeReport {
	t.Helper()
	report, err := into.Merge(t.Context(), from.Path(), nil)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

// history is all that a store says of its runs, without the ids that a merge changes.
const history = `SELECT group_concat(json_array(r.uuid, r.started_at, r.name, r.tag, r.status, r.error, r.cost, r.seconds, r.cached,
		r.seed, r.line_descriptions, f.hash, f.distance, c.hash, hex(c.data), given.hash, reused.uuid,
		(SELECT group_concat(method || seconds) FROM attempts WHERE run_id = r.id),
		(SELECT group_concat(kind || hits || misses) FROM block_uses WHERE run_id = r.id)), char(10) ORDER BY r.uuid)
	FROM runs AS r LEFT JOIN functions AS f ON f.id = r.function_id LEFT JOIN circuits AS c ON c.id = r.circuit_id
	LEFT JOIN circuits AS given ON given.id = r.input_circuit_id LEFT JOIN runs AS reused ON reused.id = r.reused_run_id
	WHERE r.tag = 'job'`

func TestMergeTakesEveryRunOnce(t *testing.T) {
	home, job := emptyStore(t), emptyStore(t)
	mustSynthesize(t, home, blockySpec(2), quickly(synth.Young)) // so that no id agrees
	request := quickly(synth.KCycle)
	request.Tag = "job"
	mustSynthesize(t, job, blockySpec(1), request)
	mustSynthesize(t, job, blockySpec(1).WithNames([]string{"a"}, nil), request)
	job.RecordFailure(t.Context(), "synth", request, errors.New("bad input"))
	request.Options.Method, request.Options.KeepStructure = synth.Auto, true
	wide, _ := circuit.New(40)
	wide.Append(circuit.Toffoli(39, 0, 20))
	if _, err := job.Optimize(t.Context(), padded(wide, 1), request); err != nil {
		t.Fatal(err)
	}
	want, blocks := selectOne[string](t, job, history), selectOne[int](t, job, "SELECT count(*) FROM blocks")
	job.Close()
	before := filesIn(t, filepath.Dir(job.Path()))

	if r := mustMerge(t, home, job); r.Runs != 4 || r.KnownRuns != 0 || r.Circuits != 3 || r.Blocks != blocks || len(r.Problems) > 0 {
		t.Errorf("first merge: %+v", r)
	}
	if r := mustMerge(t, home, job); r.Runs != 0 || r.KnownRuns != 4 || r.Circuits != 0 || r.Blocks != 0 {
		t.Errorf("second merge: %+v", r)
	}
	if !maps.Equal(before, filesIn(t, filepath.Dir(job.Path()))) {
		t.Error("the source was changed")
	}
	expectValue(t, home, history, want)
	expectProblems(t, home, CheckOptions{})
	if !mustSynthesize(t, home, blockySpec(1), quickly(synth.KCycle)).Cached {
		t.Error("the merged result is not reused")
	}
	if r := mustMerge(t, openAt(t, job.Path()), home); r.Runs != 2 || r.KnownRuns != 4 {
		t.Errorf("merging back: %+v", r)
	}
}

func TestMergeFollowsARunToItsEnd(t *testing.T) {
	home, job, early := emptyStore(t), emptyStore(t), emptyStore(t)
	request := quickly(synth.Young)
	request.Options.Progress = func(string, int, int) { early.Merge(t.Context(), job.Path(), nil) }
	mustSynthesize(t, job, randomSpec(1, 5), request)
	for _, step := range []struct {
		from *Store
		want string
	}{{early, "running"}, {job, "ok"}, {early, "ok"}} {
		mustMerge(t, home, step.from)
		expectValue(t, home, "SELECT group_concat(status) FROM runs", step.want)
	}
}

func TestMergeKeepsTheCheaperBlock(t *testing.T) {
	cheap, dear := emptyStore(t), emptyStore(t)
	mustSynthesize(t, cheap, blockySpec(1), quickly(synth.KCycle))
	var worse []synth.Block
	for _, row := range testkit.Must(rows.BlocksAfter(cheap.file.Conn(t.Context()), 0, 1000)) {
		b := row.Decode()
		worse = append(worse, synth.Block{Key: b.Key, Kind: b.Kind, Effort: synth.High, Circuit: padded(b.Circuit, 1)})
	}
	const total = "SELECT sum(cost) FROM blocks"
	least := selectOne[int](t, cheap, total)
	for _, s := range []*Store{cheap, dear} { // the first as a process that has missed the cheap ones
		if err := newBlockCache(s).SaveBlocks(t.Context(), worse); err != nil {
			t.Fatal(err)
		}
	}
	expectValue(t, dear, total, least+2*len(worse))
	mustMerge(t, cheap, dear)
	mustMerge(t, dear, cheap)
	expectValue(t, cheap, total, least)
	expectValue(t, dear, total, least)
}

func TestMergeLeavesOutWhatIsUnsound(t *testing.T) {
	home, job := emptyStore(t), emptyStore(t)
	for seed := range uint64(3) {
		mustSynthesize(t, job, blockySpec(seed), quickly(synth.KCycle))
	}
	wrong, _ := shortCircuit(1, 7, 2)
	plant(t, job, blockySpec(0), wrong, Request{})
	flipByte(t, job, "circuits", "id = 2")
	flipByte(t, job, "functions", "id = 3")
	flipByte(t, job, "blocks", "id = 1")
	if r := mustMerge(t, home, job); r.Runs != 4 || r.Circuits != 1 || len(r.Problems) != 5 {
		t.Errorf("%+v", r)
	}
	expectValue(t, home, "SELECT group_concat(id) FROM runs WHERE circuit_id IS NOT NULL", "1")
	expectProblems(t, home, CheckOptions{})
}

func TestMergingABackupRestoresADroppedCircuit(t *testing.T) {
	s, path := emptyStore(t), filepath.Join(t.TempDir(), "backup.db")
	run := mustSynthesize(t, s, randomSpec(1, 5), quickly(synth.Young))
	if err := s.Backup(t.Context(), path); err != nil {
		t.Fatal(err)
	}
	flipByte(t, s, "circuits", "id = 1")
	flipByte(t, s, "functions", "id = 1")
	expectProblems(t, s, CheckOptions{Repair: true}, "function", "circuit")
	if r, err := s.Merge(t.Context(), path, nil); err != nil || r.Runs != 0 || r.Circuits != 1 {
		t.Errorf("%+v, %v", r, err)
	}
	if shown, err := s.Run(t.Context(), run.ID); err != nil || shown.Result.Circuit == nil {
		t.Errorf("%+v, %v", shown, err)
	}
}
