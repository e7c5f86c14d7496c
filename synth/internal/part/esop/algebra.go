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
	for range 2*n + 8 { // each round halves the candidates, or about that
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
				tied |= uint32(term)
				if tied == 1<<n-1 {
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
