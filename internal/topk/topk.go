// Package topk keeps the best few of many candidates, as every beam search must.
package topk

import (
	"iter"
	"math"
	"slices"
)

// Keys keeps the least of the keys that are offered to it, whatever their order. A search
// packs a score into the high bits of a key, and what earned it into the low ones.
// Keys are below 2^63. The zero value keeps none.
type Keys struct {
	size  int
	limit uint64
	keys  []uint64
}

// Reset empties the list, and makes it keep that many keys: at least one.
func (l *Keys) Reset(size int) { l.size, l.limit, l.keys = max(size, 1), math.MaxInt64, l.keys[:0] }

// Limit is a key from which on no offer can be among the least. It spares a search the work of making them.
func (l *Keys) Limit() uint64 { return l.limit }

// Len is 0 only if no key has been offered.
func (l *Keys) Len() int { return len(l.keys) }

// Offer considers a key.
func (l *Keys) Offer(key uint64) {
	if key >= l.limit {
		return
	}
	l.keys = append(l.keys, key)
	// Trimming takes linear time, so doing it at twice the size is constant time for each offer.
	if len(l.keys) >= 2*l.size {
		l.trim()
	}
}

// Sorted returns the least keys in ascending order. They are valid until the next change.
func (l *Keys) Sorted() []uint64 {
	l.trim()
	slices.Sort(l.keys)
	return l.keys
}

// trim drops all but the least keys, by quickselect with a partition that does not branch.
func (l *Keys) trim() {
	keys, last := l.keys, l.size-1
	if len(keys) <= l.size {
		return
	}
	for low, high := 0, len(keys)-1; low < high; {
		middle := (low + high) / 2
		keys[middle], keys[high] = keys[high], keys[middle]
		pivot, less := keys[high], low
		for i := low; i < high; i++ {
			key := keys[i]
			keys[i], keys[less] = keys[less], key
			less += int((key - pivot) >> 63)
		}
		keys[less], keys[high] = pivot, keys[less]
		if less >= last {
			high = less - 1
		}
		if less <= last {
			low = less + 1
		}
	}
	l.keys, l.limit = keys[:l.size], keys[last]
}

// List keeps the items of least score, and among equals the earliest. It is Keys for
// candidates that do not fit in a key. The zero value keeps none.
type List[T any] struct {
	keys  Keys // a score, and then an index into items
	items []T
}

const (
	indexBits = 24
	// MaxScore is the highest score that a List tells from others. The lowest is 0.
	MaxScore = 1<<(63-indexBits) - 2
)

// New returns a list that keeps that many items.
func New[T any](size int) *List[T] {
	l := &List[T]{}
	l.Reset(size)
	return l
}

// Reset empties the list, and makes it keep that many items.
func (l *List[T]) Reset(size int) {
	l.keys.Reset(size)
	l.items = l.items[:0]
}

func (l *List[T]) key(score int) uint64 {
	return uint64(min(max(score, 0), MaxScore))<<indexBits | uint64(len(l.items))
}

// Admits reports whether an item of that score can still be among the best.
func (l *List[T]) Admits(score int) bool { return l.key(score) < l.keys.Limit() }

// Offer considers an item. A list takes in 2^24 between resets, far more than any beam offers.
func (l *List[T]) Offer(score int, item T) {
	if l.Admits(score) && len(l.items) < 1<<indexBits-1 {
		l.keys.Offer(l.key(score))
		l.items = append(l.items, item)
	}
}

// Best yields the items that are kept, each with its score, the least first.
func (l *List[T]) Best() iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		for _, key := range l.keys.Sorted() {
			if !yield(int(key>>indexBits), l.items[key%(1<<indexBits)]) {
				return
			}
		}
	}
}
