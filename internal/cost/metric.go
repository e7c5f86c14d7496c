// Package cost says what gates cost. A Metric is a rule for prices, and a Model is that rule
// worked out for the width of one circuit.
//
// No other package holds a price or asks which metric it has: it asks the model.
package cost

import "cmp"

// Metrics lists the metrics, the default first.
var Metrics = []*Metric{
	Quantum,
	Gates,
}

// Metric is a quantity to minimise: the sum of the prices of a circuit's gates and Peres pairs.
// Searches go up by price, so every price is at least 1.
type Metric struct {
	Name  string // in flags, JSON and SQL
	Noun  string // in sentences
	Least string // what an optimal circuit has
	Label string // beside a figure
	Unit  string // a format for a figure in a sentence
	Less  string // what a better circuit does

	// price is that of a gate with that many positive controls, which leaves that many lines untouched.
	price func(controls, free int) int
	// allNegative is what a gate costs extra if it has controls, and all of them are negative.
	allNegative func(controls int) int
	// peres is the price of a Toffoli gate together with a neighbouring CNOT between its controls.
	peres int
	// tie names the metric that decides between circuits of equal price.
	tie string
}

// Named returns the metric of that name, the default for "", or else nil.
func Named(name string) *Metric {
	for _, m := range Metrics {
		if m.Name == name || name == "" {
			return m
		}
	}
	return nil
}

// Of is the metric of a name that has been checked, such as a circuit.Metric. Any other gives the default.
func Of[Name ~string](name Name) *Metric { return cmp.Or(Named(string(name)), Metrics[0]) }

// Tie is the metric that decides between circuits of equal price.
func (m *Metric) Tie() *Metric { return Named(m.tie) }
