package kcycle

// Two cycles are twins if XORing a constant into the rows of one gives the other,
// or its inverse. A block of twins has a π about half as long, because every
// gate that serves one of them serves both. Functions with a symmetry have many.

import (
	"slices"

	"github.com/revdb/revdb/internal/hash"
)

// twin is a pair of cycles in which first[0] corresponds to second[start].
type twin struct {
	first, second []uint32
	start         int
	inverse       bool
}

// findTwins pairs off twins, and keeps the order of the other cycles.
func findTwins(cycles [][]uint32) (twins []twin, others [][]uint32) {
	waiting := make(map[uint64]int, len(cycles))
	paired := make([]bool, len(cycles))
	for i, cycle := range cycles {
		key := hashSteps(cycle)
		if j, ok := waiting[key]; ok {
			if t, ok := match(cycles[j], cycle); ok {
				twins, paired[i], paired[j] = append(twins, t), true, true
				delete(waiting, key)
				continue
			}
		}
		waiting[key] = i
	}
	for i, cycle := range cycles {
		if !paired[i] {
			others = append(others, cycle)
		}
	}
	return twins, others
}

// hashSteps hashes which differences between rows follow each other, in either direction, so twins hash alike.
func hashSteps(cycle []uint32) (sum uint64) {
	step := func(a, b uint32) uint64 { return hash.Mix(uint64(a ^ b)) }
	last := len(cycle) - 1
	previous, before := cycle[last], step(cycle[last-1], cycle[last])
	for _, row := range cycle {
		next := step(previous, row)
		sum += before * next
		previous, before = row, next
	}
	return sum
}

// match tries every alignment. Most fail at once: steps that repeat would lead back to the same row.
func match(first, second []uint32) (twin, bool) {
	length := len(first)
	if len(second) != length {
		return twin{}, false
	}
	for _, step := range [2]int{1, length - 1} {
		for start := range second {
			offset, i, j := first[0]^second[start], 0, start
			for i < length && first[i]^second[j] == offset {
				i, j = i+1, (j+step)%length
			}
			if i == length {
				return twin{first, second, start, step != 1}, true
			}
		}
	}
	return twin{}, false
}

// alignTwins returns the same cycles, with twins rotated so that cutting them to the width gives twins again.
func alignTwins(cycles [][]uint32, width int) (aligned [][]uint32) {
	twins, others := findTwins(cycles)
	for _, t := range twins {
		start, length := t.start, len(t.second)
		if t.inverse { // begin at the twin of the last row that is cut from the first
			start = (start + 1 + length%width) % length
		}
		aligned = append(aligned, t.first, slices.Concat(t.second[start:], t.second[:start]))
	}
	return append(aligned, others...)
}

// isTwins reports whether the block consists of pairs of twins, other than transpositions.
func (b block) isTwins() bool {
	for pair := range slices.Chunk(b, 2) {
		if len(pair) == 1 || len(pair[0]) == 2 || hashSteps(pair[0]) != hashSteps(pair[1]) {
			return false
		}
	}
	return true
}
