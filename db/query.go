package db

import (
	"context"

	"github.com/revdb/revdb/db/internal/database"
)

// ErrBadQuery means that the SQL given to Query is wrong, or does more than read.
var ErrBadQuery = database.ErrBadQuery

// RowWriter takes the result of a query as it is produced.
type RowWriter interface {
	// Header is called once, before any row.
	Header(columns []string) error
	// Row gets nil, int64, float64, string and []byte values. The slice is reused.
	Row(values []any) error
}

// Query runs one statement that only reads, and streams its result to w. It
// cannot change or create any file. The args are as in database/sql, named ones
// included. The end of ctx stops even a query that yields no rows.
func (s *Store) Query(ctx context.Context, w RowWriter, query string, args ...any) error {
	return s.file.Query(ctx, w, query, args)
}

// Schema writes one row for each table and view: its name, type and columns, and the
// commented SQL that made it. If name is not empty, only that one is written.
func (s *Store) Schema(ctx context.Context, w RowWriter, name string) error {
	return s.Query(ctx, w, `SELECT name, type,
			(SELECT group_concat(name, ', ') FROM pragma_table_info(object.name)) AS columns, sql
		FROM sqlite_schema AS object WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' AND ?1 IN ('', name)
		ORDER BY type, rowid`, name)
}
