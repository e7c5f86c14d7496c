package synth

import (
	"context"
	"strings"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
)

// blockMap is a BlockCache in memory.
type blockMap map[BlockKey]Block

func (m blockMap) LoadBlocks(_ context.Context, keys []BlockKey) (blocks []Block, _ error) {
	for _, key := range keys {
		if b, ok := m[key]; ok {
			blocks = append(blocks, b)
		}
	}
	return blocks, nil
}

func (m blockMap) SaveBlocks(_ context.Context, blocks []Block) error {
	for _, b := range blocks {
		m[b.Key] = b
	}
	return nil
}

func TestBlocksPassThroughACache(t *testing.T) {
	cache, key := blockMap{}, BlockKey{7, circuit.QuantumCost, "(3 5)(9 19)"}
	run := func(cycles ...[]uint32) *Result {
		t.Helper()
		f, err := circuit.FromCycles(7, cycles)
		if err != nil {
			t.Fatal(err)
		}
		return testkit.Must(Synthesize(t.Context(), f.Table(), Options{Method: KCycle, Blocks: cache}))
	}
	if result := run([]uint32{5, 3}, []uint32{9, 67}); result.Blocks["(2,2)"] != (BlockUse{Misses: 1}) {
		t.Fatalf("first run: %v", result.Blocks)
	}
	sound := cache[key]
	if err := sound.Check(); err != nil || sound.Kind != "(2,2)" || sound.Effort != Normal {
		t.Fatalf("the cache holds %v: %v", cache, err)
	}
	if result := run([]uint32{80, 96}, []uint32{72, 97}); result.Blocks["(2,2)"] != (BlockUse{Hits: 1}) {
		t.Errorf("with the lines reversed: %v", result.Blocks)
	}

	gates := job.Gates(sound.Circuit)
	for cause, damage := range map[string]func(*Block){
		"cannot be read":   func(b *Block) { b.Circuit = nil },
		"has 8 lines":      func(b *Block) { b.Circuit = job.Circuit(8, gates) },
		"does not compute": func(b *Block) { b.Circuit = job.Circuit(7, []mct.Gate{mct.Not(0)}) },
		"unknown effort":   func(b *Block) { b.Effort = "huge" },
		"the kind is":      func(b *Block) { b.Kind = "(4)" },
	} {
		b := sound
		damage(&b)
		if err := b.Check(); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: Check says %v", cause, err)
		}
		cache[key] = b
		result := run([]uint32{5, 3}, []uint32{9, 67})
		if len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0], cause) || cache[key].Check() != nil {
			t.Errorf("%s: warnings %q, and then %v", cause, result.Warnings, cache[key].Check())
		}
	}
}
