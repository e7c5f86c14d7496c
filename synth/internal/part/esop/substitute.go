package esop

// Changes of variables that make a spectrum smaller.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// TermCost is a rough price of a term of that degree once factors are shared.
func TermCost(degree int, model *cost.Model) int { return model.Mix(max(0, degree-1), 1) }

// RoughCost is a quick guess at the cost of a function from its spectrum: the sum of TermCost.
func RoughCost(spectrum gf2.Vector, model *cost.Model) int {
	terms, constant := spectrum.Weight(), int(spectrum[0]&1)
	return model.Mix(spectrum.Literals()-terms+constant, terms)
}

// shorten returns NOT and CNOT gates on the variables that make the spectrum
// smaller, each the best at its turn.
func (p *Planner) shorten(f *function, spectrum gf2.Vector) (change []mct.Gate) {
	n, table := f.variables, slices.Clone(f.table)
	for {
		// gain[x][y] is for x ^= y, and gain[x][x] for x ^= 1.
		var gain [mct.MaxLines][mct.MaxLines]int
		toggle := func(term uint32) int {
			if spectrum.Bit(int(term)) {
				return TermCost(bits.OnesCount32(term), p.params.Model)
			}
			return -TermCost(bits.OnesCount32(term), p.params.Model)
		}
		for term := range spectrum.Ones() {
			for x := range mct.Lines(uint32(term)) {
				rest := uint32(term) &^ (1 << x)
				gain[x][x] += toggle(rest)
				for y := range n {
					if y != x && !spectrum.Bit(term^1<<y) { // or else two terms cancel
						gain[x][y] += toggle(rest | 1<<y)
					}
				}
				p.work += n / 4
			}
		}
		// A gate and its undoing must pay for themselves, and a large spectrum must shrink fast.
		most, best := max(p.params.Mix(0, 2), RoughCost(spectrum, p.params.Model)/64), mct.Gate(0)
		found := false
		for x := range n {
			for y := range n {
				if gain[x][y] > most {
					most, best, found = gain[x][y], mct.New(1<<y&^(1<<x), x), true
				}
			}
		}
		if !found {
			return change
		}
		change = append(change, best)
		table.Substitute(best.Controls(), best.Target())
		spectrum = table.Spectrum(n)
	}
}

// bestToffoli returns the Toffoli gate on the variables that shrinks the spectrum most, if any pays for itself.
func (p *Planner) bestToffoli(f *function) (best mct.Gate, ok bool) {
	n := f.variables
	trial := f.table.Spectrum(n)
	least := RoughCost(trial, p.params.Model) - p.params.Mix(2, 0)
	for target := range n {
		for a := range mct.Lines(f.all() &^ (1 << target)) {
			for b := range mct.Lines((1<<a - 1) &^ (1 << target)) {
				copy(trial, f.table)
				trial.Substitute(1<<a|1<<b, target)
				trial.ReedMuller(n)
				if price := RoughCost(trial, p.params.Model); price < least {
					best, least, ok = mct.Toffoli(a, b, target), price, true
				}
				p.work += 2 + 2*len(trial)
			}
		}
	}
	return best, ok
}
