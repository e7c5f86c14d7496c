package beam

import (
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/fullwidth"
	"github.com/revdb/revdb/internal/mct"
)

// chain is a circuit with its affine gates taken out: shears in one basis,
// which the frame start maps to the inputs and the identity to the outputs.
type chain struct {
	lines  int
	start  frame
	shears []shear
}

func newChain(lines int, gates []mct.Gate) chain {
	c := chain{lines: lines}
	// Walking back from the outputs, start is always the frame of the place reached.
	c.start = identityFrame(lines)
	for _, g := range mct.Inverse(gates) {
		if g.NumControls() < 2 {
			c.start = c.start.after(g)
			continue
		}
		s := shear{direction: 1 << g.Target(), controls: uint8(g.NumControls())}
		s.point = uint8(g.Controls() ^ g.Negative())
		for line := range mct.Lines(g.Controls()) {
			s.forms = s.forms<<8 | 1<<line
		}
		c.shears = append(c.shears, c.start.inverse().view(s))
	}
	slices.Reverse(c.shears)
	return c
}

// reversed returns the chain of the inverse function. Its basis is that of c's inputs.
func (c chain) reversed() chain {
	r := chain{lines: c.lines, start: c.start.inverse()}
	for i := range c.shears {
		r.shears = append(r.shears, c.start.view(c.shears[len(c.shears)-1-i]))
	}
	return r
}

// shuffle exchanges random neighbours that commute. A transposition passes any
// shear, which only changes the two rows that it exchanges.
func (c chain) shuffle(random *rand.Rand) {
	if len(c.shears) < 2 {
		return
	}
	moved := func(s, by shear) shear {
		return transposition(by.apply(s.point), by.apply(s.point^s.direction), c.lines)
	}
	for range len(c.shears) * random.IntN(4) {
		i := random.IntN(len(c.shears) - 1)
		if a, b := c.shears[i], c.shears[i+1]; !a.reads(b.direction) && !b.reads(a.direction) {
			c.shears[i], c.shears[i+1] = b, a
		}
	}
	for i, s := range c.shears {
		if fullwidth.Is(int(s.controls), c.lines) {
			to := random.IntN(len(c.shears))
			for ; i < to; i++ {
				c.shears[i], c.shears[i+1] = c.shears[i+1], moved(c.shears[i], c.shears[i+1])
			}
			for ; i > to; i-- {
				c.shears[i], c.shears[i-1] = c.shears[i-1], moved(c.shears[i], c.shears[i-1])
			}
			return
		}
	}
}

// replaced returns c with another chain for the same function in place of count shears.
func (c chain) replaced(from, count int, part chain) chain {
	r := chain{lines: c.lines, start: c.start.of(part.start)}
	toPart := part.start.inverse()
	for _, s := range c.shears[:from] {
		r.shears = append(r.shears, toPart.view(s))
	}
	r.shears = append(append(r.shears, part.shears...), c.shears[from+count:]...)
	return r
}
