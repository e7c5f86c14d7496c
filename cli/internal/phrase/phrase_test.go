package phrase

import (
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
)

func TestBytes(t *testing.T) {
	for bytes, want := range map[int64]string{
		0: "0 B", 999: "999 B", 1000: "1.0 kB", 999_949: "999.9 kB", 1e6: "1.0 MB", 123_456_789: "123.5 MB", 1e9: "1.0 GB",
	} {
		if got := Bytes(bytes); got != want {
			t.Errorf("%d bytes are %s, want %s", bytes, got, want)
		}
	}
}

func TestEachMetricHasWordsOfItsOwn(t *testing.T) {
	before, added := cost.Metrics, *cost.Quantum
	added.Name, added.Least = "noisy", "the least noisy cost"
	cost.Metrics = append(slices.Clip(before), &added)
	defer func() { cost.Metrics = before }()
	for metric, want := range map[circuit.Metric][3]string{
		circuit.QuantumCost: {"cost", "cost 7", "costs less"},
		circuit.GateCount:   {"gates", "7 gates", "has fewer gates"},
		"noisy":             {"noisy", "noisy 7", "has less noisy cost"},
	} {
		if got := [3]string{Label(metric), Amount(metric, 7), Better(metric)}; got != want {
			t.Errorf("%s: %q, want %q", metric, got, want)
		}
	}
}
