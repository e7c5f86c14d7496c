package quadratic

import "github.com/revdb/revdb/internal/mct"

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
