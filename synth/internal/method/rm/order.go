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
		terms[line] = spectrum.Weight()
		if terms[line] == 0 {
			terms[line] = 1 << n
		}
		for i, word := range spectrum {
			anywhere[i] |= word
		}
	}
	plain, ranked := ordering{f.Values(), mct.First(n)}, ordering{lines: mct.First(n)}
	slices.SortStableFunc(ranked.lines, func(a, b int) int { return terms[a] - terms[b] })
	dense = anywhere.Weight() > 1<<n/2
	if slices.Equal(ranked.lines, plain.lines) {
		return []ordering{plain}, dense
	}
	ranked.values = gf2.Renumbered(f.Values(), ranked.lines)
	return []ordering{ranked, plain}, dense
}

// outOfReach reports that the bound allows less than one small gate for each row
// that f moves, and a function with dense spectra needs more. On few lines trying is as quick as telling.
func outOfReach(f circuit.Permutation, p job.Params) bool {
	return p.Bound > 0 && f.Lines() >= 8 && p.Bound < mct.Moved(f.Values())*p.Price(3)
}
