package gf2

import (
	"math/bits"

	"github.com/revdb/revdb/internal/mct"
)

// Affine is the affine map that sends x to Offset xor the columns that x's bits select.
type Affine struct {
	Columns []uint32
	Offset  uint32
}

// Identity returns the map that leaves that many lines alone.
func Identity(lines int) Affine {
	m := Affine{Columns: make([]uint32, lines)}
	for i := range m.Columns {
		m.Columns[i] = 1 << i
	}
	return m
}

// AffineThrough returns the affine map that agrees with f on 0 and on each single line.
func AffineThrough(lines int, f func(x uint32) uint32) Affine {
	m := Affine{make([]uint32, lines), f(0)}
	for i := range m.Columns {
		m.Columns[i] = f(1<<i) ^ m.Offset
	}
	return m
}

// DetectAffine returns the map with that table of values, if they are affine.
func DetectAffine(values []uint32) (m Affine, affine bool) {
	m = AffineThrough(bits.Len(uint(len(values)))-1, func(x uint32) uint32 { return values[x] })
	for x := 1; x < len(values); x++ {
		if values[x] != values[x&(x-1)]^m.Columns[bits.TrailingZeros(uint(x))] {
			return Affine{}, false
		}
	}
	return m, true
}

// Apply returns the image of x.
func (m Affine) Apply(x uint32) uint32 {
	y := m.Offset
	for i := range mct.Lines(x) {
		y ^= m.Columns[i]
	}
	return y
}

// Values lists the image of every row.
func (m Affine) Values() []uint32 {
	values := Sums(m.Columns)
	for x := range values {
		values[x] ^= m.Offset
	}
	return values
}

// Sums lists the sum of each subset of the columns.
func Sums(columns []uint32) []uint32 {
	sums := make([]uint32, 1<<len(columns))
	for i, column := range columns {
		for x, y := range sums[:1<<i] {
			sums[1<<i+x] = y ^ column
		}
	}
	return sums
}

// Inverse returns the map that undoes m, if there is one.
func (m Affine) Inverse() (inverse Affine, invertible bool) {
	var span Span
	for _, column := range m.Columns {
		if !span.Add(column) {
			return Affine{}, false
		}
	}
	return AffineThrough(len(m.Columns), func(y uint32) uint32 { return span.Coordinates(y ^ m.Offset) }), true
}
