package gf2

// Large linear systems are solved by the Method of Four Russians. Elimination
// takes 64 columns at a time. Their pivot rows are combined in advance in all 256
// ways for each byte, so that clearing the 64 columns from a row takes 8 look-ups.

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/parallel"
)

// ErrUnsolvable means that a system contradicts itself.
var ErrUnsolvable = errors.New("the linear system has no solution")

const (
	// tileWords is how many words of a row are updated together, so that the 8 tables take 256 kB.
	tileWords = 16
	// patience is how many rows in a row may fail to give a pivot before the search stops.
	patience = 128
	// sidesTogether is how many solutions share one pass over the pivot rows.
	sidesTogether = 16
)

type (
	tile   [tileWords]uint64
	tables [8][256]tile
)

// System is a set of linear equations with several right-hand sides.
type System struct {
	// tiles[t][e] is a stretch of equation e, so that elimination reads memory in order.
	tiles [][]tile
	words int // of coefficients; one bit for each side follows
	sides int
	rows  int // equations that are not yet pivots
}

// NewSystem returns room for that many equations, unknowns and right-hand sides.
func NewSystem(equations, unknowns, sides int) *System {
	s := &System{words: unknowns/64 + 1, sides: sides, rows: equations}
	for range (s.words+sides/64)/tileWords + 1 {
		s.tiles = append(s.tiles, make([]tile, equations))
	}
	return s
}

// Set writes an equation. Different ones may be set concurrently. Solve is
// fastest when neighbouring equations are unrelated.
func (s *System) Set(equation int, coefficients, sides Vector) {
	for i, word := range coefficients {
		*s.word(equation, i) = word
	}
	for i, word := range sides {
		*s.word(equation, s.words+i) = word
	}
}

func (s *System) word(row, word int) *uint64 { return &s.tiles[word/tileWords][row][word%tileWords] }

// stripe is the elimination of the columns of one word, kept so that it can be done on one tile after another.
type stripe struct {
	word  int
	taken uint64  // the columns that have a pivot
	rows  [64]int // the pivot of each

	// prepare moves the pivots behind the other equations, and clears each in the columns of the rest.
	prepare   []rowOperation
	selectors []uint64 // the pivots to add to each of those equations
}

type rowOperation struct {
	swap     bool // or add
	from, to int32
}

func (op rowOperation) apply(rows []tile) {
	if op.swap {
		rows[op.from], rows[op.to] = rows[op.to], rows[op.from]
	} else {
		rows[op.to].setSum(&rows[op.to], &rows[op.from])
	}
}

// Solve returns a solution for each side, and uses the system up. Unknowns that
// stay free are 0, and are the last ones as far as possible.
func (s *System) Solve(ctx context.Context) ([]Vector, error) {
	var stripes []stripe
	scratch := make([]tables, parallel.Workers())
	selectors := make([]uint64, tileWords*s.rows)
	for t := range s.tiles {
		// The stripes of one tile are found there, then done on each later tile while that is in the cache.
		panel, err := s.findStripes(t, &scratch[0], selectors)
		if err != nil {
			return nil, err
		}
		later := s.tiles[t+1:]
		err = parallel.For(ctx, len(later), func(worker, i int) error {
			for k := range panel {
				for _, op := range panel[k].prepare {
					op.apply(later[i])
				}
				panel[k].eliminate(later[i], &scratch[worker])
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		for _, p := range panel {
			stripes = append(stripes, stripe{word: p.word, taken: p.taken, rows: p.rows})
		}
	}
	solutions := make([]Vector, s.sides)
	return solutions, parallel.For(ctx, (s.sides+sidesTogether-1)/sidesTogether, func(_, group int) error {
		first := group * sidesTogether
		s.substitute(stripes, solutions[first:min(first+sidesTogether, s.sides)], first)
		return nil
	})
}

// findStripes clears the columns of a tile, in that tile alone. The selectors go into room while it lasts.
func (s *System) findStripes(t int, scratch *tables, room []uint64) (panel []stripe, err error) {
	rows := s.tiles[t]
	for at := 0; at < tileWords; {
		first := 0
		for first < s.rows && rows[first][at] == 0 {
			first++
		}
		if first == s.rows {
			at++
			continue
		}
		p := stripe{word: t*tileWords + at}
		if p.word >= s.words {
			return nil, ErrUnsolvable
		}
		s.rows = p.choose(rows, first, s.rows)
		if len(room) < s.rows {
			room = make([]uint64, s.rows)
		}
		p.selectors, room = room[:s.rows], room[s.rows:]
		for row := range p.selectors {
			p.selectors[row] = rows[row][at]
		}
		p.eliminate(rows, scratch)
		panel = append(panel, p)
	}
	return panel, nil
}

// choose takes pivots from among the equations from row up to end, and returns where the others end.
func (p *stripe) choose(rows []tile, row, end int) int {
	at := p.word % tileWords
	p.prepare = make([]rowOperation, 0, 64*40) // a pivot takes about 32 additions
	do := func(swap bool, from, to int) {
		op := rowOperation{swap, int32(from), int32(to)}
		op.apply(rows)
		p.prepare = append(p.prepare, op)
	}
	for misses := 0; row < end && misses < patience; row++ {
		known, rest := rows[row][at]&p.taken, rows[row][at]
		for columns := known; columns != 0; columns &= columns - 1 {
			rest ^= rows[p.rows[bits.TrailingZeros64(columns)]][at]
		}
		misses++
		if rest == 0 {
			continue
		}
		end--
		do(true, row, end)
		for ; known != 0; known &= known - 1 {
			do(false, p.rows[bits.TrailingZeros64(known)], end)
		}
		column := bits.TrailingZeros64(rest)
		for others := p.taken; others != 0; others &= others - 1 {
			if other := p.rows[bits.TrailingZeros64(others)]; rows[other][at]>>column&1 == 1 {
				do(false, end, other)
			}
		}
		p.rows[column], p.taken, misses = end, p.taken|1<<column, 0
	}
	return end
}

func (p *stripe) eliminate(rows []tile, scratch *tables) {
	scratch.fill(p, rows)
	addSelected(rows[:len(p.selectors)], p.selectors, scratch)
}

// fill makes entry v of table b the sum of the pivots that the bits of v name in byte b.
func (t *tables) fill(p *stripe, rows []tile) {
	for column, row := range p.rows {
		table, half := &t[column/8], 1<<(column%8)
		if p.taken>>column&1 == 0 {
			copy(table[half:], table[:half])
			continue
		}
		for k := range half {
			table[half+k].setSum(&table[k], &rows[row])
		}
	}
}

func (t *tile) setSum(a, b *tile) {
	for i := 0; i < tileWords; i += 4 {
		t[i], t[i+1], t[i+2], t[i+3] = a[i]^b[i], a[i+1]^b[i+1], a[i+2]^b[i+2], a[i+3]^b[i+3]
	}
}

func addSelectedPortable(rows []tile, selectors []uint64, t *tables) {
	for i := range rows {
		s, row := selectors[i], &rows[i]
		a, b, c, d := &t[0][byte(s)], &t[1][byte(s>>8)], &t[2][byte(s>>16)], &t[3][byte(s>>24)]
		e, f, g, h := &t[4][byte(s>>32)], &t[5][byte(s>>40)], &t[6][byte(s>>48)], &t[7][byte(s>>56)]
		for k := range row {
			row[k] ^= a[k] ^ b[k] ^ c[k] ^ d[k] ^ e[k] ^ f[k] ^ g[k] ^ h[k]
		}
	}
}

// substitute solves the pivot rows from the last to the first. A solution has a
// one at its own right-hand side, so that a row's inner product with it must be 0.
func (s *System) substitute(stripes []stripe, solutions []Vector, firstSide int) {
	for i := range solutions {
		solutions[i] = make(Vector, len(s.tiles)*tileWords)
		solutions[i].Flip(64*s.words + firstSide + i)
	}
	equation := make(Vector, len(s.tiles)*tileWords)
	for _, p := range slices.Backward(stripes) {
		for columns := p.taken; columns != 0; columns &= columns - 1 {
			column := bits.TrailingZeros64(columns)
			for t := p.word / tileWords; t < len(s.tiles); t++ {
				copy(equation[t*tileWords:], s.tiles[t][p.rows[column]][:])
			}
			for _, x := range solutions {
				if x[p.word:].Dot(equation[p.word:]) {
					x[p.word] |= 1 << column
				}
			}
		}
	}
	for i, x := range solutions {
		solutions[i] = x[:s.words]
	}
}
