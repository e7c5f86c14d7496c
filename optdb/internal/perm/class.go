package perm

import "math/bits"

// Relabelling the lines of a circuit, or reversing it, keeps its size under
// every metric. So the tables hold one function of each class of up to 48.

// ClassLimit is the most functions in a class: 24 orders of the lines, and their inverses.
const ClassLimit = 48

// exchange swaps the bits in mask with those shift places above them.
func exchange(p, mask Perm, shift uint) Perm {
	differ := (p ^ p>>shift) & mask
	return p ^ differ ^ differ<<shift
}

// Two lines trade names: among the rows, and within each image.
func swap01(p Perm) Perm { return exchange(exchange(p, 0x00F000F000F000F0, 4), Ones, 1) }
func swap12(p Perm) Perm { return exchange(exchange(p, 0x0000FF000000FF00, 8), Ones<<1, 1) }
func swap23(p Perm) Perm { return exchange(exchange(p, 0x00000000FFFF0000, 16), Ones<<2, 1) }

// Canonical returns the least function of p's class. The top nibble, the image
// of row 15, decides first, and no relabelling moves that row or changes how
// many ones its image has. That leaves only a few of the 48 to compare.
func (p Perm) Canonical() Perm {
	source := bits.TrailingZeros64(uint64(p&(p>>1)&(p>>2)&(p>>3)&Ones)) / 4 // the row that goes to 15
	switch ones, inverseOnes := bits.OnesCount8(uint8(p>>60)), bits.OnesCount8(uint8(source)); {
	case ones < inverseOnes:
		return p.leastRelabelling()
	case ones > inverseOnes:
		return p.Inverse().leastRelabelling()
	}
	return min(p.leastRelabelling(), p.Inverse().leastRelabelling())
}

// lineSwap has any two lines trade names. The zero value does nothing.
type lineSwap struct {
	rows, bit          Perm
	rowShift, bitShift uint
}

func (s *lineSwap) of(p Perm) Perm {
	return exchange(exchange(p, s.rows, s.rowShift&63), s.bit, s.bitShift&63)
}

// lowering has for each image the swaps that move its ones to the lowest lines.
var lowering = func() (swaps [16][2]lineSwap) {
	for image := range swaps {
		for i, rest := 0, uint(image); rest&(rest+1) != 0; i++ {
			low, high := uint(bits.TrailingZeros(^rest)), uint(bits.Len(rest)-1)
			rows := Identity >> low &^ (Identity >> high) & Ones * 15
			swaps[image][i] = lineSwap{rows, Ones << low, 4<<high - 4<<low, high - low}
			rest ^= 1<<low | 1<<high
		}
	}
	return swaps
}()

// leastRelabelling makes the image of row 15 as small as it can be, and tries the orders of the lines that keep it so.
func (p Perm) leastRelabelling() Perm {
	swaps := &lowering[p>>60]
	p = swaps[1].of(swaps[0].of(p))
	switch p >> 60 {
	case 0b0011:
		q := swap01(p)
		return min(p, q, swap23(p), swap23(q))
	case 0b0001:
		a, b := swap12(p), swap23(p)
		c := swap23(a)
		return min(p, a, b, c, swap12(b), swap12(c))
	case 0b0111:
		return p.leastOnLowLines()
	}
	// Each line in turn becomes line 3.
	a, b, c := swap23(p), swap23(swap12(p)), swap23(swap12(swap01(p)))
	return min(p.leastOnLowLines(), a.leastOnLowLines(), b.leastOnLowLines(), c.leastOnLowLines())
}

// leastOnLowLines tries the six orders of lines 0 to 2.
func (p Perm) leastOnLowLines() Perm {
	a, b := swap01(p), swap12(p)
	c := swap12(a)
	return min(p, a, b, c, swap01(b), swap01(c))
}

// Class lists p's class. A function with symmetries makes every entry appear equally often.
func (p Perm) Class() (class [ClassLimit]Perm) {
	q := p.Inverse()
	for i := 0; i < ClassLimit; i += 2 {
		class[i], class[i+1] = p, q
		switch "21020120"[i/2%8] { // these swaps, three times over, visit all 24 orders
		case '0':
			p, q = swap01(p), swap01(q)
		case '1':
			p, q = swap12(p), swap12(q)
		default:
			p, q = swap23(p), swap23(q)
		}
	}
	return class
}

// ClassSize is the number of different functions in p's class.
func (p Perm) ClassSize() int {
	repeats := 0
	for _, q := range p.Class() {
		if q == p {
			repeats++
		}
	}
	return ClassLimit / repeats
}
