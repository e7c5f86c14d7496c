package rm

// What is decided before the first row: the order of the lines, and whether to start at all.

import (
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// ordering is a function with its lines renumbered, which changes the order of its rows.
type ordering struct {
	values []uint32
	lines  []int // the real line for each of its own
}

// orderings returns f with its simplest outputs lowest and its unchanged lines
// highest, and then f as it is. In the first order the rows of an adder come
// one controlled increment at a time. dense says that most terms occur in the spectra.
func orderings(f circuit.Permutation) (orders []ordering, dense bool) {
	n := f.Lines()
	terms, anywhere := make([]int, n), gf2.NewVector(1<<n)
	for line := range n {
		spectrum := gf2.Column(f.Values(), line)
		spectrum.ReedMuller(n)
		spectrum.Flip(1 << line)
		if terms[line] = spectrum.Weight(); terms[line] == 0 {
			terms[line] = 1 << n
		}
		for i, word := range spectrum {
			anywhere[i] |= word
		}
	}
	plain := ordering{f.Values(), slices.Collect(mct.Lines(1<<n - 1))}
	ranked := ordering{make([]uint32, 1<<n), slices.Clone(plain.lines)}
	slices.SortStableFunc(ranked.lines, func(a, b int) int { return terms[a] - terms[b] })
	dense = anywhere.Weight() > 1<<n/2
	if slices.Equal(ranked.lines, plain.lines) {
		return []ordering{plain}, dense
	}
	renumber := gf2.Identity(n)
	for place, line := range ranked.lines {
		renumber.Columns[line] = 1 << place
	}
	renumbered := renumber.Values()
	for x, y := range f.Values() {
		ranked.values[renumbered[x]] = renumbered[y]
	}
	return []ordering{ranked, plain}, dense
}

// retriedLines is the most lines on which a dense function gets more than one pass.
func retriedLines(p job.Params) int { return job.Pick(p.Effort, 6, 10, 13) }

// outOfReach reports that the bound allows less than one small gate for each row
// that f moves, and a function with dense spectra needs more.
func outOfReach(f circuit.Permutation, p job.Params) bool {
	moved := 0
	for x, y := range f.Values() {
		if uint32(x) != y {
			moved++
		}
	}
	return p.Bound > 0 && f.Lines() >= 8 && p.Bound < moved*p.Measure([]mct.Gate{mct.New(0b1110, 0)})
}
