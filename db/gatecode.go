package db

// A circuit's gates as bytes, before compression: a layout, the number of lines,
// and then unsigned varints in the shorter of two layouts.
//
// Numbered, for Toffoli gates on up to 28 lines: the number of gates, and for each
//
//	(negative controls << (lines-1) | rank of controls) * lines + target
//
// where both masks leave out the target's bit. With positive controls that is
// one byte up to 5 lines and two up to 11, and with two controls or fewer never more than two.
//
// Indexed, for any circuit: the distinct gates spelt out, the most frequent
// first; then the number of gates, and each gate's index. A long circuit has
// few distinct gates as a rule, so most take one byte or two at any width.

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/mct"
)

const (
	numberedLayout = 1
	indexedLayout  = 2

	gateKinds = int(circuit.VDagger) + 1
)

// encodeCircuit returns the gates of c, without its line descriptions. Equal gates give equal bytes.
func encodeCircuit(c *circuit.Circuit) []byte {
	gates, packed := (*cascade.Cascade)(c).Packed()
	if !packed || c.Lines() > mct.MaxLines {
		return indexSpelt(c).encode(c.Lines())
	}
	numbered, indexed := encodeNumbered(gates, c.Lines()), indexPacked(c, gates).encode(c.Lines())
	if len(numbered) <= len(indexed) {
		return numbered
	}
	return indexed
}

func encodeNumbered(gates []mct.Gate, lines int) []byte {
	content := appendNumbers(make([]byte, 0, 8+3*len(gates)), numberedLayout, lines, len(gates))
	for _, g := range gates {
		masks := dropBit(g.Negative(), g.Target())<<(lines-1) | rankOfMask(dropBit(g.Controls(), g.Target()), lines-1)
		content = binary.AppendUvarint(content, masks*uint64(lines)+uint64(g.Target()))
	}
	return content
}

// dropBit closes the gap that a zero bit leaves in a mask, and insertBit opens it again.
func dropBit(mask uint32, bit int) uint64   { return uint64(mask&(1<<bit-1) | mask>>(bit+1)<<bit) }
func insertBit(mask uint64, bit int) uint32 { return uint32(mask&(1<<bit-1) | mask>>bit<<(bit+1)) }

// gateIndex is a circuit as a list of distinct gates, in order of first use, and references to them.
type gateIndex struct {
	spellings [][]byte
	sequence  []uint32
}

func indexPacked(c *circuit.Circuit, gates []mct.Gate) gateIndex {
	index, seen := gateIndex{sequence: make([]uint32, len(gates))}, map[mct.Gate]uint32{}
	for i, g := range gates {
		id, ok := seen[g]
		if !ok {
			id = uint32(len(index.spellings))
			seen[g], index.spellings = id, append(index.spellings, spell(nil, c.Gate(i)))
		}
		index.sequence[i] = id
	}
	return index
}

func indexSpelt(c *circuit.Circuit) gateIndex {
	index, seen := gateIndex{sequence: make([]uint32, c.Len())}, map[string]uint32{}
	var spelling []byte
	for i, g := range c.Gates() {
		spelling = spell(spelling[:0], g)
		id, ok := seen[string(spelling)]
		if !ok {
			id = uint32(len(index.spellings))
			seen[string(spelling)], index.spellings = id, append(index.spellings, slices.Clone(spelling))
		}
		index.sequence[i] = id
	}
	return index
}

// spell appends 3*controls + kind, the target, and for each control 2*(lines skipped since the last) + negative.
func spell(content []byte, g circuit.Gate) []byte {
	content = appendNumbers(content, gateKinds*len(g.Controls)+int(g.Kind), g.Target)
	next := 0
	for _, control := range g.Controls {
		code := 2 * (control.Line - next)
		if control.Negative {
			code++
		}
		content, next = appendNumbers(content, code), control.Line+1
	}
	return content
}

func (index gateIndex) encode(lines int) []byte {
	distinct := len(index.spellings)
	uses, order, rank := make([]int, distinct), make([]int, distinct), make([]uint64, distinct)
	for _, id := range index.sequence {
		uses[id]++
	}
	for id := range order {
		order[id] = id
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(uses[b]-uses[a], a-b) })
	content := appendNumbers(make([]byte, 0, 4*distinct+2*len(index.sequence)), indexedLayout, lines, distinct)
	for position, id := range order {
		rank[id], content = uint64(position), append(content, index.spellings[id]...)
	}
	content = appendNumbers(content, len(index.sequence))
	for _, id := range index.sequence {
		content = binary.AppendUvarint(content, rank[id])
	}
	return content
}

// decodeCircuit undoes encodeCircuit and encodeNumbered. Any other bytes give errDamaged or some valid circuit.
func decodeCircuit(content []byte) (*circuit.Circuit, error) {
	r := &numbers{rest: content}
	layout, lines := r.below(indexedLayout+1), int(r.below(circuit.MaxLines+1))
	var c *circuit.Circuit
	switch {
	case layout == numberedLayout && lines >= 1 && lines <= mct.MaxLines:
		c = decodeNumbered(r, lines)
	case layout == indexedLayout:
		c = decodeIndexed(r, lines)
	}
	if c == nil || !r.finished() {
		return nil, errDamaged
	}
	return c, nil
}

func decodeNumbered(r *numbers, lines int) *circuit.Circuit {
	gates := make([]mct.Gate, r.count())
	for i := range gates {
		code := r.below(uint64(lines) << (2 * (lines - 1)))
		masks, target := code/uint64(lines), int(code%uint64(lines))
		controls, negative := maskOfRank(masks&(1<<(lines-1)-1), lines-1), masks>>(lines-1)
		if negative&^controls != 0 {
			return nil
		}
		gates[i] = mct.Mixed(insertBit(controls, target), insertBit(negative, target), target)
	}
	return (*circuit.Circuit)(cascade.FromPacked(lines, gates))
}

func decodeIndexed(r *numbers, lines int) *circuit.Circuit {
	distinct, err := circuit.New(lines)
	if err != nil {
		return nil
	}
	var controls []circuit.Control
	for range r.count() {
		shape, target := int(r.below(uint64(gateKinds*lines))), int(r.below(uint64(lines)))
		controls = controls[:0]
		for next := 0; len(controls) < shape/gateKinds; {
			code := int(r.below(2 * uint64(lines)))
			controls = append(controls, circuit.Control{Line: next + code/2, Negative: code%2 == 1})
			next += code/2 + 1
		}
		if r.bad || distinct.Append(circuit.Gate{Kind: circuit.Kind(shape % gateKinds), Controls: controls, Target: target}) != nil {
			return nil
		}
	}
	length := r.count()
	if distinct.Len() == 0 {
		if length > 0 {
			return nil
		}
		return distinct
	}
	if words, ok := (*cascade.Cascade)(distinct).Packed(); ok && lines <= mct.MaxLines {
		gates := make([]mct.Gate, length)
		for i := range gates {
			gates[i] = words[r.below(uint64(len(words)))]
		}
		return (*circuit.Circuit)(cascade.FromPacked(lines, gates))
	}
	spelt := make([]circuit.Gate, distinct.Len())
	for i := range spelt {
		spelt[i] = distinct.Gate(i)
	}
	c, _ := circuit.New(lines)
	for range length {
		if c.Append(spelt[r.below(uint64(len(spelt)))]) != nil {
			return nil
		}
	}
	return c
}
