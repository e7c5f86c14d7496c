package rm

// Template simplification for gates of any width. The shared post-processing
// has the optimal tables and the templates of two gates. What is left is the
// template of five: if A writes a control of B, and B writes none of A's, then
//
//	A B = B C A
//
// where C is B with that control replaced by all of A's. Passing A over B so
// pays if any of the three then meets its equal.

import (
	"context"
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/tidy"
)

// margin is how many gates on each side of a pair are searched for equal ones.
const margin = 12

// simplify applies the template until it no longer pays, or ctx ends.
func simplify(ctx context.Context, gates []mct.Gate, p job.Params) []mct.Gate {
	for ctx.Err() == nil {
		shorter := sweep(ctx, mct.Inverse(sweep(ctx, mct.Inverse(gates), p)), p)
		if !p.Better(shorter, gates) {
			break
		}
		gates = shorter
	}
	return gates
}

// sweep tries the template on each gate and the nearest earlier one that it does not commute with.
func sweep(ctx context.Context, gates []mct.Gate, p job.Params) []mct.Gate {
	done, rest := make([]mct.Gate, 0, len(gates)), gates
	var before, after []mct.Gate
	for len(rest) > 0 && (len(rest)%checkEvery != 0 || ctx.Err() == nil) {
		b := rest[0]
		rest = rest[1:]
		i := tidy.ReachBack(done, b, func(i int) bool { return done[i] == b || !b.Commutes(done[i]) })
		if i >= 0 && done[i] == b {
			done = slices.Delete(done, i, i+1)
			continue
		}
		if i >= 0 {
			if c, ok := commutator(done[i], b); ok {
				start, ahead := max(0, i-margin), rest[:min(len(rest), margin)]
				after = append(append(after[:0], done[start:i]...), b, c)
				after = append(append(after, done[i:]...), ahead...)
				after = tidy.Cancel(after[:0], after)
				before = append(append(append(before[:0], done[start:]...), b), ahead...)
				if len(after) <= len(before) && p.Better(after, before) {
					done, rest = append(done[:start], after...), rest[len(ahead):]
					continue
				}
			}
		}
		done = append(done, b)
	}
	return append(done, rest...)
}

// commutator returns C for two gates of which just one writes a control of the other.
func commutator(a, b mct.Gate) (c mct.Gate, ok bool) {
	if a.Controls()>>b.Target()&1 == 1 {
		a, b = b, a
	}
	return mct.New(b.Controls()&^(1<<a.Target())|a.Controls(), b.Target()), a.Controls()>>b.Target()&1 == 0
}
