//go:build !purego

package beam

import "golang.org/x/sys/cpu"

// priceQuads sets sums[i] to the weighted price of the rows of quads[i] after
// the product of their plane is added.
func (s *sample) priceQuads(quads []quad, sums []int32) {
	if !cpu.X86.HasAVX2 {
		s.priceQuadsPortable(quads, sums)
	} else if len(quads) > 0 {
		priceQuadsAVX2(&s.entries[0], &s.weights, &quads[0], len(quads), &priceBySize, &sums[:len(quads)][0])
	}
}

//go:noescape
func priceQuadsAVX2(entries *byte, weights *[32]byte, quads *quad, count int, prices *[16]byte, sums *int32)
