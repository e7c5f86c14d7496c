package synth

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/kcycle"
)

// BlockCache keeps the blocks that the k-cycle method has searched for, so that
// later runs and other functions get them for free.
//
// Nothing from a cache is trusted: a damaged block is reported in
// Result.Warnings and rebuilt, and an error never fails a synthesis. Calls come
// in batches of up to a few thousand blocks.
type BlockCache interface {
	// LoadBlocks returns the blocks that it has for the keys, in any order. It
	// returns a block whose circuit cannot be decoded with a nil Circuit.
	LoadBlocks(ctx context.Context, keys []BlockKey) ([]Block, error)
	// SaveBlocks stores the blocks, in place of any with the same keys. The caller
	// has compared them: it replaces a sound circuit only by a cheaper one.
	SaveBlocks(ctx context.Context, blocks []Block) error
}

// BlockKey names all blocks that are equal up to rotating a cycle, reordering
// the cycles, inverting, and relabelling the lines.
type BlockKey struct {
	Lines  int
	Metric circuit.Metric
	// Cycles is the canonical one of them in cycle notation, such as "(3 5)(9 19)".
	Cycles string
}

// Block is the best known circuit for a few disjoint cycles.
type Block struct {
	Key BlockKey
	// Kind lists the lengths of the cycles, such as "(5,5)".
	Kind string
	// Effort is the most that has been spent on the block.
	Effort  Effort
	Circuit *circuit.Circuit
}

// Check returns an error unless the key is canonical, the other fields agree
// with it, and the circuit computes its cycles on every input.
func (b Block) Check() error {
	if !slices.Contains(circuit.Metrics(), b.Key.Metric) {
		return fmt.Errorf("unknown metric %q", b.Key.Metric)
	}
	entry := b.entry()
	if entry.Damage != nil {
		return entry.Damage
	}
	return kcycle.Check(b.Key.Lines, entry.Cycles, entry.Kind, entry.Gates)
}

func (b Block) entry() job.Block {
	entry := job.Block{Cycles: b.Key.Cycles, Kind: b.Kind, Effort: b.Effort.level()}
	switch {
	case !slices.Contains(efforts, b.Effort):
		entry.Damage = fmt.Errorf("unknown effort %q", b.Effort)
	case b.Circuit == nil:
		entry.Damage = errors.New("the circuit cannot be read")
	case b.Circuit.Lines() != b.Key.Lines:
		entry.Damage = fmt.Errorf("the circuit has %d lines, not %d", b.Circuit.Lines(), b.Key.Lines)
	default:
		var ok bool
		if entry.Gates, ok = (*cascade.Cascade)(b.Circuit).Packed(); !ok {
			entry.Damage = errors.New("the circuit is too wide, or has V gates")
		}
	}
	return entry
}

// blockCache is a run's job.Blocks for one number of lines. Its calls must not overlap.
type blockCache struct {
	*run
	lines int
}

func (c blockCache) key(cycles string) BlockKey { return BlockKey{c.lines, c.options.Metric, cycles} }

func (c blockCache) Load(ctx context.Context, cycles []string) (entries []job.Block, err error) {
	if c.options.Blocks == nil {
		return nil, nil
	}
	keys := make([]BlockKey, len(cycles))
	for i := range keys {
		keys[i] = c.key(cycles[i])
	}
	blocks, err := c.options.Blocks.LoadBlocks(ctx, keys)
	for _, b := range blocks {
		if b.Key == c.key(b.Key.Cycles) {
			entries = append(entries, b.entry())
		}
	}
	return entries, err
}

func (c blockCache) Save(ctx context.Context, entries []job.Block) error {
	if c.options.Blocks == nil {
		return nil
	}
	blocks := make([]Block, len(entries))
	for i, e := range entries {
		blocks[i] = Block{c.key(e.Cycles), e.Kind, efforts[e.Effort-budget.Fast], job.Circuit(c.lines, e.Gates)}
	}
	return c.options.Blocks.SaveBlocks(ctx, blocks)
}

func (c blockCache) Count(kind string, hit bool) {
	use := c.result.Blocks[kind]
	if hit {
		use.Hits++
	} else {
		use.Misses++
	}
	c.result.Blocks[kind] = use
}

func (c blockCache) Warn(warning string) { c.result.Warnings = append(c.result.Warnings, warning) }
