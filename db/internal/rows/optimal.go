package rows

import (
	"context"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/db/internal/database"
	"github.com/revdb/revdb/optdb"
)

// Optimal returns the tables of optimal circuits. They are only stored: package optdb checks whatever it is given.
func Optimal(file *database.File) optdb.Source { return optimal{file} }

type optimal struct{ *database.File }

func (f optimal) CountRows(ctx context.Context, metric circuit.Metric) (int, error) {
	return database.Value[int](f.Conn(ctx), "SELECT count(*) FROM optimal3 WHERE metric = ?", metric)
}

func (f optimal) LoadRows(ctx context.Context, metric circuit.Metric) ([]optdb.Row, error) {
	const query = "SELECT function, gates, cost, circuit FROM optimal3 WHERE metric = ?"
	fields := func(row *optdb.Row) []any { return []any{&row.Function, &row.Gates, &row.Cost, &row.Circuit} }
	return database.All(f.Conn(ctx), fields, query, metric)
}

func (f optimal) SaveRows(ctx context.Context, metric circuit.Metric, rows []optdb.Row) error {
	return f.Write(ctx, func(tx database.Conn) error {
		if err := tx.Exec("DELETE FROM optimal3 WHERE metric = ?", metric); err != nil {
			return err
		}
		return database.InsertAll(tx, "INSERT INTO optimal3 VALUES %s", rows, func(row optdb.Row) []any {
			return []any{string(metric), row.Function, row.Gates, row.Cost, row.Circuit}
		})
	})
}

func (f optimal) Levels(ctx context.Context, metric circuit.Metric) ([]optdb.Level, error) {
	const query = "SELECT size, functions, classes, chunks, bytes FROM optimal4_levels WHERE metric = ? ORDER BY size"
	fields := func(l *optdb.Level) []any { return []any{&l.Size, &l.Functions, &l.Classes, &l.Chunks, &l.Bytes} }
	return database.All(f.Conn(ctx), fields, query, metric)
}

func (f optimal) LoadChunk(ctx context.Context, metric circuit.Metric, size, index int) ([]byte, error) {
	const query = "SELECT data FROM optimal4_chunks WHERE (metric, size, position) = (?, ?, ?)"
	return database.Value[[]byte](f.Conn(ctx), query, metric, size, index)
}

func (f optimal) SaveLevel(ctx context.Context, metric circuit.Metric, level optdb.Level, chunks [][]byte) error {
	return f.Write(ctx, func(tx database.Conn) error {
		err := tx.Exec("DELETE FROM optimal4_chunks WHERE metric = ? AND size = ?", metric, level.Size)
		if err == nil {
			err = tx.Exec("INSERT OR REPLACE INTO optimal4_levels VALUES (?, ?, ?, ?, ?, ?)",
				metric, level.Size, level.Functions, level.Classes, level.Chunks, level.Bytes)
		}
		for i := 0; i < len(chunks) && err == nil; i++ {
			err = tx.Exec("INSERT INTO optimal4_chunks VALUES (?, ?, ?, ?)", metric, level.Size, i, chunks[i])
		}
		return err
	})
}

// CountLevels counts the levels of all 4-line tables.
func CountLevels(conn database.Conn) (int, error) {
	return database.Value[int](conn, "SELECT count(*) FROM optimal4_levels")
}
