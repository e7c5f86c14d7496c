package structure

// One target line: line ^= a function of the others.

import (
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/method/young"
	"github.com/revdb/revdb/synth/internal/part/esop"
)

// targetLine returns the gates, before and after the rest of f, for a line that
// is only a target. Its control function can be read off the inputs or off the
// outputs, and the line can pick up whole results from the other end for one gate each.
func (s *solver) targetLine(f shape, line int) (before, after []mct.Gate, ok bool) {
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
		options := []share{{control: control}}
		if shared := shareResults(g, line, control); shared.gates != nil {
			options = slices.Insert(options, 0, shared)
		}
		for _, o := range options {
			near, found := s.flip(o.control, g.lines(), line, bound)
			if cost := s.params.Measure(near) + s.params.Measure(o.gates); found && (!ok || cost < bound) {
				before, after, bound, ok = near, o.gates, cost, true
				if end == 1 {
					before, after = o.gates, near
				}
			}
		}
	}
	return before, after, ok
}

// share is what remains of a control function once some gates at the far end have done their part.
type share struct {
	control gf2.Vector
	gates   []mct.Gate
}

// maxProductLines is the width up to which products of results are tried too.
const maxProductLines = 14

// shareResults greedily adds other outputs of f, alone or times an unchanged line, to shrink the control function.
func shareResults(f table, line int, control gf2.Vector) share {
	n, changed := f.lines(), f.changed()
	type offer struct {
		gate     mct.Gate
		spectrum gf2.Vector
	}
	var offers []offer
	for other := range mct.Lines(changed &^ (1 << line)) {
		column := gf2.Column(f, other)
		offers = append(offers, offer{mct.CNOT(other, line), column.Spectrum(n)})
		for factor := range mct.Lines(f.all() &^ changed) {
			if n <= maxProductLines {
				product := gf2.NewVector(len(f))
				product.AddProduct(column, gf2.Variable(factor, n))
				offers = append(offers, offer{mct.Toffoli(other, factor, line), product.Spectrum(n)})
			}
		}
	}
	rest := share{control: control.Spectrum(n)}
	for size, improved := esop.RoughCost(rest.control), true; improved; {
		var best offer
		least := size - size/16 // chance alone gains less
		improved = false
		for _, o := range offers {
			rest.control.Add(o.spectrum)
			if cost := esop.RoughCost(rest.control) + o.gate.Cost(n); cost < least {
				best, least, improved = o, cost, true
			}
			rest.control.Add(o.spectrum)
		}
		if improved {
			rest.control.Add(best.spectrum)
			rest.gates, size = append(rest.gates, best.gate), least-best.gate.Cost(n)
		}
	}
	rest.control.ReedMuller(n)
	return rest
}

// flip returns gates for line ^= control, where control is a table over the first
// n lines. A positive bound is the measure to beat.
func (s *solver) flip(control gf2.Vector, n, line, bound int) ([]mct.Gate, bool) {
	function := s.planner.Function(control, list(1<<n-1))
	rows, controls := function.Table()
	// Young's walks build any function at about one price, so factoring must not cost much more.
	price := young.GatePrice(len(controls)+1, s.params.Metric)
	if rows.Weight()%2 == 1 {
		price += s.params.Measure([]mct.Gate{mct.New(function.Support(), line)})
	}
	limit := bound
	if len(controls) > factoredVariables && (bound == 0 || bound > price) {
		limit = price + price/4
	}
	c := s.newChoice()
	if limit == 0 || !esop.Hopeless(rows, len(controls), limit) {
		gates, err := s.planner.Add(s.ctx, function, line, limit)
		c.offer(gates, err == nil)
	}
	if c.found {
		bound = c.bound()
	}
	if len(controls) >= factoredVariables && s.solve != nil && (bound == 0 || bound > price+price/8) {
		p := s.params
		p.Bound, p.Progress = 0, nil
		gates, err := young.SingleTarget(s.ctx, rows, controls, line, p)
		c.offer(gates, err == nil)
	}
	return c.gates, c.found
}

// factoredVariables is the number of variables up to which a factored form may suit even a random function.
const factoredVariables = 6
