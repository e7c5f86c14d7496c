package embed

// What a beam search starts from: lines and an order for the outputs.

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/revdb/revdb/internal/gf2"
)

const maxWays = 1024

// homes lists ways to give each output a line, the most promising first. Every
// constant line gets one, and those on input lines ascend.
func (p *Problem) homes(ctx context.Context, b *beam, random *rand.Rand) (ways [][]int) {
	type partial struct {
		homes                           []int
		weight, nextInput, nextConstant int
	}
	columns, _ := p.start(0)
	partials := []partial{{nextConstant: p.inputs}}
	for k := range p.outputs {
		var longer []partial
		for home := range p.lines {
			weight := sync.OnceValue(func() int {
				if b.work > b.allowance || ctx.Err() != nil {
					return beyondHorizon
				}
				alone := &state{plan: &plan{make([]int, p.outputs), []int{k}}, columns: columns}
				alone.overwritten = make([]uint32, p.outputs)
				alone.homes[k], alone.overwritten[k] = home, 1<<home
				return b.weigh(b.residual(alone, 0), 1<<home)
			})
			for _, r := range partials {
				switch {
				case home == r.nextConstant:
					r.nextConstant++
				case home >= r.nextInput && home < p.inputs:
					r.nextInput = home + 1
				default:
					continue
				}
				// The remaining outputs must fill the constant lines, and find room.
				left, constants := p.outputs-1-k, p.lines-r.nextConstant
				if left >= constants && left <= constants+p.inputs-r.nextInput {
					r.homes, r.weight = append(slices.Clip(r.homes), home), r.weight+weight()
					longer = append(longer, r)
				}
			}
		}
		random.Shuffle(len(longer), func(i, j int) { longer[i], longer[j] = longer[j], longer[i] })
		slices.SortStableFunc(longer, func(r, s partial) int { return cmp.Compare(r.weight, s.weight) })
		partials = longer[:min(len(longer), maxWays)]
	}
	for _, r := range partials {
		ways = append(ways, r.homes)
	}
	return ways
}

// roots returns states with no gate, for various homes and orders.
func (p *Problem) roots(ctx context.Context, b *beam, columns []gf2.Vector, ways [][]int,
	random *rand.Rand) (roots []*state) {
	for _, g := range b.goals {
		columns = append(columns, g.want)
	}
	for i := range 4 * (b.width + 1) {
		homes := ways[random.IntN(min(len(ways), 1+i/2))]
		order := random.Perm(len(homes))
		if random.IntN(2) == 0 {
			slices.Sort(order)
			if random.IntN(2) == 0 {
				slices.Reverse(order)
			}
		}
		if random.IntN(4) > 0 { // the inputs stay for as long as they can
			onConstant := func(k int) int { return min(homes[k]/p.inputs, 1) }
			slices.SortStableFunc(order, func(j, k int) int { return onConstant(k) - onConstant(j) })
		}
		s := &state{plan: &plan{homes, order}, columns: slices.Clone(columns), rest: make([]polynomial, len(homes))}
		b.refresh(s)
		roots = append(roots, s)
		if b.work > b.allowance/4 || ctx.Err() != nil {
			break
		}
	}
	return roots
}
