// Package hash spreads bits, for hash tables and for breaking ties the same way on every run.
package hash

// Golden is 2^64 divided by the golden ratio. Its multiples are spread as evenly as can be.
const Golden = 0x9e3779b97f4a7c15

// Mix makes every bit of the result depend on every bit of x. It is one-to-one, and keeps 0.
func Mix(x uint64) uint64 {
	x = (x ^ x>>32) * Golden
	return (x ^ x>>29) * 0xbf58476d1ce4e5b9
}

// Scatter is the i-th of that many rows, a power of two, in an order that visits all and jumps about.
func Scatter(i, rows int) uint32 { return uint32(i) * 0x9e3779b1 & uint32(rows-1) }
