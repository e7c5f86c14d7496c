package four

import (
	"slices"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/optdb/internal/perm"
)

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
