package optdb

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/optdb/internal/four"
	"github.com/revdb/revdb/optdb/internal/perm"
)

var slow = os.Getenv("REVDB_SLOW") != ""

func gatesTo(depth int) BuildOptions {
	return BuildOptions{Lines: 4, Metric: circuit.GateCount, Depth: depth}
}

func build(t testing.TB, source Source, options BuildOptions) *Tables {
	t.Helper()
	tables := New(source)
	if err := tables.Build(t.Context(), options); err != nil {
		t.Fatal(err)
	}
	return tables
}

// checkFinds fails unless Check gives one problem for each of the phrases, in order.
func checkFinds(t *testing.T, source Source, phrases ...string) {
	t.Helper()
	problems, err := Check(t.Context(), source, nil)
	if err != nil || !slices.EqualFunc(problems, phrases, strings.Contains) {
		t.Errorf("got %q and %v, want %q", problems, err, phrases)
	}
}

func TestCountsBySize(t *testing.T) {
	functions := []int64{1, 32, 784, 16204, 294507, 4807552, 70763560}
	classes := []int64{1, 4, 33, 425, 6538, 101983, 1482686}
	depth := 5
	if slow && !testing.Short() {
		depth = 6
	}
	levels, err := build(t, newMemorySource(), gatesTo(depth)).Levels(t.Context(), 4, circuit.GateCount)
	if err != nil || len(levels) != depth+1 {
		t.Fatalf("got %d levels: %v", len(levels), err)
	}
	for size, level := range levels {
		if level.Functions != functions[size] || level.Classes != classes[size] {
			t.Errorf("got %+v, want %d functions in %d classes", level, functions[size], classes[size])
		}
	}
}

func TestBuildGoesOnFromTheLastWholeLevel(t *testing.T) {
	source := newMemorySource()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	options := gatesTo(4)
	options.Progress = func(size, _, _ int) {
		if size == 3 {
			cancel()
		}
	}
	if err := New(source).Build(ctx, options); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if e, err := New(source).Estimate(t.Context(), gatesTo(4)); err != nil || e.NewClasses != 425+6538 {
		t.Errorf("got %+v, %v", e, err)
	}
	build(t, source, gatesTo(4))
	if want := []int{0, 1, 2, 3, 4}; !slices.Equal(source.saved, want) {
		t.Errorf("the levels saved are %v, want %v", source.saved, want)
	}
	checkFinds(t, source)
}

func TestDamagedLevelsAreNamedAndRebuilt(t *testing.T) {
	key, other := levelKey{circuit.GateCount, 3}, levelKey{circuit.GateCount, 2}
	for phrase, damage := range map[string]func(*memorySource){
		"chunk 0 of level 3 of the 4-line gates table is damaged: its checksum": func(m *memorySource) { m.chunks[key][0][100] ^= 4 },
		"its checksum is wrong": func(m *memorySource) { m.chunks[key] = m.chunks[other] },
		"it is missing":         func(m *memorySource) { m.chunks[key] = nil },
		"without the level":     func(m *memorySource) { delete(m.levels, key) },
		"has wrong counts":      func(m *memorySource) { m.levels[key] = Level{Size: 3, Classes: 1 << 60} },
		"too few": func(m *memorySource) {
			m.chunks[key], _ = four.Level{perm.Identity}.Pack(t.Context(), cost.Of(key.metric), key.size)
		},
	} {
		source := newMemorySource()
		build(t, source, gatesTo(4))
		damage(source)
		checkFinds(t, source, phrase)
		build(t, source, gatesTo(4))
		checkFinds(t, source)
	}
}

func TestCheckSimulatesBehindAGoodChecksum(t *testing.T) {
	source := newMemorySource()
	build(t, source, gatesTo(4))
	level, _, _ := loadLevel(t.Context(), source, four.KindFor(cost.Gates), 3)
	deeper, _, _ := loadLevel(t.Context(), source, four.KindFor(cost.Gates), 4)
	source.chunks[levelKey{circuit.GateCount, 3}], _ = deeper[:len(level)].Pack(t.Context(), cost.Gates, 3)
	checkFinds(t, source, "chunk 0 of level 3 of the 4-line gates table is damaged: it holds a function of another size")
}

func TestDamagedRowsAreNamedAndRebuilt(t *testing.T) {
	source := newMemorySource()
	options := BuildOptions{Lines: 3, Metric: circuit.GateCount}
	build(t, source, options)
	rows := source.rows[circuit.GateCount]
	rows[0] = Row{rows[0].Function, 2, 2, ">0 >0"}
	rows[1].Circuit += " >1"
	rows[2].Cost++
	rows[3].Circuit = "7>9"
	source.rows[circuit.GateCount] = rows[:len(rows)-1]
	checkFinds(t, source, `row "0,1,2,3,4,5,6,7" of the 3-line gates table is damaged: its circuit is not optimal`,
		"its circuit computes", "its gates or cost", "is no gate", "has 40319 rows")
	if warnings := build(t, source, options).Warnings(); len(warnings) != 1 {
		t.Errorf("got %q", warnings)
	}
	checkFinds(t, source)
}

func TestTablesAreLoadedOnDemandAndMendedOnUse(t *testing.T) {
	source := newMemorySource()
	options := Options{Metric: circuit.GateCount}
	if tables := New(source); !exact(t, tables, testkit.Must(circuit.NewPermutation(testkit.Random(testkit.Rand(1), 3))), options).Optimal || tables.Depth(options.Metric) != 0 ||
		len(source.saved) > 0 || len(source.rows[options.Metric]) != 40320 {
		t.Fatalf("a 3-line function saved the levels %v and %d rows", source.saved, len(source.rows[options.Metric]))
	}
	f := testkit.Must(circuit.NewPermutation(mct.Values(testkit.Gates(testkit.Rand(1), 4, 5, 3), 4)))
	exact(t, New(source), f, options)
	source.chunks[levelKey{options.Metric, 2}][0][9] ^= 1
	source.levels[levelKey{options.Metric, 6}] = Level{Size: 6}
	source.saved = nil
	tables := New(source)
	exact(t, tables, f, options)
	if !slices.Equal(source.saved, []int{2}) || slices.Max(source.loaded) != 5 || tables.Depth(options.Metric) != 5 || len(tables.Warnings()) != 1 {
		t.Errorf("saved %v, loaded %v, warned %q", source.saved, source.loaded, tables.Warnings())
	}
}

func TestAFullSourceGivesOneWarning(t *testing.T) {
	source := newMemorySource()
	source.refuseWrites = errors.New("the disk is full")
	tables := New(source)
	exact(t, tables, testkit.Must(circuit.NewPermutation(mct.Values(parse("0,1>2 2,3>0"), 4))), Options{Metric: circuit.GateCount})
	if warnings := tables.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], "the disk is full") {
		t.Errorf("got %q", warnings)
	}
	if err := tables.Build(t.Context(), gatesTo(2)); err != source.refuseWrites {
		t.Errorf("got %v", err)
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, depth := range []int{5, 6, 7} {
		b.Run(fmt.Sprint("depth", depth), func(b *testing.B) {
			for b.Loop() {
				build(b, newMemorySource(), gatesTo(depth))
			}
		})
	}
}

// BenchmarkLookup asks a table of depth 6 about many different functions, half of which it holds.
func BenchmarkLookup(b *testing.B) {
	table, err := inMemory.of(circuit.GateCount).four.table(b.Context(), 6)
	if err != nil {
		b.Fatal(err)
	}
	random, level := testkit.Rand(1), table.Levels()[6]
	functions := make([]perm.Perm, 1<<20)
	for i := range functions {
		functions[i] = level[random.IntN(len(level))].Class()[i%perm.ClassLimit]
		if i%2 == 1 {
			functions[i] = functions[i].Then(functions[i-1])
		}
	}
	for i := 0; b.Loop(); i++ {
		table.Size(functions[i%len(functions)])
	}
}
