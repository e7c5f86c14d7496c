// Package rows reads and writes the tables of the store, one file for each, and audits what it reads.
package rows

import (
	"fmt"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
)

// Size is what the rows of runs, circuits and blocks say of a circuit, in the SizeColumns.
type Size struct{ Gates, Cost int }

const (
	// SizeColumns hold a Size.
	SizeColumns = "gates, cost"
	// CostMetric is the metric of the column cost, by which the views and the statistics go.
	CostMetric = circuit.QuantumCost
)

// metricColumns has the metrics that SQL can sort by. Under any other, circuits are loaded and measured.
var metricColumns = map[circuit.Metric]struct {
	name string
	of   func(Size) int
}{
	CostMetric:        {"cost", func(s Size) int { return s.Cost }},
	circuit.GateCount: {"gates", func(s Size) int { return s.Gates }},
}

func SizeOf(c *circuit.Circuit) Size { return Size{c.Len(), c.Cost()} }

func (s Size) check(c *circuit.Circuit) error {
	if actual := SizeOf(c); actual != s {
		return fmt.Errorf("it has %d gates and cost %d, but is recorded with %d and %d",
			actual.Gates, actual.Cost, s.Gates, s.Cost)
	}
	return nil
}

func tie(metric circuit.Metric) circuit.Metric { return circuit.Metric(cost.Of(metric).Tie().Name) }

// OrderBy lists the columns of a metric and of the one that breaks its ties, if there are both.
func OrderBy(metric circuit.Metric) (columns string, ok bool) {
	first, second := metricColumns[metric].name, metricColumns[tie(metric)].name
	return first + ", " + second, first != "" && second != ""
}

// measures is the size under a metric and under the one that breaks its ties. It calls load only if it must.
func (s Size) measures(metric circuit.Metric, load func() (*circuit.Circuit, error)) ([]int, error) {
	if _, ok := OrderBy(metric); ok {
		return []int{metricColumns[metric].of(s), metricColumns[tie(metric)].of(s)}, nil
	}
	c, err := load()
	if err != nil {
		return nil, err
	}
	return []int{c.Measure(metric), c.Measure(tie(metric))}, nil
}
