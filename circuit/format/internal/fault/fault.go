// Package fault says what is wrong with an input, and in which line.
package fault

import (
	"fmt"
	"strconv"
	"strings"
)

// Error is a fault of the input. Package format adds the file's name.
type Error struct {
	Line int // from 1; 0 if the fault is in no one line
	Err  error
}

func (e *Error) Error() string { return e.Err.Error() }

// At returns the fault of a line.
func At(line int, format string, args ...any) error {
	return &Error{Line: line, Err: fmt.Errorf(format, args...)}
}

// New returns a fault of the input as a whole.
func New(format string, args ...any) error { return At(0, format, args...) }

// LineAt is the number of the line that holds an offset.
func LineAt(text string, offset int) int { return 1 + strings.Count(text[:offset], "\n") }

// LastLine is the number of the last line that is not empty.
func LastLine(text string) int { return LineAt(text, len(strings.TrimRight(text, "\n"))) }

// Quote shows a piece of the input in a message: short, and safe for a terminal.
func Quote(text string) string {
	const longest = 40 // half a line of a terminal
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "..."
	}
	return strconv.Quote(text)
}
