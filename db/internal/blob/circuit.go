package blob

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
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/mct"
)

const (
	gateKinds = int(circuit.VDagger) + 1
	// usualGateBytes is room for most gates in either layout, so that the content seldom has to grow.
	usualGateBytes = 3
)

// EncodeCircuit returns the gates of c, without its line descriptions. Equal gates give equal bytes.
func EncodeCircuit(c *circuit.Circuit) []byte {
	stored := (*cascade.Cascade)(c)
	gates, packed := stored.Packed()
	if !packed || c.Lines() > mct.MaxLines {
		return encodeIndexed(stored, func(i int) string { return string(spell(stored, i)) })
	}
	numbered := encodeNumbered(gates, c.Lines())
	indexed := encodeIndexed(stored, func(i int) mct.Gate { return gates[i] })
	if len(numbered) <= len(indexed) {
		return numbered
	}
	return indexed
}

// PackBlock returns the blob of a block, which is a Toffoli network on the lines of a table.
// Blocks are short and are read by the thousand, so they are neither compressed nor hashed.
func PackBlock(c *circuit.Circuit) []byte {
	gates, _ := (*cascade.Cascade)(c).Packed()
	return append([]byte{plainBlob}, encodeNumbered(gates, c.Lines())...)
}

func UnpackBlock(blob []byte) (*circuit.Circuit, error) {
	if len(blob) == 0 || blob[0] != plainBlob {
		return nil, ErrDamaged
	}
	return DecodeCircuit(blob[1:])
}

func encodeNumbered(gates []mct.Gate, lines int) []byte {
	content := appendNumbers(make([]byte, 0, usualGateBytes*len(gates)), numberedLayout, lines, len(gates))
	for _, g := range gates {
		controls, negative := dropBit(g.Controls(), g.Target()), dropBit(g.Negative(), g.Target())
		masks := negative<<(lines-1) | rankOfMask(controls, lines-1)
		content = binary.AppendUvarint(content, masks*uint64(lines)+uint64(g.Target()))
	}
	return content
}

// dropBit closes the gap that a zero bit leaves in a mask, and insertBit opens it again.
func dropBit(mask uint32, bit int) uint64   { return uint64(mask&(1<<bit-1) | mask>>(bit+1)<<bit) }
func insertBit(mask uint64, bit int) uint32 { return uint32(mask&(1<<bit-1) | mask>>bit<<(bit+1)) }

// encodeIndexed takes the gates with equal keys for one.
func encodeIndexed[Key comparable](c *cascade.Cascade, key func(gate int) Key) []byte {
	type entry struct{ firstUse, uses, index int }
	var distinct []*entry
	entries := map[Key]*entry{}
	sequence := make([]*entry, c.Len())
	for i := range sequence {
		k := key(i)
		if entries[k] == nil {
			entries[k] = &entry{firstUse: i}
			distinct = append(distinct, entries[k])
		}
		sequence[i] = entries[k]
		sequence[i].uses++
	}
	slices.SortFunc(distinct, func(a, b *entry) int { return cmp.Or(b.uses-a.uses, a.firstUse-b.firstUse) })
	content := appendNumbers(make([]byte, 0, usualGateBytes*c.Len()), indexedLayout, c.Lines(), len(distinct))
	for index, e := range distinct {
		e.index = index
		content = append(content, spell(c, e.firstUse)...)
	}
	content = appendNumbers(content, c.Len())
	for _, e := range sequence {
		content = appendNumbers(content, e.index)
	}
	return content
}

// spell writes gate i as 3*controls + kind, the target, and for each control
// 2*(lines skipped since the last) + negative.
func spell(c *cascade.Cascade, i int) []byte {
	g := c.At(i, nil)
	content := appendNumbers(nil, gateKinds*len(g.Controls)+int(g.Kind), g.Target)
	next := 0
	for _, control := range g.Controls {
		content = appendNumbers(content, int(control-cascade.On(next)))
		next = control.Line() + 1
	}
	return content
}

// DecodeCircuit undoes EncodeCircuit. Any other bytes give ErrDamaged or some valid circuit.
func DecodeCircuit(content []byte) (*circuit.Circuit, error) {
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
		return nil, ErrDamaged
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
	distinct := decodeDistinct(r, lines)
	length := r.count()
	if distinct == nil || distinct.Len() == 0 && length > 0 {
		return nil
	}
	if words, ok := distinct.Packed(); ok && lines <= mct.MaxLines {
		gates := make([]mct.Gate, length)
		for i := range gates {
			gates[i] = words[r.below(uint64(len(words)))]
		}
		return (*circuit.Circuit)(cascade.FromPacked(lines, gates))
	}
	c := cascade.New(lines)
	var g cascade.Gate
	for range length {
		g = distinct.At(int(r.below(uint64(distinct.Len()))), g.Controls[:0])
		c.Append(g)
	}
	return (*circuit.Circuit)(c)
}

// decodeDistinct reads the gates that spell wrote, and returns nil unless all are valid.
func decodeDistinct(r *numbers, lines int) *cascade.Cascade {
	distinct, err := circuit.New(lines)
	if err != nil {
		return nil
	}
	for range r.count() {
		shape := int(r.below(uint64(gateKinds * lines)))
		g := circuit.Gate{Kind: circuit.Kind(shape % gateKinds), Target: int(r.below(uint64(lines)))}
		for next := 0; len(g.Controls) < shape/gateKinds; {
			code := int(r.below(2 * uint64(lines)))
			g.Controls = append(g.Controls, circuit.Control{Line: next + code/2, Negative: code%2 == 1})
			next += code/2 + 1
		}
		if r.bad || distinct.Append(g) != nil {
			return nil
		}
	}
	return (*cascade.Cascade)(distinct)
}

// Numbering the masks of a given width so that those with few bits set come
// first, and among equally many the smaller. Most gates have few controls, and
// so get small numbers at any width.

// choose[n][k] is the binomial coefficient.
var choose = func() (c [mct.MaxLines][mct.MaxLines + 1]uint64) {
	for n := range c {
		c[n][0] = 1
		for k := 1; k <= n; k++ {
			c[n][k] = c[n-1][k-1] + c[n-1][k]
		}
	}
	return c
}()

func rankOfMask(mask uint64, width int) (rank uint64) {
	for k := 0; mask != 0; k, mask = k+1, mask&(mask-1) {
		// Before it come all masks of k bits, and those that agree above its next bit and have their others below.
		rank += choose[width][k] + choose[bits.TrailingZeros64(mask)][k+1]
	}
	return rank
}

// maskOfRank undoes rankOfMask, for a rank below 2^width.
func maskOfRank(rank uint64, width int) (mask uint64) {
	k := 0
	for ; rank >= choose[width][k]; k++ {
		rank -= choose[width][k]
	}
	for bit := width - 1; k > 0; bit-- {
		if below := choose[bit][k]; rank >= below {
			mask |= 1 << bit
			rank -= below
			k--
		}
	}
	return mask
}
