package beam

import (
	"math/bits"

	"github.com/revdb/revdb/internal/mct"
)

// frame is an invertible affine map from the basis in which a chain's shears
// are written to the lines of a circuit.
type frame struct {
	vectors uint64 // byte i is the image of basis vector i
	forms   uint64 // byte i is the form on the lines that gives coordinate i back
	offset  uint8
}

func identityFrame(lines int) frame {
	diagonal := uint64(0x8040201008040201) & (1<<(8*lines) - 1)
	return frame{vectors: diagonal, forms: diagonal}
}

func (f frame) afterCNOT(control, target uint) frame {
	f.vectors ^= f.vectors >> (control & 7) & everyByte << (target & 7)
	f.forms ^= f.forms >> (target & 7) & everyByte << (control & 7)
	f.offset ^= f.offset >> (control & 7) & 1 << (target & 7)
	return f
}

// after returns the frame that a NOT or CNOT gate leads to.
func (f frame) after(g mct.Gate) frame {
	if g.Controls() != 0 {
		f = f.afterCNOT(uint(bits.TrailingZeros32(g.Controls())), uint(g.Target()))
	}
	if g.Controls() == g.Negative() {
		f.offset ^= 1 << g.Target()
	}
	return f
}

// combine returns the sum of the bytes that the mask selects.
func combine(bytes uint64, mask uint8) (sum uint8) {
	for ; mask != 0; mask &= mask - 1 {
		sum ^= uint8(bytes >> (8 * bits.TrailingZeros8(mask) & 63))
	}
	return sum
}

// view returns the shear as it acts on the lines.
func (f frame) view(s shear) shear {
	seen := shear{direction: combine(f.vectors, s.direction), controls: s.controls}
	seen.point = combine(f.vectors, s.point) ^ f.offset
	for forms := s.forms; forms != 0; forms >>= 8 {
		seen.forms = seen.forms<<8 | uint64(combine(f.forms, uint8(forms)))
	}
	return seen
}

// past returns the frame after the gate of a shear that is plain in this frame.
// A Toffoli gate of another polarity than the shear's leaves the difference in the frame.
func (f frame) past(seen shear) frame {
	if seen.controls > 2 {
		return f
	}
	support, target := seen.support(), uint(bits.TrailingZeros8(seen.direction))
	for line := range mct.Lines(uint32(support &^ seen.point)) {
		f = f.afterCNOT(uint(bits.TrailingZeros8(support&^(1<<line))), target)
	}
	if support&seen.point == 0 {
		f.offset ^= seen.direction
	}
	return f
}

// distance estimates the gates from the frame to the identity, at 12 to 18 a gate.
func (f frame) distance(identity frame) int {
	vectors, forms := f.vectors^identity.vectors, f.forms^identity.forms
	entries := bits.OnesCount64(vectors) + bits.OnesCount64(forms)
	lines := bits.OnesCount8(union(vectors)) + bits.OnesCount8(union(forms))
	return 5*entries + 4*lines + 12*bits.OnesCount8(f.offset)
}

func (f frame) inverse() frame {
	inverse := frame{vectors: transpose(f.forms), forms: transpose(f.vectors)}
	inverse.offset = combine(inverse.vectors, f.offset)
	return inverse
}

// of returns the frame that maps by g and then by f.
func (f frame) of(g frame) frame {
	both := frame{offset: combine(f.vectors, g.offset) ^ f.offset}
	for shift := 0; g.vectors>>shift != 0; shift += 8 {
		both.vectors |= uint64(combine(f.vectors, uint8(g.vectors>>shift))) << shift
		both.forms |= uint64(combine(f.forms, uint8(g.forms>>shift))) << shift
	}
	return both
}

func transpose(matrix uint64) (flipped uint64) {
	for ; matrix != 0; matrix &= matrix - 1 {
		at := bits.TrailingZeros64(matrix)
		flipped |= 1 << (at%8*8 + at/8)
	}
	return flipped
}
