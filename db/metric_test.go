package db

import (
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/synth"
)

// metricWithoutColumn adds a metric that counts gates under a name that the store does not know.
func metricWithoutColumn(t *testing.T) circuit.Metric {
	before, added := cost.Metrics, *cost.Gates
	added.Name = "unlisted"
	cost.Metrics = append(slices.Clip(before), &added)
	t.Cleanup(func() { cost.Metrics = before })
	return circuit.Metric(added.Name)
}

// shortButDear returns c with two more gates that cancel, and cost more than many NOT gates.
func shortButDear(c *circuit.Circuit) *circuit.Circuit {
	c = padded(c, 0)
	c.Append(circuit.Toffoli(0, 1, 2, 3))
	c.Append(circuit.Toffoli(0, 1, 2, 3))
	return c
}

func TestAMetricWithoutAColumnIsMeasured(t *testing.T) {
	request := Request{Options: synth.Options{Metric: metricWithoutColumn(t)}}
	s := emptyStore(t)
	c, spec := shortCircuit(1, 5, 8)
	expect := func(id int64, settled bool) {
		t.Helper()
		j := s.newJob("synth", request)
		j.spec.Table = spec
		j.identify(t.Context())
		if best, err := j.lookUp(t.Context()); err != nil || best.ID != id || best.settled != settled {
			t.Fatalf("found %+v, %v; want run %d, settled %v", best, err, id, settled)
		}
	}
	for pairs := range mostCandidates + 1 { // all cheaper than the shortest
		plant(t, s, spec, padded(c, 2+pairs), Request{})
	}
	expect(1, false)
	shortest := plant(t, s, spec, shortButDear(c), request)
	expect(shortest.ID, true)
	flipByte(t, s, "circuits", "id = (SELECT max(id) FROM circuits)")
	expect(1, false)
}

func TestGCKeepsTheResultsOfAMetricWithoutAColumn(t *testing.T) {
	s := emptyStore(t)
	c, spec := shortCircuit(1, 5, 8)
	plant(t, s, spec, c, Request{})
	plant(t, s, spec, padded(c, 1), Request{})
	plant(t, s, spec, padded(c, 2), Request{Options: synth.Options{Metric: metricWithoutColumn(t)}})
	if _, err := s.GC(t.Context(), GCOptions{}); err != nil {
		t.Fatal(err)
	}
	expectValue(t, s, "SELECT group_concat(id) FROM circuits WHERE data IS NULL", "2")
}

func TestBlocksCompeteUnderTheirOwnMetric(t *testing.T) {
	c, _ := shortCircuit(1, 5, 8)
	cheap, short := padded(c, 2), shortButDear(c)
	winners := map[circuit.Metric]*circuit.Circuit{
		circuit.QuantumCost: cheap, circuit.GateCount: short, metricWithoutColumn(t): short,
	}
	for metric, want := range winners {
		for _, order := range [][]*circuit.Circuit{{cheap, short}, {short, cheap}} {
			s := emptyStore(t)
			for _, c := range order {
				block := synth.Block{Key: synth.BlockKey{Lines: 5, Metric: metric}, Effort: synth.Fast, Circuit: c}
				if err := newBlockCache(s).SaveBlocks(t.Context(), []synth.Block{block}); err != nil {
					t.Fatal(err)
				}
			}
			expectValue(t, s, "SELECT gates FROM blocks", want.Len())
		}
	}
}
