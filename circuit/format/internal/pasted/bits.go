package pasted

// Truth tables as textbooks print them, with a column for each bit.

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/fault"
)

func isBit(word string) bool { return word == "0" || word == "1" || word == "-" }

func (g *grid) isBits() bool { return !g.has(g.cells, func(word string) bool { return !isBit(word) }) }

// dropIndexOfBits removes a first column that numbers the rows, if the others are bits of inputs and outputs.
func (g *grid) dropIndexOfBits() (dropped bool) {
	const indexBits = 2 // its 0 and 1
	others, inputs := len(g.row(0))-1, bits.Len(uint(g.rows()-1))
	if g.rows() <= indexBits || others <= inputs || !g.column(0).counts(1) ||
		g.all().count(isBit) != g.rows()*others+indexBits {
		return false
	}
	g.keep(0, g.rows(), func(row []cell) []cell { return row[1:] })
	g.headings = g.headings[1:]
	return true
}

// gather joins some columns of bits to one value for each row.
func (g *grid) gather(from, to int) numbers {
	joined := numbers{width: to - from, words: g.column(0)}
	var word []byte
	for r := range g.rows() {
		word = word[:0]
		for _, c := range g.row(r)[from:to] {
			word = append(word, g.text[c.start])
		}
		value, open, _ := codec.ParseBits(string(word), g.src.LSBFirst)
		joined.values, joined.open = append(joined.values, value), append(joined.open, open)
	}
	return joined
}

// putInputsFirst moves the last n columns to the front, if both their order and the headings say that they are
// the inputs.
func (g *grid) putInputsFirst(n int) {
	const mostByChance = 2 // so few outputs may well be in order
	rest := len(g.row(0)) - n
	inOrder := func(in numbers) bool { return slices.IsSorted(in.values) && in.isPermutation() }
	if inOrder(g.gather(0, n)) || !inOrder(g.gather(rest, rest+n)) {
		return
	}
	are := func(names, words []string) bool {
		return !slices.ContainsFunc(names, func(name string) bool { return !isHeading(name, words) })
	}
	if g.headings != nil && are(g.headings[:rest], outputHeadings) && are(g.headings[rest:], inputHeadings) {
		split := len(g.headings) - n
		g.headings = slices.Concat(g.headings[split:], g.headings[:split])
		g.keep(0, g.rows(), func(row []cell) []cell { return slices.Concat(row[rest:], row[:rest]) })
	} else if n > mostByChance {
		g.src.Warn(0, "taking the first %d columns as the inputs, though the last are the ones in order: "+
			"headings such as in0 and out0 tell them apart", n)
	}
}

// bitsTable reads the inputs and then the outputs, or the outputs alone.
func (g *grid) bitsTable() (*circuit.Table, error) {
	src, width, n := g.src, len(g.row(0)), bits.Len(uint(g.rows()))-1
	if !isPowerOfTwo(g.rows()) {
		return nil, fault.New("a table of bits has 2^n rows, not %d: "+
			"to leave rows out, make it a .pla file with .i and .o", g.rows())
	}
	var inputs []uint32
	first := 0 // the first column of the outputs
	if width > n && src.Outputs != width {
		g.putInputsFirst(n)
		if in := g.gather(0, n); in.isPermutation() {
			inputs, first = in.values, n
		}
	}
	if width-first > circuit.MaxTableLines {
		return nil, fault.New("%d columns of outputs are more than the limit of %d: "+
			"for a plain list, add --columns all", width-first, circuit.MaxTableLines)
	}
	out := g.gather(first, width)
	if inputs == nil && src.Outputs != width && (width != n || src.Irreversible && !out.isPermutation()) {
		return nil, fault.New("the first %d columns of bits do not list each input once: if each row is an output, "+
			"add --embed min --outputs %d; if each bit is, --embed min --columns all", n, width)
	}
	t, err := out.table(inputs, g.rows())
	if err != nil || g.headings == nil {
		return t, err
	}
	names := g.headings[:first]
	if !src.LSBFirst && len(names) > 1 && strings.HasSuffix(names[0], "0") && strings.HasSuffix(names[1], "1") {
		src.Warn(0, "taking the first column, %s, as the most significant bit: --lsb-first makes it the least",
			fault.Quote(names[0]))
	}
	return t.WithNames(src.ByBit(names), src.ByBit(g.headings[first:])), nil
}
