package cascade

import "slices"

// Line is what is said of one line. The fields are those of circuit.Line.
type Line struct {
	Name, Input, Output string
	Start               uint8 // 0 for a free line, or 1 more than its constant
	Garbage             bool
}

// Line is the description of line i, which is empty by default.
func (c *Cascade) Line(i int) Line {
	if c.described == nil {
		return Line{}
	}
	return c.described[i]
}

// SetLine describes line i.
func (c *Cascade) SetLine(i int, line Line) {
	if c.described == nil {
		c.described = make([]Line, c.lines)
	}
	c.described[i] = line
}

// CopyLines describes c's lines as those of from, as far as both have them, and returns c.
func (c *Cascade) CopyLines(from *Cascade) *Cascade {
	for i, line := range slices.Clone(from.described[:min(len(from.described), c.lines)]) {
		c.SetLine(i, line)
	}
	return c
}

// Names are those of a truth table's input and output bits.
type Names interface {
	InputName(i int) string
	OutputName(i int) string
}

// Label gives the free lines the names of the inputs in order, and the lines that are no garbage those
// of the outputs. With inputsKept, as in an oracle, a garbage line leaves under the name that it came with.
func (c *Cascade) Label(names Names, inputsKept bool) {
	inputs, outputs := 0, 0
	for i := range c.lines {
		line := Line{Start: c.Line(i).Start, Garbage: c.Line(i).Garbage}
		if line.Start == 0 {
			line.Input = names.InputName(inputs)
			inputs++
		}
		if !line.Garbage {
			line.Output = names.OutputName(outputs)
			outputs++
		} else if inputsKept {
			line.Output = line.Input
		}
		c.SetLine(i, line)
	}
}
