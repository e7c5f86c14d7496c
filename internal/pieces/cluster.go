package pieces

import (
	"slices"

	"github.com/revdb/revdb/internal/cascade"
)

// use is a line of a node.
type use struct {
	line int32
	// waitsFor is how many uses of the line must be placed first: all those before
	// the run of readers, or of writers, that this one belongs to.
	waitsFor int32
	// neighbours are the nodes before and after this one on the line. At either end it is this one.
	neighbours [2]int32
}

// node is a gate or a Peres pair: the gates from one node's up to the next's, and likewise the uses.
type node struct{ gate, use int32 }

// followedLines is how many lines of a wide gate are searched for neighbours, its target among them.
const followedLines = 4

// Cluster returns c with its gates in an order of the same function and no
// higher cost, in which a gate is followed where it can be by the neighbour on
// its lines that shares most of them. In a circuit of many lines the two are
// often too far apart for one piece.
func Cluster(c *cascade.Cascade) *cascade.Cascade {
	nodes, uses := link(c)
	clustered := cascade.New(c.Lines()).CopyLines(c)
	placed, placedOn := make([]bool, len(nodes)), make([]int32, c.Lines())
	waits := func(u use) bool { return placedOn[u.line] < u.waitsFor }
	lastOn := slices.Repeat([]int32{-1}, c.Lines()) // the node placed last on each line
	overlap := func(other, last int32) (lines int) {
		for _, u := range uses[nodes[other].use:nodes[other+1].use] {
			if lastOn[u.line] == last {
				lines++
			}
		}
		return lines
	}
	var wanted []int32 // the last is tried first
	for first := range int32(len(nodes) - 1) {
		for wanted = append(wanted, first); len(wanted) > 0; {
			n := wanted[len(wanted)-1]
			wanted = wanted[:len(wanted)-1]
			own := uses[nodes[n].use:nodes[n+1].use]
			if placed[n] || slices.ContainsFunc(own, waits) {
				continue
			}
			placed[n] = true
			for i := nodes[n].gate; i < nodes[n+1].gate; i++ {
				clustered.Append(c.At(int(i), nil))
			}
			for _, u := range own {
				placedOn[u.line]++
				lastOn[u.line] = n
			}
			start := len(wanted)
			for _, u := range own[max(0, len(own)-followedLines):] {
				for _, neighbour := range u.neighbours {
					if !placed[neighbour] {
						wanted = append(wanted, neighbour)
					}
				}
			}
			slices.SortStableFunc(wanted[start:], func(a, b int32) int { return overlap(a, n) - overlap(b, n) })
		}
	}
	return clustered
}

// link lists the nodes, with one more at the end, and their uses.
func link(c *cascade.Cascade) (nodes []node, uses []use) {
	type access int8
	const reads, writes, both access = 1, 2, 3
	lines := make([]struct {
		count, last, lastNode int32 // the uses so far, the latest, and its node
		access                access
	}, c.Lines())
	add := func(line int, how access) {
		state, n := &lines[line], int32(len(nodes)-1)
		u := use{int32(line), state.count, [2]int32{n, n}}
		if state.count > 0 {
			u.neighbours[0], uses[state.last].neighbours[1] = state.lastNode, n
			if how == state.access && how != both {
				u.waitsFor = uses[state.last].waitsFor
			}
		}
		state.count++
		state.last, state.lastNode, state.access = int32(len(uses)), n, how
		uses = append(uses, u)
	}
	nodes, uses = make([]node, 0, c.Len()+1), make([]use, 0, 4*c.Len())
	for i, unit := range c.Units() {
		nodes = append(nodes, node{int32(i), int32(len(uses))})
		g, changed := unit[0], -1 // changed is the control that the CNOT of a pair writes
		if len(unit) == 2 {
			cnot := unit[1]
			if len(g.Controls) == 1 {
				g, cnot = cnot, g
			}
			changed = cnot.Target
		}
		for _, control := range g.Controls {
			if control.Line() == changed {
				add(control.Line(), both)
			} else {
				add(control.Line(), reads)
			}
		}
		add(g.Target, writes)
	}
	return append(nodes, node{int32(c.Len()), int32(len(uses))}), uses
}
