// Package profile describes a permutation as section 4 of Saeedi et al. does:
// by its distance from the identity and the regularity of its outputs, which
// together choose the synthesis method of the hybrid flow.
package profile

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strings"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// Category is the branch that the hybrid flow takes.
type Category int

// The categories, numbered as in the paper.
const (
	Small     Category = 1 // k-cycle synthesis, then the random driver
	Irregular Category = 2 // k-cycle synthesis alone
	Regular   Category = 3 // Reed-Muller synthesis
)

const (
	largeLines     = 7     // the fewest lines outside category 1
	farDistance    = 0.5   // the least Distance in category 2
	patternsPerRow = 0.005 // the threshold on NoP, as a share of the rows
)

// Profile is what is known of a permutation before it is synthesised.
type Profile struct {
	Lines  int
	Odd    bool
	Cycles CycleType
	// RawDistance is the sum of |f(x) - x| over all rows, divided by 2^(2n-1).
	RawDistance float64
	// Distance is RawDistance after the affine change to the outputs that the
	// paper's Table 2 makes. It is the one that decides the category.
	Distance float64
	// NoP is the number of patterns: runs of outputs with a constant difference.
	NoP int
	// Threshold is the NoP below which the outputs count as regular.
	Threshold float64
	Category  Category
	// Reason says why the function is in its category, as a clause in lower case.
	Reason string
}

// Of returns the profile of the permutation with these values.
func Of(values []uint32) Profile {
	p := Profile{Lines: bits.Len(uint(len(values))) - 1, Cycles: cycleType(values), NoP: patterns(values)}
	p.Threshold = patternsPerRow * float64(len(values))
	for _, c := range p.Cycles {
		p.Odd = p.Odd != (c.Length%2 == 0 && c.Count%2 == 1)
	}
	p.RawDistance, p.Distance = distances(values)
	p.Category, p.Reason = p.categorise()
	return p
}

func (p Profile) categorise() (Category, string) {
	distance := fmt.Sprintf("Distance %.3f", p.Distance)
	switch {
	case p.Lines < largeLines:
		return Small, fmt.Sprintf("it has fewer than %d lines", largeLines)
	case p.Distance < farDistance:
		return Regular, fmt.Sprintf("%s is below %v, so it is near the identity", distance, farDistance)
	case float64(p.NoP) < p.Threshold:
		return Regular, fmt.Sprintf("%s is at least %v, but NoP %d is below the threshold %.2f, "+
			"so its outputs are regular", distance, farDistance, p.NoP, p.Threshold)
	}
	return Irregular, fmt.Sprintf("%s is at least %v and NoP %d is not below the threshold %.2f",
		distance, farDistance, p.NoP, p.Threshold)
}

// Parity is "even" or "odd".
func (p Profile) Parity() string {
	if p.Odd {
		return "odd"
	}
	return "even"
}

// patterns cuts the values, from the left, into the longest runs of constant difference.
func patterns(values []uint32) (runs int) {
	for start := 0; start < len(values); runs++ {
		end := start + 2
		for end < len(values) && values[end]-values[end-1] == values[start+1]-values[start] {
			end++
		}
		start = end
	}
	return runs
}

// distances returns the Distance of the values as they are, and after normalising.
func distances(values []uint32) (raw, normalised float64) {
	columns := normalising(values)
	half := len(columns) / 2
	low, high := gf2.Sums(columns[:half]), gf2.Sums(columns[half:])
	var rawSum, sum int64
	for x, y := range values {
		rawSum += max(int64(y)-int64(x), int64(x)-int64(y))
		y ^= values[0]
		y = low[y&(1<<half-1)] ^ high[y>>half]
		sum += max(int64(y)-int64(x), int64(x)-int64(y))
	}
	scale := float64(len(values)) * float64(len(values)) / 2
	return float64(rawSum) / scale, float64(sum) / scale
}

// normalising returns the columns of the linear map that Table 2 applies to
// f(x) xor f(0): CNOTs that send the output of row 2^i to 2^i, for each i in
// turn. A later step may undo an earlier one, so the map serves Distance only.
func normalising(values []uint32) (columns []uint32) {
	lines := bits.Len(uint(len(values))) - 1
	// The CNOTs act alike on the unit vectors and on the outputs of the rows 2^i.
	words := make([]uint32, 2*lines)
	columns, outputs := words[:lines], words[lines:]
	for i := range lines {
		columns[i], outputs[i] = 1<<i, values[1<<i]^values[0]
	}
	fanOut := func(control int, targets uint32) {
		for k, word := range words {
			words[k] ^= targets * (word >> control & 1)
		}
	}
	for i := range lines {
		if outputs[i]>>i&1 == 0 {
			fanOut(bits.Len32(outputs[i])-1, 1<<i)
		}
		fanOut(i, outputs[i]&^(1<<i))
	}
	return columns
}

// CycleCount is the number of cycles of one length.
type CycleCount struct {
	Length int `json:"length"`
	Count  int `json:"count"`
}

// CycleType counts the cycles of each length, longest first. A fixed row is a cycle of length 1.
type CycleType []CycleCount

// shownLengths is the most lengths that String spells out.
const shownLengths = 12

// String writes the type as "8 3^2 1^2": one 8-cycle, two 3-cycles and two
// fixed rows. Of very many lengths it gives the longest and counts the rest.
func (t CycleType) String() string {
	var words []string
	for _, c := range t[:min(len(t), shownLengths)] {
		words = append(words, strings.TrimSuffix(fmt.Sprintf("%d^%d", c.Length, c.Count), "^1"))
	}
	if len(t) > shownLengths {
		rest := 0
		for _, c := range t[shownLengths:] {
			rest += c.Count
		}
		words = append(words, fmt.Sprintf("and %d shorter", rest))
	}
	return strings.Join(words, " ")
}

func cycleType(values []uint32) (t CycleType) {
	counts := map[int]int{1: len(values)}
	for cycle := range mct.Cycles(values) {
		counts[len(cycle)]++
		counts[1] -= len(cycle)
	}
	for _, length := range slices.Backward(slices.Sorted(maps.Keys(counts))) {
		if counts[length] > 0 {
			t = append(t, CycleCount{length, counts[length]})
		}
	}
	return t
}
