package beam

import (
	"context"
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
)

// end is one of the two ends of a function, from which gates are taken off.
type end int

const (
	inputEnd end = iota
	outputEnd
)

// trail is the gates taken off a function so far, the latest first.
type trail struct {
	before *trail
	end    end
	gates  []mct.Gate // from the outside inwards
}

// around returns the whole circuit, given gates for what is left of the function.
func (t *trail) around(middle []mct.Gate) []mct.Gate {
	var front, back []mct.Gate
	for ; t != nil; t = t.before {
		if t.end == inputEnd {
			front = append(front, mct.Inverse(t.gates)...)
		} else {
			back = append(back, mct.Inverse(t.gates)...)
		}
	}
	return slices.Concat(mct.Inverse(front), middle, back)
}

// spread is parallel.For for pieces so small that only a batch of them is worth handing to a core.
func spread(ctx context.Context, pieces, batch int, work func(worker, i int)) error {
	run := func(worker, k int) error {
		for i := k * batch; i < min((k+1)*batch, pieces); i++ {
			work(worker, i)
		}
		return ctx.Err()
	}
	if pieces <= batch {
		return run(0, 0)
	}
	return parallel.For(ctx, (pieces+batch-1)/batch, run)
}
