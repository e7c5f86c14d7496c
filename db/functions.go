package db

// The functions table. A table's content is its layout, inputs and outputs, and
// then its values one byte plane at a time, the lowest first; a partial table
// has the planes of its don't-care masks after those.

import (
	"context"
	"database/sql"
	"errors"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/profile"
)

const (
	completeLayout = 3
	partialLayout  = 4

	// maxTabulatedLines is the widest circuit whose function is filed as a permutation.
	maxTabulatedLines = 18
	// wideKind is the kind of function that a wider one has.
	wideKind = "circuit"
)

// functionRow is a row of the functions table.
type functionRow struct {
	hash, name, kind  string
	lines, outputs    int
	parity, cycleType sql.Null[string]
	distance          sql.Null[float64]
	nop, category     sql.Null[int]
	data              []byte
}

const functionColumns = "hash, name, kind, lines, outputs, parity, distance, nop, category, cycle_type, data"

func (row *functionRow) fields() []any {
	return []any{&row.hash, &row.name, &row.kind, &row.lines, &row.outputs,
		&row.parity, &row.distance, &row.nop, &row.category, &row.cycleType, &row.data}
}

func known[T any](value T) sql.Null[T] { return sql.Null[T]{V: value, Valid: true} }

// tableRow describes a table. content is what encodeTable made of it.
func tableRow(name string, table *circuit.Table, content []byte) *functionRow {
	row := &functionRow{hash: hashOf(content), name: name, kind: "table", lines: table.Inputs(), outputs: table.Outputs(), data: pack(content)}
	if f, err := table.Permutation(); err == nil {
		p := profile.Of(f.Values())
		row.kind, row.parity, row.cycleType = "permutation", known(p.Parity()), known(p.Cycles.String())
		row.distance, row.nop, row.category = known(p.Distance), known(p.NoP), known(int(p.Category))
	}
	return row
}

// wideRow stands for whatever a circuit computes that is too wide to tabulate.
func wideRow(name string, c *circuitRow) *functionRow {
	return &functionRow{hash: c.hash, name: name, kind: wideKind, lines: c.lines, outputs: c.lines}
}

// save returns the function's id. If its table was there but dropped or damaged, it is whole again.
func (row *functionRow) save(ctx context.Context, q querier) (id int64, err error) {
	err = q.QueryRowContext(ctx, `INSERT INTO functions (`+functionColumns+`) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
		ON CONFLICT (hash) DO UPDATE SET data = coalesce(excluded.data, data) RETURNING id`, row.fields()...).Scan(&id)
	return id, err
}

func loadFunctionRow(ctx context.Context, q querier, id int64) (*functionRow, error) {
	row := new(functionRow)
	err := q.QueryRowContext(ctx, "SELECT "+functionColumns+" FROM functions WHERE id = ?", id).Scan(row.fields()...)
	if errors.Is(err, sql.ErrNoRows) {
		err = errDropped
	}
	return row, err
}

// findFunction returns the id of the function with that hash, or 0, and whether its table is sound.
func findFunction(ctx context.Context, q querier, hash string) (id int64, sound bool) {
	var data []byte
	if q.QueryRowContext(ctx, "SELECT id, data FROM functions WHERE hash = ?", hash).Scan(&id, &data) != nil {
		return 0, false
	}
	_, damage := unpack(data, hash)
	return id, damage == nil
}

// table returns the function's table, or errDropped if it has none, or errDamaged.
func (row *functionRow) table() (*circuit.Table, error) {
	if row.data == nil {
		return nil, errDropped
	}
	content, err := unpack(row.data, row.hash)
	if err != nil {
		return nil, err
	}
	return decodeTable(content)
}

func encodeTable(table *circuit.Table) []byte {
	layout, parts := completeLayout, [][]uint32{table.Values()}
	if !table.Complete() {
		open := make([]uint32, len(table.Values()))
		for x := range open {
			open[x] = table.Open(uint32(x))
		}
		layout, parts = partialLayout, append(parts, open)
	}
	content := make([]byte, 0, 3+len(parts)*len(table.Values())*planes(table.Outputs()))
	content = appendNumbers(content, layout, table.Inputs(), table.Outputs())
	for _, part := range parts {
		for plane := range planes(table.Outputs()) {
			for _, value := range part {
				content = append(content, byte(value>>(8*plane)))
			}
		}
	}
	return content
}

func planes(outputs int) int { return (outputs + 7) / 8 }

func decodeTable(content []byte) (*circuit.Table, error) {
	r := &numbers{rest: content}
	layout := int(r.below(partialLayout + 1))
	rows, outputs := 1<<r.below(circuit.MaxTableLines+1), int(r.below(circuit.MaxTableLines+1))
	count := 1 + layout - completeLayout
	if r.bad || count < 1 || len(r.rest) != count*rows*planes(outputs) {
		return nil, errDamaged
	}
	var parts [2][]uint32
	for i := range count {
		parts[i] = make([]uint32, rows)
		for plane := range planes(outputs) {
			for x, b := range r.rest[:rows] {
				parts[i][x] |= uint32(b) << (8 * plane)
			}
			r.rest = r.rest[rows:]
		}
	}
	table, err := circuit.NewTable(outputs, parts[0], parts[1])
	if err != nil {
		return nil, errDamaged
	}
	return table, nil
}
