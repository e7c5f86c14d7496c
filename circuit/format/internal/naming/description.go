package naming

import (
	"encoding/json"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/revdb/revdb/circuit"
)

// Description is a circuit.Line in JSON. Formats without words for it carry it in a comment.
type Description = jsonLine

// jsonLine is the name by which the messages of encoding/json call it.
type jsonLine struct {
	Name     string `json:"name"`
	Input    string `json:"input,omitempty"`
	Output   string `json:"output,omitempty"`
	Constant *int   `json:"constant,omitempty"`
	Garbage  bool   `json:"garbage,omitempty"`
}

// Describe returns the description of a line as text.
func Describe(line circuit.Line) string {
	d := Description{Name: line.Name, Input: line.Input, Output: line.Output, Garbage: line.Garbage}
	if line.Start != circuit.Free {
		d.Constant = new(int(line.Start - circuit.Zero))
	}
	return JSON(d)
}

func (d Description) ApplyTo(c *circuit.Circuit, i int) error {
	line := circuit.Line{Name: d.Name, Input: d.Input, Output: d.Output, Garbage: d.Garbage}
	if d.Constant != nil {
		if *d.Constant != 0 && *d.Constant != 1 {
			return fmt.Errorf("a constant is 0 or 1, not %d", *d.Constant)
		}
		line.Start = circuit.Zero + circuit.Start(*d.Constant)
	}
	if line != c.Line(i) {
		c.SetLine(i, line)
	}
	return nil
}

// JSON encodes names and descriptions on one line of printable ASCII. It also
// escapes what careless OpenQASM readers take for code even in a comment.
func JSON(value any) string {
	encoded, _ := json.Marshal(value) // cannot fail on strings and numbers
	var out strings.Builder
	for _, r := range string(encoded) {
		if r < unicode.MaxASCII && r != ';' && r != '/' {
			out.WriteRune(r)
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
	}
	return out.String()
}
