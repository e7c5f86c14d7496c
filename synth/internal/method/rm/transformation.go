package rm

// The transformation-based method works on the truth table. It turns the value
// of a row into the row's number one bit at a time, first setting and then
// clearing. A gate spares the earlier rows if its controls, read as a number,
// are at least the row, so it takes only as many of the highest bits as that needs.

import (
	"context"
	"math/bits"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// TransformationBased is the bidirectional transformation-based method, as a
// job.Method. It never gives up without a bound.
func TransformationBased(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	orders, dense := orderings(f)
	if dense && outOfReach(f, p) {
		return nil, job.ErrGaveUp
	}
	var passes []pass
	for _, o := range orders {
		passes = append(passes, everyDirection(o, p, bitwiseStep)...)
	}
	if dense && f.Lines() > p.Effort.RetriedLines() {
		passes = passes[:1]
	}
	return bestOf(ctx, p, passes)
}

func bitwiseStep(s side, row, value uint32) step {
	var effect []fanOut
	flip := func(target uint32) {
		controls := uint32(0)
		for available := value &^ target; controls < row; {
			controls |= 1 << (bits.Len32(available&^controls) - 1)
		}
		if last := len(effect) - 1; last >= 0 && effect[last].controls == controls {
			effect[last].targets |= target
		} else {
			effect = append(effect, fanOut{controls, target})
		}
		value ^= target
	}
	for line := range mct.Lines(row &^ value) {
		flip(1 << line)
	}
	for line := range mct.Lines(value &^ row) {
		flip(1 << line)
	}
	return step{s, gatesOf(effect...), effect}
}
