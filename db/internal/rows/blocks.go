package rows

import (
	"encoding/json"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/db/internal/blob"
	"github.com/revdb/revdb/db/internal/database"
	"github.com/revdb/revdb/synth"
)

type Block struct {
	ID     int64
	Key    synth.BlockKey
	kind   string
	effort synth.Effort
	Size
	uses int
	data []byte
}

const blockColumns = "id, lines, metric, cycles, kind, effort, gates, cost, uses, data"

func (row *Block) fields() []any {
	return []any{&row.ID, &row.Key.Lines, &row.Key.Metric, &row.Key.Cycles, &row.kind, &row.effort,
		&row.Gates, &row.Cost, &row.uses, &row.data}
}

// NewBlock makes a block ready for storing, as used once.
func NewBlock(b synth.Block) Block {
	return Block{0, b.Key, b.Kind, b.Effort, SizeOf(b.Circuit), 1, blob.PackBlock(b.Circuit)}
}

func (row Block) circuit() (*circuit.Circuit, error) { return blob.UnpackBlock(row.data) }

// Decode returns the block, with a nil circuit for data that is none.
func (row Block) Decode() synth.Block {
	c, _ := row.circuit()
	return synth.Block{Key: row.Key, Kind: row.kind, Effort: row.effort, Circuit: c}
}

// Check simulates the block, and compares the columns with it.
func (row Block) Check() error {
	block := row.Decode()
	if err := block.Check(); err != nil {
		return err
	}
	return row.Size.check(block.Circuit)
}

// BlocksAfter returns at most limit blocks, from the next id on.
func BlocksAfter(conn database.Conn, id int64, limit int) ([]Block, error) {
	const query = "SELECT " + blockColumns + " FROM blocks WHERE id > ? ORDER BY id LIMIT ?"
	return database.All(conn, (*Block).fields, query, id, limit)
}

// FindBlocks returns the blocks that the store has for the keys.
func FindBlocks(conn database.Conn, keys []synth.BlockKey) (found []Block, err error) {
	const query = "SELECT " + blockColumns + ` FROM (SELECT value FROM json_each(?)) AS wanted
		CROSS JOIN blocks ON (lines, metric, cycles) = (?, ?, wanted.value)`
	groups := map[synth.BlockKey][]string{} // by lines and metric
	for _, key := range keys {
		group := synth.BlockKey{Lines: key.Lines, Metric: key.Metric}
		groups[group] = append(groups[group], key.Cycles)
	}
	for group, cycles := range groups {
		slices.Sort(cycles)             // neighbours share the pages of the index
		list, _ := json.Marshal(cycles) // strings cannot fail
		blocks, err := database.All(conn, (*Block).fields, query, string(list), group.Lines, group.Metric)
		if err != nil {
			return nil, err
		}
		found = append(found, blocks...)
	}
	return found, nil
}

// SaveBlocks adds blocks, in place of any with the same keys.
func SaveBlocks(tx database.Conn, blocks []Block) error {
	insert := "INSERT INTO blocks (" + blockColumns + ") VALUES %s " +
		"ON CONFLICT (lines, metric, cycles) DO UPDATE SET " + database.Overwrite("kind, effort, gates, cost, data")
	return database.InsertAll(tx, insert, blocks, func(row Block) []any {
		return append([]any{nil}, row.fields()[1:]...) // SQLite chooses the id
	})
}

// SaveBetterBlocks is SaveBlocks for those that are new or beat the stored ones, and counts them.
func SaveBetterBlocks(tx database.Conn, blocks []Block) (int, error) {
	keys := make([]synth.BlockKey, len(blocks))
	for i, row := range blocks {
		keys[i] = row.Key
	}
	found, err := FindBlocks(tx, keys)
	if err != nil {
		return 0, err
	}
	stored := map[synth.BlockKey]*Block{}
	for _, row := range found {
		stored[row.Key] = &row
	}
	blocks = slices.DeleteFunc(blocks, func(row Block) bool { return !row.beats(stored[row.Key]) })
	return len(blocks), SaveBlocks(tx, blocks)
}

// beats compares a sound block with a stored one, if any: by the metric and its ties, then by the effort spent.
func (row Block) beats(stored *Block) bool {
	if stored == nil {
		return true
	}
	ours, _ := row.measures(row.Key.Metric, row.circuit)
	theirs, damage := stored.measures(row.Key.Metric, stored.circuit)
	order := slices.Compare(ours, theirs)
	return damage != nil || order < 0 || order == 0 && !stored.effort.AtLeast(row.effort)
}
