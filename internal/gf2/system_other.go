//go:build !amd64 || purego

package gf2

// addSelected adds to each row the entries of the tables that the bytes of its selector name.
func addSelected(rows []tile, selectors []uint64, t *tables) { addSelectedPortable(rows, selectors, t) }
