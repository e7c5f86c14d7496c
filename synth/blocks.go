package synth

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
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
	if b.Key.Metric != circuit.QuantumCost && b.Key.Metric != circuit.GateCount {
		return fmt.Errorf("unknown metric %q", b.Key.Metric)
	}
	entry := b.entry()
	if entry.Damage != nil {
		return entry.Damage
	}
	return kcycle.Check(b.Key.Lines, entry.Cycles, entry.Kind, entry.Gates)
}

func (b Block) entry() kcycle.Entry {
	entry := kcycle.Entry{Cycles: b.Key.Cycles, Kind: b.Kind, Effort: b.Effort.level()}
	switch {
	case !slices.Contains(efforts, b.Effort):
		entry.Damage = fmt.Errorf("unknown effort %q", b.Effort)
	case b.Circuit == nil:
		entry.Damage = errors.New("the circuit cannot be read")
	case b.Circuit.Lines() != b.Key.Lines:
		entry.Damage = fmt.Errorf("the circuit has %d lines, not %d", b.Circuit.Lines(), b.Key.Lines)
	default:
		var ok bool
		if entry.Gates, ok = b.Circuit.Packed(); !ok {
			entry.Damage = errors.New("the circuit is too wide, or has V gates")
		}
	}
	return entry
}

// kcycleMethod returns the k-cycle method over the cache, which may be nil. Each
// call adds its look-ups and warnings to the result, so calls must not overlap.
func kcycleMethod(cache BlockCache, result *Result) job.Method {
	return func(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
		var entries kcycle.Cache
		if cache != nil {
			entries = blockShelf{cache, f.Lines(), cmp.Or(p.Metric, circuit.QuantumCost)}
		}
		gates, stats, err := kcycle.Synthesize(ctx, f, p, entries)
		if result.Blocks == nil && len(stats.Blocks) > 0 {
			result.Blocks = map[string]BlockUse{}
		}
		for kind, use := range stats.Blocks {
			before := result.Blocks[kind]
			result.Blocks[kind] = BlockUse{Hits: before.Hits + use.Hits, Misses: before.Misses + use.Misses}
		}
		result.Warnings = append(result.Warnings, stats.Warnings...)
		return gates, err
	}
}

// blockShelf is the part of a BlockCache for one number of lines and one metric.
type blockShelf struct {
	cache  BlockCache
	lines  int
	metric circuit.Metric
}

func (s blockShelf) key(cycles string) BlockKey { return BlockKey{s.lines, s.metric, cycles} }

func (s blockShelf) Load(ctx context.Context, cycles []string) ([]kcycle.Entry, error) {
	keys := make([]BlockKey, len(cycles))
	for i := range keys {
		keys[i] = s.key(cycles[i])
	}
	blocks, err := s.cache.LoadBlocks(ctx, keys)
	var entries []kcycle.Entry
	for _, b := range blocks {
		if b.Key == s.key(b.Key.Cycles) {
			entries = append(entries, b.entry())
		}
	}
	return entries, err
}

func (s blockShelf) Save(ctx context.Context, entries []kcycle.Entry) error {
	blocks := make([]Block, len(entries))
	for i, e := range entries {
		blocks[i] = Block{s.key(e.Cycles), e.Kind, job.Pick(e.Effort, Fast, Normal, High), circuit.FromPacked(s.lines, e.Gates)}
	}
	return s.cache.SaveBlocks(ctx, blocks)
}
