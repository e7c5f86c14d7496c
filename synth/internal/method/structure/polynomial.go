package structure

// The sparse spectra that peeling works on.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/hash"
	"github.com/revdb/revdb/internal/mct"
)

// polynomial lists, in no order, the terms in which a function differs from the identity.
type polynomial []term

// term is a product of inputs and the outputs that have it.
type term struct{ inputs, outputs uint32 }

// sparse returns the polynomial of a spectrum, unless it has more terms than the limit.
func sparse(spectrum []uint32, limit int) (p polynomial, ok bool) {
	for inputs, outputs := range spectrum {
		if inputs&(inputs-1) == 0 {
			outputs ^= uint32(inputs)
		}
		if outputs != 0 {
			p = append(p, term{uint32(inputs), outputs})
			if len(p) > limit {
				return nil, false
			}
		}
	}
	return p, true
}

func (p polynomial) table(lines int) table {
	values := make([]uint32, 1<<lines)
	for line := range lines {
		values[1<<line] = 1 << line
	}
	for _, t := range p {
		values[t.inputs] ^= t.outputs
	}
	return reedMuller(values)
}

func (p polynomial) affine() bool {
	return !slices.ContainsFunc(p, func(t term) bool { return t.inputs&(t.inputs-1) != 0 })
}

// asMap converts an affine polynomial.
func (p polynomial) asMap(lines int) gf2.Affine {
	m := gf2.Identity(lines)
	for _, t := range p {
		if t.inputs == 0 {
			m.Offset = t.outputs
		} else {
			m.Columns[bits.TrailingZeros32(t.inputs)] ^= t.outputs
		}
	}
	return m
}

func (p polynomial) hash() (sum uint64) {
	for _, t := range p {
		sum += hash.Mix(uint64(t.inputs)<<32 | uint64(t.outputs))
	}
	return sum
}

// derivative appends the terms of the function itself that have the input, each without it.
func (p polynomial) derivative(room polynomial, line int) polynomial {
	room = append(room, term{0, 1 << line}) // the identity's
	own := len(room) - 1
	for _, t := range p {
		if t.inputs == 1<<line {
			room[own].outputs ^= t.outputs
		} else if t.inputs>>line&1 == 1 {
			room = append(room, term{t.inputs ^ 1<<line, t.outputs})
		}
	}
	return room
}

// output lists the terms of one output of the function itself.
func (p polynomial) output(room []uint32, line int) []uint32 {
	linear := true
	for _, t := range p {
		if t.outputs>>line&1 == 1 {
			if t.inputs == 1<<line {
				linear = false
			} else {
				room = append(room, t.inputs)
			}
		}
	}
	if linear {
		room = append(room, 1<<line)
	}
	return room
}

// accumulator is a whole spectrum to add terms on. It is blank between uses.
type accumulator struct {
	outputs []uint32 // by inputs
	written []uint32 // the inputs that may have outputs, perhaps more than once
	work    int      // terms handled
	terms   polynomial
	factor  []uint32
}

func (s *accumulator) add(inputs, outputs uint32) {
	if s.outputs[inputs] == 0 {
		s.written = append(s.written, inputs)
	}
	s.outputs[inputs] ^= outputs
}

func (s *accumulator) load(p polynomial) {
	for _, t := range p {
		s.add(t.inputs, t.outputs)
	}
}

// collect appends what is on the accumulator to room, and leaves the accumulator blank.
func (s *accumulator) collect(room polynomial) polynomial {
	for _, inputs := range s.written {
		if s.outputs[inputs] != 0 {
			room = append(room, term{inputs, s.outputs[inputs]})
			s.outputs[inputs] = 0
		}
	}
	s.work += 4 * len(s.written)
	s.written = s.written[:0]
	return room
}

// multiply appends the product of two sums of terms to room. The accumulator must be blank.
func (s *accumulator) multiply(room polynomial, x, y []uint32) polynomial {
	for _, a := range x {
		for _, b := range y {
			s.add(a|b, 1)
		}
	}
	s.work += len(x) * len(y)
	return s.collect(room)
}

// before returns the polynomial of the gate followed by the function.
func (s *accumulator) before(g mct.Gate, p polynomial) polynomial {
	s.load(p)
	s.terms = p.derivative(s.terms[:0], g.Target())
	for _, t := range s.terms {
		s.add(t.inputs|g.Controls(), t.outputs)
	}
	return s.collect(make(polynomial, 0, len(s.written)))
}

// maxProducts bounds the work of multiplying two outputs.
const maxProducts = 1 << 21

// after returns the polynomial of the function followed by the gate, unless that is too much work.
func (s *accumulator) after(p polynomial, g mct.Gate) (polynomial, bool) {
	s.terms = append(s.terms[:0], term{0, 1 << g.Target()})
	for control := range mct.Lines(g.Controls()) {
		s.factor = p.output(s.factor[:0], control)
		if len(s.terms)*len(s.factor) > maxProducts {
			return nil, false
		}
		for _, t := range s.terms {
			for _, inputs := range s.factor {
				s.add(t.inputs|inputs, t.outputs)
			}
		}
		s.work += len(s.terms)*len(s.factor) + len(p)
		s.terms = s.collect(s.terms[:0])
	}
	s.load(p)
	s.load(s.terms)
	return s.collect(make(polynomial, 0, len(s.written))), true
}

// sizing gives the size of a term by its degree and the number of outputs that have it.
type sizing [32][33]int32

func (w *sizing) of(inputs, outputs uint32) int {
	return int(w[bits.OnesCount32(inputs)&31][bits.OnesCount32(outputs)])
}

func (w *sizing) size(p polynomial) (size int) {
	for _, t := range p {
		size += w.of(t.inputs, t.outputs)
	}
	return size
}

// growth is the change in size if a gate with those controls goes before the
// function on the accumulator, given the derivative by the gate's target.
func (s *accumulator) growth(w *sizing, derivative polynomial, controls uint32) (growth int) {
	for _, t := range derivative {
		inputs := t.inputs | controls
		sizes, old := &w[bits.OnesCount32(inputs)&31], s.outputs[inputs]
		s.outputs[inputs] = old ^ t.outputs
		growth += int(sizes[bits.OnesCount32(old^t.outputs)] - sizes[bits.OnesCount32(old)])
	}
	for _, t := range derivative {
		s.outputs[t.inputs|controls] ^= t.outputs
	}
	s.work += 2*len(derivative) + 2
	return growth
}

// growths is the change in size, for each output, if the product is added to that output of the
// function on the accumulator.
func (s *accumulator) growths(w *sizing, product polynomial) (growths [mct.MaxLines]int32) {
	var common int32
	for _, t := range product {
		sizes, old := &w[bits.OnesCount32(t.inputs)&31], s.outputs[t.inputs]
		count := bits.OnesCount32(old)
		common += sizes[count+1] - sizes[count]
		for ; old != 0; old &= old - 1 {
			growths[bits.TrailingZeros32(old)] += sizes[count-1] - sizes[count+1]
		}
	}
	for i := range growths {
		growths[i] += common
	}
	s.work += 4*len(product) + 8
	return growths
}
