package blob

// Numbering the masks of a given width so that those with few bits set come
// first, and among equally many the smaller. Most gates have few controls, and
// so get small numbers at any width.

import (
	"math/bits"

	"github.com/revdb/revdb/internal/mct"
)

// choose[n][k] is the binomial coefficient.
var choose = func() (c [mct.MaxLines][mct.MaxLines + 1]uint64) {
	for n := range c {
		c[n][0] = 1
		for k := 1; k <= n; k++ {
			c[n][k] = c[n-1][k-1] + c[n-1][k]
		}
	}
	return c
}()

func rankOfMask(mask uint64, width int) (rank uint64) {
	for k := 0; mask != 0; k, mask = k+1, mask&(mask-1) {
		// Before it come all masks of k bits, and those that agree above its next bit and have their others below.
		rank += choose[width][k] + choose[bits.TrailingZeros64(mask)][k+1]
	}
	return rank
}

// maskOfRank undoes rankOfMask, for a rank below 2^width.
func maskOfRank(rank uint64, width int) (mask uint64) {
	k := 0
	for ; rank >= choose[width][k]; k++ {
		rank -= choose[width][k]
	}
	for bit := width - 1; k > 0; bit-- {
		if below := choose[bit][k]; rank >= below {
			mask |= 1 << bit
			rank -= below
			k--
		}
	}
	return mask
}
