package table

// The formats for people: a terminal table, Markdown and LaTeX. Their columns
// are aligned, so rows are held back a page at a time, and the first page
// decides which columns are numbers.

import (
	"bufio"
	"regexp"
	"strconv"
	"strings"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/revdb/revdb/cli/internal/phrase"
	"github.com/revdb/revdb/cli/internal/terminal"
)

const (
	pageRows   = 1000 // few enough that a long result starts to show at once
	widestCell = 80   // a longer cell sticks out, and does not widen its column
)

// style is what sets one of these formats apart.
type style struct {
	escape              func(string) string
	open, between, shut string // before, between and after the cells of a row
	above, below        func(columns []column) string
	end                 string
}

type column struct {
	width  int
	isText bool
}

func (c column) pick(forText, forNumbers string) string {
	if c.isText {
		return forText
	}
	return forNumbers
}

var styles = map[Format]style{
	Plain:    {escape: func(s string) string { return s }, between: "  "},
	Markdown: {escape: MarkdownText, open: "| ", between: " | ", shut: " |", below: markdownRule},
	LaTeX: {escape: latexText, between: " & ", shut: ` \\`, above: latexOpening,
		below: func([]column) string { return "\\hline\n" }, end: "\\hline\n\\end{tabular}\n"},
}

var yesOrNo = map[bool]string{true: "yes", false: "no"}

type alignedWriter struct {
	out     *bufio.Writer
	style   style
	header  []string // until it is written
	columns []column // nil before the header
	page    [][]string
}

func (w *alignedWriter) Header(columns []string) error {
	w.columns = make([]column, len(columns))
	for i, column := range columns {
		w.header = append(w.header, w.cell(i, column))
	}
	return nil
}

func (w *alignedWriter) Row(values []any) error {
	cells := make([]string, len(values))
	for i, value := range values {
		var plain string
		switch value := value.(type) {
		case string:
			plain = value
			w.columns[i].isText = w.columns[i].isText || w.header != nil
		case []byte:
			plain = "(" + phrase.Count(len(value), "byte") + ")"
		case bool:
			plain = yesOrNo[value]
		case Figure:
			plain = value.String()
		case float64: // to 15 digits, which hides the noise of binary fractions
			rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
			plain = exactText(rounded)
		default:
			plain = exactText(value)
		}
		cells[i] = w.cell(i, plain)
	}
	w.page = append(w.page, cells)
	if len(w.page) < pageRows {
		return nil
	}
	return w.writePage()
}

// cell escapes a text and makes room for it in column i.
func (w *alignedWriter) cell(i int, plain string) string {
	cell := w.style.escape(terminal.Printable(plain))
	w.columns[i].width = max(w.columns[i].width, min(cellWidth(cell), widestCell))
	return cell
}

func cellWidth(cell string) int {
	if !terminal.IsPlain(cell) {
		return text.StringWidth(cell)
	}
	return len(cell)
}

func (w *alignedWriter) writePage() error {
	if w.header != nil {
		if w.style.above != nil {
			w.out.WriteString(w.style.above(w.columns))
		}
		w.writeRow(w.header)
		w.header = nil
		if w.style.below != nil {
			w.out.WriteString(w.style.below(w.columns))
		}
	}
	for _, row := range w.page {
		w.writeRow(row)
	}
	w.page = w.page[:0]
	return w.out.Flush() // a bufio.Writer keeps its first error
}

func (w *alignedWriter) writeRow(cells []string) {
	for i, cell := range cells {
		gap := strings.Repeat(" ", max(0, w.columns[i].width-cellWidth(cell)))
		cells[i] = w.columns[i].pick("", gap) + cell + w.columns[i].pick(gap, "")
	}
	w.out.WriteString(strings.TrimRight(w.style.open+strings.Join(cells, w.style.between)+w.style.shut, " "))
	w.out.WriteByte('\n')
}

func (w *alignedWriter) Close() error {
	if w.columns == nil {
		return nil
	}
	if err := w.writePage(); err != nil {
		return err
	}
	w.out.WriteString(w.style.end)
	return w.out.Flush()
}

func markdownRule(columns []column) string {
	rule := "|"
	for _, column := range columns {
		rule += strings.Repeat("-", column.width+1) + column.pick("-|", ":|")
	}
	return rule + "\n"
}

var (
	markdownSigns = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `\`, `\\`, "`", "\\`",
		"*", `\*`, "[", `\[`, "]", `\]`, "|", `\|`, "~", `\~`, "$", `\$`)
	// An underscore within a word, as in 4_49, means nothing to Markdown.
	markdownUnderscores = regexp.MustCompile(`[[:alnum:]]+(_[[:alnum:]]+)+|_`)
)

// MarkdownText escapes what Markdown would take for its own.
func MarkdownText(s string) string {
	return markdownUnderscores.ReplaceAllStringFunc(markdownSigns.Replace(s), func(match string) string {
		if match == "_" {
			return `\_`
		}
		return match
	})
}

func latexOpening(columns []column) string {
	alignments := ""
	for _, column := range columns {
		alignments += column.pick("l", "r")
	}
	return `\begin{tabular}{` + alignments + "}\n\\hline\n"
}

// latexSigns also hides [ and *, which the \\ of the row before would take for its own.
var latexSigns = strings.NewReplacer(`\`, `\textbackslash{}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`,
	"_", `\_`, "{", `\{`, "}", `\}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`,
	"<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`, "[", "{[}", "*", "{*}", "--", "-{}-")

func latexText(s string) string { return latexSigns.Replace(s) }
