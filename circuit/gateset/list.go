package gateset

// The passes look ahead and behind at will, so they work on lists, which unlike
// a cascade.Cascade give any gate of any width without decoding it.

import (
	"iter"
	"slices"

	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/cost"
)

// Short names for what every pass handles.
type (
	gate    = cascade.Gate
	literal = cascade.Literal
)

func on(line int) literal { return cascade.On(line) }

func flip(target int, controls ...literal) gate { return cascade.Flip(target, controls...) }

// turn is the gate that adds that many half turns to the target where the controls hold.
func turn(halfTurns, target int, controls ...literal) gate {
	return gate{Kind: kindOf(halfTurns), Target: target, Controls: controls}
}

// halfTurns counts a gate's action in V gates, of which two make a NOT and four nothing.
func halfTurns(kind cascade.Kind) int {
	return [...]int{cascade.V: 1, cascade.X: 2, cascade.VDagger: 3}[kind]
}

// kindOf is the gate that makes that many half turns, which is no multiple of 4.
func kindOf(halfTurns int) cascade.Kind {
	return [...]cascade.Kind{1: cascade.V, 2: cascade.X, 3: cascade.VDagger}[halfTurns&3]
}

// list is a sequence of gates.
type list struct {
	entries  []entry
	literals []literal

	measures   cost.Score  // see converter.measure
	measuredBy *cost.Model // nil while they are unknown
}

type entry struct {
	first, count uint32 // the gate's stretch of literals
	target       uint16
	kind         cascade.Kind
	removed      bool // from a builder
}

func listOf(c *cascade.Cascade) *list {
	gates := &list{entries: make([]entry, 0, c.Len())}
	for _, g := range c.Gates() {
		gates.add(g)
	}
	return gates
}

func (l *list) len() int { return len(l.entries) }

func (l *list) at(i int) gate {
	e := l.entries[i]
	return gate{Kind: e.kind, Target: int(e.target), Controls: slices.Clip(l.literals[e.first:][:e.count])}
}

func (l *list) add(g gate) {
	first := len(l.literals)
	l.literals = append(l.literals, g.Controls...)
	if len(g.Controls) > 1 {
		slices.Sort(l.literals[first:])
	}
	l.entries = append(l.entries, entry{uint32(first), uint32(len(g.Controls)), uint16(g.Target), g.Kind, false})
	l.measuredBy = nil
}

// extend adds the gates of each part in turn.
func (l *list) extend(parts ...*list) *list {
	for _, part := range parts {
		for i := range part.entries {
			l.add(part.at(i))
		}
	}
	return l
}

func listWith(gates ...gate) *list {
	l := &list{}
	for _, g := range gates {
		l.add(g)
	}
	return l
}

// inverse returns the list that undoes l.
func (l *list) inverse() *list {
	inverse := &list{entries: slices.Clone(l.entries), literals: slices.Clip(l.literals)}
	slices.Reverse(inverse.entries)
	for i := range inverse.entries {
		inverse.entries[i].kind = inverse.at(i).Inverse().Kind
	}
	return inverse
}

func (l *list) any(holds func(gate) bool) bool {
	for i := range l.entries {
		if holds(l.at(i)) {
			return true
		}
	}
	return false
}

func (l *list) cascade(lines int) *cascade.Cascade {
	c := cascade.New(lines)
	for i := range l.entries {
		c.Append(l.at(i))
	}
	return c
}

// steps walks through a list until the conversion is aborted. It yields the
// index of each gate, but a Peres pair is one step, marked by true.
func (v *converter) steps(gates *list) iter.Seq2[int, bool] {
	return func(yield func(int, bool) bool) {
		for i := 0; i < gates.len() && v.ctx.Err() == nil; i++ {
			pair := i+1 < gates.len() && cascade.IsPeres(gates.at(i), gates.at(i+1))
			if !yield(i, pair) {
				return
			}
			if pair {
				i++
			}
		}
	}
}

// each yields every gate of a list until the conversion is aborted.
func (v *converter) each(gates *list) iter.Seq2[int, gate] {
	return func(yield func(int, gate) bool) {
		for i := 0; i < gates.len() && v.ctx.Err() == nil && yield(i, gates.at(i)); i++ {
		}
	}
}
