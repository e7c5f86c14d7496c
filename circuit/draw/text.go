package draw

import (
	"bufio"
	"cmp"
	"io"
	"strings"
	"unicode"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/revdb/revdb/circuit"
)

// glyphs are the pieces of a text drawing. A cell is three characters wide.
type glyphs struct {
	cells      [rootDagger + 1]string
	wire, link string
}

const (
	cellWidth        = 3
	defaultTextWidth = 80
)

var (
	unicodeGlyphs = glyphs{[...]string{"───", "─┼─", "─●─", "─○─", "─⊕─", "─V─", "─V†"}, "─", " │ "}
	asciiGlyphs   = glyphs{[...]string{"---", "-|-", "-*-", "-o-", "-X-", "-V-", "-V+"}, "-", " | "}
)

// Text draws for a terminal:
//
//	a ─────●───
//	       │
//	b ──⊕──⊕───
func Text(w io.Writer, c *circuit.Circuit, options Options) error {
	l, err := newLayout(c, options)
	if err != nil {
		return err
	}
	style := unicodeGlyphs
	if options.ASCII {
		style = asciiGlyphs
		for i, r := range l.rows {
			l.rows[i] = row{toASCII(r.name), toASCII(r.entry), toASCII(r.exit)}
		}
	}
	left, right := l.labelWidths(text.StringWidth)
	const margins = 4 // a blank and a piece of wire on either side
	columns := max(1, (cmp.Or(options.Width, defaultTextWidth)-left-right-margins)/cellWidth)
	out := bufio.NewWriter(w)
	writeLine := func(line string) { out.WriteString(strings.TrimRight(line, " ") + "\n") }
	for b := range l.bands(columns) {
		if !b.first {
			out.WriteString("\n")
		}
		if caption := l.caption(b); caption != "" {
			out.WriteString(caption + "\n")
		}
		for r, labels := range l.rows {
			var cells, links strings.Builder
			for _, c := range b.columns {
				cells.WriteString(style.cells[c.marks[r]])
				if c.linksDown(r) {
					links.WriteString(style.link)
				} else {
					links.WriteString("   ")
				}
			}
			label := l.left(b, labels)
			wire := style.wire + cells.String() + style.wire
			writeLine(strings.Repeat(" ", left-text.StringWidth(label)) + label + " " + wire + " " + l.right(b, labels))
			if r+1 < len(l.rows) {
				writeLine(strings.Repeat(" ", left+margins/2) + links.String())
			}
		}
		if err := out.Flush(); err != nil {
			return err
		}
	}
	return nil
}

func toASCII(label string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return '?'
		}
		return r
	}, label)
}
