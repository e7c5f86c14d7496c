package rows

import (
	"database/sql"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/db/internal/blob"
	"github.com/revdb/revdb/db/internal/database"
	"github.com/revdb/revdb/internal/profile"
)

// wideKind is the kind of a function that is known only by a circuit.
const wideKind = "circuit"

type Function struct {
	Hash, Name, kind  string
	lines, outputs    int
	parity, cycleType sql.Null[string]
	distance          sql.Null[float64]
	nop, category     sql.Null[int]
	Data              []byte
}

const functionColumns = "hash, name, kind, lines, outputs, parity, distance, nop, category, cycle_type, data"

func (row *Function) fields() []any {
	return []any{&row.Hash, &row.Name, &row.kind, &row.lines, &row.outputs,
		&row.parity, &row.distance, &row.nop, &row.category, &row.cycleType, &row.Data}
}

func known[T any](value T) sql.Null[T] { return sql.Null[T]{V: value, Valid: true} }

// FindTable returns the id of a table in the store, or 0, and the row to save unless the stored one is sound.
// What cannot be read counts as missing: writing it again does no harm.
func FindTable(conn database.Conn, name string, table *circuit.Table) (id int64, row *Function) {
	content := blob.EncodeTable(table)
	row = &Function{Hash: blob.Hash(content), Name: name}
	_ = conn.Get("SELECT id, data FROM functions WHERE hash = ?", []any{row.Hash}, &id, &row.Data)
	if _, damage := blob.Unpack(row.Data, row.Hash); damage == nil {
		return id, nil
	}
	row.kind, row.lines, row.outputs = "table", table.Inputs(), table.Outputs()
	row.Data = blob.Pack(content)
	if f, err := table.Permutation(); err == nil {
		p := profile.Of(f.Values())
		row.kind, row.parity, row.cycleType = "permutation", known(p.Parity()), known(p.Cycles.String())
		row.distance, row.nop, row.category = known(p.Distance), known(p.NoP), known(int(p.Category))
	}
	return id, row
}

// FindWide is FindTable for whatever a circuit computes that is too wide to tabulate.
func FindWide(conn database.Conn, name string, c *Circuit) (id int64, row *Function) {
	id, _ = database.Value[int64](conn, "SELECT id FROM functions WHERE hash = ?", c.Hash)
	return id, &Function{Hash: c.Hash, Name: name, kind: wideKind, lines: c.lines, outputs: c.lines}
}

// Save returns the function's id. If its table was there but dropped or damaged, it is whole again.
func (row *Function) Save(tx database.Conn) (int64, error) {
	return database.Value[int64](tx, `INSERT INTO functions (`+functionColumns+`)
		VALUES `+database.Placeholders(len(row.fields()))+`
		ON CONFLICT (hash) DO UPDATE SET data = coalesce(excluded.data, data) RETURNING id`, row.fields()...)
}

// LoadFunction returns an empty row, which counts as dropped, for an id that the store lacks.
func LoadFunction(conn database.Conn, id int64) (*Function, error) {
	row := new(Function)
	return row, conn.Get("SELECT "+functionColumns+" FROM functions WHERE id = ?", []any{id}, row.fields()...)
}

// Decode returns the function's table, or ErrDropped if it has none, or blob.ErrDamaged.
func (row *Function) Decode() (*circuit.Table, error) {
	return decode(row.Data, row.Hash, blob.DecodeTable)
}
