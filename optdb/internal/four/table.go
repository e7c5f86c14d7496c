// Package four is the table of 4-line functions up to some size: how it grows,
// how it is packed for storage, and how circuits are read from it.
//
// The table holds only the size of each class. A circuit is found by descent:
// some move leads from any function to one that is smaller by the move's size.
// So a damaged table can fail to give a circuit, but cannot give a wrong one.
package four

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// Level lists the canonical functions of one size in ascending order.
type Level []perm.Perm

// Functions counts the functions in the level's classes.
func (l Level) Functions(ctx context.Context) (int64, error) {
	var total atomic.Int64
	err := eachBatch(ctx, l, func(_ int, batch Level) error {
		count := 0
		for _, f := range batch {
			count += f.ClassSize()
		}
		total.Add(int64(count))
		return nil
	})
	return total.Load(), err
}

// batchSize is the classes in one piece of parallel work.
const batchSize = 1024

func eachBatch(ctx context.Context, l Level, work func(worker int, batch Level) error) error {
	return parallel.For(ctx, (len(l)+batchSize-1)/batchSize, func(worker, i int) error {
		return work(worker, l[i*batchSize:min(len(l), (i+1)*batchSize)])
	})
}

// Table knows the size of every function up to its depth. It is immutable.
type Table struct {
	model  *cost.Model
	levels []Level
	sizes  *perm.Set
	moves  []perm.Move // in the order that descent prefers

	// Memos, in which a new entry replaces the one with its hash.
	recent   [1 << 15]atomic.Uint64 // a Short function and its size
	descents [1 << 15]atomic.Pointer[descent]
}

// beyond stands in the memo for a size above the depth.
const beyond = perm.MaxTag

// Index returns the table of the levels, which start with size 0.
func Index(ctx context.Context, kind *Kind, levels []Level) (*Table, error) {
	return index(ctx, kind, levels, 0)
}

func index(ctx context.Context, kind *Kind, levels []Level, room int) (*Table, error) {
	for _, level := range levels {
		room += len(level)
	}
	t := &Table{model: kind.Metric.On(4), levels: slices.Clip(levels), sizes: perm.NewSet(room)}
	t.moves = perm.Moves(kind.Metric, 4)
	kind.prefer(t.moves)
	for size, level := range levels {
		err := eachBatch(ctx, level, func(_ int, batch Level) error {
			t.sizes.Prefetch(batch)
			for _, f := range batch {
				t.sizes.Add(f, size)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return t, nil
}

// Metric is the one that the sizes are in.
func (t *Table) Metric() *cost.Metric { return t.model.Metric }

// Depth is the largest size that the table holds.
func (t *Table) Depth() int { return len(t.levels) - 1 }

// Levels lists the levels by size. They are shared.
func (t *Table) Levels() []Level { return t.levels }

// Size is the size of an optimal circuit for f, if that is within the depth.
func (t *Table) Size(f perm.Perm) (size int, ok bool) { return t.sizes.Get(f.Canonical()) }

// RecentSize is Size for callers that ask about the same functions again and again.
func (t *Table) RecentSize(f perm.Perm) (size int, ok bool) {
	slot := &t.recent[f.Hash(len(t.recent))]
	if entry := perm.Perm(slot.Load()); entry.Short() == f.Short() {
		return int(entry & perm.MaxTag), entry&perm.MaxTag != beyond
	}
	if size, ok = t.Size(f); !ok {
		size = beyond
	}
	slot.Store(uint64(f.Short()) | uint64(size))
	return size, ok
}

// Kind is what is known of a metric's table before it is built.
type Kind struct {
	Metric *cost.Metric
	// SmallDepth is the depth that is built without being asked for: about 100,000 classes, in a tenth of a second.
	SmallDepth int
	// classes is the number of classes of each size. It sizes the hash table
	// and the estimates, and sets how deep a table can be.
	classes []int64
	// prefer puts first the moves that do most for the metric that breaks ties.
	prefer func(moves []perm.Move)
}

// Kinds are the tables that can be built.
var Kinds = []*Kind{
	{
		Metric:     cost.Quantum,
		SmallDepth: 9,
		classes:    []int64{1, 2, 9, 40, 177, 647, 1940, 5214, 18023, 72350, 216220, 432142, 1078752, 4415295},
		prefer:     slices.Reverse[[]perm.Move], // the dear gates
	},
	{
		Metric:     cost.Gates,
		SmallDepth: 5,
		// The count for 8 gates is Golubitsky and Maslov's.
		classes: []int64{1, 4, 33, 425, 6538, 101983, 1482686, 19466575, 225242556},
		prefer: func(moves []perm.Move) { // Peres pairs, and then the cheap gates
			slices.SortStableFunc(moves, func(a, b perm.Move) int { return len(b.Gates) - len(a.Gates) })
		},
	},
}

// KindFor returns the metric's own kind of table or, if it has none, that of the metric
// that breaks its ties. The circuits of such a borrowed table are good, but prove nothing.
func KindFor(metric *cost.Metric) *Kind {
	for _, k := range Kinds {
		if k.Metric == metric {
			return k
		}
	}
	return KindFor(metric.Tie())
}

// MaxDepth is the depth of the deepest table that can be built.
func (k *Kind) MaxDepth() int { return len(k.classes) - 1 }

// Classes is the number of classes of a size up to MaxDepth.
func (k *Kind) Classes(size int) int64 { return k.classes[size] }
