package report

import (
	"bytes"
	"fmt"
	"html/template"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit"
)

// plot is the paper's picture of a function: f(i) against i.
type plot struct {
	LastRow, LastValue int
	Dots               string       // an SVG path in a square of 400, for a short table
	Image              template.URL // for a long one
}

const (
	sideBits = 8 // more than 2^8 dots a side would blur into each other
	// Dots keep a margin within their square.
	dotMargin, dotRange = 10, 380
)

func plotOf(table *circuit.Table) *plot {
	p := &plot{LastRow: len(table.Values()) - 1, LastValue: 1<<table.Outputs() - 1}
	if table.Inputs() > sideBits {
		p.Image = densityOf(table)
		return p
	}
	var dots strings.Builder
	for x, y := range table.Values() {
		if table.Open(uint32(x)) == 0 {
			across, up := dotRange*x/p.LastRow, dotRange*int64(y)/int64(p.LastValue)
			fmt.Fprintf(&dots, "M%d %dh0", dotMargin+across, dotMargin+dotRange-up)
		}
	}
	p.Dots = dots.String()
	return p
}

// densityOf marks each row in a grid of at most 256 by 256 cells. The more rows a cell has, the darker it is.
func densityOf(table *circuit.Table) template.URL {
	const shades, faintest = 8, 95 // the least opacity at which a lone row still shows
	xShift, yShift := max(0, table.Inputs()-sideBits), max(0, table.Outputs()-sideBits)
	width, height := 1<<(table.Inputs()-xShift), 1<<(table.Outputs()-yShift)
	counts := make([]int, width*height)
	for x, y := range table.Values() {
		if table.Open(uint32(x)) == 0 {
			counts[(height-1-int(y>>yShift))*width+x>>xShift]++
		}
	}
	palette := color.Palette{color.Transparent}
	for shade := 1; shade <= shades; shade++ {
		palette = append(palette, color.NRGBA{0x1d, 0x4e, 0xd8, uint8(faintest + (255-faintest)*shade/shades)})
	}
	picture := image.NewPaletted(image.Rect(0, 0, width, height), palette)
	fullest := float64(max(1, slices.Max(counts)))
	for i, count := range counts {
		picture.Pix[i] = uint8(math.Ceil(shades * float64(count) / fullest))
	}
	var encoded bytes.Buffer
	_ = png.Encode(&encoded, picture) // a valid image cannot fail in memory
	return dataURL("image/png", encoded.Bytes())
}
