package four

import (
	"math/rand/v2"

	"github.com/revdb/revdb/internal/mct"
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
