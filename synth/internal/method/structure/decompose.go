package structure

// Decomposition cuts a function into simple ends and a smaller middle, again and again.

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/part/single"
)

// cut writes a function as three in a row. The ends are synthesised only on
// demand, and core is the approach for any block in them that has no cut.
type cut struct {
	ends   func(core approach) (before, after []mct.Gate, ok bool)
	middle table
}

func fixedEnds(before, after []mct.Gate) func(approach) (before, after []mct.Gate, ok bool) {
	return func(approach) ([]mct.Gate, []mct.Gate, bool) { return before, after, true }
}

// reversed turns a cut of the inverse into one of the function.
func (c cut) reversed() cut {
	return cut{func(core approach) (before, after []mct.Gate, ok bool) {
		before, after, ok = c.ends(core)
		return mct.Inverse(after), mct.Inverse(before), ok
	}, c.middle.inverse()}
}

// cuts yields the ways to cut f, the most direct first.
func (s *solver) cuts(f analysis) iter.Seq[cut] {
	return func(yield func(cut) bool) {
		found := false
		stop := func(c cut, ok bool) bool {
			found = found || ok
			return ok && !yield(c) || s.ctx.Err() != nil
		}
		if stop(s.topRegister(f)) || stop(s.lookUp(f)) || stop(s.topBlock(f)) || stop(s.outputLayer(f)) {
			return
		}
		inverse := f.inverted()
		if c, ok := s.outputLayer(inverse); ok && stop(c.reversed(), ok) {
			return
		}
		if stop(s.inputLayer(f)) || found {
			return
		}
		stop(s.elimination(f, inverse))
	}
}

// follow synthesises the ends of a cut, and decomposes its middle.
func (s *solver) follow(c cut, core approach) ([]mct.Gate, bool) {
	before, after, ok := c.ends(core) // first, which frees the tables of this level
	if !ok {
		return nil, false
	}
	middle, ok := s.decompose(c.middle, core)
	return slices.Concat(before, middle, after), ok
}

// decompose takes the first cut at every step.
func (s *solver) decompose(f table, core approach) ([]mct.Gate, bool) {
	return s.separated(f, func(part analysis) ([]mct.Gate, bool) {
		if gates, ok := s.arithmetic(part); ok {
			return gates, true
		}
		var first cut
		for first = range s.cuts(part) {
			break
		}
		if first.middle == nil {
			return core(part.table)
		}
		return s.follow(first, core)
	})
}

// topBlock cuts off the fewest lines that no other output depends on. They can
// be done first, from the inputs, and the rest then ignores them.
func (s *solver) topBlock(f analysis) (cut, bool) {
	changed := f.changed()
	block, largest := changed, 0
	for line := range mct.Lines(changed) {
		if f.targetOnly(line) { // the largest goes first, since it can reuse the others
			if terms := f.terms(line); terms > largest {
				block, largest = 1<<line, terms
			}
		} else if lines := f.downstream(1 << line); bits.OnesCount32(lines) < bits.OnesCount32(block) {
			block = lines
		}
	}
	if largest > 0 {
		return cut{func(approach) (before, after []mct.Gate, ok bool) {
			return s.targetLine(f, bits.TrailingZeros32(block))
		}, f.only(^block)}, true
	}
	if block == changed {
		return cut{}, false
	}
	return cut{func(core approach) (before, after []mct.Gate, ok bool) {
		// The block can also be done last, from the outputs, and may have fewer controls there.
		if inverse := f.inverted(); bits.OnesCount32(inverse.sources(block)) < bits.OnesCount32(f.sources(block)) {
			after, ok = s.decompose(inverse.only(block), core)
			return nil, mct.Inverse(after), ok
		}
		before, ok = s.decompose(f.only(block), core)
		return before, nil, ok
	}, f.only(^block)}, true
}

// terms counts the terms of one output.
func (s analysis) terms(line int) (count int) {
	for _, outputs := range s.spectrum {
		count += int(outputs >> line & 1)
	}
	return count
}

// elimination finds an output that is an input plus a function of the other
// inputs, as in a Feistel round or a shift register. Adding that function to the
// input's line first leaves a function that only copies the line.
func (s *solver) elimination(f, inverse analysis) (cut, bool) {
	var from analysis
	line, output, fewest, backwards := 0, 0, 0, false
	changed := f.changed()
	for side, g := range []analysis{f, inverse} {
		for in := range mct.Lines(changed) {
			for out := range mct.Lines(g.reaches[in] &^ g.nonlinear[in]) {
				if terms := g.terms(out); fewest == 0 || terms < fewest || terms == fewest && in == out {
					from, line, output, fewest, backwards = g, in, out, terms, side == 1
				}
			}
		}
	}
	if fewest == 0 || f.lines() > smallLines && 8*fewest > len(f.table) { // a dense one saves next to nothing
		return cut{}, false
	}
	var swap []mct.Gate
	if line != output {
		swap = []mct.Gate{mct.CNOT(line, output), mct.CNOT(output, line), mct.CNOT(line, output)}
	}
	middle := make(table, len(from.table))
	for x, y := range from.table {
		differ := (y>>line ^ y>>output) & 1
		middle[uint32(x)&^(1<<line)|y>>output&1<<line] = y ^ differ*(1<<line|1<<output)
	}
	c := cut{func(approach) (before, after []mct.Gate, ok bool) {
		control := gf2.Column(from.table, output)
		control.Add(gf2.Variable(line, from.lines()))
		before, ok = s.flip(control, from.lines(), line, 0)
		return before, swap, ok
	}, middle}
	if backwards {
		c = c.reversed()
	}
	return c, true
}

// One target line: line ^= a function of the others.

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
	function := s.planner.Function(control, mct.First(n))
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
	gates, err := s.planner.Add(s.ctx, function, line, limit)
	c.offer(gates, err == nil)
	if c.Found {
		bound = c.Measure()
	}
	if len(controls) >= single.FactoredVariables && s.params.Contest != nil && (bound == 0 || bound > price+price/8) {
		gates, err := single.Synthesize(s.ctx, rows, controls, line, s.params, s.params.Effort.Dense(len(controls)+1))
		c.offer(gates, err == nil)
	}
	return c.Gates, c.Found
}
