// Package quadratic adds quadratic polynomials onto a line with few gates.
//
// A quadratic polynomial over GF(2) is a graph on its variables, and a set of
// linear terms. A CNOT between two variables changes the graph without touching
// the target; a Toffoli gate onto the target removes an edge. A polynomial of
// rank 2r takes r Toffoli gates, each a Peres gate with a free CNOT, so what is
// left to search for is the fewest CNOTs around them.
//
// The CNOTs are not undone between polynomials. The variables float in a
// linear frame, which is restored once, at the end of a batch.
package quadratic

import (
	"math/bits"

	"github.com/revdb/revdb/internal/mct"
)

// MaxVariables is the most variables that a Form has.
const MaxVariables = 16

// matrix is 16 rows of 16 bits, four rows to a word, so that a column
// operation takes a few instructions.
type matrix [4]uint64

const firstColumn = 0x0001000100010001

func identity(size int) (m matrix) {
	for i := range size {
		m.addToRow(i, 1<<i)
	}
	return m
}

func (m *matrix) row(i int) uint16 { return uint16(m[i>>2&3] >> (i & 3 * 16)) }

func (m *matrix) addToRow(i int, v uint16) { m[i>>2&3] ^= uint64(v) << (i & 3 * 16) }

// addColumn adds column from to column to.
func (m *matrix) addColumn(from, to int) {
	from, to = from&15, to&15
	m[0] ^= m[0] >> from & firstColumn << to
	m[1] ^= m[1] >> from & firstColumn << to
	m[2] ^= m[2] >> from & firstColumn << to
	m[3] ^= m[3] >> from & firstColumn << to
}

// addWhere adds v to each row in which selector has a one in that column.
func (m *matrix) addWhere(selector matrix, column int, v uint16) {
	column &= 15
	m[0] ^= selector[0] >> column & firstColumn * uint64(v)
	m[1] ^= selector[1] >> column & firstColumn * uint64(v)
	m[2] ^= selector[2] >> column & firstColumn * uint64(v)
	m[3] ^= selector[3] >> column & firstColumn * uint64(v)
}

// spread moves the low four bits to the first column of four rows.
func spread(v uint16) uint64 { return uint64(v&15) * (1 | 1<<15 | 1<<30 | 1<<45) & firstColumn }

func lowest(v uint16) int { return bits.TrailingZeros16(v) & 15 }

// Form is a quadratic polynomial with no constant term. The zero value is 0.
type Form struct {
	edges  matrix // symmetric: row i marks the variables that i is multiplied by
	linear uint16
}

// Toggle adds the product of variables i and j, which for i == j is the variable itself.
func (f *Form) Toggle(i, j int) {
	if i == j {
		f.linear ^= 1 << i
		return
	}
	f.edges.addToRow(i, 1<<j)
	f.edges.addToRow(j, 1<<i)
}

func (f *Form) has(i, j int) bool {
	if i == j {
		return f.linear>>i&1 == 1
	}
	return f.edges.row(i)>>j&1 == 1
}

func (f *Form) add(g *Form) {
	for i, word := range g.edges {
		f.edges[i] ^= word
	}
	f.linear ^= g.linear
}

// addProduct adds the product of two sums of variables.
func (f *Form) addProduct(u, v uint16) {
	f.linear ^= u & v
	for word := range f.edges {
		f.edges[word] ^= spread(u>>(4*word))*uint64(v) ^ spread(v>>(4*word))*uint64(u)
	}
}

// cnot rewrites f for the lines as they are after target ^= control.
func (f *Form) cnot(control, target int) {
	neighbours := f.edges.row(target)
	f.linear ^= (f.linear>>target ^ neighbours>>control) & 1 << control
	f.edges.addToRow(control, neighbours)
	f.edges.addColumn(target, control)
}

// inFrame rewrites f for lines that have floated: row k of frame marks the
// lines whose sum is f's variable k.
func (f *Form) inFrame(frame *matrix, variables int) (g Form) {
	for i := range variables {
		u, v := frame.row(i), uint16(0)
		for later := f.edges.row(i) >> i << i; later != 0; later &= later - 1 {
			v ^= frame.row(lowest(later))
		}
		g.addProduct(u, v)
		g.linear ^= u & -(f.linear >> i & 1)
	}
	return g
}

// pairs is half the rank of the graph: the number of Toffoli gates that f needs.
func (f *Form) pairs(variables int) (count int) {
	m := f.edges
	for i := range variables {
		if u := m.row(i); u != 0 {
			j, before := lowest(u), m
			m.addWhere(before, i, before.row(j))
			m.addWhere(before, j, u)
			count++
		}
	}
	return count
}

// removable marks, in row i, each j such that dropping the edge from i to j
// lowers the rank. That holds when both lines lie in the row space of the graph
// and its inverse there joins them, which one Gauss-Jordan elimination shows.
func (f *Form) removable(variables int) (edges [MaxVariables]uint16) {
	reduced, steps := f.edges, identity(variables)
	for i := range variables {
		if v := reduced.row(i); v != 0 {
			pivot, others, step := lowest(v), reduced, steps.row(i)
			others.addToRow(i, v)
			reduced.addWhere(others, pivot, v)
			steps.addWhere(others, pivot, step)
		}
	}
	var spanned uint16
	for i := range variables {
		if v := reduced.row(i); v != 0 && v&(v-1) == 0 {
			spanned |= v
			edges[lowest(v)] = steps.row(i)
		}
	}
	for i := range variables {
		edges[i] &= spanned & f.edges.row(i)
	}
	return edges
}

func (f *Form) hash() uint64 {
	h := (f.edges[0] ^ uint64(f.linear)*0xc2b2ae3d27d4eb4f) * 0x9e3779b97f4a7c15
	h = (h ^ h>>29 ^ f.edges[1]) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>31 ^ f.edges[2]) * 0x94d049bb133111eb
	return (h ^ h>>30 ^ f.edges[3]) * 0x9e3779b97f4a7c15
}

// move is one step on two variables: its kind, then the control and the target
// of its CNOT in four bits each.
type move uint16

const (
	shear       move = iota << 8 // the CNOT alone
	product                      // the Toffoli gate on the two variables alone
	peresAfter                   // the Toffoli gate, then the CNOT
	peresBefore                  // the CNOT, then the Toffoli gate
	repivot                      // no gate: in a ladder, the control becomes the pivot
)

func (kind move) on(control, target int) move { return kind | move(control<<4|target) }

func (m move) parts() (kind move, control, target int) {
	return m &^ 0xff, int(m >> 4 & 15), int(m & 15)
}

// apply leaves in f what is still to be added after the move.
func (m move) apply(f *Form) {
	kind, control, target := m.parts()
	if kind == product || kind == peresAfter {
		f.Toggle(control, target)
	}
	if kind != product {
		f.cnot(control, target)
	}
	if kind == peresBefore {
		f.Toggle(control, target)
	}
}

// appendTo writes the move as gates, on the variables' lines and the accumulator.
func (m move) appendTo(gates []mct.Gate, lines []int, accumulator int) []mct.Gate {
	kind, control, target := m.parts()
	cnot, toffoli := mct.CNOT(lines[control], lines[target]), mct.Toffoli(lines[control], lines[target], accumulator)
	switch kind {
	case shear:
		return append(gates, cnot)
	case product:
		return append(gates, toffoli)
	case peresAfter:
		return append(gates, toffoli, cnot)
	}
	return append(gates, cnot, toffoli)
}
