package peephole

import (
	"math/bits"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/optdb/internal/perm"
	"github.com/revdb/revdb/optdb/internal/three"
)

// A window is gathered from the top of the stack downwards. A unit that fits
// the window's lines joins it. One that does not will move up past the window
// if it commutes with it, and is otherwise stuck below it; whatever joins later
// must commute with all that is stuck.

// maxMembers bounds the units in a window. No optimal circuit in a table has as many.
const maxMembers = 12

// window is what has been gathered.
type window struct {
	// shared are the controls that stand together as line three.Marker, and
	// negative those of them that fire on 0.
	shared, negative uint32

	line  [4]uint8  // the circuit's line for each of the window's
	local [32]uint8 // the reverse
	// tails[i] describes the first i+1 members to join: each is a window too.
	tails [maxMembers]tail
}

// tail is a run of units that can be made to stand together.
type tail struct {
	inverse perm.Perm // their function, inverted
	weight  perm.Weight
	members depths
	lines   int
}

// frontier is the state of a gathering.
type frontier struct {
	depth   int    // of the next unit to look at
	members int    // how many have joined
	lines   uint32 // of the members, without the shared controls
	barred  uint32 // lines that the window is not to take
	stuck   depths
	// The lines that members and stuck units use, and that stuck units alone do.
	reads, writes, stuckReads, stuckWrites uint32
}

// open starts a window with the top unit, and perhaps further lines.
func (s *sweep) open(shared, lines uint32) frontier {
	top := s.stack[len(s.stack)-1]
	s.window.shared, s.window.negative = shared, top.negative()&shared
	f := frontier{depth: 1, reads: top.reads(), writes: top.writes()}
	s.join(&f, top, 0, (lines|f.reads|f.writes)&^shared)
	return f
}

// gather goes on from f until nothing more can join. Where a unit takes a new
// line, a window without it might do better: the first few such are left in s.forks.
func (s *sweep) gather(f *frontier, maxLines int) {
	units, w := s.reachable(), &s.window
	for depth := f.depth; depth < len(units); depth++ {
		u := units[len(units)-1-depth]
		reads, writes := u.reads(), u.writes()
		own := (reads | writes) &^ w.shared
		if bits.OnesCount32(own|f.lines) <= maxLines && own&f.lines != 0 &&
			reads&f.stuckWrites|writes&f.stuckReads|own&f.barred == 0 && w.admits(u) {
			if fresh := own &^ f.lines; fresh != 0 && len(s.forks) < cap(s.forks) && w.shared == 0 {
				fork := *f
				fork.depth, fork.barred = depth, f.barred|fresh&-fresh
				s.forks = append(s.forks, fork)
			}
			f.reads, f.writes = f.reads|reads, f.writes|writes
			s.join(f, u, depth, own)
			if f.members == maxMembers {
				return
			}
		} else if reads&f.writes|writes&f.reads != 0 {
			f.reads, f.writes = f.reads|reads, f.writes|writes
			f.stuckReads, f.stuckWrites = f.stuckReads|reads, f.stuckWrites|writes
			f.stuck |= 1 << depth
			// Once stuck units touch every line of the window, next to nothing can join.
			if f.lines&^(f.stuckReads|f.stuckWrites) == 0 {
				return
			}
		}
	}
}

// admits reports whether u has all the shared controls or does not touch them.
func (w *window) admits(u unit) bool {
	has := u.reads() & w.shared
	return u.writes()&w.shared == 0 && (has == 0 || has == w.shared && u.negative()&w.shared == w.negative)
}

// join adds the unit at that depth, and its own lines, to the window.
func (s *sweep) join(f *frontier, u unit, depth int, own uint32) {
	w := &s.window
	t := tail{inverse: perm.Identity}
	if f.members > 0 {
		t = w.tails[f.members-1]
	}
	for fresh := own &^ f.lines; fresh != 0; fresh &= fresh - 1 {
		line := bits.TrailingZeros32(fresh)
		w.line[t.lines&3], w.local[line&31] = uint8(line), uint8(t.lines)
		t.lines++
	}
	if u.isPair() {
		first, second := u.split()
		t.inverse = w.after(w.after(t.inverse, second), first)
	} else {
		t.inverse = w.after(t.inverse, mct.Gate(u))
	}
	t.weight += s.weight(u)
	t.members |= 1 << depth
	w.tails[f.members] = t
	f.members++
	f.lines |= own
}

// after returns the function that does p and then g, on the window's lines.
func (w *window) after(p perm.Perm, g mct.Gate) perm.Perm {
	fires := perm.Ones
	if g.Controls()&w.shared != 0 {
		fires &= p >> three.Marker
	}
	for controls := g.Controls() &^ w.shared; controls != 0; controls &= controls - 1 {
		line := bits.TrailingZeros32(controls) & 31
		fires &= p>>(w.local[line]&3) ^ -perm.Perm(g.Negative()>>line&1)
	}
	return p ^ fires<<(w.local[g.Target()]&3)
}

// place moves gates from the first lines of the window to the circuit's, or
// reports false if one of them needs a further line.
func (w *window) place(gates []mct.Gate, lines int) bool {
	for i, g := range gates {
		var controls, negative uint32
		if w.shared != 0 && g.Controls()>>three.Marker == 1 {
			g, controls, negative = g&^(1<<three.Marker), w.shared, w.negative
		}
		if g.Support()>>lines != 0 {
			return false
		}
		for line := range mct.Lines(g.Controls()) {
			controls |= 1 << w.line[line]
		}
		gates[i] = mct.Mixed(controls, negative, int(w.line[g.Target()]))
	}
	return true
}
