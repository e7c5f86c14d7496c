// Package adder adds an integer polynomial to a register with no extra line.
//
// The polynomial is cut into rows. A row as long as the register takes one ripple of carries.
// For a shorter one, or a constant, the register is split, and the upper half is
// incremented by the carry out of the lower half through a borrowed line, as in
// Häner, Roetteler and Svore, "Factoring using 2n+2 qubits with Toffoli based
// modular multiplication" (2017). Every way is tried, and each answer remembered.
package adder

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/esop"
	"github.com/revdb/revdb/synth/internal/part/tidy"
)

// Adder builds additions on the first `lines` lines. Its gates are void once the context has ended.
type Adder struct {
	ctx     context.Context
	params  job.Params
	lines   int
	planner *esop.Planner
	sums    map[string][]mct.Gate
	carries map[string]esop.Function
}

// New returns an adder that remembers its answers.
func New(ctx context.Context, lines int, p job.Params) *Adder {
	p.Effort = p.Effort.Less() // for each of hundreds of carries
	return &Adder{ctx, p, lines, esop.NewPlanner(lines, p), map[string][]mct.Gate{}, map[string]esop.Function{}}
}

// Add returns gates for y += h, where y lists the lines of the register from the lowest bit up.
func (a *Adder) Add(y []int, h Addend) []mct.Gate {
	h = h.modulo(len(y))
	if len(h) == 0 || a.ctx.Err() != nil {
		return nil
	}
	odd := slices.IndexFunc(h, func(term summand) bool { return term.weight&1 == 1 })
	if odd < 0 {
		return a.Add(y[1:], h.shifted(1))
	}
	key := fmt.Sprint(y, h)
	if known, ok := a.sums[key]; ok {
		return known
	}
	best := cost.Best{Model: a.params.Model}
	offer := func(pieces ...[]mct.Gate) { best.Offer(slices.Concat(pieces...)) }
	switch r := h.longestRow(len(y)); {
	case len(y) == 1:
		for _, term := range h {
			best.Gates = append(best.Gates, mct.New(term.cube, y[0]))
		}
	case negative(h[odd].weight, len(y)):
		offer(mct.Inverse(a.Add(y, h.negated(len(y)))))
	case len(h) == 1:
		a.addConstant(y, h[0], offer)
	case slices.Equal(r.addend(), h):
		a.addRow(y, r, offer)
	default:
		first := Addend{h[odd]}
		if len(r.addend()) > 1 {
			first = r.addend()
		}
		offer(a.Add(y, first), a.Add(y, h.minus(first)))
	}
	a.sums[key] = slices.Clip(tidy.Gates(best.Gates, a.params.Model))
	return a.sums[key]
}

// addConstant adds an odd number under some controls.
func (a *Adder) addConstant(y []int, term summand, offer func(...[]mct.Gate)) {
	// A number with few signed digits is a few increments and decrements.
	if digits := bits.OnesCount32((3*term.weight ^ term.weight) & (2<<len(y) - 1)); digits > 1 && digits <= 4 {
		unit := 2 - term.weight&3
		offer(a.Add(y, Addend{{term.cube, unit}}), a.Add(y, Addend{{term.cube, term.weight - unit}}))
	}
	a.split(y, Addend{term}, 1, offer)
}

func (a *Adder) addRow(y []int, r row, offer func(...[]mct.Gate)) {
	h := r.addend()
	if len(r.operand) >= len(y)-1 {
		offer(a.ripple(y, r))
		if len(y) > 3 { // only on a few bits can another way be cheaper
			return
		}
	}
	if len(h) <= 3 {
		offer(a.Add(y, h[:1]), a.Add(y, h[1:]))
	}
	a.split(y, h, len(r.operand), offer)
}

// ripple is the adder of Takahashi, Tani and Kunihiro (2010), which keeps each
// carry added onto the operand's line of the same weight. The operand may be one bit short.
func (a *Adder) ripple(y []int, r row) []mct.Gate {
	top, b, x := y[len(y)-1], y[:len(y)-1], r.operand[:len(y)-1]
	var before, after []mct.Gate
	gated := func(cube uint32, target int) mct.Gate { return mct.New(r.gate|cube, target) }
	if len(r.operand) == len(y) {
		before = append(before, gated(1<<r.operand[len(x)], top))
	}
	carry := r.carry
	if carry == 0 { // the lowest bits are the carry into the next
		carry, after = 1<<x[0]|1<<b[0], []mct.Gate{gated(1<<x[0], b[0])}
		b, x = b[1:], x[1:]
	}
	if len(x) == 0 {
		return slices.Concat(before, []mct.Gate{gated(carry, top)}, after)
	}
	var mix, carries, sums []mct.Gate
	for i := range x {
		mix = append(mix, mct.CNOT(x[i], b[i]))
	}
	before = append(before, gated(1<<x[len(x)-1], top))
	for i := len(x) - 1; i > 0; i-- {
		mix = append(mix, mct.CNOT(x[i-1], x[i]))
	}
	for i := range x {
		carries = append(carries, mct.New(carry, x[i]))
		sums = append(sums, mct.New(carry, x[i]), gated(1<<x[i], b[i]))
		carry = 1<<x[i] | 1<<b[i]
	}
	carries = append(carries, gated(carry, top))
	return slices.Concat(before, mix, carries, mct.Inverse(sums), mct.Inverse(mix), after)
}

// split offers each way to cut the register at or above bit lowest. The lower
// half of h must never exceed the lower half's range, so that the carry is one bit.
func (a *Adder) split(y []int, h Addend, lowest int, offer func(...[]mct.Gate)) {
	k := len(y)
	gates, _ := a.planner.Add(a.ctx, a.carry(y[:k-1], h), y[k-1], 0)
	offer(gates, a.Add(y[k-1:], h.shifted(k-1)), a.Add(y[:k-1], h))
	for cut := k - 2; cut >= max(lowest, k/2-1); cut-- {
		low, high := y[:cut], y[cut:]
		carry, register := a.carry(low, h), mct.Mask(high)
		free := (1<<a.lines - 1) &^ (carry.Support() | register)
		if free == 0 {
			continue
		}
		// Subtracting z, toggling it by the carry and adding it again adds the carry if z
		// was 0, and subtracts it if z was 1. Complementing the register then turns the sign.
		z := bits.Len32(free) - 1
		toggle, _ := a.planner.AddLoosely(a.ctx, carry, z, register, 0)
		addZ := a.Add(high, Addend{{1 << z, 1}})
		var complement []mct.Gate
		for _, line := range high {
			complement = append(complement, mct.CNOT(z, line))
		}
		offer(complement, mct.Inverse(addZ), toggle, addZ, mct.Inverse(toggle), complement,
			a.Add(high, h.shifted(cut)), a.Add(low, h))
	}
}

// carry is the function that says whether y + h overflows, with h's weights cut to the length of y.
func (a *Adder) carry(y []int, h Addend) esop.Function {
	h = h.modulo(len(y))
	key := fmt.Sprint(y, h)
	if _, ok := a.carries[key]; !ok {
		controls, size := mct.List(h.support()), 1<<len(y)
		overflows := gf2.NewVector(size << len(controls))
		for x, added := range h.values(controls) {
			for row := (x+1)*size - int(added); row < (x+1)*size; row++ {
				overflows.Flip(row)
			}
		}
		a.carries[key] = a.planner.Function(overflows, slices.Concat(y, controls))
	}
	return a.carries[key]
}
