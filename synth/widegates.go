package synth

import (
	"context"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/gateset"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// splitWideGates spells a wide gate out in Toffoli gates wherever that costs less
// than the gate. With few free lines the cost table charges 24 for each control,
// and the network over one borrowed line takes 16. The gates use that many lines.
func splitWideGates(ctx context.Context, gates []mct.Gate, lines int, p job.Params) []mct.Gate {
	worthTrying := func(g mct.Gate) bool {
		return g.Cost(p.Lines) > 16*g.NumControls()-30 && g.NumControls() >= 5 && g.NumControls() < lines-1
	}
	if p.Metric == circuit.GateCount || !slices.ContainsFunc(gates, worthTrying) {
		return gates
	}
	spelt := map[mct.Gate][]mct.Gate{}
	split := make([]mct.Gate, 0, len(gates)+len(gates)/16)
	for _, g := range gates {
		if !worthTrying(g) {
			split = append(split, g)
			continue
		}
		if spelt[g] == nil {
			spelt[g] = []mct.Gate{g}
			if c, err := gateset.Convert(ctx, circuit.FromPacked(lines, spelt[g]), gateset.Options{Set: gateset.NCT}); err == nil && c.Cost() < g.Cost(p.Lines) {
				spelt[g], _ = c.Packed()
			}
		}
		split = append(split, spelt[g]...)
	}
	return split
}
