// Package exit turns an error into a message and an exit code.
package exit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/revdb/revdb/cli/internal/terminal"
	"github.com/revdb/revdb/synth"
)

// The exit codes beside 0.
const (
	Failure     = 1
	Usage       = 2   // also for bad input
	Interrupted = 130 // as shells report SIGINT
)

var (
	// ErrReported ends a command with Failure and no message, when it has printed why already.
	ErrReported = errors.New("")
	// ErrInterrupted ends a command that Ctrl-C has stopped.
	ErrInterrupted = WithCode(errors.New("interrupted"), Interrupted)
)

type codedError struct {
	error
	code int
}

func (e codedError) Unwrap() error { return e.error }

// WithCode gives an error, unless it is nil, an exit code.
func WithCode(err error, code int) error {
	if err == nil {
		return nil
	}
	return codedError{err, code}
}

// BadInput marks an error, unless it is nil, as the fault of the command line or of an input.
func BadInput(err error) error { return WithCode(err, Usage) }

func Usagef(format string, args ...any) error { return BadInput(fmt.Errorf(format, args...)) }

func Code(err error) int {
	switch coded, isCoded := errors.AsType[codedError](err); {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		return Interrupted
	case isCoded:
		return coded.code
	case errors.Is(err, synth.ErrUnsupported):
		return Usage
	}
	return Failure
}

// Print shows an error's message, if it has one.
func Print(stderr io.Writer, err error) {
	if err != nil && err.Error() != "" {
		message := terminal.PrintableBut(err.Error(), "\n")
		fmt.Fprintln(stderr, "revdb:", strings.ReplaceAll(message, "\n", "\n       "))
	}
}
