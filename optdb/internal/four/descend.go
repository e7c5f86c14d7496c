package four

import (
	"context"
	"math/rand/v2"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/optdb/internal/perm"
)

// descent lists the moves after which a function is smaller by their size.
type descent struct {
	from  perm.Perm
	moves []uint8
	all   bool // otherwise it has only the first
}

// Append appends an optimal circuit for f to gates, if the table has one.
func (t *Table) Append(gates []mct.Gate, f perm.Perm) (_ []mct.Gate, ok bool) {
	return t.AppendAny(gates, f, nil)
}

// AppendAny is Append with a random choice among the optimal circuits, unless random is nil.
func (t *Table) AppendAny(gates []mct.Gate, f perm.Perm, random *rand.Rand) (_ []mct.Gate, ok bool) {
	size, ok := t.RecentSize(f)
	if !ok {
		return gates, false
	}
	// The moves that take f's inverse to the identity spell f.
	for rest := f.Inverse(); rest != perm.Identity; {
		choices := t.descend(rest, size, random != nil)
		if len(choices) == 0 {
			return gates, false
		}
		m := &t.moves[choices[0]]
		if random != nil {
			m = &t.moves[choices[random.IntN(len(choices))]]
		}
		gates = append(gates, m.Gates...)
		rest, size = m.After(rest), size-m.Size()
	}
	return gates, true
}

// descend lists the moves that lead down from f, which has that size: all of them, or at least the first.
func (t *Table) descend(f perm.Perm, size int, all bool) []uint8 {
	slot := &t.descents[f.Hash(len(t.descents))]
	if d := slot.Load(); d != nil && d.from == f && (d.all || !all) {
		return d.moves
	}
	d := &descent{from: f, all: all}
	for i := 0; i < len(t.moves) && (all || len(d.moves) == 0); i++ {
		if t.leadsDown(&t.moves[i], f, size) {
			d.moves = append(d.moves, uint8(i))
		}
	}
	slot.Store(d)
	return d.moves
}

func (t *Table) leadsDown(m *perm.Move, f perm.Perm, size int) bool {
	want := size - m.Size()
	if want <= 0 {
		return want == 0 && m.After(f) == perm.Identity
	}
	got, ok := t.Size(m.After(f))
	return ok && got == want
}

// Confirms reports whether f is a canonical function that has a circuit of
// that size and no smaller, given a table that is right below that size.
func (t *Table) Confirms(f perm.Perm, size int) bool {
	if !f.Valid() || f != f.Canonical() {
		return false
	}
	if known, ok := t.sizes.Get(f); ok && known < size {
		return false
	}
	for i := range t.moves {
		if t.leadsDown(&t.moves[i], f, size) {
			return true
		}
	}
	return size == 0 && f == perm.Identity
}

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
