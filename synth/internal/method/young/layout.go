package young

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// relabelling moves the bits of a row, by one look-up for each half of the row.
type relabelling struct {
	low, high []int32
	lowLines  int
}

// newRelabelling moves each line i to line to[i], or drops it if that is negative.
func newRelabelling(to []int) relabelling {
	images := func(to []int) []int32 {
		table := make([]int32, 1, 1<<len(to))
		for _, line := range to {
			for _, image := range table {
				if line >= 0 {
					image |= 1 << line
				}
				table = append(table, image)
			}
		}
		return table
	}
	return relabelling{images(to[:len(to)/2]), images(to[len(to)/2:]), len(to) / 2}
}

func (r *relabelling) row(x uint32) int {
	return int(r.low[x&(1<<r.lowLines-1)] | r.high[x>>r.lowLines])
}

// layout assigns the circuit's lines to the local lines of a single-target gate.
// Its row is the row of the gate's truth table that a row of the circuit falls in.
type layout struct {
	relabelling
	lines []int // the controls in order, then the target
}

func newLayout(controls []int, target int) *layout {
	lines := append(slices.Clip(controls), target)
	to := inverseOrder(lines)
	to[target] = -1
	return &layout{newRelabelling(to), lines}
}

func (l *layout) controls() []int { return l.lines[:len(l.lines)-1] }

func without(lines []int, line int) []int {
	return slices.DeleteFunc(slices.Clone(lines), func(other int) bool { return other == line })
}

func inverseOrder(order []int) []int {
	inverse := make([]int, len(order))
	for i, line := range order {
		inverse[line] = i
	}
	return inverse
}

// renumbered returns the permutation with each line i moved to line to[i].
func renumbered(image []uint32, to []int) []uint32 {
	l, moved := newRelabelling(to), make([]uint32, len(image))
	for x, y := range image {
		moved[l.row(uint32(x))] = uint32(l.row(y))
	}
	return moved
}

// reordered returns a truth table over the lines from, as one over the same lines in the order to.
func reordered(f gf2.Vector, from, to []int) gf2.Vector {
	places := make([]int, len(from))
	for i, line := range from {
		places[i] = slices.Index(to, line)
	}
	l, moved := newRelabelling(places), make(gf2.Vector, len(f))
	for x := range f.Ones() {
		moved.Flip(l.row(uint32(x)))
	}
	return moved
}

func maskOf(lines []int) (mask uint32) {
	for _, line := range lines {
		mask |= 1 << line
	}
	return mask
}

func allLines(count int) []int { return slices.Collect(mct.Lines(1<<count - 1)) }

func shuffled(mask uint32, random *rand.Rand) []int {
	lines := slices.AppendSeq(make([]int, 0, bits.OnesCount32(mask)), mct.Lines(mask))
	random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return lines
}

func allRows(lines int) []uint32 {
	rows := make([]uint32, 1<<lines)
	for x := range rows {
		rows[x] = uint32(x)
	}
	return rows
}
