package driver

import (
	"math/bits"
	"math/rand/v2"

	"github.com/revdb/revdb/internal/mct"
)

// window is a subcircuit. The circuit's gates from one place up to another do
// the same as the window's gates followed by the ones that they passed.
type window struct {
	from, to      int
	gates, passed []mct.Gate
}

// maxLines is the width of the widest function given to a method.
const maxLines = 10

// widths are drawn evenly. Post-processing has seen to narrower windows, and wider ones seldom gain.
var widths = [...]int{4, 5, 5, 5, 5, 6, 6, 6, 6, 6, 7, 7, 8, 8, maxLines}

// maxPassed bounds the gates that those of a window may move past.
const maxPassed = 48

// randomWindow starts at a random gate and takes the later ones that can move
// up to it, as long as they fit on a random number of lines. Half of the time
// the controls that all of them share do not count.
func randomWindow(gates []mct.Gate, random *rand.Rand) window {
	width, size, peel := widths[random.IntN(len(widths))], 4+random.IntN(12<<random.IntN(3)), random.IntN(2) == 0
	// Starting before the circuit does gives its first gates their share of the windows.
	from := random.IntN(len(gates)+size/2) - size/2
	from, size = max(from, 0), size+min(from, 0)
	w := window{from: from, to: from + 1, gates: []mct.Gate{gates[from]}}
	lines, passed := footprintOf(w.gates), 0
	for i := from + 1; i < len(gates) && len(w.gates) < size && len(w.passed) < maxPassed; i++ {
		g, wider := gates[i], lines.with(gates[i])
		counted := wider.support
		if peel {
			counted &^= wider.shared
		}
		if bits.OnesCount32(counted) <= width && commutesWithAll(g, w.passed) {
			w.gates, w.to, lines, passed = append(w.gates, g), i+1, wider, len(w.passed)
		} else {
			w.passed = append(w.passed, g)
		}
	}
	w.passed = w.passed[:passed]
	return w
}

func commutesWithAll(g mct.Gate, others []mct.Gate) bool {
	for _, other := range others {
		if !g.Commutes(other) {
			return false
		}
	}
	return true
}

// everyRun lists all runs of two or more neighbouring gates.
func everyRun(gates []mct.Gate) (windows []window) {
	for from := range gates {
		for to := from + 2; to <= len(gates); to++ {
			windows = append(windows, window{from: from, to: to, gates: gates[from:to]})
		}
	}
	return windows
}

// footprint is the lines that some gates touch, and the controls that they all have with one polarity.
type footprint struct {
	support, shared, negative uint32
}

func footprintOf(gates []mct.Gate) footprint {
	f := footprint{shared: gates[0].Controls(), negative: gates[0].Negative()}
	for _, g := range gates {
		f = f.with(g)
	}
	return f
}

func (f footprint) with(g mct.Gate) footprint {
	shared := f.shared & g.Controls() &^ (f.negative ^ g.Negative())
	return footprint{support: f.support | g.Support(), shared: shared, negative: f.negative & shared}
}
