package db

// The store as the k-cycle method's block cache. The method checks each block itself.

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/revdb/revdb/db/internal/database"
	"github.com/revdb/revdb/db/internal/rows"
	"github.com/revdb/revdb/synth"
)

// blockCache serves one run, and remembers which blocks it handed out.
type blockCache struct {
	file   *database.File
	mutex  sync.Mutex
	loaded map[synth.BlockKey]int64 // to the block's id
}

func newBlockCache(s *Store) *blockCache {
	return &blockCache{file: s.file, loaded: map[synth.BlockKey]int64{}}
}

func (b *blockCache) LoadBlocks(ctx context.Context, keys []synth.BlockKey) ([]synth.Block, error) {
	found, err := rows.FindBlocks(b.file.Conn(ctx), keys)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	blocks := make([]synth.Block, len(found))
	for i, row := range found {
		blocks[i] = row.Decode()
		b.loaded[row.Key] = row.ID
	}
	return blocks, err
}

// SaveBlocks replaces the blocks that the method has seen and judged. One that
// another process has saved in the meantime is replaced only by a cheaper one.
func (b *blockCache) SaveBlocks(ctx context.Context, blocks []synth.Block) error {
	var judged, unseen []rows.Block
	b.mutex.Lock()
	for _, block := range blocks {
		if _, seen := b.loaded[block.Key]; seen {
			judged = append(judged, rows.NewBlock(block))
		} else {
			unseen = append(unseen, rows.NewBlock(block))
		}
	}
	b.mutex.Unlock()
	return b.file.Write(ctx, func(tx database.Conn) error {
		if err := rows.SaveBlocks(tx, judged); err != nil {
			return err
		}
		_, err := rows.SaveBetterBlocks(tx, unseen)
		return err
	})
}

// countUses notes that the run has used the blocks that it loaded.
func (b *blockCache) countUses(tx database.Conn) error {
	if len(b.loaded) == 0 {
		return nil
	}
	return tx.Exec("UPDATE blocks SET uses = uses + 1 WHERE id " + database.In(slices.Collect(maps.Values(b.loaded))))
}
