package cost

// Gates is the number of gates, whatever their size.
var Gates = &Metric{
	Name:        "gates",
	Noun:        "number of gates",
	Least:       "the fewest gates",
	Label:       "gates",
	Unit:        "%v gates",
	Less:        "has fewer gates",
	price:       func(controls, free int) int { return 1 },
	allNegative: func(controls int) int { return 0 },
	peres:       2,
	tie:         "quantum",
}
