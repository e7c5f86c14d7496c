package pla

import (
	"math/bits"
	"strings"

	"github.com/revdb/revdb/circuit"
)

const (
	wordBits = 6 // the low inputs, which choose a row within a word
	wordRows = 1 << wordBits
	maxWork  = 1 << 29 // words that the cubes of a file may fill: seconds of work
)

// bitset has one bit for each row of a table, so a cube fills a word of rows at a time.
type bitset []uint64

// cube is a set of rows. ones and free, the inputs above wordBits, say which words it meets, and within, how.
type cube struct {
	ones, free uint32
	within     uint64
}

// newCube takes the inputs that are 1, and those that may be either.
func newCube(ones, free uint32) cube {
	within := uint64(1) << (ones % wordRows)
	for bit := range wordBits {
		if free>>bit&1 == 1 {
			within |= within << (1 << bit)
		}
	}
	return cube{ones >> wordBits, free >> wordBits, within}
}

// cover is the sets of a file: for each output a bitset, or none if the type does not list the set.
type cover struct {
	rows, outputs int
	exclusive     bool // the cubes add up modulo 2
	on, off, open []bitset
	work          int // words written
}

// newCover takes the file's .type.
func newCover(inputs, outputs int, kind string) *cover {
	c := &cover{rows: 1 << inputs, outputs: outputs, exclusive: kind == "esop"}
	if c.exclusive {
		kind = "f"
	}
	listed := func(letter string) (set []bitset) {
		for k := 0; k < outputs && strings.Contains(kind, letter); k++ {
			set = append(set, make(bitset, c.words()))
		}
		return set
	}
	c.on, c.off, c.open = listed("f"), listed("r"), listed("d")
	return c
}

func (c *cover) words() int { return max(1, c.rows/wordRows) }

// spend counts the work of adding a cube, and reports whether the limit holds.
func (c *cover) spend(rows cube) bool {
	c.work += 1 << bits.OnesCount32(rows.free)
	return c.work <= maxWork
}

// add adds a cube to a set of output k, and reports a row that is then both on and off.
func (c *cover) add(set bitset, k int, rows cube) (row int, clash bool) {
	for subset := rows.free; ; subset = (subset - 1) & rows.free {
		word := rows.ones | subset
		if c.exclusive {
			set[word] ^= rows.within
		} else {
			set[word] |= rows.within
		}
		if c.on != nil && c.off != nil {
			if both := c.on[k][word] & c.off[k][word]; both != 0 {
				return int(word)*wordRows + bits.TrailingZeros64(both), true
			}
		}
		if subset == 0 {
			return 0, false
		}
	}
}

func (c *cover) table() (*circuit.Table, error) {
	values, open := make([]uint32, c.rows), make([]uint32, c.rows)
	exists := ^uint64(0) >> max(0, wordRows-c.rows)
	scatter := func(rows []uint32, word uint64, k int) {
		for word &= exists; word != 0; word &= word - 1 {
			rows[bits.TrailingZeros64(word)] |= 1 << k
		}
	}
	for word := range c.words() {
		for k := range c.outputs {
			var ones, dashes uint64
			switch {
			case c.on == nil:
				ones = ^c.off[k][word]
			case c.off == nil:
				ones = c.on[k][word]
			default:
				ones, dashes = c.on[k][word], ^(c.on[k][word] | c.off[k][word])
			}
			if c.open != nil {
				dashes |= c.open[k][word]
			}
			scatter(values[word*wordRows:], ones, k)
			scatter(open[word*wordRows:], dashes, k)
		}
	}
	return circuit.NewTable(c.outputs, values, open)
}
