package mct

// A set of lines is a mask, with bit i for line i.

import (
	"iter"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// Lines yields the lines of a mask in ascending order.
func Lines(mask uint32) iter.Seq[int] {
	return func(yield func(int) bool) {
		for ; mask != 0 && yield(bits.TrailingZeros32(mask)); mask &= mask - 1 {
		}
	}
}

// List lists the lines of a mask in ascending order.
func List(mask uint32) []int {
	return slices.AppendSeq(make([]int, 0, bits.OnesCount32(mask)), Lines(mask))
}

// Mask is the inverse of List.
func Mask(lines []int) (mask uint32) {
	for _, line := range lines {
		mask |= 1 << line
	}
	return mask
}

// Range is the mask of the lines from first up to, but without, end.
func Range(first, end int) uint32 { return 1<<end - 1<<first }

// Places is the inverse of a list of lines: entry line says where that line stands in it.
func Places(lines []int) []int {
	places := make([]int, MaxLines)
	for place, line := range lines {
		places[line] = place
	}
	return places
}

// RelabelMask moves each line i of the mask to line to[i].
func RelabelMask(mask uint32, to []int) (moved uint32) {
	for ; mask != 0; mask &= mask - 1 {
		moved |= 1 << to[bits.TrailingZeros32(mask)]
	}
	return moved
}

// First lists that many of the lowest lines.
func First(count int) []int { return List(Range(0, count)) }

// Without returns a copy of the list that lacks the line.
func Without(lines []int, line int) []int {
	return slices.DeleteFunc(slices.Clone(lines), func(other int) bool { return other == line })
}

// Shuffled lists the lines of a mask in random order.
func Shuffled(mask uint32, random *rand.Rand) []int {
	lines := List(mask)
	random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return lines
}
