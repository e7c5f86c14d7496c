package young

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
)

// colouring chooses the colours of all the splits of a chain.
//
// The fixed lines cut a remainder into fibres, one for each of their values,
// and a split cuts each fibre in two. A scramble can halve a gate only if the
// gate has even weight on every such couple of fibres. Whether that can be had
// depends on the colours one split earlier, so the colours are searched depth
// first, fibre by fibre, backing up where a couple cannot be made even.
//
// Here the free lines are the lowest, and the target is the highest free line.
type colouring struct {
	lines, top int // top is the first target
	scrambles  []*scramble
	// scrambled[target][v] is what the scramble makes of the lines below the target, where the previous target is v.
	scrambled [][2][]uint32
	scratch   [][2]*split // for the two fibres that a split of the target leaves
	random    *rand.Rand
	rowsLeft  int // rows that the search may still visit

	gates   [2][]gf2.Vector // for each side and target, over the other lines in order
	couples []couple        // what the last split leaves of each fibre
}

const (
	// colourTries is how many colourings of one fibre are tried before backing up.
	colourTries = 32
	// The search forks on the first few targets, unless they are low.
	forkLevels, minForkTarget = 3, 11
)

func newColouring(lines, top int, random *rand.Rand) *colouring {
	c := &colouring{lines: lines, top: top, random: random, rowsLeft: budget.ColouringRows(lines)}
	c.scrambles, c.couples = make([]*scramble, top+1), make([]couple, 1<<(lines-minScramble-1))
	for target := minScramble; target < top; target++ {
		c.scrambles[target] = newScramble(target)
	}
	c.scrambled, c.scratch = make([][2][]uint32, top+1), newScratch(top)
	for target := minScramble; target <= top; target++ {
		rows := uint32(1) << target
		for i := range uint32(2) {
			for row := range rows {
				var image uint32
				if target < top {
					image = c.scrambles[target].image[i*rows|row]
				} else { // line 0 stands in for the previous target
					image = c.scrambles[top-1].image[row>>1|row&1*rows/2]<<1 | row&1
				}
				c.scrambled[target][i] = append(c.scrambled[target][i], image&(rows-1))
			}
		}
	}
	for _, side := range sides {
		for range top + 1 {
			c.gates[side] = append(c.gates[side], gf2.NewVector(1<<(lines-1)))
		}
	}
	return c
}

func newScratch(top int) [][2]*split {
	scratch := make([][2]*split, top+1)
	for target := minScramble; target <= top; target++ {
		for i := range 2 {
			scratch[target][i] = newSplit(newRemainder(mct.Values(nil, target)), target-1)
		}
	}
	return scratch
}

// scrambleAt returns the scramble that halves the gates on a target, and the
// gates' controls with the scramble's lines first. The first target has no
// previous one, so line 0 stands in.
func (c *colouring) scrambleAt(target int) (s *scramble, controls []int) {
	controls = mct.Without(mct.First(c.lines), target)
	if target < c.top {
		return c.scrambles[target], controls
	}
	return c.scrambles[target-1], slices.Concat(controls[1:target], controls[:1], controls[target:])
}

// colourAll reports whether it found colours for a permutation that changes only the lines up to top.
func (c *colouring) colourAll(ctx context.Context, image []uint32) bool {
	var fibres []*split
	c.rowsLeft -= 16 * len(image) // renumbering and splitting take that many passes
	for rows := range slices.Chunk(image, 2<<c.top) {
		for x := range rows {
			rows[x] &= 2<<c.top - 1
		}
		s := newSplit(newRemainder(rows), c.top)
		if !s.evenOut() {
			return false
		}
		fibres = append(fibres, s)
	}
	for i, s := range fibres {
		if !c.colour(ctx, s, i, 0) {
			return false
		}
	}
	return true
}

// colour colours a fibre so that its left gate has the parity, and all the fibres within it.
func (c *colouring) colour(ctx context.Context, s *split, fibre, parity int) bool {
	if s.target >= 8 && ctx.Err() != nil { // smaller fibres are done in microseconds
		c.rowsLeft = 0
	}
	// The last cycle keeps its colours, since colourWithin also tries exchanging them all.
	choices := 1 << min(s.cycles()-1, 16)
	for try := 0; try < min(choices, colourTries) && c.rowsLeft > 0; try++ {
		for i := range s.cycles() - 1 {
			// Few cycles are gone through in Gray-code order, and many at random.
			if choices <= colourTries && try&-try == 1<<i || choices > colourTries && c.random.IntN(2) == 0 {
				s.recolour(i)
			}
		}
		if s.firing(s.zeros)[left]%2 != parity {
			continue
		}
		if exchanged, ok := c.colourWithin(ctx, s, fibre); ok {
			c.record(s, fibre, exchanged)
			return true
		}
	}
	return false
}

// colourWithin colours the couple of fibres that a split leaves, either as they are or exchanged.
func (c *colouring) colourWithin(ctx context.Context, s *split, fibre int) (exchanged, ok bool) {
	half, within := uint32(1)<<s.target, c.scratch[s.target]
	c.rowsLeft -= int(2 * half)
	scrambled := c.scrambled[s.target][fibre&1]
	for _, x := range s.zeros {
		for colour, inner := range within {
			from, to := scrambled[x&^half], scrambled[s.remainder[left][x^uint32(colour)*half]&^half]
			inner.remainder[left][from], inner.remainder[right][to] = to, from
		}
	}
	if s.target == minScramble {
		var fibres [2]perm8
		for i, inner := range within {
			fibres[i] = newPerm8(func(x uint32) uint32 { return inner.remainder[left][x] })
		}
		if c.couples[fibre], ok = fitCouple(fibres); ok {
			return false, true
		}
		c.couples[fibre], ok = fitCouple([2]perm8{fibres[1], fibres[0]})
		return true, ok
	}
	var firing [2][2]int
	for i, inner := range within {
		inner.findCycles()
		firing[i] = inner.firing(inner.zeros)
	}
	// Colours change the parities of a fibre's two gates together.
	if (firing[0][left]+firing[0][right]+firing[1][left]+firing[1][right])%2 == 1 {
		return false, false
	}
	first := 0 // the fibre with fewer cycles is likelier to fail, and fails sooner
	if within[1].cycles() < within[0].cycles() {
		first = 1
	}
	for parity := range 2 {
		reaches := func(i int) bool { return firing[i][left]%2 == parity || within[i].shortestOddCycle() >= 0 }
		for swap := 0; swap < 2 && reaches(0) && reaches(1); swap++ {
			splits := [2]*split{within[first], within[1-first]}
			if c.colourBoth(ctx, splits, [2]int{2*fibre + (first ^ swap), 2*fibre + (first ^ swap ^ 1)}, parity) {
				return swap == 1, true
			}
		}
	}
	return false, false
}

// colourBoth colours a couple of fibres: side by side if they are so large that they hardly ever fail.
func (c *colouring) colourBoth(ctx context.Context, splits [2]*split, fibres [2]int, parity int) bool {
	if target := splits[0].target; target < max(minForkTarget, c.top-forkLevels) {
		return c.colour(ctx, splits[0], fibres[0], parity) && c.colour(ctx, splits[1], fibres[1], parity)
	}
	forks, rowsLeft := [2]colouring{*c, *c}, c.rowsLeft/2
	for i := range forks {
		forks[i].random, forks[i].rowsLeft = rand.New(rand.NewPCG(c.random.Uint64(), 0)), rowsLeft
		forks[i].scratch = newScratch(splits[i].target)
	}
	var coloured [2]bool
	err := parallel.For(ctx, 2, func(_, i int) error {
		coloured[i] = forks[i].colour(ctx, splits[i], fibres[i], parity)
		return nil
	})
	c.rowsLeft = forks[0].rowsLeft + forks[1].rowsLeft
	return err == nil && coloured[0] && coloured[1]
}

// record writes a fibre's part of the two gates.
func (c *colouring) record(s *split, fibre int, exchanged bool) {
	for _, side := range sides {
		f := c.gates[side][s.target]
		for _, x := range s.zeros {
			row := fibre<<s.target | int(s.at(side, x)&(1<<s.target-1))
			if f.Bit(row) != (s.fires(side, x) != exchanged) {
				f.Flip(row)
			}
		}
	}
}
