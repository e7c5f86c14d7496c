// Package draw pictures a circuit as terminal text, SVG or quantikz.
//
// All three share one layout. Each line of the circuit is a row, the most
// significant on top. Gates keep their order from left to right, and neighbours
// whose spans of rows do not meet share a column. Columns that do not fit the
// width continue in a further band below.
package draw

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"github.com/revdb/revdb/circuit"
)

// Options steer a drawing. The zero value draws every gate.
type Options struct {
	From, To int  // the gates to draw are From to To-1; To is 0 for the end
	Width    int  // of a band: characters of text, or else columns of gates; 0 for the default
	LSBFirst bool // line 0 is on top
	ASCII    bool // text has ASCII characters only
}

// maxCells bounds rows × gates, which the size of a drawing is proportional to. No one reads more.
const maxCells = 20_000_000

// ErrTooLarge means that a drawing would be too large to be of use.
var ErrTooLarge = errors.New("the drawing would be too large")

// mark is what a gate puts on one row of its column.
type mark uint8

const (
	wire     mark = iota
	crossing      // the gate passes over the row
	positive
	negative
	flip
	root
	rootDagger
)

var targetMarks = [...]mark{circuit.X: flip, circuit.V: root, circuit.VDagger: rootDagger}

// span is the rows from a gate's top to its bottom.
type span struct{ top, bottom int }

type column struct {
	marks []mark // by row
	spans []span // one for each gate
}

// band is a stretch of columns that is drawn in one piece.
type band struct {
	columns  []column
	from, to int  // its gates
	first    bool // among the bands
}

// layout is a range of a circuit's gates, and the rows that they are drawn on.
type layout struct {
	Options
	circuit *circuit.Circuit
	rows    []row
}

// row is the labels of a line. They hold only printable characters.
type row struct {
	name        string
	entry, exit string // at the circuit's two ends; the exit may be empty
}

func newLayout(c *circuit.Circuit, options Options) (*layout, error) {
	options.To = cmp.Or(options.To, c.Len())
	if options.From < 0 || options.From > options.To || options.To > c.Len() {
		return nil, fmt.Errorf("the circuit has %d gates, so gates %d to %d cannot be drawn",
			c.Len(), options.From+1, options.To)
	}
	if gates := options.To - options.From; gates > maxCells/c.Lines() {
		return nil, fmt.Errorf("%w: %d gates, where the limit on %d lines is %d",
			ErrTooLarge, gates, c.Lines(), maxCells/c.Lines())
	}
	l := &layout{Options: options, circuit: c, rows: make([]row, c.Lines())}
	for i := range c.Lines() {
		l.rows[l.rowOf(i)] = labels(c.Line(i))
	}
	return l, nil
}

func labels(line circuit.Line) row {
	r := row{printable(line.Name), printable(cmp.Or(line.Input, line.Name)), printable(line.Output)}
	switch line.Start {
	case circuit.Zero:
		r.entry = r.name + " = 0"
	case circuit.One:
		r.entry = r.name + " = 1"
	}
	if line.Garbage {
		r.exit = "(garbage)"
	}
	return r
}

// printable shortens a label, and replaces what could steer a terminal or break XML.
func printable(label string) string {
	const most = 24 // two such labels leave a third of 80 columns for gates
	runes := []rune(label)
	if len(runes) > most {
		runes = append(runes[:most-3], '.', '.', '.')
	}
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, string(runes))
}

func (l *layout) rowOf(line int) int {
	if l.LSBFirst {
		return line
	}
	return len(l.rows) - 1 - line
}

// left and right are the labels of a row in a band. A line's input and output
// show only where the circuit really starts and ends.
func (l *layout) left(b band, r row) string {
	if b.from == 0 {
		return r.entry
	}
	return r.name
}

func (l *layout) right(b band, r row) string {
	if b.to == l.circuit.Len() {
		return r.exit
	}
	return ""
}

// caption names the gates of a band, counted from 1, unless it has them all.
func (l *layout) caption(b band) string {
	switch {
	case b.to-b.from == l.circuit.Len():
		return ""
	case b.to-b.from == 1:
		return fmt.Sprintf("gate %d of %d", b.to, l.circuit.Len())
	}
	return fmt.Sprintf("gates %d-%d of %d", b.from+1, b.to, l.circuit.Len())
}

// labelWidths is the room that the widest label takes on either side.
func (l *layout) labelWidths(width func(string) int) (left, right int) {
	for _, r := range l.rows {
		left, right = max(left, width(r.name), width(r.entry)), max(right, width(r.exit))
	}
	return left, right
}

// bands yields the gates in bands of at most that many columns. There is always one band.
func (l *layout) bands(columns int) iter.Seq[band] {
	return func(yield func(band) bool) {
		b := band{from: l.From, first: true}
		for i := l.From; i < l.To; i++ {
			g := l.circuit.Gate(i)
			rows := l.spanOf(g)
			if n := len(b.columns); n == 0 || slices.ContainsFunc(b.columns[n-1].spans, rows.meets) {
				if n == columns {
					b.to = i
					if !yield(b) {
						return
					}
					b = band{from: i}
				}
				b.columns = append(b.columns, column{marks: make([]mark, len(l.rows))})
			}
			l.place(g, rows, &b.columns[len(b.columns)-1])
		}
		b.to = l.To
		yield(b)
	}
}

func (l *layout) spanOf(g circuit.Gate) span {
	rows := span{l.rowOf(g.Target), l.rowOf(g.Target)}
	for _, control := range g.Controls {
		rows = span{min(rows.top, l.rowOf(control.Line)), max(rows.bottom, l.rowOf(control.Line))}
	}
	return rows
}

func (s span) meets(other span) bool { return s.top <= other.bottom && other.top <= s.bottom }

func (l *layout) place(g circuit.Gate, rows span, c *column) {
	c.spans = append(c.spans, rows)
	for r := rows.top; r <= rows.bottom; r++ {
		c.marks[r] = crossing
	}
	for _, control := range g.Controls {
		c.marks[l.rowOf(control.Line)] = positive
		if control.Negative {
			c.marks[l.rowOf(control.Line)] = negative
		}
	}
	c.marks[l.rowOf(g.Target)] = targetMarks[g.Kind]
}

// linksDown reports whether a gate of the column joins a row to the next.
func (c column) linksDown(r int) bool {
	return c.marks[r] != wire && !slices.ContainsFunc(c.spans, func(s span) bool { return s.bottom == r })
}
