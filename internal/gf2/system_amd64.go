//go:build !purego

package gf2

import "golang.org/x/sys/cpu"

// addSelected adds to each row the entries of the tables that the bytes of its selector name.
func addSelected(rows []tile, selectors []uint64, t *tables) {
	if !cpu.X86.HasAVX2 {
		addSelectedPortable(rows, selectors, t)
	} else if len(rows) > 0 {
		addSelectedAVX2(&rows[0], &selectors[:len(rows)][0], len(rows), t)
	}
}

//go:noescape
func addSelectedAVX2(rows *tile, selectors *uint64, count int, t *tables)
