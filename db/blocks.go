package db

// The store as the k-cycle method's block cache. Blocks are short and are read
// by the thousand, so they are not compressed, and the method checks each itself.

import (
	"context"
	"database/sql"
	"encoding/json"
	"maps"
	"slices"
	"sync"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/synth"
)

// blockCache serves one run, and remembers which blocks it handed out.
type blockCache struct {
	store  *Store
	mutex  sync.Mutex
	loaded map[synth.BlockKey]int64 // to the block's id
}

func newBlockCache(store *Store) *blockCache {
	return &blockCache{store: store, loaded: map[synth.BlockKey]int64{}}
}

func (b *blockCache) LoadBlocks(ctx context.Context, keys []synth.BlockKey) ([]synth.Block, error) {
	groups := map[synth.BlockKey][]string{} // by lines and metric
	for _, key := range keys {
		group := synth.BlockKey{Lines: key.Lines, Metric: key.Metric}
		groups[group] = append(groups[group], key.Cycles)
	}
	blocks := make([]synth.Block, 0, len(keys))
	for group, cycles := range groups {
		slices.Sort(cycles) // neighbours share the pages of the index
		list, err := json.Marshal(cycles)
		if err != nil {
			return nil, err
		}
		var id int64
		var position int
		var kind, effort string
		var data sql.RawBytes
		err = eachRow(ctx, b.store.sql, `SELECT b.id, wanted.key, kind, effort, data FROM json_each(?) AS wanted
			CROSS JOIN blocks AS b ON (lines, metric, cycles) = (?, ?, wanted.value)`,
			[]any{string(list), group.Lines, group.Metric}, []any{&id, &position, &kind, &effort, &data}, func() error {
				key := synth.BlockKey{Lines: group.Lines, Metric: group.Metric, Cycles: cycles[position]}
				blocks = append(blocks, synth.Block{Key: key, Kind: kind, Effort: synth.Effort(effort), Circuit: decodeBlock(data)})
				b.mutex.Lock()
				defer b.mutex.Unlock()
				b.loaded[key] = id
				return nil
			})
		if err != nil {
			return nil, b.store.explain(err)
		}
	}
	return blocks, nil
}

// SaveBlocks replaces the blocks that the method has seen and judged. One that
// another process has saved in the meantime is replaced only by a cheaper one.
func (b *blockCache) SaveBlocks(ctx context.Context, blocks []synth.Block) error {
	var judged, unseen []*blockRow
	b.mutex.Lock()
	for _, block := range blocks {
		if _, seen := b.loaded[block.Key]; seen {
			judged = append(judged, newBlockRow(block))
		} else {
			unseen = append(unseen, newBlockRow(block))
		}
	}
	b.mutex.Unlock()
	return b.store.write(ctx, func(tx *sql.Tx) error {
		if _, err := saveBlocks(ctx, tx, judged, "true"); err != nil {
			return err
		}
		_, err := saveBlocks(ctx, tx, unseen, blockIsCheaper)
		return err
	})
}

// countUses notes that the run has used the blocks that it loaded.
func (b *blockCache) countUses(ctx context.Context, tx *sql.Tx) error {
	if len(b.loaded) == 0 {
		return nil
	}
	_, err := tx.ExecContext(ctx, "UPDATE blocks SET uses = uses + 1 WHERE id IN "+idList, jsonIDs(slices.Collect(maps.Values(b.loaded))))
	return err
}

// blockRow is a row of the blocks table.
type blockRow struct {
	key               synth.BlockKey
	kind              string
	effort            synth.Effort
	gates, cost, uses int
	data              []byte
}

const blockColumns = "lines, metric, cycles, kind, effort, gates, cost, uses, data"

func (row *blockRow) fields() []any {
	return []any{&row.key.Lines, &row.key.Metric, &row.key.Cycles, &row.kind, &row.effort, &row.gates, &row.cost, &row.uses, &row.data}
}

func newBlockRow(block synth.Block) *blockRow {
	c := block.Circuit
	gates, _ := (*cascade.Cascade)(c).Packed() // a block is a Toffoli network on the lines of a table
	data := append([]byte{plainBlob}, encodeNumbered(gates, c.Lines())...)
	return &blockRow{block.Key, block.Kind, block.Effort, c.Len(), c.Cost(), 1, data}
}

// decodeBlock returns nil for data that is no circuit.
func decodeBlock(data []byte) *circuit.Circuit {
	if len(data) == 0 || data[0] != plainBlob {
		return nil
	}
	c, _ := decodeCircuit(data[1:])
	return c
}

// check simulates the block, and compares the columns with it.
func (row *blockRow) check() error {
	c := decodeBlock(row.data)
	if err := (synth.Block{Key: row.key, Kind: row.kind, Effort: row.effort, Circuit: c}).Check(); err != nil {
		return err
	}
	return checkSize(c, row.gates, row.cost)
}

// blockIsCheaper compares a new block with the stored one: by the metric, then the other measure, then the effort spent.
const blockIsCheaper = `
	(iif(metric = 'gates', excluded.gates, excluded.cost), excluded.gates + excluded.cost, -instr('fast normal high', excluded.effort)) <
	(iif(metric = 'gates', gates, cost), gates + cost, -instr('fast normal high', effort))`

// saveBlocks adds blocks, and replaces stored ones where an SQL condition holds.
func saveBlocks(ctx context.Context, tx *sql.Tx, rows []*blockRow, condition string) (saved int, err error) {
	return insertMany(ctx, tx, "INSERT INTO blocks ("+blockColumns+")", `ON CONFLICT (lines, metric, cycles) DO UPDATE
		SET (kind, effort, gates, cost, data) = (excluded.kind, excluded.effort, excluded.gates, excluded.cost, excluded.data)
		WHERE `+condition, rows, (*blockRow).fields)
}
