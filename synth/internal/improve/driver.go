package improve

// The drivers of Maslov, Dueck and Miller, "Techniques for the synthesis of reversible Toffoli
// networks" (2007). The random driver draws windows of the circuit, gives each to every method, and
// post-processes what they return. The exhaustive one does so for every run of gates of a short circuit.

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// Rewriter returns another circuit for f, which the gates compute, or job.ErrGaveUp.
// It is called at fast effort on at most maxLines lines, and should take milliseconds.
type Rewriter func(ctx context.Context, gates []mct.Gate, f circuit.Permutation, p job.Params) ([]mct.Gate, error)

// Anew makes a rewriter of a method, which looks at the function alone.
func Anew(method job.Method) Rewriter {
	return func(ctx context.Context, _ []mct.Gate, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
		return method(ctx, f, p)
	}
}

// Drive returns gates for the same function that are no dearer. They use no line that the given gates
// leave alone, and have negative controls only where those had. The number of windows is bounded
// however long the circuit is. When ctx ends, Drive returns the best that it has.
func Drive(ctx context.Context, gates []mct.Gate, p job.Params, rewriters []Rewriter) ([]mct.Gate, error) {
	d := driver{p.Part(budget.Fast, 0), mct.Support(gates), rewriters}
	d.params.Contest = nil
	windows, most := p.Effort.DriverWindows(len(gates))
	// Edits that overlap are lost, so a round has a window for every 32 gates or so.
	random := Loop{Solve: d.onRandomWindow, Work: windows, Batch: min(windows, max(4, len(gates)/32))}
	gates, err := random.Run(ctx, gates, p)
	for gained := true; gained && err == nil; {
		runs := len(gates) * (len(gates) - 1) / 2
		most -= runs
		if most < 0 {
			break
		}
		before := p.Measure(gates)
		gates, err = Loop{Solve: d.onRun, Work: runs, Batch: runs}.Run(ctx, gates, p)
		gained = p.Measure(gates) < before
	}
	return gates, err
}

type driver struct {
	params    job.Params
	used      uint32 // the lines that may be touched
	rewriters []Rewriter
}

const (
	maxLines  = 10 // of a window; the methods take milliseconds up to there
	maxPassed = 48 // gates that those of a window may move past; by then nearly every gate is blocked
	margin    = 3  // gates on each side of a window that are post-processed with it
)

// widths are drawn evenly. Post-processing has seen to narrower windows, and wider ones seldom gain.
var widths = [...]int{4, 5, 5, 5, 5, 6, 6, 6, 6, 6, 7, 7, 8, 8, maxLines}

// onRandomWindow takes a window on a random number of lines.
func (d driver) onRandomWindow(ctx context.Context, gates []mct.Gate, try Try) (*Edit, int, error) {
	width := widths[try.Random.IntN(len(widths))]
	size := 4 + try.Random.IntN(12<<try.Random.IntN(3)) // up to 50 gates, and mostly few
	// Starting before the circuit does gives its first gates their share of the windows.
	from := try.Random.IntN(len(gates)+size/2) - size/2
	from, size = max(from, 0), size+min(from, 0)
	lines := gates[from].Support()
	window := Gather(gates, from, size, maxPassed, func(g mct.Gate) bool {
		fits := bits.OnesCount32(lines|g.Support()) <= width
		if fits {
			lines |= g.Support()
		}
		return fits
	})
	return d.rewrite(ctx, gates, window, try)
}

// onRun takes the run of neighbouring gates that the try's number stands for, the shorter ends first.
func (d driver) onRun(ctx context.Context, gates []mct.Gate, try Try) (*Edit, int, error) {
	from, to := try.Number, 2
	for ; from > to-2; to++ {
		from -= to - 1
	}
	return d.rewrite(ctx, gates, Stretch{From: from, To: to, Gates: gates[from:to]}, try)
}

// rewrite returns the best edit for a window that changes anything. A window is one unit of work.
func (d driver) rewrite(ctx context.Context, gates []mct.Gate, window Stretch, try Try) (best *Edit, _ int, _ error) {
	d.params.Seed = try.Random.Uint64()
	others, err := d.alternatives(ctx, window.Gates)
	for _, other := range others {
		edit := window.Replace(gates, other, margin)
		edit.Gates = d.params.Simplify(ctx, edit.Gates)
		changed := !slices.Equal(edit.Gates, gates[edit.From:edit.To])
		if changed && (best == nil || d.params.Better(edit.Gates, best.Gates)) {
			best = edit
		}
	}
	return best, 1, err
}

// alternatives returns what the rewriters make of the gates, as a function of their own lines.
func (d driver) alternatives(ctx context.Context, gates []mct.Gate) (circuits [][]mct.Gate, _ error) {
	const quickLines = 6 // up to which one more line takes the methods little time
	// A wide gate can be taken apart only over a line that it does not touch.
	own, p := mct.Support(gates), d.params
	if bits.OnesCount32(own) < quickLines && slices.ContainsFunc(gates, mct.Gate.IsWide) {
		idle := d.used &^ own
		own |= idle & -idle
	}
	lines := mct.List(own)
	if len(lines) > maxLines {
		return nil, nil
	}
	gates = mct.Relabel(gates, mct.Places(lines))
	f, err := circuit.NewPermutation(mct.Values(gates, len(lines)))
	if err != nil {
		return nil, err
	}
	// Post-processing mostly wins back up to an eighth, so a method need not aim higher.
	// What it returns all the same is tried up to twice that, since now and then half comes off.
	p.Bound = p.Measure(gates)*9/8 + p.Mix(0, 2)
	for _, rewrite := range d.rewriters {
		found, err := rewrite(ctx, gates, f, p)
		if err != nil && !errors.Is(err, job.ErrGaveUp) {
			return nil, err
		} else if err == nil && p.Measure(found) < 2*p.Bound {
			circuits = append(circuits, mct.Relabel(found, lines))
		}
	}
	return circuits, nil
}
