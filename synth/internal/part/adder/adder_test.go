package adder

import (
	"testing"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func TestAddsAnyPolynomial(t *testing.T) {
	random := testkit.Rand(1)
	for range 300 {
		k, others := 1+random.IntN(6), random.IntN(6)
		lines, y, x := k+others+random.IntN(2), mct.First(k), mct.List((1<<others-1)<<k)
		weights := make([]uint32, 1<<others)
		for range 1 + random.IntN(4) { // a row of operand bits under a gate
			gate, weight := random.IntN(len(weights))&random.IntN(len(weights)), []uint32{1, 1, 2, ^uint32(0), random.Uint32()}[random.IntN(5)]
			for _, line := range random.Perm(others + 1)[:1+random.IntN(others+1)] {
				for row := range weights {
					if cube := (gate | 1<<line) % len(weights); row&cube == cube {
						weights[row] += weight
					}
				}
				weight *= 2
			}
		}
		h, _ := Interpolate(weights, x, k)
		synthtest.Check(t, synthtest.Tabulate(lines, func(row uint32) uint32 {
			return row>>k<<k | (row+weights[int(row>>k)%len(weights)])&(1<<k-1)
		}), New(t.Context(), lines, job.Params{Target: synthtest.On(lines)}).Add(y, h))
	}
}
