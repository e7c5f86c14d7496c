package embed

// The fewest lines. With g garbage lines at most 2^g rows can share an output
// pattern, so the don't-cares must be filled in so that no pattern is overfull.
// That is a bipartite matching with capacities, solved by augmenting paths.

import (
	"context"
	"iter"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
)

// FewestLines returns the number of lines that the table needs. It may pass circuit.MaxTableLines.
func FewestLines(ctx context.Context, table *circuit.Table) (int, error) {
	lines, _, err := fit(ctx, table)
	return lines, err
}

// fit returns the fewest lines, and an output for each row that fits them.
func fit(ctx context.Context, table *circuit.Table) (lines int, values []uint32, err error) {
	m := matchingOf(table)
	most := max(1, slices.Max(m.load))
	garbage := max(table.Inputs()-table.Outputs(), bits.Len32(uint32(most-1)))
	for ; ; garbage++ {
		m.capacity = 1 << garbage
		if done, err := m.complete(ctx); done || err != nil {
			return table.Outputs() + garbage, m.values, err
		}
	}
}

// cube is the set of patterns that some rows allow.
type cube struct {
	value, open uint32
	waiting     []uint32 // its rows that have no pattern yet
	cursor      uint32   // the patterns before this setting of the open bits are full
	full        bool     // and so are the rest
	visited     int      // the last phase that came here
}

// match is a row with don't-cares that has taken a pattern, and may move on.
type match struct {
	row  uint32
	cube *cube
}

type matching struct {
	values   []uint32
	load     []int32 // rows with each pattern
	capacity int32
	cubes    []*cube
	matched  map[uint32][]match
	visited  []int32 // the last phase that came to each pattern
	phase    int
}

func matchingOf(table *circuit.Table) *matching {
	return newMatching(table.Outputs(), len(table.Values()), func(x int) (value, open uint32) {
		return table.Values()[x], table.Open(uint32(x))
	})
}

// newMatching takes the patterns of that many bits that each row allows. The open bits of a value are 0.
func newMatching(width, rows int, allowed func(row int) (value, open uint32)) *matching {
	m := &matching{values: make([]uint32, rows), load: make([]int32, 1<<width), matched: map[uint32][]match{}}
	known := map[[2]uint32]*cube{}
	for x := range rows {
		value, open := allowed(x)
		key := [2]uint32{value, open}
		m.values[x] = value
		if open == 0 {
			m.load[value]++
			continue
		}
		c := known[key]
		if c == nil {
			c = &cube{value: value, open: open}
			known[key], m.cubes = c, append(m.cubes, c)
		}
		c.waiting = append(c.waiting, uint32(x))
	}
	// Those with the least choice go first, which leaves few for the paths.
	slices.SortStableFunc(m.cubes, func(a, b *cube) int { return bits.OnesCount32(a.open) - bits.OnesCount32(b.open) })
	if m.cubes != nil {
		m.visited = make([]int32, len(m.load))
	}
	return m
}

// matchPreferred gives each waiting row the open bits that it prefers, if that pattern has room.
func (m *matching) matchPreferred(preferred func(row uint32) uint32) {
	for _, c := range m.cubes {
		c.waiting = slices.DeleteFunc(c.waiting, func(row uint32) bool {
			pattern := c.value | preferred(row)&c.open
			if m.load[pattern] == m.capacity {
				return false
			}
			m.load[pattern]++
			m.values[row], m.matched[pattern] = pattern, append(m.matched[pattern], match{row, c})
			return true
		})
	}
}

// complete finds a pattern for every waiting row, or reports that the capacity is too low.
func (m *matching) complete(ctx context.Context) (bool, error) {
	for _, c := range m.cubes {
		c.cursor, c.full = 0, false
	}
	// The searches of one phase share their marks, so a phase takes linear time.
	// Only the first search of a phase sees everything: if it fails, there is no way.
	for {
		m.phase++
		placed, left := false, false
		for _, c := range m.cubes {
			for len(c.waiting) > 0 {
				if err := ctx.Err(); err != nil {
					return false, err
				}
				if !m.place(match{c.waiting[0], c}) {
					if !placed {
						return false, nil
					}
					left = true
					break
				}
				c.waiting, placed = c.waiting[1:], true
			}
		}
		if !left {
			return true, nil
		}
	}
}

// place gives the row a pattern, moving other rows on along a shortest path if need be.
func (m *matching) place(unmatched match) bool {
	type step struct {
		match
		slot, from int // where it is among the matched of its pattern, and the step that wants that slot
	}
	path := []step{{match: unmatched}}
	for i := 0; i < len(path); i++ {
		c := path[i].cube
		if pattern, ok := m.vacancy(c); ok {
			m.load[pattern]++
			slot := len(m.matched[pattern])
			m.matched[pattern] = append(m.matched[pattern], match{})
			for ; ; i = path[i].from {
				m.matched[pattern][slot] = path[i].match
				pattern, m.values[path[i].row], slot = m.values[path[i].row], pattern, path[i].slot
				if i == 0 {
					return true
				}
			}
		}
		if c.visited == m.phase {
			continue
		}
		c.visited = m.phase
		for filling := range subsets(c.open) {
			if pattern := c.value | filling; m.visited[pattern] != int32(m.phase) {
				m.visited[pattern] = int32(m.phase)
				for slot, holder := range m.matched[pattern] {
					path = append(path, step{holder, slot, i})
				}
			}
		}
	}
	return false
}

// vacancy returns a pattern of the cube that has room. A full pattern stays full.
func (m *matching) vacancy(c *cube) (pattern uint32, ok bool) {
	for !c.full {
		pattern = c.value | c.cursor
		if m.load[pattern] < m.capacity {
			return pattern, true
		}
		c.cursor = (c.cursor - c.open) & c.open
		c.full = c.cursor == 0
	}
	return 0, false
}

// subsets yields the subsets of a mask in ascending order.
func subsets(mask uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for subset := uint32(0); yield(subset) && subset != mask; subset = (subset - mask) & mask {
		}
	}
}
