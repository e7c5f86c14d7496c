package embed

// Collisions. An output can be finished on its home only if no two rows become
// equal by that. A short polynomial can hide many such pairs, so the search
// counts them too, and knows for every gate how many it would make or remove.

import (
	"math"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
)

// collisionCounter is the reusable memory for counting collisions.
type collisionCounter struct {
	points, keys []uint32 // for each row, its lines now and once some outputs are finished
	first, next  []int32  // chains of the rows with one key, numbered from 1
	// effects has, for each target and each set of controls, the gate's change to the number of collisions.
	effects [mct.MaxLines][]int32
}

func (b *beam) countsCollisions() bool { return b.collision > 0 && !b.mirrored }

// weighCollisions grows ever more slowly, because one gate can remove many collisions.
func (b *beam) weighCollisions(count int) int {
	return int(b.collision * math.Sqrt(float64(max(count, 0))))
}

// collisions counts the pairs of rows that finishing an output
// would make equal. With effects set it fills in b.effects too.
func (b *beam) collisions(s *state, effects bool) (count int) {
	if b.first == nil {
		b.first, b.next = make([]int32, 1<<b.lines), make([]int32, 1<<b.inputs+1)
	}
	b.points = zeroed(b.points, 1<<b.inputs)
	for line, column := range s.columns[:b.lines] {
		setBit(b.points, line, column)
	}
	b.keys = append(b.keys[:0], b.points...)
	b.work += 2 * len(b.points) * (b.lines + len(s.order))
	open := uint32(1)<<b.lines - 1
	if effects {
		for target := range b.lines {
			b.effects[target] = zeroed(b.effects[target], 1<<b.lines)
		}
	}
	for turn, k := range s.order {
		setBit(b.keys, s.homes[k], s.columns[b.lines+k])
		open &^= 1 << s.homes[k]
		// A polynomial that reads no overwritten line shows that there is no collision, and nothing
		// has touched a constant line beyond the horizon.
		if constant := s.homes[k] >= b.inputs; turn >= s.known && constant ||
			turn < s.known && (len(s.rest[k]) == 0 || constant) && s.rest[k].support()&s.overwritten[k] == 0 {
			continue
		}
		for row := range b.goals[k].care.Ones() {
			key := b.keys[row]
			for other := b.first[key]; other != 0; other = b.next[other] {
				count++
			}
			if effects {
				b.noteNeighbours(row, open)
			}
			b.first[key], b.next[row+1] = int32(row+1), b.first[key]
		}
		for _, key := range b.keys {
			b.first[key] = 0
		}
		b.work += 8 * len(b.keys)
	}
	if effects {
		for _, effect := range b.effects[:b.lines] {
			sumSupersets(effect)
		}
		b.work += b.lines * b.lines << b.lines / 2
	}
	return count
}

// noteNeighbours enters the pairs of this row and an earlier one that a gate on
// one of the targets can part or join. It does so if it fires on just one of them.
func (b *beam) noteNeighbours(row int, targets uint32) {
	key, word := b.keys[row], b.points[row]
	for target := range mct.Lines(targets) {
		effect := b.effects[target]
		for _, near := range [...]struct {
			key    uint32
			change int32
		}{{key, -1}, {key ^ 1<<target, 1}} {
			for other := b.first[near.key]; other != 0; other = b.next[other] {
				effect[word] += near.change
				effect[b.points[other-1]] += near.change
				effect[word&b.points[other-1]] -= 2 * near.change
			}
		}
		b.work += 20
	}
}

// sumSupersets replaces each entry by the sum over the masks that contain its index.
func sumSupersets(table []int32) {
	for step := 1; step < len(table); step *= 2 {
		for block := range slices.Chunk(table, 2*step) {
			for i, high := range block[step:] {
				block[i] += high
			}
		}
	}
}

// setBit copies the column into one bit of each word.
func setBit(words []uint32, bit int, column gf2.Vector) {
	for row, word := range words {
		words[row] = word&^(1<<bit) | uint32(column[row>>6]>>(row&63)&1)<<bit
	}
}
