package draw

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit"
)

// defaultQuantikzColumns fill the width of an article's text.
const defaultQuantikzColumns = 16

// Quantikz draws for LaTeX: one quantikz environment a band, to be put in a document.
func Quantikz(w io.Writer, c *circuit.Circuit, options Options) error {
	l, err := newLayout(c, options)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	out.WriteString("% Needs \\usepackage{quantikz} in the preamble.\n")
	for b := range l.bands(cmp.Or(options.Width, defaultQuantikzColumns)) {
		if !b.first {
			out.WriteString("\n\\vspace{2em}\n")
		}
		if caption := l.caption(b); caption != "" {
			out.WriteString("% " + caption + "\n")
		}
		out.WriteString("\\begin{quantikz}[column sep=0.3cm, row sep={0.7cm,between origins}]\n")
		for r, labels := range l.rows {
			fmt.Fprintf(out, `  \lstick{%s}`, latex(l.left(b, labels)))
			for _, c := range b.columns {
				out.WriteString(" & " + c.quantikzCell(r))
			}
			out.WriteString(` & \qw`)
			if exit := l.right(b, labels); exit != "" {
				fmt.Fprintf(out, ` \rstick{%s}`, latex(exit))
			}
			if r+1 < len(l.rows) {
				out.WriteString(` \\`)
			}
			out.WriteString("\n")
		}
		out.WriteString("\\end{quantikz}\n")
		if err := out.Flush(); err != nil {
			return err
		}
	}
	return nil
}

func (c column) quantikzCell(r int) string {
	switch c.marks[r] {
	case positive:
		return fmt.Sprintf(`\ctrl{%d}`, c.towardsTarget(r))
	case negative:
		return fmt.Sprintf(`\octrl{%d}`, c.towardsTarget(r))
	case flip:
		return `\targ{}`
	case root:
		return `\gate{V}`
	case rootDagger:
		return `\gate{V^\dagger}`
	}
	return `\qw`
}

// towardsTarget is the step from a control to the next mark on the way to its
// target. A line straight to the target would strike through the open circles between.
func (c column) towardsTarget(r int) int {
	rows := c.spans[slices.IndexFunc(c.spans, span{r, r}.meets)]
	direction := -1
	if slices.Max(c.marks[r:rows.bottom+1]) >= flip {
		direction = 1
	}
	step := direction
	for c.marks[r+step] == crossing {
		step += direction
	}
	return step
}

// latex sets a label in typewriter type, whose font has every ASCII sign under its code.
func latex(label string) string {
	var out strings.Builder
	for _, r := range toASCII(label) {
		if strings.ContainsRune("\\{}$&#^_~%\"|<>`", r) {
			fmt.Fprintf(&out, `\symbol{%d}`, r)
		} else {
			out.WriteRune(r)
		}
	}
	return `\texttt{` + out.String() + `}`
}
