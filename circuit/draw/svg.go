package draw

import (
	"bufio"
	"cmp"
	"fmt"
	"html"
	"io"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/revdb/revdb/circuit"
)

// Measures of the picture, in pixels.
const (
	defaultSVGColumns = 36 // about 1,000 pixels, which a web page shows unscaled
	pitch             = 28 // between rows, and between columns
	margin            = 12
	captionHeight     = 22
	letterWidth       = 8 // of a monospaced font of 13 pixels
)

// svgMarks are the shapes of the marks, as formats that take the centre. They use
// attributes and no ids or style sheet, so that several pictures can share a page.
var svgMarks = map[mark]string{
	positive:   `<circle cx="%d" cy="%d" r="4" fill="#000"/>`,
	negative:   `<circle cx="%d" cy="%d" r="4" fill="#fff"/>`,
	flip:       `<circle cx="%[1]d" cy="%[2]d" r="9"/><path d="M%[1]d %[2]dm0-9v18"/>`,
	root:       svgBox + svgV + `</text>`,
	rootDagger: svgBox + svgV + `<tspan dy="-3" font-size="10">†</tspan></text>`,
}

const (
	svgBox = `<path d="M%[1]d %[2]dm-11-10h22v20h-22z" fill="#fff"/>`
	svgV   = `<text x="%[1]d" y="%[2]d" dy="4" ` + svgInk + ` text-anchor="middle">V`
	svgInk = `fill="#000" stroke="none"`
)

// SVG draws a picture that is one svg element, fit for a file or a web page.
func SVG(w io.Writer, c *circuit.Circuit, options Options) error {
	l, err := newLayout(c, options)
	if err != nil {
		return err
	}
	bands := l.bands(cmp.Or(options.Width, defaultSVGColumns))
	left, right := l.labelWidths(func(label string) int { return letterWidth * text.StringWidth(label) })
	left += 2 * margin
	width, height := 0, margin
	for b := range bands {
		width = max(width, left+wireLength(b)+right+2*margin, left+letterWidth*len(l.caption(b)))
		height += l.bandHeight(b)
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" `+
		`viewBox="0 0 %[1]d %[2]d" role="img" `+
		`font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="13">
<title>Reversible circuit: %[3]d lines, %[4]d gates</title>
<rect width="100%%" height="100%%" fill="#fff"/>
`, width, height, c.Lines(), c.Len())
	top := margin
	for b := range bands {
		fmt.Fprintf(out, `<g transform="translate(%d %d)" fill="none" stroke="#000" stroke-width="1.25">`+"\n",
			left, top)
		l.svgBand(out, b)
		out.WriteString("</g>\n")
		if err := out.Flush(); err != nil {
			return err
		}
		top += l.bandHeight(b)
	}
	out.WriteString("</svg>\n")
	return out.Flush()
}

func wireLength(b band) int { return (len(b.columns) + 1) * pitch }

func (l *layout) captionRoom(b band) int {
	if l.caption(b) == "" {
		return 0
	}
	return captionHeight
}

func (l *layout) bandHeight(b band) int { return l.captionRoom(b) + len(l.rows)*pitch + margin }

// svgBand draws a band whose wires start at x = 0.
func (l *layout) svgBand(out *bufio.Writer, b band) {
	y := func(row int) int { return l.captionRoom(b) + row*pitch + pitch/2 }
	label := func(x, y int, attributes, content string) {
		if content != "" {
			fmt.Fprintf(out, `<text x="%d" y="%d" %s>%s</text>`+"\n", x, y+4, attributes, html.EscapeString(content))
		}
	}
	label(0, captionHeight/2, `fill="#666" stroke="none" font-size="11"`, l.caption(b))
	for r, labels := range l.rows {
		fmt.Fprintf(out, `<path d="M0 %dh%d"/>`+"\n", y(r), wireLength(b))
		label(-margin/2, y(r), svgInk+` text-anchor="end"`, l.left(b, labels))
		label(wireLength(b)+margin/2, y(r), svgInk, l.right(b, labels))
	}
	for k, c := range b.columns {
		x := (k + 1) * pitch
		for _, rows := range c.spans {
			if rows.top < rows.bottom {
				fmt.Fprintf(out, `<path d="M%d %dV%d"/>`, x, y(rows.top), y(rows.bottom))
			}
		}
		for r, m := range c.marks {
			if m > crossing {
				fmt.Fprintf(out, svgMarks[m], x, y(r))
			}
		}
		out.WriteString("\n")
	}
}
