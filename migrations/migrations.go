// Package migrations holds the SQL that takes a store from one format to the
// next. A released file is never edited: a change is a new file, numbered
// after the last, and the same change to schema.sql.
package migrations

import "embed"

//go:embed *.sql
var files embed.FS

// Scripts returns the SQL of each migration. Script i turns format i into
// format i+1; an empty database has format 0.
func Scripts() (scripts []string) {
	entries, _ := files.ReadDir(".") // the files are part of the program, so reading cannot fail
	for _, entry := range entries {
		script, _ := files.ReadFile(entry.Name())
		scripts = append(scripts, string(script))
	}
	return scripts
}
