package kcycle

import (
	"context"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

// table1 is the paper's Table 1, where a bound {a, b} is a·n − b, and our own kernels' cost.
var table1 = []struct {
	lengths             []int
	kernel, total, ours [2]int
}{
	{[]int{2, 2}, [2]int{24, 88}, [2]int{34, 64}, [2]int{16, 60}},
	{[]int{3}, [2]int{24, 88}, [2]int{32, 82}, [2]int{16, 40}},
	{[]int{3, 3}, [2]int{24, 112}, [2]int{38, 46}, [2]int{16, 56}},
	{[]int{4, 2}, [2]int{36, 180}, [2]int{50, 122}, [2]int{16, 46}},
	{[]int{4, 4}, [2]int{36, 228}, [2]int{56, 126}, [2]int{16, 50}},
	{[]int{5}, [2]int{48, 166}, [2]int{60, 130}, [2]int{16, 40}},
	{[]int{5, 5}, [2]int{36, 206}, [2]int{64, 54}, [2]int{16, 56}},
}

func at(bound [2]int, lines int) int { return bound[0]*lines - bound[1] }

// scaled picks an amount of testing: for -short, for a plain run, and for REVDB_SLOW=1.
func scaled(short, plain, slow int) int {
	switch {
	case testing.Short():
		return short
	case os.Getenv("REVDB_SLOW") == "":
		return plain
	}
	return slow
}

// randomBlock has cycles of those lengths on different rows below 2^lines.
func randomBlock(random *rand.Rand, lines int, lengths []int) block {
	var rows []uint32
	var cycles [][]uint32
	for _, length := range lengths {
		start := len(rows)
		for len(rows) < start+length {
			if row := random.Uint32N(1 << lines); !slices.Contains(rows, row) {
				rows = append(rows, row)
			}
		}
		cycles = append(cycles, slices.Clone(rows[start:]))
	}
	return newBlock(cycles...)
}

// disguise returns the block rotated, reordered, relabelled and perhaps inverted.
func disguise(random *rand.Rand, b block, lines int) block {
	to, invert := random.Perm(lines), random.IntN(2) == 1
	var cycles [][]uint32
	for _, i := range random.Perm(len(b)) {
		start := random.IntN(len(b[i]))
		cycle := slices.Concat(b[i][start:], b[i][:start])
		for j, row := range cycle {
			cycle[j] = mct.RelabelMask(row, to)
		}
		if invert {
			slices.Reverse(cycle)
		}
		cycles = append(cycles, cycle)
	}
	return newBlock(cycles...)
}

func product(t synthtest.T, lines int, blocks ...block) circuit.Permutation {
	t.Helper()
	f, err := circuit.FromCycles(lines, slices.Concat(blocks...))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return f
}

// Cache is the part of job.Blocks that a test varies.
type Cache interface {
	Load(context.Context, []string) ([]job.Block, error)
	Save(context.Context, []job.Block) error
}

// Use counts the blocks that were loaded, and those that were searched for.
type Use struct{ Hits, Misses int }

// Stats is what a run has told its job.Blocks.
type Stats struct {
	Cache
	Blocks   map[string]Use
	Warnings []string
}

func (s *Stats) Count(kind string, hit bool) {
	use := s.Blocks[kind]
	if hit {
		use.Hits++
	} else {
		use.Misses++
	}
	s.Blocks[kind] = use
}

func (s *Stats) Warn(warning string) { s.Warnings = append(s.Warnings, warning) }

// run is Synthesize over the cache, or over an empty one if that is nil.
func run(ctx context.Context, f circuit.Permutation, p job.Params, cache Cache) ([]mct.Gate, Stats, error) {
	if cache == nil {
		cache = failingCache{}
	}
	stats := Stats{Cache: cache, Blocks: map[string]Use{}}
	p.Blocks = &stats
	gates, err := synthtest.Solve(ctx, Synthesize, f, p)
	return gates, stats, err
}

// synthesize runs the method and checks the circuit on every row.
func synthesize(t *testing.T, f circuit.Permutation, p job.Params, cache Cache) ([]mct.Gate, Stats) {
	t.Helper()
	gates, stats, err := run(t.Context(), f, p, cache)
	if err != nil {
		t.Fatal(err)
	}
	synthtest.Check(t, f, gates)
	return gates, stats
}

func (s Stats) sum() (all Use) {
	for _, use := range s.Blocks {
		all = Use{all.Hits + use.Hits, all.Misses + use.Misses}
	}
	return all
}

// mapCache is a Cache in memory.
type mapCache map[string]job.Block

func (c mapCache) Load(_ context.Context, cycles []string) (entries []job.Block, _ error) {
	for _, key := range cycles {
		if entry, ok := c[key]; ok {
			entries = append(entries, entry)
		}
	}
	return entries, nil
}

func (c mapCache) Save(_ context.Context, entries []job.Block) error {
	for _, entry := range entries {
		c[entry.Cycles] = entry
	}
	return nil
}
