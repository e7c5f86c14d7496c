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
	pre := newPreprocess(f)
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
	count, budget := 1, job.Pick(p.Effort, 0, 128, 256)
	for ; count < len(plans) && plans[count].estimate <= plans[0].estimate*5/4; count++ {
		if budget -= len(plans[count].blocks); budget < 0 {
			break
		}
	}
	return slices.Clone(plans[:count]), nil
}

// plansFor lists the plans for f, which moves that share of the rows.
func plansFor(ctx context.Context, f circuit.Permutation, after []mct.Gate, share float64, p job.Params) ([]plan, error) {
	var plans []plan
	finished := make(chan error, 1)
	go func() {
		ways := decompositions(f.Cycles(), f.Lines(), p.Effort > job.Fast || share <= 0.5)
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
	for width := maxRows / 2; width >= 6; width-- {
		ways = append(ways, func() []block { return pairedPlan(cycles, width) })
	}
	// With few blocks it matters how evenly the rows are shared out.
	smallest := maxRows
	if block(cycles).size() <= 512 {
		smallest = 6
	}
	for capacity := maxRows; capacity >= smallest; capacity-- {
		ways = append(ways, func() []block { return packedPlan(cycles, capacity) })
	}
	return ways
}

// estimate is the measure of a typical block like b. The formulas are fitted to random blocks.
func (b block) estimate(lines int, p job.Params) int {
	rows := b.size()
	kernel := foldedKernelCost(lines)
	switch {
	case p.Metric == circuit.GateCount && rows <= 4:
		kernel = 1
	case p.Metric == circuit.GateCount:
		kernel = rows
	case rows == 2:
		kernel = mct.SizeCost(lines-1, p.Lines)
	case lines < allKindsFrom:
		kernel = mct.SizeCost(lines-2, p.Lines)
	case len(b)%2 == 1 || len(b[0]) != len(b[len(b)-1]):
		kernel += 2 * rows
	}
	if b.isTwins() {
		rows = rows/2 + 1
	}
	return kernel + conjugationEstimate(rows, lines, p)
}

// foldedKernelCost is the cost of a kernel for a pair of cycles.
func foldedKernelCost(lines int) int { return 16*lines - 60 }

// conjugationEstimate is the measure of π and π⁻¹ for that many random rows.
func conjugationEstimate(rows, lines int, p job.Params) int {
	cost := rows * (lines + rows) / 2
	if p.Metric == circuit.GateCount {
		return cost * 4 / 5
	}
	return cost
}

// fewRows is the number of moved rows up to which an estimate looks at the cycles.
const fewRows = 1 << 12

// estimateFromRows is an estimate from a sample of the rows, if many move. It leaves out an odd function's widest gate.
func estimateFromRows(f circuit.Permutation, p job.Params) (estimate int, ok bool) {
	share := min(preprocess{}.movedShare(f), newPreprocess(f).movedShare(f))
	rows := int(share * float64(len(f.Values())))
	perBlock := conjugationEstimate(maxRows, f.Lines(), p) + maxRows
	if p.Metric != circuit.GateCount {
		perBlock += foldedKernelCost(f.Lines())
	}
	// Two of a block's rows are still to move after it.
	return rows / (maxRows - 2) * perBlock, rows > fewRows && share > 0.01
}
