// Package gf2 is linear algebra over the field of two elements: long vectors and systems of
// equations, and affine maps and subspaces of one word. A vector of 2^n bits serves as the
// truth table of a Boolean function of n variables.
package gf2

import (
	"iter"
	"math/bits"
)

// Vector is a row of bits; bit i is bit i%64 of word i/64. Unused bits are 0.
type Vector []uint64

// NewVector returns that many zero bits.
func NewVector(size int) Vector { return make(Vector, (size+63)/64) }

// LowHalf[k] marks the positions in a word where variable k is 0.
var LowHalf = [6]uint64{0x5555555555555555, 0x3333333333333333, 0x0f0f0f0f0f0f0f0f,
	0x00ff00ff00ff00ff, 0x0000ffff0000ffff, 0x00000000ffffffff}

// Variable returns the truth table of variable k among n.
func Variable(k, n int) Vector {
	v := NewVector(1 << n)
	for i := range v {
		if k < 6 {
			v[i] = ^LowHalf[k]
		} else {
			v[i] = -uint64(i >> (k - 6) & 1)
		}
	}
	if n < 6 {
		v[0] &= 1<<(1<<n) - 1
	}
	return v
}

// Bit is bit i.
func (v Vector) Bit(i int) bool { return v[i>>6]>>(i&63)&1 == 1 }

// Flip inverts bit i.
func (v Vector) Flip(i int) { v[i>>6] ^= 1 << (i & 63) }

// Add sets v to v xor w.
func (v Vector) Add(w Vector) {
	for i, word := range w[:len(v)] {
		v[i] ^= word
	}
}

// AddProduct sets v to v xor (a and b).
func (v Vector) AddProduct(a, b Vector) {
	a, b = a[:len(v)], b[:len(v)]
	for i := range v {
		v[i] ^= a[i] & b[i]
	}
}

// Weight counts the ones.
func (v Vector) Weight() (weight int) {
	for _, word := range v {
		weight += bits.OnesCount64(word)
	}
	return weight
}

// First is the position of the lowest one, or -1 if v is zero.
func (v Vector) First() int {
	for i, word := range v {
		if word != 0 {
			return 64*i + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// Ones yields the positions of the ones in ascending order.
func (v Vector) Ones() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range v {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// ReedMuller turns the truth table of a function of n variables into its
// spectrum, in place: bit m then says whether the product of the variables in
// the mask m is a term. The transform is its own inverse.
func (v Vector) ReedMuller(n int) {
	for i, word := range v {
		for k, low := range LowHalf[:min(n, 6)] {
			word ^= word & low << (1 << k)
		}
		v[i] = word
	}
	for step := 1; step < len(v); step *= 2 {
		for start := 0; start < len(v); start += 2 * step {
			v[start+step : start+2*step].Add(v[start:])
		}
	}
}

// Dot is the inner product: the parity of the ones that v and w share.
func (v Vector) Dot(w Vector) bool {
	var sum uint64
	for i, word := range w[:len(v)] {
		sum ^= v[i] & word
	}
	return bits.OnesCount64(sum)&1 == 1
}
