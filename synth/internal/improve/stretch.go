package improve

import (
	"slices"

	"github.com/revdb/revdb/internal/mct"
)

// Stretch is a subcircuit. The circuit's gates from one place up to another do
// the same as the stretch's gates followed by the ones that they passed.
type Stretch struct {
	From, To      int
	Gates, Passed []mct.Gate
}

// Gather starts at a gate and takes the later ones that can move up to it and that admit lets in,
// until it has that many gates, or has passed maxPassed others. admit is asked only about a gate that can join.
func Gather(gates []mct.Gate, from, size, maxPassed int, admit func(mct.Gate) bool) Stretch {
	s := Stretch{From: from, To: from + 1, Gates: []mct.Gate{gates[from]}}
	passed := 0 // of s.Passed, those before the last gate of the stretch
	for i := from + 1; i < len(gates) && len(s.Gates) < size && len(s.Passed) < maxPassed; i++ {
		g := gates[i]
		if slices.ContainsFunc(s.Passed, func(h mct.Gate) bool { return !g.Commutes(h) }) || !admit(g) {
			s.Passed = append(s.Passed, g)
			continue
		}
		s.Gates = append(s.Gates, g)
		s.To, passed = i+1, len(s.Passed)
	}
	s.Passed = s.Passed[:passed]
	return s
}

// Replace returns the edit that puts other gates in place of the stretch, with that many of the circuit's
// on each side, so that cleaning up the edit's gates reaches across the seams.
func (s Stretch) Replace(gates, replacement []mct.Gate, margin int) *Edit {
	from, to := widen(gates, s.From, s.To, margin)
	return &Edit{from, to, slices.Concat(gates[from:s.From], replacement, s.Passed, gates[s.To:to])}
}
