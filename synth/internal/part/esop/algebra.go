package esop

// Tests for structure in a truth table of n variables.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

func parity(x uint32) uint32 { return uint32(bits.OnesCount32(x) & 1) }

// linearVariables is the mask of the variables that always flip f.
func linearVariables(f gf2.Vector, n int) (variables uint32) {
	for k := range n {
		if f.Bit(0) != f.Bit(1<<k) && unevenRow(f, n, 1<<k) < 0 {
			variables |= 1 << k
		}
	}
	return variables
}

// unevenRow returns a row where the shift affects f otherwise than at row 0, or -1.
func unevenRow(f gf2.Vector, n int, shift uint32) int {
	var expected uint64
	if f.Bit(0) != f.Bit(int(shift)) {
		expected = ^uint64(0) >> (64 - 1<<min(n, 6))
	}
	for i, word := range f {
		if wrong := word ^ f.TranslatedWord(i, shift) ^ expected; wrong != 0 {
			return 64*i + bits.TrailingZeros64(wrong)
		}
	}
	return -1
}

// linearStructure returns a shift that always or never flips f, or 0 if it finds none.
// A row that refutes one candidate is used to sieve all the others at once.
func linearStructure(f gf2.Vector, n int) uint32 {
	candidates := gf2.NewVector(1 << n).Complement(n)
	candidates.Flip(0)
	for range 2*n + 8 {
		shift := candidates.First()
		if shift < 0 {
			break
		}
		row := unevenRow(f, n, uint32(shift))
		if row < 0 {
			return uint32(shift)
		}
		for _, row := range []int{row, row ^ shift} {
			var differ uint64
			if f.Bit(row) != f.Bit(0) {
				differ = ^differ
			}
			for i, word := range candidates {
				if word != 0 {
					candidates[i] &^= f[i] ^ f.TranslatedWord(i, uint32(row)) ^ differ
				}
			}
		}
	}
	return 0
}

// affineFactors returns a basis of the sums of variables that have one value on
// all the ones of f, which must not be zero.
func affineFactors(f gf2.Vector, n int) (sums []uint32) {
	origin := uint32(f.First())
	for k := range n {
		sums = append(sums, 1<<k)
	}
	for i := 0; i < len(f) && len(sums) > 0; i++ {
		for j := 0; j < len(sums) && f[i] != 0; j++ {
			sum := sums[j]
			differ := -uint64(parity(sum & (uint32(i<<6) ^ origin)))
			for k := range mct.Lines(sum & 63) {
				differ ^= ^gf2.LowHalf[k]
			}
			if differ&f[i] == 0 {
				continue
			}
			step := uint32(i<<6+bits.TrailingZeros64(differ&f[i])) ^ origin
			sums = slices.Delete(sums, j, j+1)
			for other := range sums {
				sums[other] ^= sum * parity(sums[other]&step)
			}
			j--
		}
	}
	return sums
}

// isolate returns gates that put each sum on a variable of its own, with the value 1 at the row.
func isolate(sums []uint32, row uint32) (change []mct.Gate, isolated uint32) {
	for len(sums) > 0 {
		slices.SortStableFunc(sums, func(a, b uint32) int { return bits.OnesCount32(a) - bits.OnesCount32(b) })
		sum := sums[0]
		sums = sums[1:]
		pivot := bits.Len32(sum) - 1
		for k := range mct.Lines(sum &^ (1 << pivot)) {
			change = append(change, mct.CNOT(k, pivot))
		}
		if parity(sum&row) == 0 {
			change = append(change, mct.Not(pivot))
		}
		isolated |= 1 << pivot
		for j := range sums {
			sums[j] ^= sum * (sums[j] >> pivot & 1)
		}
	}
	return change, isolated
}

// firstSummand returns the variables that the terms of the spectrum tie to variable 0.
func firstSummand(spectrum gf2.Vector, n int) uint32 {
	tied := uint32(1)
	for before := uint32(0); tied != before; {
		before = tied
		for term := range spectrum.Ones() {
			if uint32(term)&tied != 0 {
				if tied |= uint32(term); tied == 1<<n-1 {
					return tied
				}
			}
		}
	}
	return tied
}

// factorOf returns the variables that must be in one factor with variable k, if
// f is a product of functions of disjoint variables. Where x and y are in
// different factors, f00·f11 = f01·f10 whatever the other variables are.
func factorOf(f gf2.Vector, n, k int) uint32 {
	tied := uint32(1) << k
	for done := uint32(0); done != tied; {
		x := uint32(1) << bits.TrailingZeros32(tied&^done)
		done |= x
		for other := range mct.Lines((1<<n - 1) &^ tied) {
			y := uint32(1) << other
			for i, word := range f {
				if word != 0 && word&f.TranslatedWord(i, x|y)&^(f.TranslatedWord(i, x)&f.TranslatedWord(i, y)) != 0 {
					tied |= y
					break
				}
			}
		}
	}
	return tied
}

// termCost is a rough price of a term of that degree once factors are shared.
func termCost(degree int) int { return max(1, 4*degree-3) }

// RoughCost is a quick guess at the cost of a function from its spectrum: the sum of termCost.
func RoughCost(spectrum gf2.Vector) int {
	return 4*spectrum.Literals() - 3*spectrum.Weight() + 4*int(spectrum[0]&1)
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
				return termCost(bits.OnesCount32(term))
			}
			return -termCost(bits.OnesCount32(term))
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
		most, best := max(2, RoughCost(spectrum)/64), mct.Gate(0)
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
	least := RoughCost(trial) - 2*mct.PeresCost
	for target := range n {
		for a := range mct.Lines(f.all() &^ (1 << target)) {
			for b := range mct.Lines((1<<a - 1) &^ (1 << target)) {
				copy(trial, f.table)
				trial.Substitute(1<<a|1<<b, target)
				trial.ReedMuller(n)
				if cost := RoughCost(trial); cost < least {
					best, least, ok = mct.Toffoli(a, b, target), cost, true
				}
				p.work += 2 + 2*len(trial)
			}
		}
	}
	return best, ok
}
