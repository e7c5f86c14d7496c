package structure

// One target line: line ^= a function of the others.

import (
	"slices"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/part/esop"
	"github.com/revdb/revdb/synth/internal/part/single"
)

// targetLine returns the gates, before and after the rest of f, for a line that
// is only a target. Its control function can be read off the inputs or off the
// outputs, and the line can pick up whole results from the other end for one gate each.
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
		options := []share{{control: control}}
		if shared := shareResults(g, line, control, s.params.Model); shared.gates != nil {
			options = slices.Insert(options, 0, shared)
		}
		for _, o := range options {
			near, found := s.flip(o.control, g.lines(), line, bound)
			price := s.params.Measure(near) + s.params.Measure(o.gates)
			if found && (!ok || price < bound) {
				before, after, bound, ok = near, o.gates, price, true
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
func shareResults(f table, line int, control gf2.Vector, model *cost.Model) share {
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
	for size, improved := esop.RoughCost(rest.control, model), true; improved; {
		var best offer
		least := size - size/16 // chance alone gains less
		improved = false
		for _, o := range offers {
			rest.control.Add(o.spectrum)
			if price := esop.RoughCost(rest.control, model) + model.Gate(o.gate); price < least {
				best, least, improved = o, price, true
			}
			rest.control.Add(o.spectrum)
		}
		if improved {
			rest.control.Add(best.spectrum)
			rest.gates, size = append(rest.gates, best.gate), least-model.Gate(best.gate)
		}
	}
	rest.control.ReedMuller(n)
	return rest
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
