package draw_test

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/draw"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
)

type drawer func(io.Writer, *circuit.Circuit, draw.Options) error

func render(t *testing.T, d drawer, c *circuit.Circuit, options draw.Options) string {
	t.Helper()
	var out strings.Builder
	if err := d(&out, c, options); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// example has every mark, and two gates that share a column.
func example(t *testing.T) *circuit.Circuit {
	c, _ := circuit.New(4)
	for _, g := range []circuit.Gate{
		{Controls: []circuit.Control{{Line: 3}, {Line: 2, Negative: true}}, Target: 0},
		{Kind: circuit.V, Controls: []circuit.Control{{Line: 2}}, Target: 3},
		circuit.Toffoli(1),
		{Kind: circuit.VDagger, Controls: []circuit.Control{{Line: 2}}, Target: 3},
	} {
		if err := c.Append(g); err != nil {
			t.Fatal(err)
		}
	}
	c.SetLine(0, circuit.Line{Name: "t", Start: circuit.Zero, Output: "f"})
	c.SetLine(3, circuit.Line{Name: "a", Garbage: true})
	return c
}

func TestText(t *testing.T) {
	for options, want := range map[draw.Options]string{
		{}: `
    a ──●──V──V†─ (garbage)
        │  │  │
   x2 ──○──●──●──
        │
   x1 ──┼──⊕─────
        │
t = 0 ──⊕──────── f
`,
		{From: 1, To: 3, ASCII: true, LSBFirst: true}: `
gates 2-3 of 4
    t -----

   x1 --X--

   x2 --*--
        |
    a --V--
`,
	} {
		if got := render(t, draw.Text, example(t), options); got != want[1:] {
			t.Errorf("%+v gives\n%s", options, got)
		}
	}
}

// Read back from its bands, a wrapped drawing must be the same function.
func TestWrappedTextKeepsEveryGate(t *testing.T) {
	const lines, width = 6, 40
	gates := testkit.Gates(testkit.Rand(1), lines, 200, 2)
	text := render(t, draw.Text, (*circuit.Circuit)(cascade.FromPacked(lines, gates)), draw.Options{Width: width, ASCII: true})
	back, _ := circuit.New(lines)
	for _, band := range strings.Split(text, "gates ")[1:] {
		rows := strings.Split(band, "\n")[1:]
		if len(rows[0]) > width {
			t.Fatalf("%d characters", len(rows[0]))
		}
		for x := len("x5 --"); x < len(rows[0]); x += 3 {
			g := circuit.Gate{Target: -1}
			for r := range lines {
				switch rows[2*r][x] {
				case '*':
					g.Controls = append(g.Controls, circuit.Control{Line: lines - 1 - r})
				case 'X':
					g.Target = lines - 1 - r
				}
				if below := rows[2*r+1]; g.Target >= 0 && (x >= len(below) || below[x] != '|') {
					if err := back.Append(g); err != nil {
						t.Fatal(err)
					}
					g = circuit.Gate{Target: -1}
				}
			}
		}
	}
	packed, _ := (*cascade.Cascade)(back).Packed()
	if !slices.Equal(mct.Values(gates, lines), mct.Values(packed, lines)) || len(packed) != len(gates) {
		t.Errorf("%d gates are drawn", len(packed))
	}
}

func TestQuantikz(t *testing.T) {
	const want = `
  \lstick{\texttt{a}} & \ctrl{1} & \gate{V} & \gate{V^\dagger} & \qw \rstick{\texttt{(garbage)}} \\
  \lstick{\texttt{x2}} & \octrl{2} & \ctrl{-1} & \ctrl{-1} & \qw \\
  \lstick{\texttt{x1}} & \qw & \targ{} & \qw & \qw \\
  \lstick{\texttt{t = 0}} & \targ{} & \qw & \qw & \qw \rstick{\texttt{f}}
\end{quantikz}
`
	if got := render(t, draw.Quantikz, example(t), draw.Options{}); !strings.HasSuffix(got, want) {
		t.Error(got)
	}
}

// svgContent parses a picture, and returns how often each element occurs, and the texts.
func svgContent(t *testing.T, svg string) (elements map[string]int, texts []string) {
	elements = map[string]int{}
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return elements, texts
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, svg)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements[token.Name.Local]++
		case xml.CharData:
			texts = append(texts, string(token))
		}
	}
}

func TestSVG(t *testing.T) {
	elements, texts := svgContent(t, render(t, draw.SVG, example(t), draw.Options{Width: 2}))
	if elements["g"] != 2 || elements["circle"] != 6 || !slices.Contains(texts, "gates 1-3 of 4") || !slices.Contains(texts, "gate 4 of 4") {
		t.Error(elements, texts)
	}
}

func TestNamesStayText(t *testing.T) {
	c, _ := circuit.New(3)
	for i, name := range []string{"<script>&x</script>", "\\input{x}%$^_~#&", "\x1b[2J\n\u202e\xff漢"} {
		c.SetLine(i, circuit.Line{Name: name, Output: name})
	}
	if text := render(t, draw.Text, c, draw.Options{}); strings.ContainsAny(text, "\x1b\u202e") || !utf8.ValidString(text) || strings.Count(text, "\n") != 5 {
		t.Errorf("%q", text)
	}
	if elements, texts := svgContent(t, render(t, draw.SVG, c, draw.Options{})); elements["script"] > 0 || !slices.Contains(texts, "<script>&x</script>") {
		t.Error(elements, texts)
	}
	label := regexp.MustCompile(`\\texttt\{(\\symbol\{\d+\}|[a-zA-Z0-9?\[/])*\}`)
	if latex := render(t, draw.Quantikz, c, draw.Options{}); len(label.FindAllString(latex, -1)) != 6 {
		t.Error(latex)
	}
}

func TestLimits(t *testing.T) {
	c, _ := circuit.New(circuit.MaxLines)
	for range 2000 {
		c.Append(circuit.Toffoli(0))
	}
	if err := draw.SVG(io.Discard, c, draw.Options{}); !errors.Is(err, draw.ErrTooLarge) {
		t.Error(err)
	}
	if err := draw.Text(io.Discard, example(t), draw.Options{To: 5}); err == nil {
		t.Error("a range beyond the end is drawn")
	}
}
