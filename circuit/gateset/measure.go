package gateset

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/mct"
)

// Of is NCV for a circuit with a V gate, Mixed for one with a negative control, and else MCT.
func Of(c *circuit.Circuit) Set {
	stored := (*cascade.Cascade)(c)
	if stored.HasRoots() {
		return NCV
	}
	if gates, ok := stored.Packed(); ok && !mct.AnyNegative(gates) {
		return MCT // the usual case, without spelling out millions of gates
	}
	for _, g := range stored.Gates() {
		if g.AnyNegative() {
			return Mixed
		}
	}
	return MCT
}

// Check returns an error that names the first gate of c that is not of the set.
func (s Set) Check(c *circuit.Circuit) error {
	s = cmp.Or(s, MCT)
	if s == MCT && Of(c) == MCT {
		return nil
	}
	for i, g := range (*cascade.Cascade)(c).Gates() {
		tooWide := s == NCT && len(g.Controls) > 2 || s == NCV && len(g.Controls) > 1
		if tooWide || g.IsRoot() && s != NCV || g.AnyNegative() && s != Mixed {
			return fmt.Errorf("gate %d is not of the set %s", i+1, s)
		}
	}
	return nil
}

// IsLNN reports whether the lines of every gate are consecutive.
func IsLNN(c *circuit.Circuit) bool {
	for _, g := range c.Gates() {
		k := len(g.Controls)
		if k > 0 && max(g.Target, g.Controls[k-1].Line)-min(g.Target, g.Controls[0].Line) != k {
			return false
		}
	}
	return true
}

// NeighbourCost is the sum of 6(d-1)+1 over the elementary gates of c, where d
// is the distance from control to target. A circuit of other gates is converted
// to NCV first, with a spare line if it needs one.
func NeighbourCost(ctx context.Context, c *circuit.Circuit) (cost int, spareLine bool, err error) {
	if counts := c.Counts(); counts.Toffoli+counts.Wide == 0 {
		return swapBackGates(listOf((*cascade.Cascade)(c))), false, nil
	}
	elementary, err := Convert(ctx, c, Options{Set: NCV})
	_, spareLine = errors.AsType[*OddError](err)
	if spareLine {
		elementary, err = Convert(ctx, c, Options{Set: NCV, SpareLine: true})
	}
	if err != nil {
		return 0, false, err
	}
	return swapBackGates(listOf((*cascade.Cascade)(elementary))), spareLine, nil
}

func swapBackGates(elementary *list) int {
	cost := elementary.len()
	for i := range elementary.len() {
		if g := elementary.at(i); len(g.Controls) == 1 {
			cost += 2 * swapGates * (abs(g.Target-g.Controls[0].Line()) - 1)
		}
	}
	return cost
}
