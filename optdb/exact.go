package optdb

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/optdb/internal/cheapest"
	"github.com/revdb/revdb/optdb/internal/four"
	"github.com/revdb/revdb/optdb/internal/perm"
	"github.com/revdb/revdb/optdb/internal/three"
)

// MaxExactLines is the most lines that Exact takes.
const MaxExactLines = 4

// Solution is the answer of Exact.
type Solution struct {
	Circuit *circuit.Circuit
	// Optimal is true when it is proven that no circuit of Toffoli gates with
	// positive controls on the same lines is smaller under the metric.
	Optimal bool
	// Advice, if not Optimal, is a sentence that says what is proven and what would take it further.
	Advice string
}

// Exact returns a circuit for any f of up to MaxExactLines lines: an optimal
// one if the tables and the effort reach that far, and otherwise the smallest
// found. When ctx ends it returns the best circuit so far, or else ctx's error.
func (t *Tables) Exact(ctx context.Context, f circuit.Permutation, options Options) (Solution, error) {
	if f.Lines() < 1 || f.Lines() > MaxExactLines {
		return Solution{}, fmt.Errorf("the tables of optimal circuits reach %d lines, not %d", MaxExactLines, f.Lines())
	}
	s, p := t.of(options.Metric), perm.FromValues(f.Values())
	s.keepRows(ctx)
	if f.Lines() <= 3 {
		gates := three.Optimal(s.metric).Append(nil, p)
		return Solution{Circuit: (*circuit.Circuit)(cascade.FromPacked(f.Lines(), gates)), Optimal: true}, nil
	}
	found, err := s.four.search(ctx, p, options)
	if err != nil {
		return Solution{}, err
	}
	// Many circuits have that size, and some are better under the metric that breaks ties.
	model := s.metric.On(4)
	shakes := options.budget().TieShakes()
	gates := s.simplify(ctx, found.gates, model, shakes, Options{Effort: Fast, Seed: options.Seed})
	solution := Solution{Circuit: (*circuit.Circuit)(cascade.FromPacked(4, gates))}
	switch size := model.Measure(gates); {
	case s.four.Metric != s.metric:
		solution.Advice = fmt.Sprintf("no table proves %s on 4 lines", s.metric.Least)
	case size == found.atLeast:
		solution.Optimal = true
	default:
		solution.Advice = found.advice(size)
	}
	return solution, nil
}

// finding is a circuit, and what is known of the optimum.
type finding struct {
	gates   []mct.Gate
	atLeast int // no circuit is smaller
	// advice says what is proven, given a circuit of that size, and what would take it further.
	advice func(size int) string
}

const adviseHighEffort = "; --effort high searches longer"

// beyondTable has, for each kind of table, the search for a function that its small table does not hold.
var beyondTable = map[*cost.Metric]func(*fourTables, context.Context, perm.Perm, Options) (finding, error){
	cost.Quantum: (*fourTables).leastCost,
	cost.Gates:   (*fourTables).fewestGates,
}

func (s *fourTables) search(ctx context.Context, f perm.Perm, options Options) (finding, error) {
	table, err := s.table(ctx, s.SmallDepth)
	if err != nil {
		return finding{}, err
	}
	size, held := table.Size(f)
	if !held {
		return beyondTable[s.Metric](s, ctx, f, options)
	}
	gates, ok := table.Append(nil, f)
	if !ok {
		err = fmt.Errorf("%s is damaged: %w", tableName(4, s.Metric), four.ErrInconsistent)
	}
	return finding{gates: gates, atLeast: size}, err
}

func (s *fourTables) leastCost(ctx context.Context, f perm.Perm, options Options) (finding, error) {
	gates, atLeast, err := cheapest.Search(ctx, f, options.budget().CheapestWork(), options.report)
	return finding{gates, atLeast, func(size int) string {
		advice := fmt.Sprintf("the least quantum cost is between %d and %d", atLeast, size)
		if options.Effort < High {
			advice += adviseHighEffort
		}
		return advice
	}}, err
}

// The fewest gates on 4 lines, by meeting in the middle.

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
