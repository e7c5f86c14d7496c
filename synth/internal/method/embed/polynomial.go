package embed

// Polynomials over the field of two elements, as lists of monomials.

import (
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// polynomial is an exclusive sum of products of lines, each given as a mask.
type polynomial []uint32

// after returns what the home line lacks after the gate, in the new values of the lines.
func (p polynomial) after(g mct.Gate, home int) polynomial {
	target := uint32(1) << g.Target()
	var added polynomial
	if g.Target() == home {
		added = append(make(polynomial, 0, 2*len(p)+1), g.Controls())
	}
	for _, monomial := range p {
		if monomial&target != 0 {
			if added == nil {
				added = make(polynomial, 0, 2*len(p))
			}
			added = append(added, monomial&^target|g.Controls())
		}
	}
	if added == nil {
		return p
	}
	return append(added, p...).cancelled()
}

// renamed returns p with one variable in place of another.
func (p polynomial) renamed(from, to int) polynomial {
	if !slices.ContainsFunc(p, func(monomial uint32) bool { return monomial>>from&1 == 1 }) {
		return p
	}
	renamed := make(polynomial, len(p))
	for i, monomial := range p {
		renamed[i] = monomial&^(1<<from) | monomial>>from&1<<to
	}
	return renamed.cancelled()
}

// cancelled drops the monomials that come in pairs, in place.
func (p polynomial) cancelled() polynomial {
	slices.Sort(p)
	sum := p[:0]
	for _, monomial := range p {
		if last := len(sum) - 1; last >= 0 && sum[last] == monomial {
			sum = sum[:last]
		} else {
			sum = append(sum, monomial)
		}
	}
	return sum
}

// addTo adds the polynomial's value on each row to the sum.
func (p polynomial) addTo(sum gf2.Vector, columns []gf2.Vector, rows gf2.Vector) {
	for _, monomial := range p {
		for j, word := range rows {
			for line := range mct.Lines(monomial) {
				word &= columns[line][j]
			}
			sum[j] ^= word
		}
	}
}

func (p polynomial) support() (lines uint32) {
	for _, monomial := range p {
		lines |= monomial
	}
	return lines
}

// table returns the truth table over the lines that the polynomial uses.
func (p polynomial) table() (table gf2.Vector, lines []int) {
	lines = mct.List(p.support())
	to := mct.Places(lines)
	table = gf2.NewVector(1 << len(lines))
	for _, monomial := range p {
		table.Flip(int(mct.RelabelMask(monomial, to)))
	}
	table.ReedMuller(len(lines))
	return table, lines
}
