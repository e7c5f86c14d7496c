package beam

import (
	"encoding/binary"
	"math/bits"
)

// spectrum is the Walsh spectrum of a permutation f: the entry in row u and
// column w is a quarter of the sum over x of (-1)^(u·x + w·f(x)). Affine maps
// at either end of f only reorder the entries and change their signs.
//
// An entry is a byte, stored plus bias. Row 0, the same for every f, is left zero.
type spectrum struct {
	rows    int
	entries []byte
}

const (
	bias      = 64
	everyByte = 0x0101010101010101
)

func newSpectrum(lines int) *spectrum {
	s := &spectrum{rows: 1 << lines}
	s.entries = make([]byte, s.rows*s.rows)
	for i := range s.entries {
		s.entries[i] = bias
	}
	return s
}

func (s *spectrum) row(u int) []byte { return s.entries[u*s.rows:][:s.rows] }

// parities[y] has the byte w set to y·w.
var parities = func() (table [1 << MaxLines][1 << MaxLines / 8]uint64) {
	for y := range table {
		for w := range 1 << MaxLines {
			table[y][w/8] |= uint64(bits.OnesCount(uint(y&w))&1) << (w % 8 * 8)
		}
	}
	return table
}()

// set makes s the spectrum of f, eight columns at a time. It adds f(0) to every
// value, so that no entry is the most negative one and a word never overflows.
func (s *spectrum) set(f []uint8) {
	var buffer [1 << MaxLines]uint64
	column := buffer[:s.rows]
	for word := range s.rows / 8 {
		// Bytes borrow from each other on the way, but the transform is linear, so they end up right.
		for x := 0; x < len(column); x += 4 {
			a, b := parities[f[x]^f[0]][word], parities[f[x+1]^f[0]][word]
			c, d := parities[f[x+2]^f[0]][word], parities[f[x+3]^f[0]][word]
			a, b, c, d = a+b, a-b, c+d, c-d
			column[x], column[x+1], column[x+2], column[x+3] = a+c, b+d, a-c, b-d
		}
		transform(column, 4)
		// Ones in place of signs give -2 times the entry, except in row 0.
		for u := 1; u < len(column); u++ {
			binary.LittleEndian.PutUint64(s.entries[u*s.rows+8*word:], bias*everyByte-uint64(int64(column[u])>>1))
		}
	}
}

// transform does the steps of a Walsh-Hadamard transform from the given one up.
func transform[T uint64 | int32](v []T, step int) {
	for ; step < len(v); step *= 2 {
		for start := 0; start < len(v); start += 2 * step {
			low := v[start : start+step]
			high := v[start+step:][:len(low)]
			for i, a := range low {
				b := high[i]
				low[i], high[i] = a+b, a-b
			}
		}
	}
}
