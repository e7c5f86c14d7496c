package gateset

import (
	"cmp"
	"slices"
)

// goodOrder returns a line for each value such that values that share many
// gates lie close together. Each value is drawn again and again to the mean
// place of its partners, and the best order on the way is kept.
func (v *converter) goodOrder(gates *list) []int {
	const rounds = 24         // by which the order has settled
	const sampleGates = 20000 // a few hundred for each pair of lines, in a typical circuit
	stride := 1 + gates.len()/sampleGates
	place := span(0, v.lines-1)
	best, shortest := place, -1
	for range rounds {
		pull, weight, length := make([]float64, v.lines), make([]float64, v.lines), 0
		for i := 0; i < gates.len() && v.ctx.Err() == nil; i += stride {
			g := gates.at(i)
			for _, x := range g.Controls {
				middle := float64(place[x.Line()]+place[g.Target]) / 2
				length += abs(place[x.Line()] - place[g.Target])
				for _, value := range [...]int{x.Line(), g.Target} {
					pull[value] += middle
					weight[value]++
				}
			}
		}
		if shortest < 0 || length < shortest {
			best, shortest = place, length
		}
		// The value's own place counts a little, so that an idle value stays.
		goal := func(value int) float64 { return (pull[value] + float64(place[value])/8) / (weight[value] + 1.0/8) }
		values := span(0, v.lines-1)
		slices.SortStableFunc(values, func(a, b int) int { return cmp.Compare(goal(a), goal(b)) })
		place = make([]int, v.lines)
		for line, value := range values {
			place[value] = line
		}
	}
	return best
}
