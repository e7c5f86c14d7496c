package cost

// Quantum is the quantum cost by the table of Maslov, Dueck and Scott's Reversible Logic Synthesis
// Benchmarks Page, under which the published records are scored.
var Quantum = &Metric{
	Name:        "quantum",
	Noun:        "quantum cost",
	Least:       "the least quantum cost",
	Label:       "cost",
	Unit:        "cost %v",
	Less:        "costs less",
	price:       quantumPrice,
	allNegative: quantumSurcharge,
	// The class counts of the stored tables and the proof in optdb's package cheapest rest on these prices.
	peres: 4,
	tie:   "gates",
}

// maxExponent caps the price 2^size-3 of a gate with no free line, so that the
// cost of any circuit within the limits fits in 63 bits.
const maxExponent = 34

// quantumPrice is the table. A wide gate is cheaper when it can borrow lines that it does not touch.
func quantumPrice(controls, free int) int {
	size := controls + 1
	switch {
	case size <= 2:
		return 1
	case size >= 5 && free >= size-3:
		return 12*size - 34
	case size == 6 && free >= 1:
		return 52
	case size == 7 && free >= 1:
		return 80
	case size == 8 && free >= 1:
		return 100
	case size >= 9 && free >= 1:
		return 24*size - 88
	}
	return 1<<min(size, maxExponent) - 3
}

// quantumSurcharge is not on the benchmark page. It is the rule that fits the published circuits.
func quantumSurcharge(controls int) int {
	if controls == 2 {
		return 1
	}
	return 2
}
