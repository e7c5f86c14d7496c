package young

import (
	"math/bits"

	"github.com/revdb/revdb/internal/fullwidth"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/part/single"
)

// draft is one way to take some more lines off a remainder.
type draft struct {
	remainder remainder
	free      uint32 // the lines that the remainder may still change
	pieces    [2][]*single.Piece
	price     int // estimated until the pieces are emitted
}

func (d *decomposer) addGates(t *draft, s side, gates ...mct.Gate) {
	t.pieces[s] = append(t.pieces[s], &single.Piece{Gates: gates})
	t.price += d.params.Measure(gates)
}

// takeGates adds gates to a side and takes them out of the remainder.
func (d *decomposer) takeGates(t *draft, s side, gates ...mct.Gate) {
	d.addGates(t, s, gates...)
	t.remainder = t.remainder.after(s, gates...)
}

// builder adds a single-target gate to a side of a draft, or reports that it will not.
type builder func(s side, f gf2.Vector, l *layout) bool

// take moves the two gates of a split into the draft.
//
// A gate of odd weight would need the full-width gate, so its top term is left
// out. That is a transposition too many, and a 3-cycle turns it into one on a
// line that is still free, which becomes part of the remainder. Only the last
// gate has no such line, and it is odd only if the whole permutation is.
func (d *decomposer) take(t *draft, s *split, layouts [2]*layout, build builder) bool {
	t.free &^= 1 << s.target
	t.remainder = s.inner()
	for _, side := range sides {
		f := s.function(side, layouts[side])
		odd := f.Weight()%2 == 1 && t.free != 0 && d.avoidsFullWidth()
		if odd {
			f.Flip(len(s.zeros) - 1)
		}
		if !build(side, f, layouts[side]) {
			return false
		}
		if odd {
			other := bits.TrailingZeros32(t.free)
			d.addGates(t, side, threeCycle(d.lines, s.target, other)...)
			t.remainder = t.remainder.after(side, mct.New(1<<d.lines-1-1<<other, other))
		}
	}
	return true
}

// avoidsFullWidth reports whether gates on all of the function's lines are worth avoiding.
func (d *decomposer) avoidsFullWidth() bool { return fullwidth.Is(d.lines-1, d.params.Lines) }

// threeCycle is a full-width gate on first, then one on second, built as the
// commutator of two gates that each have half of the other lines as controls.
func threeCycle(lines, first, second int) []mct.Gate {
	others := mct.List(mct.Range(0, lines) &^ (1<<first | 1<<second))
	onFirst := mct.New(mct.Mask(others[:len(others)/2])|1<<second, first)
	onSecond := mct.New(mct.Mask(others[len(others)/2:])|1<<first, second)
	return []mct.Gate{onSecond, onFirst, onSecond, onFirst}
}

// fixedLines lists the lines that the remainder leaves alone.
func (d *decomposer) fixedLines(t *draft) []int { return mct.List(mct.Range(0, d.lines) &^ t.free) }
