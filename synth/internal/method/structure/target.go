package structure

// One target line: line ^= a function of the others.

import (
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/part/esop"
	"github.com/revdb/revdb/synth/internal/part/single"
)

// targetLine returns the gates, before and after the rest of f, for a line that
// is only a target. Its control function can be read off the inputs or off the
// outputs.
func (s *solver) targetLine(f analysis, line int) (before, after []mct.Gate, ok bool) {
	bound := 0
	ends := []table{f.table, f.inverted().table}
	if slices.Equal(ends[0], ends[1]) {
		ends = ends[:1]
	}
	for end, g := range ends {
		if s.ctx.Err() != nil {
			break
		}
		control := gf2.Column(g, line)
		control.Add(gf2.Variable(line, g.lines()))
		if gates, found := s.flip(control, g.lines(), line, bound); found && (!ok || s.params.Measure(gates) < bound) {
			before, after, bound, ok = gates, nil, s.params.Measure(gates), true
			if end == 1 {
				before, after = nil, gates
			}
		}
	}
	return before, after, ok
}

// flip returns gates for line ^= control, where control is a table over the first
// n lines. A positive bound is the measure to beat.
func (s *solver) flip(control gf2.Vector, n, line, bound int) ([]mct.Gate, bool) {
	function := s.planner.Function(control, mct.List(1<<n-1))
	rows, controls := function.Table()
	// The walks build any function at about one price, so factoring must not cost much more.
	price := single.Price(len(controls)+1, s.params.Model)
	if rows.Weight()%2 == 1 {
		price += s.params.Price(len(controls))
	}
	limit := bound
	if len(controls) > single.FactoredVariables && (bound == 0 || bound > price) {
		limit = price + price/4
	}
	c := s.newChoice()
	if limit == 0 || !esop.Hopeless(rows, len(controls), limit, s.params.Model) {
		gates, err := s.planner.Add(s.ctx, function, line, limit)
		c.offer(gates, err == nil)
	}
	if c.Found {
		bound = c.Measure()
	}
	if len(controls) >= single.FactoredVariables && s.params.Contest != nil && (bound == 0 || bound > price+price/8) {
		gates, err := single.Synthesize(s.ctx, rows, controls, line, s.params, s.params.Effort.Dense(len(controls)+1))
		c.offer(gates, err == nil)
	}
	return c.Gates, c.Found
}
