package structure

// Parts are synthesised one by one, and each odd one takes a gate on all the
// lines. Only the parity of the whole needs such a gate. It exchanges just two
// rows, so it can be moved up to the next one by following those rows, and two
// exchanges together are an even function that k-cycle synthesis does cheaply.

import (
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/method/kcycle"
)

// pairFullWidth replaces the gates on all the lines two at a time, where that pays.
func (s *solver) pairFullWidth(gates []mct.Gate) []mct.Gate {
	full := func(g mct.Gate) bool { return g.NumControls() == s.params.Lines-1 }
	if s.lines <= smallLines { // such gates are cheap
		return gates
	}
	var done []mct.Gate
	for {
		first := slices.IndexFunc(gates, full)
		gap := slices.IndexFunc(gates[first+1:], full)
		if gap < 0 {
			return append(done, gates...)
		}
		early, between, late := gates[first], gates[first+1:][:gap], gates[first+1+gap]
		pair, err := circuit.FromCycles(s.lines, [][]uint32{
			{mct.Apply(between, early.Controls()), mct.Apply(between, early.Support())}, {late.Controls(), late.Support()}})
		var both []mct.Gate
		if err == nil {
			p := s.params
			p.Bound, p.Progress = 0, nil
			both, _, err = kcycle.Synthesize(s.ctx, pair, p, nil)
		}
		if err != nil {
			s.err = err
		}
		if err != nil || !s.params.Better(both, []mct.Gate{early, late}) {
			return append(done, gates...)
		}
		done, gates = slices.Concat(done, gates[:first], between, both), gates[first+gap+2:]
	}
}
