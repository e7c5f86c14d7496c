package db

import (
	"errors"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/internal/version"
	"github.com/revdb/revdb/optdb"
	"github.com/revdb/revdb/synth"
)

var writeFixture = flag.Bool("fixture", false, "write this release's store to testdata")

// fixtureSpec is the function of each fixture's first run.
func fixtureSpec() *circuit.Table {
	return testkit.Must(circuit.NewPermutation(testkit.Tabulate(3, func(x uint32) uint32 { return []uint32{7, 1, 4, 3, 0, 2, 6, 5}[x] }))).Table()
}

// TestStoresOfEveryRelease opens, checks, merges and goes on using the store that each release wrote.
func TestStoresOfEveryRelease(t *testing.T) {
	if *writeFixture {
		makeFixture(t, filepath.Join("testdata", "store-"+version.Release+".db"))
	}
	fixtures, _ := filepath.Glob(filepath.Join("testdata", "store-*.db"))
	if len(fixtures) == 0 {
		t.Fatal("there is no fixture")
	}
	for _, fixture := range fixtures {
		s := openAt(t, copyOf(t, fixture))
		report := expectProblems(t, s, CheckOptions{})
		if report.Runs != 10 || report.Functions != 4 || report.Circuits < 7 || report.Blocks == 0 {
			t.Errorf("%s: %+v", fixture, report)
		}
		for id := range int64(report.Runs) {
			if run, err := s.Run(t.Context(), id+1); err != nil || (run.Result.Circuit != nil) != (run.Status == OK) {
				t.Errorf("%s: %+v, %v", fixture, run, err)
			}
		}
		// Its hashes still name its contents: the optimal circuit is found, and nothing is stored twice.
		if run := mustSynthesize(t, s, fixtureSpec(), Request{}); !run.Cached || run.ReusedRun != 1 {
			t.Errorf("%s: %+v", fixture, run)
		}
		expectValue(t, s, "SELECT count(*) FROM functions", report.Functions)
		if merged := mustMerge(t, emptyStore(t), s); merged.Runs != 11 || merged.Blocks != report.Blocks || merged.Tables != 4 || len(merged.Problems) > 0 {
			t.Errorf("%s: %+v", fixture, merged)
		}
	}
}

func copyOf(t *testing.T, fixture string) string {
	path := filepath.Join(t.TempDir(), "store.db")
	content, err := os.ReadFile(fixture)
	if err := errors.Join(err, os.WriteFile(path, content, 0o666)); err != nil {
		t.Fatal(err)
	}
	return path
}

// makeFixture fills a store with every kind of blob and run.
// The 3-line tables alone would take megabytes, and are left out.
func makeFixture(t *testing.T, fixture string) {
	s, ctx := emptyStore(t), t.Context()
	partial, _ := circuit.NewTable(2, []uint32{0, 1, 1, 2, 1, 2, 2, 3}, []uint32{0, 0, 0, 0, 0, 0, 0, 1})
	partial = partial.WithNames([]string{"a", "b", "c"}, []string{"sum", "carry"})
	for _, r := range []struct {
		name    string
		spec    *circuit.Table
		options synth.Options
	}{
		{"3_17", fixtureSpec(), synth.Options{}},
		{"3_17", fixtureSpec(), synth.Options{}},
		{"3_17", fixtureSpec(), synth.Options{Gates: synth.NCV, LNN: true}},
		{"sparse", blockySpec(1), synth.Options{Method: synth.KCycle, Seed: 1 << 63}},
		{"sparse", blockySpec(1), synth.Options{Method: synth.Young, Gates: synth.Mixed, Metric: circuit.GateCount}},
		{"sparse", blockySpec(1), synth.Options{Method: synth.Young, Gates: synth.NCT, SpareLine: true}},
		{"adder", partial, synth.Options{}},
		{"adder", partial, synth.Options{Embedding: synth.XOR}},
	} {
		mustSynthesize(t, s, r.spec, Request{Name: r.name, Tag: "fixture", Options: r.options})
	}
	wide, _ := circuit.New(100)
	wide.Append(circuit.Toffoli(99, 0, 50))
	_, err := s.Optimize(ctx, padded(wide, 1), Request{Name: "wide"})
	s.RecordFailure(ctx, "synth", Request{Name: "0,0"}, errors.New("value 0 is repeated, in rows 0 and 1"))
	mustExec(t, s.file.DB, "UPDATE runs SET host = 'example', pid = 1")

	table := optdb.BuildOptions{Lines: 4, Metric: circuit.GateCount, Depth: 3}
	if err := errors.Join(err, optdb.New(s.TableSource()).Build(ctx, table), s.Backup(ctx, fixture)); err != nil {
		t.Fatal(err)
	}
}
