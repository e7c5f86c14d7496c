package esop

// The ways to take a function apart.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// rule writes a function as a sum of one or two terms or, if it has none, as a product.
type rule struct {
	terms []term
	// The product is inner·outer, with inner computed onto a borrowed line, or
	// (host ^ inner)·outer, with inner computed onto the variable host.
	inner, outer part
	host         int
}

const borrowed = -1

// term is the product of some variables and a part, after a change of variables.
type term struct {
	change []mct.Gate
	cube   uint32
	part
}

// span is the mask of the variables that the term touches.
func (t term) span() uint32 {
	span := t.cube | t.among
	for _, g := range t.change {
		span |= g.Support()
	}
	return span
}

func sum(terms ...term) rule { return rule{terms: terms} }

// expansion splits a function by one variable x, into its cofactors f0 and f1 and their sum f2.
// The search for a substitution is dear, so it waits its turn among the expansions.
type expansion struct {
	variable int
	form     int
	promise  int // a rough cost
}

const (
	positiveDavio = iota // f0 ^ x·f2
	negativeDavio        // f1 ^ ¬x·f2
	shannon              // ¬x·f0 ^ x·f1
	substitution         // no split, but a Toffoli gate on the variables
)

const (
	maxShortened   = 1 << 18 // the largest spectrum for which affine changes of variables are tried
	maxSubstituted = 11      // the most variables for which Toffoli gates are
)

// rules returns the special rules of f and that many of its expansions.
func (p *Planner) rules(f *function, expansions int) []rule {
	if !f.analysed {
		p.work += 100 + 4*f.variables*len(f.table)
		p.analyse(f)
		f.analysed, f.special = true, len(f.rules)
	}
	for len(f.rules) < f.special+expansions && len(f.pending) > 0 {
		if e := f.pending[0]; e.form != substitution {
			f.rules = append(f.rules, p.expand(f, e))
		} else if gate, ok := p.bestToffoli(f); ok {
			f.rules = append(f.rules, p.changed(f, []mct.Gate{gate}))
		}
		f.pending = f.pending[1:]
	}
	return f.rules[:min(len(f.rules), f.special+expansions)]
}

func (p *Planner) analyse(f *function) {
	n, whole := f.variables, part{f, f.all()}
	add := func(rules ...rule) { f.rules = append(f.rules, rules...) }
	complemented := func() rule { return sum(term{part: p.one()}, term{part: p.complement(whole)}) }
	if n == 1 {
		add(p.factored(f, []uint32{1}))
		if f.table.Bit(0) {
			add(complemented())
		}
		return
	}
	if linear := linearVariables(f.table, n); linear != 0 {
		add(p.product(whole, p.one()))
		if linear == f.all() {
			linear = 1<<(n/2) - 1
		}
		add(p.summands(f, linear)...)
		return
	}
	if sums := affineFactors(f.table, n); len(sums) > 0 {
		add(p.factored(f, sums))
		return
	}
	opposite, spectrum := f.table.Complement(n), f.table.Spectrum(n)
	peels := len(affineFactors(opposite, n)) > 0
	if peels {
		add(complemented())
	}
	if first := firstSummand(spectrum, n); first != f.all() {
		add(p.summands(f, first)...)
		add(p.product(whole, p.one()))
		return
	}
	if shift := linearStructure(f.table, n); shift != 0 {
		change := mct.FanOut(nil, 1<<bits.TrailingZeros32(shift), shift&(shift-1))
		add(p.changed(f, change))
	}
	ones := f.table.Weight()
	// A function of few rows is best built row by row, and a large one gains from a change of variables
	// only if it has clearly fewer terms than a random one.
	if sparse := min(ones, 1<<n-ones)*TermCost(n, p.params.Model) < RoughCost(spectrum, p.params.Model)/4; !sparse {
		add(p.products(f)...)
		if !peels && factorOf(opposite, n, 0) != f.all() && len(p.products(p.complement(whole).function)) > 0 {
			add(complemented())
		}
		if terms := spectrum.Weight(); terms <= maxShortened && (n <= 8 || 3*terms < 1<<n) {
			if change := p.shorten(f, spectrum); change != nil {
				add(p.changed(f, change))
			}
		}
	}
	add(p.product(whole, p.one()))
	f.pending = p.expansions(f, spectrum)
}

func (p *Planner) changed(f *function, change []mct.Gate) rule {
	return sum(term{change: change, part: p.part(f.after(change), f.all())})
}

// factored takes out the sums of variables that are constant where f is 1.
func (p *Planner) factored(f *function, sums []uint32) rule {
	change, cube := isolate(sums, uint32(f.table.First()))
	return sum(term{change, cube, p.restricted(f.after(change), f.variables, f.all()&^cube, cube)})
}

// summands splits f, which is a function of the given variables plus one of the
// others. Either may have the constant term.
func (p *Planner) summands(f *function, variables uint32) []rule {
	a := p.restricted(f.table, f.variables, variables, 0)
	b := p.restricted(f.table, f.variables, f.all()&^variables, 0)
	if f.table.Bit(0) {
		a = p.complement(a)
	}
	return []rule{
		sum(term{part: a}, term{part: b}),
		sum(term{part: p.complement(a)}, term{part: p.complement(b)}),
	}
}

// products splits off the factors of the first and the last variable, if f has such.
func (p *Planner) products(f *function) (rules []rule) {
	row := uint32(f.table.First())
	for _, k := range []int{0, f.variables - 1} {
		variables := factorOf(f.table, f.variables, k)
		if variables == f.all() {
			break
		}
		a := p.restricted(f.table, f.variables, variables, row)
		b := p.restricted(f.table, f.variables, f.all()&^variables, row)
		if a.variables+b.variables == f.variables && f.isProduct(a, b) {
			rules = append(rules, p.product(a, b), p.product(b, a))
		}
	}
	return rules
}

func (f *function) isProduct(a, b part) bool {
	if a.table.Weight()*b.table.Weight() != f.table.Weight() {
		return false
	}
	for row := range f.table.Ones() {
		if !a.at(uint32(row)) || !b.at(uint32(row)) {
			return false
		}
	}
	return true
}

// at is the part's value at a row of the whole function.
func (a part) at(row uint32) bool {
	index, place := 0, 0
	for k := range mct.Lines(a.among) {
		index |= int(row>>k&1) << place
		place++
	}
	return a.table.Bit(index)
}

// product is the rule inner·outer. It borrows a line unless inner has a linear variable.
func (p *Planner) product(inner, outer part) rule {
	linear := linearVariables(inner.table, inner.variables)
	if linear == 0 {
		return rule{inner: inner, outer: outer, host: borrowed}
	}
	k := bits.TrailingZeros32(linear)
	host := mct.List(inner.among)[k]
	return rule{inner: p.part(inner.table.Cofactor(k, 0), inner.among&^(1<<host)), outer: outer, host: host}
}

// expansions ranks the expansions of f by the size of their halves: as spectra,
// or as lists of rows if that is less.
func (p *Planner) expansions(f *function, spectrum gf2.Vector) []expansion {
	n := f.variables
	size := func(table, spectrum gf2.Vector) int {
		ones := table.Weight()
		byRows := p.params.Not + min(ones, 1<<(n-1)-ones)*TermCost(n, p.params.Model)
		return min(RoughCost(spectrum, p.params.Model), byRows)
	}
	ranked := make([]expansion, 0, 3*n)
	for k := range n {
		f0, f1 := f.table.Cofactor(k, 0), f.table.Cofactor(k, 1)
		s0, s2 := spectrum.Cofactor(k, 0), spectrum.Cofactor(k, 1)
		size0 := size(f0, s0)
		f0.Add(f1)
		s0.Add(s2)
		size1, size2 := size(f1, s0), size(f0, s2)
		ranked = append(ranked,
			expansion{k, positiveDavio, size0 + size2},
			expansion{k, negativeDavio, size1 + size2 + 2*p.params.Not},
			expansion{k, shannon, size0 + size1 + TermCost(2, p.params.Model)})
	}
	slices.SortStableFunc(ranked, func(a, b expansion) int { return a.promise - b.promise })
	// Shannon's form may cost two full-width gates, so the first choice of an even function must avoid that.
	first := slices.IndexFunc(ranked, func(e expansion) bool {
		return e.form != shannon || f.table.Weight()%2 == 1 || f.table.Cofactor(e.variable, 0).Weight()%2 == 0
	})
	ranked[0], ranked[first] = ranked[first], ranked[0]
	if n >= 4 && n <= maxSubstituted {
		ranked = slices.Insert(ranked, 2, expansion{form: substitution})
	}
	return slices.Clone(ranked[:min(len(ranked), breadths[len(breadths)-1])])
}

func (p *Planner) expand(f *function, e expansion) rule {
	x, others := uint32(1)<<e.variable, f.all()&^(1<<e.variable)
	not := []mct.Gate{mct.Not(e.variable)}
	f0, f1 := f.table.Cofactor(e.variable, 0), f.table.Cofactor(e.variable, 1)
	switch e.form {
	case positiveDavio:
		f1.Add(f0)
		return sum(term{part: p.part(f0, others)}, term{nil, x, p.part(f1, others)})
	case negativeDavio:
		f0.Add(f1)
		return sum(term{part: p.part(f1, others)}, term{not, x, p.part(f0, others)})
	}
	return sum(term{not, x, p.part(f0, others)}, term{nil, x, p.part(f1, others)})
}
