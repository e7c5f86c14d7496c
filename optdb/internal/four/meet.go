package four

import (
	"context"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// A round of Meet is a fixed sample of a level, so where it stops does not depend on the cores.
const roundPieces, pieceClasses = 64, 64

// Rounds is the number of rounds in which Meet tries every function of a size.
func (t *Table) Rounds(size int) int { return (len(t.levels[size])-1)/(roundPieces*pieceClasses) + 1 }

// Meet is one round of Golubitsky and Maslov's meeting in the middle. It tries
// functions of that size as the start of a circuit for f, and looks up the rest.
// It returns the lightest circuit that it finds, or nil. If no round finds one,
// f has no optimal circuit with size to size+Depth gates.
func (t *Table) Meet(ctx context.Context, f perm.Perm, size, round int) ([]mct.Gate, error) {
	level, stride := t.levels[size], t.Rounds(size)*roundPieces
	var found [roundPieces][]mct.Gate
	err := parallel.For(ctx, roundPieces, func(_, piece int) error {
		var rests [perm.ClassLimit]perm.Perm
		for i := round*roundPieces + piece; i < len(level); i += stride {
			undoings := level[i].Class()
			for j, undo := range undoings {
				rests[j] = undo.Then(f).Canonical()
			}
			t.sizes.Prefetch(rests[:])
			for j, rest := range rests {
				if _, ok := t.sizes.Get(rest); !ok {
					continue
				}
				head, headOK := t.Append(nil, undoings[j].Inverse())
				if gates, ok := t.Append(head, undoings[j].Then(f)); ok && headOK {
					found[piece] = t.lighter(found[piece], gates)
				}
			}
		}
		return nil
	})
	var best []mct.Gate
	for _, gates := range found {
		best = t.lighter(best, gates)
	}
	return best, err
}

// lighter returns the better of two circuits, of which nil is the worst.
func (t *Table) lighter(a, b []mct.Gate) []mct.Gate {
	if a == nil || b != nil && t.model.Better(b, a) {
		return b
	}
	return a
}
