package phrase

import (
	"fmt"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/words"
)

// plainCost is what every output calls the default metric, which circuit.Circuit.Cost measures.
const plainCost = "cost"

// Label heads a figure under a metric: "cost" or "gates".
func Label(metric circuit.Metric) string {
	if cost.Of(metric) == cost.Metrics[0] {
		return plainCost
	}
	return cost.Of(metric).Name
}

// Metrics lists the metrics as choices: "quantum (cost) or gates".
func Metrics() string {
	names := circuit.Metrics()
	names[0] += " (" + plainCost + ")"
	return words.Or(names)
}

// Amount writes a size under a metric: "cost 11" or "6 gates".
func Amount(metric circuit.Metric, size any) string {
	if things, counted := strings.CutPrefix(cost.Of(metric).Least, "the fewest "); counted {
		return fmt.Sprint(size, " ", things)
	}
	return fmt.Sprint(Label(metric), " ", size)
}

// Better says what a better circuit does: "costs less" or "has fewer gates".
func Better(metric circuit.Metric) string {
	if Label(metric) == plainCost {
		return "costs less"
	}
	return strings.NewReplacer("the fewest", "has fewer", "the least", "has less").Replace(cost.Of(metric).Least)
}
