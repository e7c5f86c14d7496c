package circuit

import (
	"strconv"

	"github.com/revdb/revdb/internal/cascade"
)

// Start is the value that a line must have on entry.
type Start uint8

// A line is an input of the function, or a constant.
const (
	Free Start = iota
	Zero
	One
)

// Line describes one line of a circuit. The description has no effect on the
// gates; it says how a smaller or irreversible function is embedded in them.
type Line struct {
	Name    string // what gates call the line in a file
	Input   string // label of the value on entry; may be empty
	Output  string // label of the value on exit; may be empty
	Start   Start
	Garbage bool // the value on exit is of no interest
}

// Line describes line i. By default it is free, no garbage, and named "xi".
func (c *Circuit) Line(i int) Line {
	line := c.stored().Line(i)
	if line.Name == "" {
		line.Name = "x" + strconv.Itoa(i)
	}
	return Line{line.Name, line.Input, line.Output, Start(line.Start), line.Garbage}
}

// SetLine describes line i.
func (c *Circuit) SetLine(i int, line Line) {
	c.stored().SetLine(i, cascade.Line{
		Name: line.Name, Input: line.Input, Output: line.Output, Start: uint8(line.Start), Garbage: line.Garbage,
	})
}

// CopyLines describes c's lines as those of from, as far as both have them.
func (c *Circuit) CopyLines(from *Circuit) { c.stored().CopyLines(from.stored()) }

// ports lists, in ascending order, the free lines and the lines that are no garbage.
func (c *Circuit) ports() (inputs, outputs []int) {
	for i := range c.Lines() {
		line := c.Line(i)
		if line.Start == Free {
			inputs = append(inputs, i)
		}
		if !line.Garbage {
			outputs = append(outputs, i)
		}
	}
	return inputs, outputs
}
