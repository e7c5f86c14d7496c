package embed

// Completing the table to a whole permutation, for the methods that need one.

import (
	"context"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
)

// Layouts returns one or two plain choices of lines for the outputs. The highest
// outputs get the constant lines, and the others the highest or the lowest input lines.
func (p *Problem) Layouts() [][]int {
	high := mct.List(mct.Range(p.lines-p.outputs, p.lines))
	low := slices.Clone(high)
	for k := range p.outputs - (p.lines - p.inputs) {
		low[k] = k
	}
	return slices.CompactFunc([][]int{high, low}, slices.Equal)
}

// Complete returns a permutation of the lines, in working order, that embeds the table with
// constants 0 and the outputs on those lines. It changes few bits, and is even if it can be.
func (p *Problem) Complete(ctx context.Context, outputs []int) (circuit.Permutation, error) {
	values, err := p.nearestValues(ctx, outputs)
	if err != nil {
		return circuit.Permutation{}, err
	}
	const none = ^uint32(0)
	all, rows := uint32(1)<<p.lines-1, uint32(1)<<p.inputs
	garbage := all &^ mct.Mask(outputs)
	image, taken := make([]uint32, all+1), make([]bool, all+1)
	for x := range image {
		image[x] = none
	}
	// settle serves first the rows whose preferred image is free, then those with a free neighbour, then the rest.
	settle := func(from, to, free uint32, preferred func(x uint32) uint32) {
		cursors := map[uint32]uint32{}
		for pass := range 3 {
			for x := from; x < to; x++ {
				if x%(1<<16) == 0 && ctx.Err() != nil {
					return
				}
				if image[x] != none {
					continue
				}
				y := preferred(x)
				switch pass {
				case 1:
					for line := range mct.Lines(free) {
						if !taken[y^1<<line] {
							y ^= 1 << line
							break
						}
					}
				case 2:
					y &^= free
					cursor := cursors[y]
					for taken[y|cursor] {
						cursor = (cursor - free) & free
					}
					cursors[y], y = cursor, y|cursor
				}
				if !taken[y] {
					image[x], taken[y] = y, true
				}
			}
		}
	}
	settle(0, rows, garbage, func(x uint32) uint32 { return x&garbage | mct.RelabelMask(values[x], outputs) })
	settle(rows, all+1, all, func(x uint32) uint32 { return image[x%rows] ^ x&^(rows-1) })
	if err := ctx.Err(); err != nil {
		return circuit.Permutation{}, err
	}
	f, err := circuit.NewPermutation(image)
	if err == nil && f.Odd() && p.changeParity(image, outputs) {
		return circuit.NewPermutation(image)
	}
	return f, err
}

// nearestValues fills in the don't-cares so that the table fits, where it can with what the lines hold anyway.
func (p *Problem) nearestValues(ctx context.Context, outputs []int) ([]uint32, error) {
	if p.table.Complete() {
		return p.fitted, nil
	}
	m := matchingOf(p.table)
	m.capacity = 1 << (p.lines - p.outputs)
	m.matchPreferred(func(x uint32) (preferred uint32) {
		for k, line := range outputs {
			preferred |= x >> line & 1 << k
		}
		return preferred
	})
	_, err := m.complete(ctx)
	return m.values, err
}

// changeParity passes the images round a cycle of even length, if it finds one that the table allows.
// With a constant or a garbage line there is always one of two rows.
func (p *Problem) changeParity(image []uint32, outputs []int) bool {
	last := uint32(len(image) - 1)
	if p.lines > p.inputs {
		image[last], image[last-1] = image[last-1], image[last]
		return true
	}
	garbage := last &^ mct.Mask(outputs)
	source := mct.InverseValues(image)
	free := func(x uint32) uint32 { return garbage | mct.RelabelMask(p.table.Open(x), outputs) }
	work, onPath := 1<<24+8*len(image), make([]bool, len(image))
	// extend looks for a row whose image x can take, and so on until a row can take that of first.
	var extend func(first, x uint32, more int) bool
	extend = func(first, x uint32, more int) bool {
		if more == 0 {
			return (image[x]^image[first])&^free(x) == 0
		}
		onPath[x] = true
		defer func() { onPath[x] = false }()
		for change := range subsets(free(x)) {
			work--
			if work < 0 {
				break
			}
			if next := source[image[x]^change]; !onPath[next] && extend(first, next, more-1) {
				image[x], image[next] = image[next], image[x]
				return true
			}
		}
		return false
	}
	for length := 2; length <= len(image) && work > 0; length += 2 {
		for x := range last + 1 {
			if extend(x, x, length-1) {
				return true
			}
		}
	}
	return false
}
