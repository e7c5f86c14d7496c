package optdb

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/semaphore"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/machine"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/optdb/internal/four"
)

// fourTables are the 4-line tables of one kind, one for each depth that has been
// asked for. So no result depends on how deep another caller has gone.
type fourTables struct {
	*four.Kind
	owner  *Tables
	tables []atomic.Pointer[four.Table] // by depth

	storedOnce sync.Once
	stored     int // the depth in the source when first asked, or -1

	loading *semaphore.Weighted // guards levels
	levels  []four.Level
}

func newFourTables(owner *Tables, kind *four.Kind) *fourTables {
	return &fourTables{Kind: kind, owner: owner, loading: semaphore.NewWeighted(1),
		tables: make([]atomic.Pointer[four.Table], kind.MaxDepth()+1)}
}

// storedDepth is the depth up to which the source has every level, or -1.
func (s *fourTables) storedDepth(ctx context.Context) int {
	s.storedOnce.Do(func() {
		s.stored = -1
		if s.owner.source == nil {
			return
		}
		levels, err := s.owner.source.Levels(context.WithoutCancel(ctx), nameOf(s.Metric))
		if err != nil {
			s.owner.warn("the stored tables of optimal circuits could not be read: %v", err)
		}
		for _, level := range levels {
			if level.Size == s.stored+1 && s.stored < s.MaxDepth() {
				s.stored++
			}
		}
	})
	return s.stored
}

// canLoad reports whether the source has that depth, and this machine the memory for it.
func (s *fourTables) canLoad(ctx context.Context, depth int) bool {
	if depth > s.storedDepth(ctx) {
		return false
	}
	if s.tables[depth].Load() != nil || memoryFor(s.Kind, depth) < 2*baseMemory { // too little to be worth asking
		return true
	}
	if available, known := machine.Memory(); known && memoryFor(s.Kind, depth) > available {
		s.owner.warn("depth %d of %s does not fit in the free memory, and was not used", depth, tableName(4, s.Metric))
		return false
	}
	return true
}

// deepestWithin is the small depth, or the deepest stored one whose last level has at most that many classes.
func (s *fourTables) deepestWithin(ctx context.Context, classes int64) int {
	depth := s.SmallDepth
	for depth < s.storedDepth(ctx) && s.Classes(depth+1) <= classes && s.canLoad(ctx, depth+1) {
		depth++
	}
	return depth
}

// table returns the table of that depth. It loads the levels that the source
// has, and builds and saves the others. Trouble with the source gives a warning.
func (s *fourTables) table(ctx context.Context, depth int) (*four.Table, error) {
	if table := s.tables[depth].Load(); table != nil {
		return table, nil
	}
	if err := s.loading.Acquire(ctx, 1); err != nil {
		return nil, err
	}
	defer s.loading.Release(1)
	if table := s.tables[depth].Load(); table != nil {
		return table, nil
	}
	saving := s.owner.source != nil
	var table *four.Table
	for size := len(s.levels); size <= depth; size++ {
		var err error
		if table, err = s.extend(ctx, size <= s.storedDepth(ctx), func(int) {}); err != nil {
			return nil, err
		}
		if table == nil || !saving {
			continue
		}
		if err := s.save(ctx, size); err != nil && ctx.Err() == nil {
			s.owner.warn(notSaved, err)
			saving = false
		}
	}
	if table == nil {
		var err error
		if table, err = four.Index(ctx, s.Kind, s.levels[:depth+1]); err != nil {
			return nil, err
		}
	}
	s.tables[depth].Store(table)
	return table, nil
}

const notSaved = "the tables of optimal circuits could not be saved, and will be built again next time: %v"

// extend adds a level: from the source if it is stored and sound, or else by
// building it. Only in that case does it return the table, which comes with the building.
func (s *fourTables) extend(ctx context.Context, stored bool, advance func(classes int)) (*four.Table, error) {
	if stored {
		level, damage, err := loadLevel(ctx, s.owner.source, s.Kind, len(s.levels))
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err != nil:
			s.owner.warn("the stored tables of optimal circuits could not be read: %v", err)
		case len(damage) > 0:
			s.owner.warn("%s; the level was rebuilt", damage[0])
		default:
			s.levels = append(s.levels, level)
			return nil, nil
		}
	}
	table, err := four.Grow(ctx, s.Kind, s.levels, advance)
	if errors.Is(err, four.ErrInconsistent) {
		err = fmt.Errorf("%s is damaged: %w", tableName(4, s.Metric), err)
	}
	if err != nil {
		return nil, err
	}
	s.levels = table.Levels()
	return table, nil
}

// loadLevel reads a level, and describes each chunk of it that is damaged.
func loadLevel(ctx context.Context, source Source, kind *four.Kind,
	size int) (level four.Level, damage []string, err error) {
	level = make(four.Level, kind.Classes(size))
	faults := make([]error, four.Chunks(int64(len(level))))
	err = parallel.For(ctx, len(faults), func(_, i int) error {
		chunk, err := source.LoadChunk(ctx, nameOf(kind.Metric), size, i)
		if err == nil {
			faults[i] = level.Unpack(four.Place{Metric: kind.Metric, Size: size, Index: i}, chunk)
		}
		return err
	})
	for i, fault := range faults {
		if fault != nil {
			damage = append(damage, damagedChunk(kind.Metric, size, i, fault))
		}
	}
	return level, damage, err
}

func damagedChunk(metric *cost.Metric, size, index int, fault error) string {
	return fmt.Sprintf("chunk %d of level %d of %s is damaged: %v", index, size, tableName(4, metric), fault)
}

// save writes the level of that size to the source.
func (s *fourTables) save(ctx context.Context, size int) error {
	level := s.levels[size]
	functions, err := level.Functions(ctx)
	if err != nil {
		return err
	}
	chunks, err := level.Pack(ctx, s.Metric, size)
	if err != nil {
		return err
	}
	summary := Level{Size: size, Functions: functions, Classes: int64(len(level)), Chunks: len(chunks)}
	for _, chunk := range chunks {
		summary.Bytes += int64(len(chunk))
	}
	return s.owner.source.SaveLevel(ctx, nameOf(s.Metric), summary, chunks)
}
