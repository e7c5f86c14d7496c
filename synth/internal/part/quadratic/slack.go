package quadratic

import (
	"math/bits"
	"math/rand/v2"
)

// maxEnumerated is how many slack polynomials are tried in every combination.
const maxEnumerated = 6

// startWithSlack offers good members of the coset form + span(slack), and
// scrambles slack.
//
// A small coset is enumerated. In a large one, elimination clears the dearest
// monomials, so that what is left lies on the linear terms and the edges of a
// few vertices: each such star is one Toffoli gate. The slack polynomials that
// stay closest to those stars are then enumerated.
func (b *beam) startWithSlack(form Form, slack []Form, cost, route, orders int, random *rand.Rand) {
	if len(slack) <= maxEnumerated {
		b.enumerate(form, slack, cost, route)
		return
	}
	var order [MaxVariables]int
	for range orders {
		for i := range b.variables {
			j := random.IntN(i + 1)
			order[i], order[j] = order[j], i
		}
		used := 0
		for i, vertex := range order[:b.variables] {
			for _, other := range order[:i] {
				used += clearMonomial(&form, slack, used, vertex, other)
			}
		}
		for _, vertex := range order[:b.variables] {
			used += clearMonomial(&form, slack, used, vertex, vertex)
		}
		b.enumerate(form, slack[len(slack)-maxEnumerated+1:], cost, route)
	}
}

// clearMonomial moves a slack polynomial that has the monomial to index used,
// and removes the monomial from form and the later ones. It returns 1 if there was one.
func clearMonomial(form *Form, slack []Form, used, i, j int) int {
	for k := used; k < len(slack); k++ {
		if !slack[k].has(i, j) {
			continue
		}
		slack[used], slack[k] = slack[k], slack[used]
		for later := k + 1; later < len(slack); later++ {
			if slack[later].has(i, j) {
				slack[later].add(&slack[used])
			}
		}
		if form.has(i, j) {
			form.add(&slack[used])
		}
		return 1
	}
	return 0
}

// enumerate offers every member of the coset, in Gray-code order.
func (b *beam) enumerate(form Form, slack []Form, cost, route int) {
	b.start(&form, cost, route, 0, 0)
	for i := uint(1); i < 1<<len(slack); i++ {
		form.add(&slack[bits.TrailingZeros(i)])
		b.start(&form, cost, route, 0, 0)
	}
}
