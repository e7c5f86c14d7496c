package kcycle

// A block's circuit is checked exactly, yet without running it on every row.
// Gates that mirror each other at the two ends are a conjugation, which only
// renames the rows that the middle moves. The middle is a kernel, and there are
// few of those up to relabelling, so each is simulated in full just once.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// maxBlockGates is far above any real block, and bounds the work on a damaged one.
const maxBlockGates = 4096

var errWrongBlock = errors.New("the circuit does not compute the key's cycles")

// Check returns an error unless cycles is a canonical form of that kind, and
// the gates compute it on every row.
func Check(lines int, cycles, kind string, gates []mct.Gate) error {
	b, err := parseBlock(cycles, lines)
	if err != nil {
		return err
	}
	if canonicalForm(b, lines).block.String() != cycles {
		return errors.New("the key is not in canonical form")
	}
	return b.checkEntry(kind, gates, lines)
}

func (b block) checkEntry(kind string, gates []mct.Gate, lines int) error {
	if b.kind() != kind {
		return fmt.Errorf("the kind is %s, not %q", b.kind(), kind)
	}
	return b.check(gates, lines)
}

// check returns an error unless the gates compute the block.
func (b block) check(gates []mct.Gate, lines int) error {
	if len(gates) > maxBlockGates {
		return fmt.Errorf("%d gates are too many for a block", len(gates))
	}
	for _, g := range gates {
		if g.Negative() != 0 || g.Support()>>lines != 0 {
			return fmt.Errorf("%v is no gate with positive controls on %d lines", g, lines)
		}
	}
	for _, cycle := range b {
		for i, row := range cycle {
			if mct.Apply(gates, row) != cycle[(i+1)%len(cycle)] {
				return errWrongBlock
			}
		}
	}
	for len(gates) > 1 && gates[0] == gates[len(gates)-1] {
		gates = gates[1 : len(gates)-1]
	}
	if !movesExactly(gates, lines, b.size()) {
		return errWrongBlock
	}
	return nil
}

// movedRows maps a kernel's shape to a func() int that counts its moved rows, once.
var movedRows sync.Map

func movesExactly(gates []mct.Gate, lines, rows int) bool {
	key := shape(gates, lines)
	count, ok := movedRows.Load(key)
	if !ok {
		count, _ = movedRows.LoadOrStore(key, sync.OnceValue(func() int { return countMoved(gates, lines) }))
	}
	if count.(func() int)() != rows {
		movedRows.Delete(key) // damage comes in too many shapes to keep
		return false
	}
	return true
}

// shape is equal for two lists of gates exactly if they differ by a relabelling.
// It gives each line's part in each gate, with the lines sorted.
func shape(gates []mct.Gate, lines int) string {
	const control, target = 1, 2
	parts := make([][]byte, lines)
	for line := range parts {
		parts[line] = make([]byte, len(gates)/4+1)
	}
	for i, g := range gates {
		parts[g.Target()][i/4] |= target << (i % 4 * 2)
		for line := range mct.Lines(g.Controls()) {
			parts[line][i/4] |= control << (i % 4 * 2)
		}
	}
	slices.SortFunc(parts, slices.Compare)
	return string(append(slices.Concat(parts...), byte(lines)))
}

// countMoved counts the rows that the gates move, or returns -1 if they cannot be simulated.
// That takes the whole table, but only once for each kernel.
func countMoved(gates []mct.Gate, lines int) (moved int) {
	f, err := job.Circuit(lines, gates).Permutation(context.Background()) // its result is shared between runs
	if err != nil {
		return -1
	}
	return mct.Moved(f.Values())
}
