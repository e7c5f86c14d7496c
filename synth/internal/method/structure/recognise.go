package structure

// Arithmetic is recognised by fitting a model to a few rows and checking it on
// all. The changed lines, in the order in which they depend on each other, form
// a register y, and the unchanged lines x may enter in any way:
//
//	y → c(x)·y + h(x)
//
// with c and h integer polynomials of few terms. That covers adders, counters,
// comparators with their difference, multiply-accumulate and multiplication by
// an odd number, with or without controls, however the lines are numbered.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/part/adder"
)

// shortestRegister is the fewest lines worth treating as a number.
const shortestRegister = 3

// arithmetic looks for the model in f and in its inverse.
func (s *solver) arithmetic(f analysis) ([]mct.Gate, bool) {
	c := s.newChoice()
	if slices.Contains(f.nonlinear, 0) { // the top bit of a register is in no product
		c.offer(s.onRegister(f))
		gates, ok := s.onRegister(f.inverted())
		c.offer(mct.Inverse(gates), ok)
	}
	return c.Gates, c.Found
}

// register returns the changed lines from the lowest bit up, if each is flipped by lower ones alone.
func (s analysis) register() (y []int, ok bool) {
	for rest := s.changed(); rest != 0; {
		next := slices.IndexFunc(mct.List(rest), func(line int) bool {
			return s.sources(1<<line)&rest == 1<<line && s.nonlinear[line]>>line&1 == 0
		})
		if next < 0 {
			return nil, false
		}
		y = append(y, mct.List(rest)[next])
		rest &^= 1 << y[len(y)-1]
	}
	return y, len(y) >= shortestRegister
}

// topRegister cuts off a register that is added to while other lines change too,
// as when one sum feeds the next. Its bits form a chain down from a line that is
// only a target: each enters a product in the bit above, and nothing below.
func (s *solver) topRegister(f analysis) (cut, bool) {
	changed := f.changed()
	for top := range mct.Lines(changed) {
		register := uint32(0)
		for bit := top; bit >= 0 && f.targetOnly(top); {
			register |= 1 << bit
			above, candidates := uint32(1)<<bit, mct.List(changed&^register)
			bit = -1
			for _, line := range candidates {
				staysWithin := f.reaches[line]&^register == 1<<line && f.nonlinear[line]&^register == 0
				if f.nonlinear[line]&above != 0 && staysWithin {
					bit = line
				}
			}
		}
		if bits.OnesCount32(register) < shortestRegister || register == changed {
			continue
		}
		before, first := s.onRegister(analyse(f.only(register)))
		after, last := s.onRegister(analyse(f.inverted().only(register)))
		if first && (!last || s.params.Better(before, after)) {
			return cut{fixedEnds(before, nil), f.only(^register)}, true
		}
		if last {
			return cut{fixedEnds(nil, mct.Inverse(after)), f.only(^register)}, true
		}
	}
	return cut{}, false
}

// view is a function as it acts on a register, for each value of the other lines.
type view struct {
	f        table
	y, x     []int
	yRows    []uint32 // the row for each number in the register
	xRows    []uint32 // and for each value of the other lines
	register uint32   // the mask of its lines
}

func rowsOf(lines []int) []uint32 {
	var columns []uint32
	for _, line := range lines {
		columns = append(columns, 1<<line)
	}
	return gf2.Sums(columns)
}

// at is the number in the register after f.
func (v view) at(y uint32, x int) (number uint32) {
	row := v.f[v.yRows[y]|v.xRows[x]]
	for bit, line := range v.y {
		number |= row >> line & 1 << bit
	}
	return number
}

func (v view) tabulate(of func(x int) uint32) []uint32 {
	values := make([]uint32, len(v.xRows))
	for x := range values {
		values[x] = of(x)
	}
	return values
}

func (v view) fits(model func(y uint32, x int) uint32) bool {
	for x, xRow := range v.xRows {
		for y, yRow := range v.yRows {
			if v.f[yRow|xRow]&v.register != v.yRows[model(uint32(y), x)&uint32(len(v.yRows)-1)] {
				return false
			}
		}
	}
	return true
}

func (s *solver) onRegister(f analysis) ([]mct.Gate, bool) {
	y, ok := f.register()
	if !ok {
		return nil, false
	}
	v := view{f: f.table, y: y, yRows: rowsOf(y)}
	v.register = v.yRows[len(v.yRows)-1]
	v.x = mct.List(f.all() &^ v.register)
	v.xRows = rowsOf(v.x)
	return s.multiplyAdd(v)
}

// multiplyAdd fits y → c·y + h. Bit i of y adds (c-1)·2^i to the product, which
// touches only higher bits, so the multiplication goes from the top bit down.
func (s *solver) multiplyAdd(v view) (gates []mct.Gate, ok bool) {
	k := len(v.y)
	h := v.tabulate(func(x int) uint32 { return v.at(0, x) })
	half := v.tabulate(func(x int) uint32 { return (v.at(1, x) - h[x]) >> 1 })
	if !v.fits(func(y uint32, x int) uint32 { return (2*half[x]+1)*y + h[x] }) {
		return nil, false
	}
	factor, ok := adder.Interpolate(half, v.x, k-1)
	addend, short := adder.Interpolate(h, v.x, k)
	if !ok || !short {
		return nil, false
	}
	for i := k - 2; i >= 0; i-- {
		gates = append(gates, s.adder.Add(v.y[i+1:], factor.Times(1<<v.y[i]))...)
	}
	return append(gates, s.adder.Add(v.y, addend)...), s.ctx.Err() == nil
}
