package four

import (
	"slices"
	"testing"

	"github.com/revdb/revdb/internal/cost"
)

func TestEveryMetricHasATableOfItsOwnOrOfItsTie(t *testing.T) {
	for _, metric := range cost.Metrics {
		serves := func(k *Kind) bool { return k.Metric == metric || k.Metric == metric.Tie() }
		if metric.Tie() == nil || metric.Tie() == metric || !slices.ContainsFunc(Kinds, serves) {
			t.Errorf("%s needs another metric to break its ties, and one of the two a Kind", metric.Name)
		}
	}
}
