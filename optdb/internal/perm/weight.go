package perm

import (
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
)

// Weight orders circuits by their size under a metric, and then under the one that
// breaks ties. That of a circuit is the sum over its gates and Peres pairs.
type Weight int64

const (
	sizeShift = 16
	// maxTie keeps the ties of a few dozen wide gates from adding up to a unit of size.
	maxTie = 500
)

// NewWeight is the weight of a gate or a pair, given its two prices.
func NewWeight(size, tie int) Weight { return Weight(size)<<sizeShift + Weight(min(tie, maxTie)) }

// Weigh is the weight of a short circuit of narrow gates.
func Weigh(model *cost.Model, gates []mct.Gate) Weight {
	return NewWeight(model.Measure(gates), model.Tie().Measure(gates))
}

// Size is the size under the metric itself.
func (w Weight) Size() int { return int(w >> sizeShift) }
