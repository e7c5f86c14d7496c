package beam

// Picking, among all moves from all states of the beam, those worth an appraisal.

import (
	"context"

	"github.com/revdb/revdb/internal/hash"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/internal/topk"
)

// The key of an offer has, from the low end, the end, the move, the state and the score.
const (
	moveBits  = 21
	stateBits = 19
)

// scratch is the working space of one core.
type scratch struct {
	spectrum *spectrum
	sample   sample
	products *products
	changes  []int32 // of price, for each of the products
	offers   topk.Keys
	// plainest has the best key for each change of price from one end of one state.
	plainest [1 << 10]struct {
		change int32
		key    uint64
	}
	used []int32 // the places in plainest that have a key
}

func (c *classSearch) scratch(worker int) *scratch {
	if c.scratches[worker] == nil {
		table := productsOf[c.lines]()
		w := &scratch{spectrum: newSpectrum(c.lines), products: table, changes: make([]int32, len(table.moves))}
		w.offers.Reset(c.wanted)
		c.scratches[worker] = w
	}
	return c.scratches[worker]
}

// promising returns that many moves from the beam, by the rank that their change of price predicts.
func (c *classSearch) promising(ctx context.Context, beam []*residue, count int) ([]classStep, error) {
	table := productsOf[c.lines]()
	c.wanted = count
	for _, w := range c.scratches {
		if w != nil {
			w.offers.Reset(count)
		}
	}
	err := parallel.ForBatches(ctx, 2*len(beam), 1+1<<16/len(table.moves), func(worker, i int) {
		c.offerMoves(c.scratch(worker), beam[i/2], i/2, end(i%2))
	})
	if err != nil {
		return nil, err
	}
	c.spent += (2 * len(beam)) * pricingWork(c.lines)

	var offers topk.Keys
	offers.Reset(count)
	for _, w := range c.scratches {
		if w != nil {
			for _, key := range w.offers.Sorted() {
				offers.Offer(key)
			}
		}
	}
	keys := offers.Sorted()
	steps := make([]classStep, len(keys))
	for i, key := range keys {
		steps[i] = classStep{
			from:  beam[key>>moveBits&(1<<stateBits-1)],
			end:   end(key & 1),
			shear: table.moves[key&(1<<moveBits-1)>>1].shear(),
		}
	}
	return steps, nil
}

// offerMoves offers the moves from one end of a state. Moves that change the
// price alike mostly lead to one class, so only the plainest of them is offered.
func (c *classSearch) offerMoves(w *scratch, r *residue, state int, end end) {
	var buffer [1 << MaxLines]uint8
	w.spectrum.set(seenFrom(end, r.values, buffer[:]))
	w.sample.set(w.spectrum, c.ranking)
	w.products.priceChanges(&w.sample, w.changes)
	slope := int64(w.sample.slope)
	noise := hash.Mix(c.salt + r.class + uint64(end))
	const positive = 1 << 22 // keeps every score above 0
	base, limit := r.score()+positive, int(w.offers.Limit()>>(moveBits+stateBits))
	for i := w.products.planes; i < len(w.changes); i++ {
		change := w.changes[i]
		score := max(base+int(int64(change)*slope>>16), 0)
		if score > limit {
			continue
		}
		key := uint64(score+distanceRank*int(w.products.moves[i].distance)) + hash.Mix(noise+uint64(i))>>60
		key = (key<<stateBits|uint64(state))<<moveBits | uint64(i)<<1 | uint64(end)
		if c.lines <= 4 { // so few prices occur that they tell nothing
			w.offers.Offer(key)
		} else {
			w.keepPlainest(change, key)
		}
	}
	for _, at := range w.used {
		w.offers.Offer(w.plainest[at].key)
		w.plainest[at].key = 0
	}
	w.used = w.used[:0]
}

// keepPlainest lets the lower of two changes that share a place have it. A move
// that the offers would refuse thus never pushes out one that they would take,
// and the outcome does not depend on which core met which state.
func (w *scratch) keepPlainest(change int32, key uint64) {
	at := change & int32(len(w.plainest)-1)
	slot := &w.plainest[at]
	if slot.key == 0 {
		w.used = append(w.used, at)
	} else if slot.change == change {
		key = min(key, slot.key)
	} else if slot.change < change {
		return
	}
	slot.change, slot.key = change, key
}
