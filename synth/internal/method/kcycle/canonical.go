package kcycle

// Blocks that are equal up to rotating a cycle, reordering the cycles, inverting
// and relabelling the lines have the same cost, and share one canonical form:
// the variant whose list of rows is least.
//
// For a given order of the rows the best labelling needs no search. The first row
// takes its ones to the low lines, which splits the lines in two classes; the next
// row takes its ones to the low end of each class; and so on. The order is found
// by branch and bound, a cycle at a time.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
)

// form is a canonical block and the way back to the block that it stands for.
type form struct {
	block    block
	lines    []int // canonical line i is the original's lines[i]
	inverted bool
}

// restore turns a circuit for the canonical block into one for the original.
func (f form) restore(gates []mct.Gate) []mct.Gate {
	gates = mct.Relabel(gates, f.lines)
	if f.inverted {
		slices.Reverse(gates)
	}
	return gates
}

func canonicalForm(b block, lines int) form {
	search := formSearch{block: b}
	for _, search.now.inverted = range []bool{false, true} {
		search.extend(0, 0, 0, lineClasses{count: 1, masks: [circuit.MaxTableLines]uint32{1<<lines - 1}})
	}
	f := form{inverted: search.best.inverted, lines: make([]int, 0, lines)}
	for _, class := range search.bestClasses.masks[:search.bestClasses.count] {
		f.lines = slices.AppendSeq(f.lines, mct.Lines(class))
	}
	rows := slices.Clone(search.best.rows[:])
	for _, cycle := range b {
		f.block, rows = append(f.block, rows[:len(cycle)]), rows[len(cycle):]
	}
	return f
}

// lineClasses are the sets of lines that the rows so far do not tell apart, from the low end.
type lineClasses struct {
	masks [circuit.MaxTableLines]uint32
	count int
}

// least returns the least value that the row can be given.
func (c *lineClasses) least(row uint32) (value uint32) {
	position := 0
	for _, class := range c.masks[:c.count] {
		value |= (1<<bits.OnesCount32(class&row) - 1) << position
		position += bits.OnesCount32(class)
	}
	return value
}

// split refines the classes so that the row keeps its least value.
func (c *lineClasses) split(row uint32) {
	for i := c.count - 1; i >= 0; i-- {
		if class := c.masks[i]; class&row != 0 && class&^row != 0 {
			copy(c.masks[i+2:], c.masks[i+1:c.count])
			c.masks[i], c.masks[i+1] = class&row, class&^row
			c.count++
		}
	}
}

// choice says which cycle comes next, and how it is read.
type choice struct {
	cycle, start int
	inverted     bool
}

type variant struct {
	rows     [maxRows]uint32
	choices  [maxRows / 2]choice
	inverted bool
}

type formSearch struct {
	block       block
	now, best   variant
	bestClasses lineClasses // empty until there is a best
}

// extend tries every unused cycle in the slot, whose rows start at offset. It
// returns the slot at which the search goes on: a variant that ties with the best
// shows a symmetry, so nothing new lies below the slot where the two part.
func (s *formSearch) extend(slot, offset int, used uint, classes lineClasses) (resume int) {
	if slot == len(s.block) {
		return s.offer(classes)
	}
	// Only the readings that begin with the least row can be the least.
	length := len(s.block[slot])
	var room [maxRows]choice
	choices, least := room[:0], ^uint32(0)
	for i, cycle := range s.block {
		if used>>i&1 == 1 || len(cycle) != length {
			continue
		}
		for start, row := range cycle {
			value := classes.least(row)
			if value < least {
				choices, least = choices[:0], value
			}
			if value == least {
				choices = append(choices, choice{i, start, s.now.inverted})
			}
		}
	}
	for _, c := range choices {
		s.now.choices[slot] = c
		if finer := classes; s.read(c, offset, &finer) {
			if resume := s.extend(slot+1, offset+length, used|1<<c.cycle, finer); resume < slot {
				return resume
			}
		}
	}
	return slot
}

// read appends a cycle to the variant, unless that makes it greater than the best.
func (s *formSearch) read(c choice, offset int, classes *lineClasses) bool {
	cycle, step := s.block[c.cycle], 1
	if c.inverted {
		step = len(cycle) - 1
	}
	for i := range cycle {
		row := cycle[(c.start+i*step)%len(cycle)]
		s.now.rows[offset+i] = classes.least(row)
		if s.bestClasses.count > 0 && slices.Compare(s.now.rows[:offset+i+1], s.best.rows[:offset+i+1]) > 0 {
			return false
		}
		classes.split(row)
	}
	return true
}

func (s *formSearch) offer(classes lineClasses) (resume int) {
	if s.bestClasses.count == 0 || s.now.rows != s.best.rows {
		s.best, s.bestClasses = s.now, classes
		return len(s.block)
	}
	for s.now.choices[resume] == s.best.choices[resume] {
		resume++
	}
	return resume
}
