package gateset

import (
	"slices"

	"github.com/revdb/revdb/internal/cascade"
)

// layout says where the values are. A value is named by the line that it starts on.
type layout struct {
	place, holder []uint16 // the line of each value, and the value on each line
}

func ownLayout(lines int) *layout {
	at := &layout{}
	for line := range uint16(lines) {
		at.place, at.holder = append(at.place, line), append(at.holder, line)
	}
	return at
}

// exchange notes that a line and the one above have traded values.
func (at *layout) exchange(line int) {
	a, b := at.holder[line], at.holder[line+1]
	at.holder[line], at.holder[line+1], at.place[a], at.place[b] = b, a, uint16(line+1), uint16(line)
}

// placed is g on the lines where its values are, with its controls in room.
func (at *layout) placed(g gate, room *[]literal) gate {
	*room = (*room)[:0]
	for _, x := range g.Controls {
		*room = append(*room, cascade.Holding(int(at.place[x.Line()]), !x.Negative()))
	}
	slices.Sort(*room)
	g.Target, g.Controls = int(at.place[g.Target]), *room
	return g
}

// gaps is the number of other values among those of g, and low the lowest of their lines.
func (at *layout) gaps(g gate) (gaps, low int) {
	least, most := at.place[g.Target], at.place[g.Target]
	for _, x := range g.Controls {
		least, most = min(least, at.place[x.Line()]), max(most, at.place[x.Line()])
	}
	return int(most-least) - len(g.Controls), int(least)
}

func abs(x int) int { return max(x, -x) }

// targetInMiddle reports whether the target of a Toffoli gate lies between its controls.
func (at *layout) targetInMiddle(g gate) bool {
	target := at.place[g.Target]
	return (at.place[g.Controls[0].Line()] < target) != (at.place[g.Controls[1].Line()] < target)
}

// step is what the router moves as one: a gate, or a Peres pair that must stay one.
type step struct {
	gate, partner int // the Toffoli gate and the CNOT of a pair; else the same gate twice
	// waits has bit 32-d set if the step does not commute with the one d before it.
	waits uint32
}

func (s step) isPair() bool { return s.gate != s.partner }

// routingSteps cuts a list into steps.
func (v *converter) routingSteps(gates *list) (steps []step) {
	for i, pair := range v.steps(gates) {
		switch {
		case !pair:
			steps = append(steps, step{gate: i, partner: i})
		case v.Set == NCV: // where a pair saves nothing
			steps = append(steps, step{gate: i, partner: i}, step{gate: i + 1, partner: i + 1})
		case len(gates.at(i).Controls) == 2:
			steps = append(steps, step{gate: i, partner: i + 1})
		default:
			steps = append(steps, step{gate: i + 1, partner: i})
		}
	}
	readers, writers := make([]recent, v.lines), make([]recent, v.lines)
	for n, s := range steps {
		members := [...]gate{gates.at(s.gate), gates.at(s.partner)}
		for _, g := range members {
			steps[n].waits |= readers[g.Target].seenFrom(n)
			for _, x := range g.Controls {
				steps[n].waits |= writers[x.Line()].seenFrom(n)
			}
		}
		for _, g := range members {
			writers[g.Target].add(n)
			for _, x := range g.Controls {
				readers[x.Line()].add(n)
			}
		}
	}
	return steps
}

// recent is a set of the last 32 steps before some step, as in step.waits.
type recent struct {
	before int
	steps  uint32
}

func (r recent) seenFrom(n int) uint32 { return r.steps >> (n - r.before) }

func (r *recent) add(n int) { *r = recent{n + 1, r.seenFrom(n+1) | 1<<31} }
