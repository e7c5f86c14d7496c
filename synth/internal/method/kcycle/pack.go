package kcycle

// These plans go beyond the paper's seven kinds. A larger block has a dearer π,
// but all its rows share one kernel, and a kernel costs nearly the same for every kind.

import (
	"cmp"
	"slices"
)

// pairedPlan is the paper's extraction with pairs of cycles of another width.
// Such pairs have the cheapest kernels, and twins stay together. What remains is packed.
func pairedPlan(cycles [][]uint32, width int) (plan []block) {
	for {
		wanted := 0
		for _, cycle := range cycles {
			wanted += len(cycle) / width
		}
		wanted &^= 1
		if wanted == 0 {
			break
		}
		var round, remainders [][]uint32
		for _, cycle := range alignTwins(cycles, width) {
			pieces, remainder := cut(cycle, width, min(wanted, len(cycle)/width))
			round, wanted = append(round, pieces...), wanted-len(pieces)
			if remainder != nil {
				remainders = append(remainders, remainder)
			}
		}
		pairs, _ := pairUp(round)
		plan, cycles = append(plan, pairs...), remainders
	}
	return append(plan, packTwins(cycles)...)
}

// packTwins fills blocks with whole pairs of twins, and packs the other cycles.
func packTwins(cycles [][]uint32) (plan []block) {
	twins, others := findTwins(cycles)
	var filling block
	for _, t := range twins {
		if len(t.first) == 2 || 2*len(t.first) > maxRows {
			others = append(others, t.first, t.second)
			continue
		}
		if filling.size()+2*len(t.first) > maxRows {
			plan, filling = append(plan, newBlock(filling...)), nil
		}
		filling = append(filling, t.first, t.second)
	}
	if filling.size() > maxRows/2 {
		plan, filling = append(plan, newBlock(filling...)), nil
	}
	return append(plan, packedPlan(append(filling, others...))...)
}

// packedPlan fills blocks of any even kind with up to maxRows rows.
func packedPlan(cycles [][]uint32) (plan []block) {
	queue := make([][]uint32, len(cycles))
	for i, cycle := range cycles {
		queue[i] = slices.Clone(cycle)
	}
	slices.SortStableFunc(queue, func(a, b []uint32) int {
		if len(a) != 2 || len(b) != 2 {
			return len(b) - len(a)
		}
		return cmp.Compare(a[0]^a[1], b[0]^b[1])
	})
	for len(queue) > 0 {
		// The block takes some cycles whole, and head rows of the last one.
		last, rows, head := -1, 0, 0
		for last+1 < len(queue) && maxRows-rows >= 2 {
			last++
			head = min(len(queue[last]), maxRows-rows)
			rows += head
		}
		if odd := (rows-last-1)%2 == 1; odd && rows > 2 {
			head--
		}
		b, split := slices.Clone(queue[:last]), queue[last]
		if head > 1 {
			b = append(b, slices.Clone(split[:head]))
		}
		plan, queue = append(plan, newBlock(b...)), queue[last:]
		if head == len(split) {
			queue = queue[1:]
		} else {
			split[head-1] = split[0] // (a b c d e) = (a b c)(a d e)
			queue[0] = split[head-1:]
		}
	}
	return plan
}
