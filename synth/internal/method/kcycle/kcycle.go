// Package kcycle is the method of Saeedi, Saheb Zamani, Sedighi and Sasanian,
// "Reversible circuit synthesis using a cycle-based approach".
//
// The function is written as a product of blocks, each a few short disjoint
// cycles. A block is π κ0 π⁻¹: the kernel κ0 makes cycles of the right lengths on
// rows of its own, and π takes the block's rows there. The cost grows with the
// rows that move, not with the size of the table, which suits sparse functions.
//
// In the order of the work: plan.go chooses among the products of decompose.go and pack.go,
// cache.go looks each block up under the form of canonical.go, search.go finds π for
// a kernel of kernel.go, and check.go proves the block right.
package kcycle

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// Blocks go to the cache in batches. The first is small, so that little work
// is lost on a function that another method suits better.
const firstBatch, largestBatch = 8, 512

// Synthesize is a job.Method. From 4 lines up, the circuit has one gate on all of f's lines if f is odd, and else none.
func Synthesize(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	if estimate, ok := estimateFromRows(f, p); ok && hopeless(estimate, p) {
		return nil, job.ErrGaveUp
	}
	candidates, err := choosePlans(ctx, f, p)
	if err != nil {
		return nil, err
	}
	b := builder{library: newLibrary(f.Lines(), p), params: p}
	defer b.library.reportDamage()
	for _, candidate := range candidates {
		b.total += len(candidate.blocks)
	}
	best := cost.Best{Model: p.Model}
	for _, candidate := range candidates {
		var gates []mct.Gate
		if gates, err = b.build(ctx, candidate); err != nil {
			break
		}
		best.Offer(gates)
	}
	if best.Found && (errors.Is(err, job.ErrGaveUp) || ctx.Err() != nil) {
		err = nil
	}
	return best.Gates, err
}

// hopeless reports whether an estimate is above the bound by more than estimates are off: up to three times.
func hopeless(estimate int, p job.Params) bool { return p.Bound > 0 && estimate/3 > p.Bound }

type builder struct {
	library *library
	params  job.Params
	done    atomic.Int64
	total   int
}

func (b *builder) advance(blocks int) { b.params.Report(int(b.done.Add(int64(blocks))), b.total) }

// build returns the plan's circuit. It gives up once the blocks so far show that the bound is out of reach.
func (b *builder) build(ctx context.Context, pl plan) ([]mct.Gate, error) {
	p := b.params
	if hopeless(pl.estimate, p) {
		return nil, job.ErrGaveUp
	}
	var gates []mct.Gate
	measure, estimate := 0, 0 // of the blocks so far
	for left, size := pl.blocks, firstBatch; len(left) > 0; size = min(8*size, largestBatch) {
		if p.Bound > 0 && estimate > 0 {
			// The other blocks may come out a tenth further below their estimates than these did.
			ahead := 0.9 * float64(pl.estimate-estimate) * min(1, float64(measure)/float64(estimate))
			if measure+int(ahead) > p.Bound {
				return nil, job.ErrGaveUp
			}
		}
		batch := left[:min(size, len(left))]
		left = left[len(batch):]
		circuits, err := b.library.circuits(ctx, batch, b.advance)
		if err != nil {
			return nil, err
		}
		start := len(gates)
		for i, next := range circuits {
			gates = append(gates, next...)
			estimate += batch[i].estimate(b.library.lines, p)
		}
		measure += p.Measure(gates[start:])
		if size == largestBatch {
			gates = slices.Grow(gates, len(gates)/(len(pl.blocks)-len(left))*len(left))
		}
	}
	return append(gates, pl.after...), nil
}
