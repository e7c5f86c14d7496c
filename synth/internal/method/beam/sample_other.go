//go:build !amd64 || purego

package beam

// priceQuads sets sums[i] to the weighted price of the rows of quads[i] after
// the product of their plane is added.
func (s *sample) priceQuads(quads []quad, sums []int32) { s.priceQuadsPortable(quads, sums) }
