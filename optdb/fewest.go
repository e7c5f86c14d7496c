package optdb

// The fewest gates on 4 lines, by meeting in the middle.

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/optdb/internal/four"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// searchDepth is the depth of the gate-count table that a search builds if it must.
const searchDepth = 6

// fewestGates rules out one length after another, and goes on without proof where the effort or the table ends.
func (s *fourTables) fewestGates(ctx context.Context, f perm.Perm, options Options) (finding, error) {
	var gates []mct.Gate
	table, err := s.table(ctx, s.SmallDepth)
	atLeast := s.SmallDepth + 1
	for length := atLeast; gates == nil && err == nil; length++ {
		if table, err = s.deepen(ctx, table, length); err != nil {
			break
		}
		size := length - table.Depth()
		if size > table.Depth() {
			gates, err = guess(ctx, table, f, size-table.Depth())
			continue
		}
		rounds := min(table.Rounds(size), options.budget().MeetRounds())
		for round := 0; round < rounds && gates == nil && err == nil; round++ {
			options.report(round, rounds)
			gates, err = table.Meet(ctx, f, size, round)
		}
		if gates == nil && rounds == table.Rounds(size) && atLeast == length {
			atLeast++
		}
	}
	return finding{gates, atLeast, func(size int) string {
		advice := fmt.Sprintf("the fewest gates are between %d and %d", atLeast, size)
		if table.Depth() < s.MaxDepth() {
			advice += fmt.Sprintf(`; "revdb optdb build --lines 4 --metric gates --depth %d" `+
				"builds a table that reaches further", table.Depth()+1)
		}
		if options.Effort < High && atLeast <= 2*table.Depth() {
			advice += adviseHighEffort
		}
		return advice
	}}, err
}

// deepen returns a deeper table if there is one, and loading it is less work
// than the search for that length that it saves.
func (s *fourTables) deepen(ctx context.Context, table *four.Table, length int) (*four.Table, error) {
	const loadsPerProbe = 3 // a look-up misses the cache, and takes as long as loading that many classes
	depth := table.Depth() + 1
	if depth > s.MaxDepth() ||
		s.Classes(min(length-table.Depth(), depth))*perm.ClassLimit*loadsPerProbe < s.Classes(depth) ||
		depth > searchDepth && !s.canLoad(ctx, depth) {
		return table, nil
	}
	return s.table(ctx, depth)
}

// guess looks for a circuit that has that many random gates in front of what the table can reach.
func guess(ctx context.Context, table *four.Table, f perm.Perm, extra int) (gates []mct.Gate, err error) {
	const tries = 32 // few functions need more gates than twice the depth, so a try mostly succeeds
	random := rand.New(rand.NewPCG(uint64(extra), 0))
	moves := slices.DeleteFunc(perm.Moves(table.Metric(), 4), func(m perm.Move) bool { return len(m.Gates) > 1 })
	for range tries {
		front := make([]mct.Gate, extra)
		for i := range front {
			front[i] = moves[random.IntN(len(moves))].Gates[0]
		}
		rest := perm.Of(front).Inverse().Then(f)
		gates, err = table.Meet(ctx, rest, table.Depth(), random.IntN(table.Rounds(table.Depth())))
		if gates != nil || err != nil {
			return append(front, gates...), err
		}
	}
	return nil, nil
}
