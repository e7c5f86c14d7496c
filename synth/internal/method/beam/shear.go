package beam

import (
	"math/bits"

	"github.com/revdb/revdb/internal/hash"
	"github.com/revdb/revdb/internal/mct"
)

// shear is a gate in any basis: it adds direction to each row on which all the
// forms take the same values as on point. Every form is zero on direction. CNOT
// gates around a shear change its basis, and in the right one it is a plain gate.
type shear struct {
	forms            uint64 // linear forms, one to a byte
	direction, point uint8
	controls         uint8 // the number of forms
}

func parity(x uint8) uint8 { return uint8(bits.OnesCount8(x) & 1) }

// product returns the shear x → x + (a·x)(b·x)v, with no point chosen.
func product(a, b, v uint8) shear {
	return shear{forms: uint64(a) | uint64(b)<<8, direction: v, controls: 2}
}

// transposition returns the shear that exchanges the rows x and y.
func transposition(x, y uint8, lines int) shear {
	s := shear{direction: x ^ y, point: x}
	pivot := s.direction & -s.direction
	for line := range lines {
		if form := uint8(1) << line; form != pivot {
			s.forms = s.forms<<8 | uint64(form|parity(form&s.direction)*pivot)
			s.controls++
		}
	}
	return s
}

func (s shear) apply(x uint8) uint8 {
	for forms := s.forms; forms != 0; forms >>= 8 {
		if parity(uint8(forms)&(x^s.point)) != 0 {
			return x
		}
	}
	return x ^ s.direction
}

// reads reports whether a form of s changes along the direction.
func (s shear) reads(direction uint8) bool { return s.apply(s.point^direction) == s.point^direction }

// afterCNOT returns s in the basis that a CNOT gate leads to.
func (s shear) afterCNOT(control, target uint) shear {
	s.forms ^= s.forms >> (target & 7) & everyByte << (control & 7)
	s.direction ^= s.direction >> (control & 7) & 1 << (target & 7)
	s.point ^= s.point >> (control & 7) & 1 << (target & 7)
	return s
}

// support is the mask of the lines that the forms read.
func (s shear) support() uint8 { return union(s.forms) }

func union(bytes uint64) uint8 {
	bytes |= bytes >> 32
	bytes |= bytes >> 16
	return uint8(bytes | bytes>>8)
}

// distance estimates twice the number of CNOT and NOT gates that make s a plain
// gate, and is 0 just if it is one. The direction and the forms must each shrink
// to single lines, and on lines that they share one CNOT can serve both. A
// Toffoli gate may have any polarity, as that only adds an affine map.
func (s shear) distance() int {
	support := s.support()
	surplus := bits.OnesCount8(support) - int(s.controls) + bits.OnesCount8(s.direction) - 1
	distance := 2*surplus - bits.OnesCount8(support&s.direction)
	if s.controls > 2 {
		return distance + 2*bits.OnesCount8(support&^s.point&^s.direction)
	}
	a, b := uint8(s.forms), uint8(s.forms>>8)
	if min(a&b, a&^b, b&^a) != 0 {
		distance += 2
	}
	return distance
}

// gate returns the plain gate that s is when its distance is 0.
func (s shear) gate() mct.Gate {
	return mct.New(uint32(s.support()), bits.TrailingZeros8(s.direction))
}

// gates returns affine gates and then one more, which together compute s
// followed by an affine map. The salt decides between equally good CNOT gates.
func (s shear) gates(salt uint64) (gates []mct.Gate) {
	for s.direction&(s.direction-1) != 0 || bits.OnesCount8(s.support()) > int(s.controls) {
		// Shrinking the direction first, and then the forms, always ends.
		lines := uint32(s.direction)
		if lines&(lines-1) == 0 {
			lines = uint32(s.support())
		}
		best, choice := ^uint64(0), [2]int{}
		for control := range mct.Lines(lines) {
			for target := range mct.Lines(lines &^ (1 << control)) {
				salt = hash.Mix(salt + 1)
				if key := uint64(s.afterCNOT(uint(control), uint(target)).distance())<<32 | salt>>32; key < best {
					best, choice = key, [2]int{control, target}
				}
			}
		}
		s = s.afterCNOT(uint(choice[0]), uint(choice[1]))
		gates = append(gates, mct.CNOT(choice[0], choice[1]))
	}
	if s.controls > 2 {
		gates = mct.FanOut(gates, 0, uint32(s.support()&^s.point))
	}
	return append(gates, s.gate())
}
