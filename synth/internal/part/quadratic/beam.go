package quadratic

import (
	"math"
	"math/bits"

	"github.com/revdb/revdb/internal/topk"
)

// unit is the score of one CNOT.
const unit = 32

// The estimate of the CNOTs that a graph still needs is a sum over its
// vertices. It is concave in the degree, like the number of bits that describe
// the neighbours, so the search finishes one vertex rather than thinning all.
// The weights were fitted to the cost of random polynomials of 9 to 13 variables.
var degreeWeight = [MaxVariables + 2]int{0, 22, 39, 49, 57, 63, 68, 73, 77, 81, 85, 89, 93, 97, 101, 105, 109, 113}

// pairDiscount allows for the edge that each Peres gate removes without a CNOT.
const pairDiscount = 30

// node is a polynomial that remains after some moves.
type node struct {
	form   Form
	last   move
	pairs  uint8
	pivot  uint8
	cost   int32 // of the batch so far, in CNOTs
	parent int32 // for a node that no move leads to, the complement of the route that it continues
}

// A candidate is a node yet to be made: its score, its parent and the move, packed to sort by score.
const parentShift, scoreShift = 16, 40

func parentOf(candidate uint64) int { return int(candidate % (1 << scoreShift) >> parentShift) }

// beam is the search for one polynomial. Its memory is reused for the next.
type beam struct {
	variables int
	width     int
	prices    [peresBefore>>8 + 1]int // by the kind of move, in CNOTs
	peres     bool                    // Peres pairs pay
	// gathering says that a form's linear part is no part of the polynomial, but
	// a sum of lines to be brought onto the node's pivot.
	gathering     bool
	vertexWeights *vertexWeights

	nodes      []node
	candidates topk.Keys
	limit      int // a candidate must score below this
	seen       []uint64
	finished   []int32
	offset     int // cost of the cheapest route, to keep scores small
}

func (b *beam) price(kind move) int { return b.prices[kind>>8] }

// estimate scores a node by its cost so far and the cost still to come.
func (b *beam) estimate(n *node) int {
	score := (int(n.cost)-b.offset)*unit + int(n.pairs)*(b.price(peresAfter)*unit-pairDiscount)
	weights, linear := b.vertexWeights, uint(n.form.linear)
	for _, rows := range n.form.edges[:(b.variables+3)/4] {
		score += int(weights[linear&1][bits.OnesCount16(uint16(rows))&15] +
			weights[linear>>1&1][bits.OnesCount16(uint16(rows>>16))&15] +
			weights[linear>>2&1][bits.OnesCount16(uint16(rows>>32))&15] +
			weights[linear>>3&1][bits.OnesCount16(uint16(rows>>48))&15])
		linear >>= 4
	}
	return score
}

// vertexWeights scores a vertex by whether it has a linear term, and by its degree.
type vertexWeights [2][MaxVariables]int32

// A linear term on a loose vertex costs a CNOT. On one with edges it is mostly
// absorbed by a Peres gate, unless it is part of a sum to gather.
var plainWeights, gatheringWeights = weighVertices(0), weighVertices(unit / 2)

func weighVertices(linearTerm int32) *vertexWeights {
	w := &vertexWeights{1: {unit}}
	for degree := 1; degree < MaxVariables; degree++ {
		w[0][degree], w[1][degree] = int32(degreeWeight[degree]), int32(degreeWeight[degree])+linearTerm
	}
	return w
}

// total is the cost of a node with no edge, once its linear terms are paid.
func (n *node) total() int { return int(n.cost) + bits.OnesCount16(n.form.linear) }

func (b *beam) reset(offset int, gathering bool) {
	b.offset, b.gathering, b.vertexWeights = offset, gathering, plainWeights
	if gathering {
		b.vertexWeights = gatheringWeights
	}
	b.nodes, b.finished = b.nodes[:0], b.finished[:0]
	b.openLevel(math.MaxInt)
	clear(b.seen)
}

// openLevel empties the candidates, and admits only scores below the limit. Up to two
// in three turn out to be duplicates, so the list is three times as long as the beam is wide.
func (b *beam) openLevel(limit int) {
	b.candidates.Reset(3*b.width + 1)
	b.limit = min(limit, math.MaxInt64>>scoreShift)
}

func (b *beam) offer(score, parent int, m move) {
	b.candidates.Offer(uint64(score)<<scoreShift | uint64(parent)<<parentShift | uint64(m))
	b.limit = min(b.limit, int(b.candidates.Limit()>>scoreShift))
}

// begin is the move of a candidate that is a starting node itself.
const begin move = 0xffff

// start offers a polynomial to begin from. It has at least leastPairs, which spares finding the rank of most.
func (b *beam) start(form *Form, cost, route, pivot, leastPairs int) {
	n := node{form: *form, pivot: uint8(pivot), pairs: uint8(leastPairs), last: begin}
	n.cost, n.parent = int32(cost), ^int32(route)
	if b.estimate(&n) >= b.limit {
		return
	}
	n.pairs = uint8(form.pairs(b.variables))
	if score := b.estimate(&n); score < b.limit {
		b.nodes = append(b.nodes, n)
		b.offer(score, len(b.nodes)-1, begin)
	}
}

func (b *beam) child(parent int, m move) node {
	n := b.nodes[parent]
	if m == begin {
		return n
	}
	kind, control, target := m.parts()
	sum := n.form.linear
	if kind == repivot {
		n.form.dropPivot(sum|1<<n.pivot, control)
		n.last, n.parent, n.pivot = m, int32(parent), uint8(control)
		return n
	}
	m.apply(&n.form)
	if b.gathering && kind != product {
		n.form.linear = sum ^ sum>>target&1<<control
	}
	n.last, n.parent, n.cost = m, int32(parent), n.cost+int32(b.price(kind))
	if kind != shear {
		n.pairs--
	}
	return n
}

// search takes the starting nodes to nodes with no edge, listed in finished.
func (b *beam) search() {
	fallback := parentOf(b.candidates.Sorted()[0])
	best := math.MaxInt32
	for depth := 0; b.candidates.Len() > 0 && depth <= b.variables*b.variables; depth++ {
		first, kept := len(b.nodes), 0
		for _, c := range b.candidates.Sorted() {
			// A route that costs one more is worth keeping, for it may suit the next polynomial.
			if kept == b.width || int(c>>scoreShift) > (best-b.offset+1)*unit {
				break
			}
			n := b.child(parentOf(c), move(c))
			if n.pairs == 0 {
				b.finished, best = append(b.finished, int32(len(b.nodes))), min(best, n.total())
			} else if b.visit(&n) {
				continue
			}
			b.nodes = append(b.nodes, n)
			kept++
		}
		b.openLevel((best-b.offset+1)*unit + 1)
		for i := first; i < len(b.nodes); i++ {
			if b.nodes[i].pairs > 0 {
				b.offerProducts(i)
				b.offerShears(i)
				b.offerPivots(i)
			}
		}
	}
	if len(b.finished) == 0 {
		b.eliminate(fallback)
	}
}

// visit reports whether the node's polynomial was reached before, and remembers it.
func (b *beam) visit(n *node) (before bool) {
	if n.pairs == 1 { // last moves differ in the frame that they leave
		return false
	}
	hash := n.form.hash() | 1
	slot := &b.seen[hash>>40&uint64(len(b.seen)-1)]
	before, *slot = *slot == hash, hash
	return before
}

// offerProducts offers each Toffoli or Peres gate that lowers the rank.
func (b *beam) offerProducts(parent int) {
	kinds := []move{peresAfter, peresBefore}
	if !b.peres {
		kinds = []move{product}
	} else if b.gathering {
		kinds = kinds[:1]
	}
	removable := b.nodes[parent].form.removable(b.variables)
	for control, targets := range removable[:b.variables] {
		for ; targets != 0; targets &= targets - 1 {
			for _, kind := range kinds {
				b.offerMove(parent, kind.on(control, lowest(targets)))
			}
		}
	}
}

// offerPivots offers the other lines of the sum as the pivot. The polynomial stays the same, but its
// graph may be simpler.
func (b *beam) offerPivots(parent int) {
	if kind, _, _ := b.nodes[parent].last.parts(); !b.gathering || kind == repivot {
		return
	}
	for rest := b.nodes[parent].form.linear; rest != 0; rest &= rest - 1 {
		if pivot := lowest(rest); b.nodes[parent].form.edges.row(pivot) != 0 {
			b.offerMove(parent, repivot.on(pivot, 0))
		}
	}
}

func (b *beam) offerMove(parent int, m move) {
	n := b.child(parent, m)
	if score := b.estimate(&n); score < b.limit {
		b.offer(score, parent, m)
	}
}

// offerShears offers each CNOT that cancels an edge. target ^= control adds the
// target's neighbours to the control's, so the score changes only there.
func (b *beam) offerShears(parent int) {
	n := &b.nodes[parent]
	weights := b.vertexWeights
	var rows [MaxVariables]uint16
	var weight, rise, turn, riseAround [MaxVariables]int
	for i := range b.variables {
		rows[i] = n.form.edges.row(i)
		if degree := bits.OnesCount16(rows[i]); degree > 0 {
			weight[i] = int(weights[n.form.linear>>i&1][degree&15])
			rise[i] = degreeWeight[degree+1] - degreeWeight[degree]
			// A common neighbour loses an edge instead of gaining one.
			turn[i] = degreeWeight[degree-1] - degreeWeight[degree+1]
		}
	}
	for i := range b.variables {
		for rest := rows[i]; rest != 0; rest &= rest - 1 {
			riseAround[i] += rise[lowest(rest)]
		}
	}
	base, linear := b.estimate(n)+unit, n.form.linear
	for i := range b.variables {
		for j := range i {
			common := rows[i&15] & rows[j&15]
			if common == 0 {
				continue
			}
			shared := base
			for ; common != 0; common &= common - 1 {
				shared += turn[lowest(common)]
			}
			joined := int(rows[i&15] >> (j & 15) & 1)
			degree := bits.OnesCount16(rows[i&15]^rows[j&15]) - joined
			after := int(weights[(linear>>i^linear>>j)&1][degree&15])
			if score := shared + after - weight[j&15] + riseAround[i&15] - joined*rise[j&15]; score < b.limit {
				b.offer(score, parent, shear.on(j, i))
			}
			if score := shared + after - weight[i&15] + riseAround[j&15] - joined*rise[i&15]; score < b.limit {
				b.offer(score, parent, shear.on(i, j))
			}
		}
	}
}

// eliminate finishes a node when the search has run dry, which guarantees an
// end: each vertex in turn gathers its neighbours on one line and loses that edge.
func (b *beam) eliminate(at int) {
	step := func(m move) {
		b.nodes = append(b.nodes, b.child(at, m))
		at = len(b.nodes) - 1
	}
	for i := range b.variables {
		if row := b.nodes[at].form.edges.row(i); row != 0 {
			for rest := row & (row - 1); rest != 0; rest &= rest - 1 {
				step(shear.on(lowest(rest), lowest(row)))
			}
			step(product.on(i, lowest(row)))
		}
	}
	b.finished = append(b.finished, int32(at))
}
