package embed

// Doing without gates on all the lines. Such a gate exchanges two rows, costs
// 2^lines - 3, and is the only odd one. A table with a constant or a garbage
// line never needs it.

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/kcycle"
)

// minOddLines is the width from which only a gate on all the lines is odd.
const minOddLines = 4

func (p *Problem) isFullWidth(g mct.Gate) bool {
	return p.lines >= minOddLines && g.NumControls() == p.lines-1
}

// Odd reports whether the network is an odd permutation that narrower gates cannot build.
func (p *Problem) Odd(n Network) (odd bool) {
	for _, g := range n.Gates {
		odd = odd != p.isFullWidth(g)
	}
	return odd
}

// Narrowed returns a network with no gate on all the lines, or job.ErrGaveUp. It
// leaves those gates out, and puts the few rows that then go astray right at the entry.
func (p *Problem) Narrowed(ctx context.Context, n Network, params job.Params) (Network, error) {
	var narrow []mct.Gate
	var exchanges [][]uint32
	if p.Odd(n) {
		x, y, ok := p.twins(n.Ones)
		if !ok {
			return n, job.ErrGaveUp
		}
		exchanges = append(exchanges, []uint32{x, y})
	}
	for _, g := range n.Gates {
		if !p.isFullWidth(g) {
			narrow = append(narrow, g)
			continue
		}
		rows := []uint32{g.Controls(), g.Support()}
		for _, earlier := range slices.Backward(narrow) {
			rows[0], rows[1] = earlier.Apply(rows[0]), earlier.Apply(rows[1])
		}
		exchanges = append(exchanges, rows)
	}
	if exchanges == nil {
		return n, nil
	}
	repair, err := circuit.FromCycles(p.lines, exchanges)
	if err != nil {
		return n, err
	}
	params.Bound, params.Progress = 0, nil
	gates, _, err := kcycle.Synthesize(ctx, repair, params, nil)
	n.Gates = append(gates, narrow...)
	return n, err
}

// twins returns two rows of the whole circuit that may trade their images.
func (p *Problem) twins(ones uint32) (x, y uint32, ok bool) {
	if p.lines > p.inputs {
		x = ones ^ 1<<p.inputs
		return x, x ^ 1, true
	}
	first := map[[2]uint32]uint32{}
	for row, value := range p.table.Values() {
		key := [2]uint32{value, p.table.Open(uint32(row))}
		if other, ok := first[key]; ok {
			return other, uint32(row), true
		}
		first[key] = uint32(row)
	}
	return 0, 0, false
}

// needsOpening reports whether output k, put straight onto the one constant line, would take a gate on all the lines.
func (p *Problem) needsOpening(k int) bool {
	g := p.goals()[k]
	return p.lines == p.inputs+1 && p.lines > minOddLines && g.care.Weight() == len(p.fitted) && g.want.Weight()%2 == 1
}

// opening returns a few gates after which output k has don't-cares as a function
// of the input lines, and so needs no term of the highest degree. They move one
// side of a subcube, across which the output always changes, onto the other side,
// and mark it on the constant line.
func (p *Problem) opening(k int, params job.Params, random *rand.Rand) (best []mct.Gate) {
	want := p.goals()[k].want
	changes := func(x uint32, across int) bool { return want.Bit(int(x)) != want.Bit(int(x^1<<across)) }
	// The rarer value has the rows at which the output changes most often.
	rare := want
	if 2*want.Weight() > len(p.fitted) {
		rare = want.Complement(p.inputs)
	}
	rows := slices.Collect(rare.Ones())
	for tries := 1 << random.IntN(7); tries > 0 || best == nil; {
		x, across := uint32(rows[random.IntN(len(rows))]), random.IntN(p.inputs)
		if !changes(x, across) {
			continue
		}
		tries--
		var free uint32
		var fixed []int
		for _, line := range random.Perm(p.inputs) {
			grows := line != across
			for offset := range subsets(free) {
				grows = grows && changes(x^offset^1<<line, across)
			}
			if grows {
				free |= 1 << line
			} else if line != across {
				fixed = append(fixed, line)
			}
		}
		var gates []mct.Gate
		halves := [2]uint32{1 << across, 1 << p.inputs}
		for i, line := range fixed {
			if halves[i%2] |= 1 << line; x>>line&1 == 0 {
				gates = append(gates, mct.Not(line))
			}
		}
		gates = append(gates, mct.New(halves[0], p.inputs), mct.New(halves[1], across))
		if best == nil || params.Better(gates, best) {
			best = gates
		}
	}
	return best
}
