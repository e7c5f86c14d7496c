package kcycle

import (
	"cmp"
	"context"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
)

// plan is one way to write a function: the blocks, and then the gates that undo the pre-process.
type plan struct {
	blocks   []block
	after    []mct.Gate
	estimate int
}

// choosePlans returns the plans that are worth building, the most promising first.
func choosePlans(ctx context.Context, f circuit.Permutation, p job.Params) ([]plan, error) {
	share := preprocess{}.movedShare(f)
	plans, err := plansFor(ctx, f, nil, share, p)
	if err != nil {
		return nil, err
	}
	pre := newPreprocess(f) // not worth planning for if it moves an eighth of the rows more
	if shareAfter := pre.movedShare(f); len(pre) > 0 && shareAfter <= share+1.0/8 {
		rest, err := pre.rest(ctx, f)
		if err != nil {
			return nil, err
		}
		more, err := plansFor(ctx, rest, pre.undo(), shareAfter, p)
		if err != nil {
			return nil, err
		}
		plans = append(plans, more...)
	}
	slices.SortStableFunc(plans, func(a, b plan) int { return cmp.Compare(a.estimate, b.estimate) })
	// An estimate is off by a few percent, so close rivals are built too while that is little work.
	count, blocks := 1, p.Effort.RivalBlocks()
	for ; count < len(plans) && plans[count].estimate <= plans[0].estimate*5/4; count++ {
		blocks -= len(plans[count].blocks)
		if blocks < 0 {
			break
		}
	}
	return slices.Clone(plans[:count]), nil
}

// plansFor lists the plans for f, which moves that share of the rows.
func plansFor(ctx context.Context, f circuit.Permutation, after []mct.Gate, share float64,
	p job.Params) ([]plan, error) {
	var plans []plan
	finished := make(chan error, 1)
	go func() {
		ways := decompositions(f.Cycles(), f.Lines(), p.Effort.LargeBlocks(share))
		plans = make([]plan, len(ways))
		finished <- parallel.For(ctx, len(ways), func(_, i int) error {
			plans[i] = plan{ways[i](), after, p.Measure(after)}
			for _, b := range plans[i].blocks {
				plans[i].estimate += b.estimate(f.Lines(), p)
			}
			return nil
		})
	}()
	select {
	case err := <-finished:
		return plans, err
	case <-ctx.Done(): // one plan for millions of rows takes seconds, so it is left to end by itself
		return nil, ctx.Err()
	}
}

// decompositions lists the ways to turn the cycles into blocks: the paper's, and with larger set those of pack.go too.
func decompositions(cycles [][]uint32, lines int, larger bool) []func() []block {
	if lines < allKindsFrom {
		return []func() []block{func() []block { return transpositionPlan(cycles, lines) }}
	}
	ways := []func() []block{func() []block { return paperPlan(cycles) }}
	if !larger {
		return ways
	}
	for width := maxRows / 2; width > paperWidth; width-- {
		ways = append(ways, func() []block { return pairedPlan(cycles, width) })
	}
	return ways
}

// estimate is the measure of a typical block like b.
func (b block) estimate(lines int, p job.Params) int {
	rows := b.size()
	kernel := kernelEstimate(lines, p)
	switch {
	case rows == 2:
		kernel = p.Price(lines - 1)
	case lines < allKindsFrom:
		kernel = p.Price(lines - 2)
	case len(b)%2 == 1 || len(b[0]) != len(b[len(b)-1]):
		kernel += p.Mix(rows, 0) / 2 // unlike cycles take a longer commutator
	}
	if b.isTwins() {
		rows = rows/2 + 1
	}
	return kernel + conjugationEstimate(rows, lines, p)
}

// kernelEstimate is the measure of a kernel for a pair of like cycles. Either it is four wide gates,
// or it folds all but 4 lines into one, at a product each, and does and undoes that twice.
func kernelEstimate(lines int, p job.Params) int {
	return min(4*p.Price(lines-2), p.Mix(4*(lines-4)+1, 0))
}

// conjugationEstimate is the measure of π and π⁻¹ for that many random rows. As measured, they
// have rows·(lines+rows)·2/5 gates, of which one in twelve is a product.
func conjugationEstimate(rows, lines int, p job.Params) int {
	return rows * (lines + rows) * p.Mix(1, 11) / 30
}

// fewRows is the number of moved rows up to which an estimate looks at the cycles.
const fewRows = 1 << 12

// estimateFromRows is an estimate from a sample of the rows, if enough move for the sample to tell.
// It leaves out an odd function's widest gate.
func estimateFromRows(f circuit.Permutation, p job.Params) (estimate int, ok bool) {
	share := min(preprocess{}.movedShare(f), newPreprocess(f).movedShare(f))
	rows := int(share * float64(len(f.Values())))
	perBlock := conjugationEstimate(maxRows, f.Lines(), p) + kernelEstimate(f.Lines(), p) + p.Mix(0, maxRows)
	// Two of a block's rows are still to move after it.
	return rows / (maxRows - 2) * perBlock, rows > fewRows && share > 0.01
}
