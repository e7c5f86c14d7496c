package cost

import "github.com/revdb/revdb/internal/mct"

// Best keeps the best of the circuits that it is offered, and of equals the first.
type Best struct {
	Model *Model
	Gates []mct.Gate
	Found bool // an empty circuit is one too
}

// Offer considers a circuit, and reports whether it is now the best.
func (b *Best) Offer(gates []mct.Gate) bool {
	if b.Found && !b.Model.Better(gates, b.Gates) {
		return false
	}
	b.Gates, b.Found = gates, true
	return true
}

// Measure is that of the best circuit, or 0 if there is none.
func (b *Best) Measure() int { return b.Model.Measure(b.Gates) }
