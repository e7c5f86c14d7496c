package blob

import (
	"encoding/json"
	"errors"

	"github.com/revdb/revdb/circuit"
)

// lineDescription is a circuit.Line as runs.line_descriptions has it.
type lineDescription struct {
	Name     string `json:"name"`
	Input    string `json:"input,omitempty"`
	Output   string `json:"output,omitempty"`
	Constant *int   `json:"constant,omitempty"`
	Garbage  bool   `json:"garbage,omitempty"`
}

// EncodeLines returns the descriptions of c's lines, or "" if all are the default.
func EncodeLines(c *circuit.Circuit) string {
	descriptions := make([]lineDescription, c.Lines())
	plain, isPlain := new(circuit.Circuit), true
	for i := range descriptions {
		line := c.Line(i)
		isPlain = isPlain && line == plain.Line(i)
		descriptions[i] = lineDescription{line.Name, line.Input, line.Output, nil, line.Garbage}
		if line.Start != circuit.Free {
			descriptions[i].Constant = new(int(line.Start - circuit.Zero))
		}
	}
	if isPlain {
		return ""
	}
	encoded, _ := json.Marshal(descriptions) // strings, numbers and truth values cannot fail
	return string(encoded)
}

// DecodeLines gives c's lines the descriptions that EncodeLines returned.
func DecodeLines(c *circuit.Circuit, encoded string) error {
	if encoded == "" {
		return nil
	}
	var descriptions []lineDescription
	if json.Unmarshal([]byte(encoded), &descriptions) != nil || len(descriptions) != c.Lines() {
		return errors.New("its line descriptions are damaged")
	}
	for i, d := range descriptions {
		line := circuit.Line{Name: d.Name, Input: d.Input, Output: d.Output, Garbage: d.Garbage}
		if d.Constant != nil {
			line.Start = circuit.Zero + circuit.Start(*d.Constant&1)
		}
		c.SetLine(i, line)
	}
	return nil
}
