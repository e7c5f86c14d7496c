package mct

// PeresCost is the price of a Toffoli gate and a neighbouring CNOT between its controls.
const PeresCost = 4

// maxExponent caps the price 2^size-3 of a gate with no free line, so that the
// cost of any circuit within the limits fits in 63 bits.
const maxExponent = 34

// SizeCost is the quantum cost of a gate with that many positive controls in a
// circuit of that many lines, by the table of Maslov's benchmark page. A wide
// gate is cheaper when it can borrow lines that it does not touch.
func SizeCost(controls, lines int) int {
	size := controls + 1
	free := lines - size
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

// NegativeSurcharge is what a gate costs extra when all its controls are negative.
func NegativeSurcharge(controls int) int {
	switch controls {
	case 0:
		return 0
	case 2:
		return 1
	}
	return 2
}

// Cost is the quantum cost of the gate alone in a circuit of that many lines.
func (g Gate) Cost(lines int) int {
	cost := SizeCost(g.NumControls(), lines)
	if g.Negative() == g.Controls() {
		cost += NegativeSurcharge(g.NumControls())
	}
	return cost
}

// Cost is the quantum cost of the gates in a circuit of that many lines. Peres
// pairs are taken from the left, which finds as many as there can be.
func Cost(gates []Gate, lines int) (cost int) {
	for i := 0; i < len(gates); i++ {
		if i+1 < len(gates) && IsPeres(gates[i], gates[i+1]) {
			cost += PeresCost
			i++
		} else {
			cost += gates[i].Cost(lines)
		}
	}
	return cost
}
