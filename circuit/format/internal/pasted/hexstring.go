package pasted

// Tables that are one run of hexadecimal digits, such as "C56B90AD3EF84712".

import (
	"cmp"
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/lex"
)

const digitBits = 4

// isHexString reports digits that run on without separators, in one word or in several too long to be values.
func (g *grid) isHexString() bool {
	const longestValue = 32 / digitBits
	alone := len(g.cells) == 1
	for _, c := range g.cells {
		word := strings.TrimPrefix(g.word(c), "0x")
		mayBeValue := len(word) < 2 || !alone && (len(word) <= longestValue || lex.IsDigits(word))
		if _, isHex := lex.ParseDigits(word, 16); !isHex || mayBeValue {
			return false
		}
	}
	return alone || g.src.Base == 0 || g.src.Base == 16
}

// hexStringTable cuts such digits into values of equal width.
func (g *grid) hexStringTable() (*circuit.Table, error) {
	words, digits := slices.Clone(g.cells), 0
	for i, c := range words {
		length := len(strings.TrimPrefix(g.word(c), "0x"))
		words[i].start = c.end - int32(length)
		digits += length
	}
	var widths []int // that cut the digits into 2^n values
	for width := 1; width <= circuit.MaxTableLines/digitBits; width++ {
		rows := digits / width
		if rows >= 2 && isPowerOfTwo(rows) && rows <= 1<<circuit.MaxTableLines &&
			!g.has(words, func(word string) bool { return len(word)%width != 0 }) {
			widths = append(widths, width)
		}
	}
	cut := func(width int) series {
		g.cells, g.mayAnnounceCount = nil, false
		for _, c := range words {
			for start := int(c.start); start < int(c.end); start += width {
				g.add(start, start+width)
			}
		}
		return g.all()
	}
	g.src.Base = cmp.Or(g.src.Base, 16)
	place, width := g.line(words[0]), (g.src.Outputs+digitBits-1)/digitBits
	permutes := func(width int) bool { return cut(width).isPermutation(16) }
	reachesEveryRow := func(width int) bool { return digits/width <= 1<<(digitBits*width) }
	switch i := slices.IndexFunc(widths, permutes); {
	case width != 0 || widths == nil:
	case i >= 0:
		width = widths[i]
	case !g.src.Irreversible: // the narrowest that might have been a permutation, to show why it is none
		width = widths[max(0, slices.IndexFunc(widths, reachesEveryRow))]
	case !g.series(words).notation().beyond1: // the column of a Boolean function
		width = 1
	default:
		return nil, fault.At(place,
			"the digits can be cut into values of several widths: give their bits with --outputs")
	}
	if !slices.Contains(widths, width) {
		return nil, fault.At(place,
			"%d hexadecimal digits do not make 2^n values of equal width: check them, or separate the values", digits)
	}
	return listTable(cut(width))
}
