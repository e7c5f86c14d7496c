package kcycle

// One step of π makes one column. If the goal is the XOR of some terms, and an
// open line is among them and in no product, then XORing the other terms into that
// line makes the goal there. Cheap kinds of term are tried first.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// move makes a state's next goal on one line.
type move struct {
	from     *state
	line     int
	linear   uint32   // the lines, and perhaps the constant, among the terms
	products []uint32 // the terms of two lines or more
	price    int      // about what its gates cost
}

// relations are the few cheapest sets of terms that were offered for one state's goal.
// Unlike a topk.List they stay off the heap, and there is one for every state.
type relations struct {
	from  *state
	best  [3]relation // the cheapest first
	count int
	cnot  int // its price
}

type relation struct {
	linear   uint32
	products [2]uint32 // 0 for none
	price    int
}

// offer considers a set of terms, where price is that of its products.
func (r *relations) offer(linear, first, second uint32, price int) {
	price += r.cnot * (bits.OnesCount32(linear) - 1)
	if r.count == len(r.best) && price >= r.best[r.count-1].price || linear&r.from.open&^(first|second) == 0 {
		return
	}
	r.count = min(r.count+1, len(r.best))
	i := r.count - 1
	for ; i > 0 && price < r.best[i-1].price; i-- {
		r.best[i] = r.best[i-1]
	}
	r.best[i] = relation{linear, [2]uint32{first, second}, price}
}

// appendMoves appends at least one move.
func (s *search) appendMoves(moves []move, st *state) []move {
	goal, _ := st.goal()
	rest := st.span.Reduce(gf2.NewSum(goal, 0))
	found := relations{from: st, cnot: s.params.CNOT}
	if rest.Value() == 0 {
		found.offer(rest.Terms(), 0, 0, 0)
		for i, a := range st.dependencies() {
			found.offer(rest.Terms()^a, 0, 0, 0)
			for _, b := range st.dependencies()[:i] {
				found.offer(rest.Terms()^a^b, 0, 0, 0)
			}
		}
	}
	if found.count == 0 {
		s.offerProducts(&found, rest)
	}
	for _, r := range found.best[:found.count] {
		products := slices.DeleteFunc(r.products[:], func(p uint32) bool { return p == 0 })
		for line := range mct.Lines(r.linear & st.open &^ (r.products[0] | r.products[1])) {
			moves = append(moves, move{st, line, r.linear, products, r.price})
		}
	}
	if found.count > 0 {
		return moves
	}
	if more := s.appendInterpolations(moves, st); len(more) > len(moves) {
		return more
	}
	return s.appendInterpolations(moves, s.after(st, s.makeRoom(st)))
}

// offerProducts tries one or two products of two lines to make up the rest of the goal.
func (s *search) offerProducts(found *relations, rest gf2.Sum) {
	st := found.from
	offer := func(linear, first, second uint32, price int) {
		if linear&first != 0 && first&st.open != 0 && s.params.PeresPays() {
			price -= s.params.CNOT // a Peres gate takes in one factor
		}
		found.offer(linear, first, second, price)
		for _, dependency := range st.dependencies() {
			found.offer(linear^dependency, first, second, price)
		}
	}
	independent := st.span.Terms() &^ constant
	const most = maxRows * (maxRows - 1) / 2
	factors, sums := make([]uint32, 0, most), make([]gf2.Sum, 0, most)
	for a := range mct.Lines(independent) {
		for b := range mct.Lines(independent & (1<<a - 1)) {
			product, reduced := uint32(1)<<a|1<<b, st.span.Reduce(gf2.NewSum(st.columns[a]&st.columns[b], 0))
			missing := rest ^ reduced
			if missing.Value() == 0 {
				offer(missing.Terms(), product, 0, s.params.Product)
				continue
			}
			for i, other := range sums {
				if other.Value() != missing.Value() {
					continue
				}
				price := s.params.Mix(2, 1)
				if factors[i]&product != 0 {
					price = s.params.Mix(1, 1)
				}
				offer((missing ^ other).Terms(), product, factors[i], price)
			}
			factors, sums = append(factors, product), append(sums, reduced)
		}
	}
}

// appendInterpolations writes the change to each open line as a polynomial of
// least degree in the other lines. That works for any line without which the rows still differ.
func (s *search) appendInterpolations(moves []move, st *state) []move {
	goal, _ := st.goal()
	for line := range mct.Lines(st.open) {
		// Here a sum's terms are indices into monomials.
		var polynomials gf2.Span
		monomials := append(make([]uint32, 0, maxRows), 0)
		polynomials.Add(st.ones)
		rest := polynomials.Reduce(gf2.NewSum(goal^st.columns[line], 0))
		for i := 0; i < len(monomials) && rest.Value() != 0; i++ {
			for factor := range mct.Lines((st.open | st.placed) &^ (1<<line | monomials[i])) {
				monomial := monomials[i] | 1<<factor
				if polynomials.Add(st.product(monomial)) {
					monomials = append(monomials, monomial)
				}
			}
			rest = polynomials.Reduce(rest)
		}
		if rest.Value() != 0 {
			continue
		}
		m := move{from: st, line: line, linear: 1 << line}
		for i := range mct.Lines(rest.Terms()) {
			switch bits.OnesCount32(monomials[i]) {
			case 0:
				m.linear |= constant
			case 1:
				m.linear |= monomials[i]
			default:
				m.products = append(m.products, monomials[i])
			}
		}
		m.price = s.params.Measure(s.gatesFor(m))
		moves = append(moves, m)
	}
	return moves
}

// makeRoom returns CNOTs after which the rows still differ without one of the
// open lines. It takes a set of open lines in which no two rows differ exactly,
// and makes that difference one line. A block has too few rows to use up all such sets.
func (s *search) makeRoom(st *state) (gates []mct.Gate) {
	taken := map[uint32]bool{}
	for i := range bits.OnesCount32(st.ones) {
		for j := range i + 1 {
			taken[st.row(i, s.lines)^st.row(j, s.lines)] = true
		}
	}
	var difference uint32
	for taken[difference] {
		difference = (difference - st.open) & st.open // the next subset
	}
	gates = mct.FanOut(gates, 1<<bits.TrailingZeros32(difference), difference&(difference-1))
	return gates
}

// gatesFor spells out a move. Open lines may be left changed where that saves a gate.
func (s *search) gatesFor(m move) []mct.Gate {
	gates := make([]mct.Gate, 0, bits.OnesCount32(m.linear)+2*len(m.products))
	linear, open := m.linear&^(1<<m.line), m.from.open&^(1<<m.line)
	// mix XORs one line into another for good, and keeps the sum of the linear terms.
	mix := func(from, to int) {
		gates = append(gates, mct.CNOT(from, to))
		linear ^= linear >> to & 1 << from
	}
	for products := slices.Clone(m.products); len(products) > 0; {
		product := products[0]
		products = products[1:]
		partner := slices.IndexFunc(products, func(other uint32) bool {
			return bits.OnesCount32(product&^other) == 1 && bits.OnesCount32(other&^product) == 1
		})
		if partner >= 0 && s.params.Toffoli > s.params.Mix(0, 2) {
			// Two products that differ in one factor make one gate: ab + ac = a(b+c).
			from, to := pickTarget(product^products[partner], open, linear)
			product = (product | products[partner]) &^ (1 << from)
			products = slices.Delete(products, partner, partner+1)
			if len(products) > 0 || open>>to&1 == 0 {
				gates = append(gates, mct.CNOT(from, to), mct.New(product, m.line), mct.CNOT(from, to))
				continue
			}
			mix(from, to)
		}
		gate := mct.New(product, m.line)
		if len(products) > 0 || gate.NumControls() > 2 || product&open == 0 || !s.params.PeresPays() {
			gates = append(gates, gate)
			continue
		}
		// A Peres gate is cheaper than its Toffoli gate, and one of its two orders takes in the term from.
		from, to := pickTarget(product, open, linear)
		if (linear>>from^linear>>to)&1 == 1 {
			mix(from, to)
			gates, linear = append(gates, gate), linear^1<<from
		} else {
			gates = append(gates, gate)
			mix(from, to)
		}
	}
	if linear&constant != 0 {
		// A NOT on another open term does as well, and then serves that term's other copies too.
		flipped := m.line
		if linear&open != 0 {
			flipped = bits.TrailingZeros32(linear & open)
		}
		gates = append(gates, mct.Not(flipped))
	}
	for line := range mct.Lines(linear &^ constant) {
		gates = append(gates, mct.CNOT(line, m.line))
	}
	return gates
}

// pickTarget orders a pair of lines for a CNOT: to is open if either is, and otherwise from is among the terms.
func pickTarget(pair, open, terms uint32) (from, to int) {
	from, to = bits.TrailingZeros32(pair), bits.Len32(pair)-1
	if open>>from&1 == 1 && (open>>to&1 == 0 || terms>>from&1 == 0) {
		return to, from
	}
	return from, to
}
