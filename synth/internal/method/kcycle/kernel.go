package kcycle

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// allKindsFrom is the number of lines from which every kind of block has a
// kernel. Below it there are only (2,2) and (2).
const allKindsFrom = 7

// kernel is a circuit κ0 that makes cycles of one kind on rows of its own choice.
type kernel struct {
	gates  []mct.Gate
	cycles block
	core   uint32 // the lines that are not 1 in all of its rows
}

// newKernel finds the cycles of gates that move no row outside those given.
func newKernel(gates []mct.Gate, rows []uint32, lines int) *kernel {
	k := &kernel{gates: gates, cycles: cyclesOf(rows, func(x uint32) uint32 { return mct.Apply(gates, x) })}
	for _, row := range k.cycles.rows() {
		k.core |= mct.Range(0, lines) &^ row
	}
	return k
}

// paperKernel returns the κ0 of the paper's lemma for the kind, or nil if it has
// none. For a single transposition it returns the gate that reads every other line.
func paperKernel(kind string, n int) *kernel {
	gate := func(first, last, target int) mct.Gate { return mct.New(mct.Range(first, last+1), target) }
	k := (n + 1) / 2
	var gates []mct.Gate
	switch kind {
	case "(2)":
		gates = []mct.Gate{gate(1, n-1, 0)}
	case "(2,2)":
		gates = []mct.Gate{gate(2, n-1, 0)}
	case "(3)":
		gates = slices.Repeat([]mct.Gate{gate(k, n-1, k-1), gate(0, k-1, n-1)}, 2)
	case "(3,3)":
		gates = slices.Repeat([]mct.Gate{gate(k, n-1, k-1), gate(1, k-1, n-1)}, 2)
	case "(4,2)":
		gates = []mct.Gate{gate(2, n-1, 1), gate(1, n-2, 0)}
	case "(4,4)":
		gates = []mct.Gate{gate(3, n-1, 2), gate(2, n-1, 1)}
	case "(5)":
		gates = []mct.Gate{gate(n-2, n-1, n-3), gate(0, n-3, n-1), gate(n-2, n-1, n-3), gate(0, n-3, n-2)}
	case "(5,5)":
		gates = []mct.Gate{gate(n-2, n-1, n-3), gate(1, n-3, n-1), gate(n-2, n-1, n-3), gate(1, n-3, n-2)}
	default:
		return nil
	}
	// All of them move only rows that are 1 outside the three lowest, the middle and the three highest lines.
	varying := (0b111 | 1<<(k-1) | 0b111<<n>>3) & mct.Range(0, n)
	rows := coreRows(0, n)
	for line := range mct.Lines(varying) {
		for _, row := range rows {
			rows = append(rows, row^1<<line)
		}
	}
	return newKernel(gates, rows, n)
}

// kernelsFor lists the kernels of the block's kind that are worth a search: the
// paper's and a commutator for each size of core, as far as they are about the cheapest.
func kernelsFor(b block, lines int, p job.Params) (kernels []*kernel) {
	if k := paperKernel(b.kind(), lines); k != nil {
		kernels = append(kernels, k)
	}
	smallest := max(2, bits.Len(uint(b.size()-1)))
	for core := smallest; core <= min(smallest+1, maxCore) && lines >= allKindsFrom; core++ {
		if c, ok := commutators[core]()[b.cycleType()]; ok {
			gates := slices.MinFunc(c.forms(lines), p.Compare)
			kernels = append(kernels, newKernel(gates, coreRows(core, lines), lines))
		}
	}
	slices.SortStableFunc(kernels, func(a, b *kernel) int { return p.Compare(a.gates, b.gates) })
	limit := p.Measure(kernels[0].gates) + p.Mix(2, 0) // what a shorter π can make up
	return slices.DeleteFunc(kernels, func(k *kernel) bool { return p.Measure(k.gates) > limit })
}
