package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"text/tabwriter"

	pretty "github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/revdb/revdb/cli/internal/terminal"
)

// numeric matches a cell that may stand in a right-aligned column: a number with an optional unit, or nothing.
var numeric = regexp.MustCompile(`^(-|[-+]?[0-9][0-9,.]*( ?(%|s|ms|[kMG]?B))?|)$`)

// Text sets rows that are already in words below a header. Columns of numbers are aligned to the right.
func Text(header []string, rows [][]string) string {
	t := pretty.NewWriter()
	t.SetStyle(pretty.Style{Box: pretty.BoxStyle{PaddingRight: "  "}})
	t.SuppressTrailingSpaces()
	for _, row := range append([][]string{header}, rows...) {
		cells := make(pretty.Row, len(row))
		for i, cell := range row {
			cells[i] = terminal.Printable(cell)
		}
		t.AppendRow(cells)
	}
	var alignments []pretty.ColumnConfig
	for i := range header {
		if !slices.ContainsFunc(rows, func(row []string) bool { return i < len(row) && !numeric.MatchString(row[i]) }) {
			alignments = append(alignments, pretty.ColumnConfig{Number: i + 1, Align: text.AlignRight})
		}
	}
	t.SetColumnConfigs(alignments)
	return t.Render() + "\n"
}

// Fields is a summary: a label and a value on each line.
type Fields [][2]string

func (f *Fields) Add(label, value string) { *f = append(*f, [2]string{label, value}) }

func (f *Fields) Addf(label, format string, args ...any) { f.Add(label, fmt.Sprintf(format, args...)) }

// Index is the place of the first line with a label, or -1.
func (f Fields) Index(label string) int {
	return slices.IndexFunc(f, func(field [2]string) bool { return field[0] == label })
}

func (f Fields) String() string {
	var out strings.Builder
	aligned := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	for _, field := range f {
		fmt.Fprintf(aligned, "%s\t%s\n", field[0], terminal.Printable(field[1]))
	}
	aligned.Flush()
	return out.String()
}
