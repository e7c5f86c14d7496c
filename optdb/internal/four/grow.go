package four

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// ErrInconsistent means that the levels given to Grow are not the true ones.
var ErrInconsistent = errors.New("the levels of the table do not fit together")

// Grow returns the table of the levels and the one after them. A function of
// the next size is a smaller one with a move at one end, and up to inversion
// that is a class's representative, or its inverse, followed by a move.
// advance is told of each batch of new classes, from any goroutine.
func Grow(ctx context.Context, kind *Kind, levels []Level, advance func(classes int)) (*Table, error) {
	size := len(levels)
	if size == 0 {
		return Index(ctx, kind, []Level{{perm.Identity}})
	}
	next := make(Level, kind.Classes(size))
	overshoot := 2 * len(perm.Moves(kind.Metric, 4)) * parallel.Workers() // before damage is noticed
	t, err := index(ctx, kind, levels, len(next)+overshoot)
	if err != nil {
		return nil, err
	}
	var filled atomic.Int64
	for from, level := range levels {
		moves := slices.DeleteFunc(slices.Clone(t.moves), func(m perm.Move) bool { return from+m.Size() != size })
		if len(moves) == 0 {
			continue
		}
		err := eachBatch(ctx, level, func(_ int, batch Level) error {
			var reached Level
			added := 0
			for _, f := range batch {
				reached = t.addNeighbours(reached[:0], f, moves, size)
				end := int(filled.Add(int64(len(reached))))
				if end > len(next) {
					return ErrInconsistent
				}
				added += copy(next[end-len(reached):], reached)
			}
			advance(added)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	next = next[:filled.Load()]
	t.levels = append(t.levels, next)
	return t, sortLevel(ctx, next)
}

// addNeighbours gives that size to the classes that the moves reach from f's,
// and returns those that had none, in the empty slice reached.
func (t *Table) addNeighbours(reached Level, f perm.Perm, moves []perm.Move, size int) Level {
	inverse := f.Inverse()
	for i := range moves {
		reached = append(reached, moves[i].After(f).Canonical(), moves[i].After(inverse).Canonical())
	}
	t.sizes.Prefetch(reached)
	return slices.DeleteFunc(reached, func(g perm.Perm) bool { return !t.sizes.Add(g, size) })
}

// sortLevel sorts in place on all cores, and heeds ctx: it splits the level
// about pivots, as quicksort does, until the parts are small.
func sortLevel(ctx context.Context, level Level) error {
	const small = 1 << 16
	for parts := []Level{level}; len(parts) > 0; {
		halves := make([]Level, 2*len(parts))
		err := parallel.For(ctx, len(parts), func(_, i int) error {
			if len(parts[i]) <= small {
				slices.Sort(parts[i])
			} else {
				halves[2*i], halves[2*i+1] = split(parts[i])
			}
			return nil
		})
		if err != nil {
			return err
		}
		parts = slices.DeleteFunc(halves, func(half Level) bool { return len(half) == 0 })
	}
	return nil
}

// split moves the lesser half or so of many different functions to the front.
func split(part Level) (low, high Level) {
	var sample [63]perm.Perm
	for i := range sample {
		sample[i] = part[i*(len(part)/len(sample))]
	}
	slices.Sort(sample[:])
	pivot, lows := sample[len(sample)/2], 0
	for i, f := range part {
		part[i], part[lows] = part[lows], f
		if f < pivot {
			lows++
		}
	}
	return part[:lows], part[lows:]
}
