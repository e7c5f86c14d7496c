package structure

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// table is a permutation as the image of each row. It is never changed once made.
type table []uint32

func (f table) lines() int { return bits.Len(uint(len(f))) - 1 }

func (f table) all() uint32 { return uint32(len(f) - 1) }

func (f table) inverse() table { return mct.InverseValues(f) }

// then returns the function that applies f and then g.
func (f table) then(g table) table {
	both := make(table, len(f))
	for x, y := range f {
		both[x] = g[y]
	}
	return both
}

// changed is the mask of the lines whose output is not always their input.
func (f table) changed() (lines uint32) {
	for x, y := range f {
		lines |= uint32(x) ^ y
	}
	return lines
}

// only returns f with all lines but the given ones passed through.
func (f table) only(lines uint32) table {
	g := make(table, len(f))
	for x, y := range f {
		g[x] = y&lines | uint32(x)&^lines
	}
	return g
}

// restricted returns f on some lines, renumbered from 0. Their outputs must not depend on the others.
func (f table) restricted(lines uint32) table {
	gather := gf2.NewGatherer(mct.List(lines), f.lines())
	part := make(table, 1<<bits.OnesCount32(lines))
	for i, x := 0, uint32(0); i < len(part); i, x = i+1, (x-lines)&lines {
		part[i] = gather.Of(f[x])
	}
	return part
}

// reedMuller turns a table into its spectrum in place, or back. Entry m of the
// spectrum is the mask of the outputs that have the product m as a term.
func reedMuller(values []uint32) []uint32 {
	if v := values; len(v) == 4 {
		v[1], v[2], v[3] = v[0]^v[1], v[0]^v[2], v[0]^v[1]^v[2]^v[3]
	} else if half := len(v) / 2; half > 0 { // by halves, which stay in the cache
		low, high := reedMuller(v[:half]), reedMuller(v[half:])
		for i, outputs := range low[:len(high)] {
			high[i] ^= outputs
		}
	}
	return values
}

// analysis is a function with what its spectrum says about each input line.
type analysis struct {
	table
	spectrum  []uint32
	reaches   []uint32        // the outputs that depend on the line
	nonlinear []uint32        // those that have it in a product
	inverted  func() analysis // of the inverse, worked out on first use
}

func analyse(f table) analysis {
	n := f.lines()
	s := analysis{f, reedMuller(slices.Clone(f)), make([]uint32, n), make([]uint32, n),
		sync.OnceValue(func() analysis { return analyse(f.inverse()) })}
	// The products are folded onto their lower and their upper lines, so that the long pass is a single one.
	half := n / 2
	lower, upper := make([]uint32, 1<<half), make([]uint32, 1<<(n-half))
	for term, outputs := range s.spectrum {
		if outputs != 0 && term&(term-1) != 0 {
			lower[term&(1<<half-1)] |= outputs
			upper[term>>half] |= outputs
		}
	}
	for i, folded := range [][]uint32{lower, upper} {
		for term, outputs := range folded {
			for line := range mct.Lines(uint32(term << (i * half))) {
				s.nonlinear[line] |= outputs
			}
		}
	}
	for line := range n {
		s.reaches[line] = s.nonlinear[line] | s.spectrum[1<<line]
	}
	return s
}

func (s analysis) affine() bool { return slices.Max(s.nonlinear) == 0 }

// targetOnly reports that the line is at most flipped, and that nothing depends on it.
func (s analysis) targetOnly(line int) bool {
	return s.reaches[line] == 1<<line && s.nonlinear[line] == 0
}

// sources is the mask of the inputs that any of the outputs depend on.
func (s analysis) sources(outputs uint32) (inputs uint32) {
	for line, reached := range s.reaches {
		if reached&outputs != 0 {
			inputs |= 1 << line
		}
	}
	return inputs
}

// downstream is the least set of lines that holds the given ones and that no other output depends on.
func (s analysis) downstream(lines uint32) uint32 {
	for done := uint32(0); done != lines; {
		line := bits.TrailingZeros32(lines &^ done)
		done, lines = done|1<<line, lines|s.reaches[line]
	}
	return lines
}

// component is the least set of lines that holds the given one and has nothing to do with the others.
func (s analysis) component(line int) uint32 {
	lines := uint32(1) << line
	for before := uint32(0); lines != before; {
		before, lines = lines, s.downstream(lines|s.sources(lines))
	}
	return lines
}

// blocks counts the classes of lines that depend on each other in both directions.
func (s analysis) blocks() int {
	distinct := map[uint32]bool{}
	for line := range s.lines() {
		distinct[s.downstream(1<<line)] = true
	}
	return len(distinct)
}
