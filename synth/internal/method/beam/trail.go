package beam

import (
	"slices"

	"github.com/revdb/revdb/internal/mct"
)

// end is one of the two ends of a function, from which gates are taken off.
type end int

const (
	inputEnd end = iota
	outputEnd
)

// trail is the gates taken off a function so far, the latest first.
type trail struct {
	before *trail
	end    end
	gates  []mct.Gate // from the outside inwards
}

// around returns the whole circuit, given gates for what is left of the function.
func (t *trail) around(middle []mct.Gate) []mct.Gate {
	var front, back []mct.Gate
	for ; t != nil; t = t.before {
		if t.end == inputEnd {
			front = append(front, mct.Inverse(t.gates)...)
		} else {
			back = append(back, mct.Inverse(t.gates)...)
		}
	}
	return slices.Concat(mct.Inverse(front), middle, back)
}
