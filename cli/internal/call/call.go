// Package call is what a command gets to work with: its flags and operands, the streams, a progress bar and the store.
package call

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/terminal"
	"github.com/revdb/revdb/internal/parallel"
)

// Call is one use of a command. The embedded Context has its flags.
type Call struct {
	*cli.Context
	Ctx            context.Context // ends on Ctrl-C
	Operands       []string        // the arguments that are no flags
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	JSON           bool // --json: standard output is one JSON value
	// StopProgress removes the progress bar, if there is one.
	StopProgress func()

	warning  sync.Mutex // keeps the warnings of parallel jobs apart
	cleanups []func() error
}

// Many is no upper limit for operands.
const Many = math.MaxInt

// Action makes the Action of a command that takes least to most operands.
func Action(least, most int, do func(c *Call) error) cli.ActionFunc {
	return func(parsed *cli.Context) error {
		operands, name, wanted := parsed.Args().Slice(), parsed.Command.HelpName, parsed.Command.ArgsUsage
		switch {
		case len(operands) < least:
			return exit.Usagef(`%s needs %s: see "%[1]s --help"`, name, wanted)
		case len(operands) > most && most == 0:
			return exit.Usagef(`%s takes flags only, not %q: see "%[1]s --help"`, name, operands[0])
		case len(operands) > most:
			return exit.Usagef("%s takes %s, so %q is one too many: put quotes round an argument with blanks",
				name, wanted, operands[most])
		}
		c := &Call{
			Context: parsed, Ctx: parsed.Context, Operands: operands, JSON: parsed.Bool("json"),
			Stdin: parsed.App.Reader, Stdout: parsed.App.Writer, Stderr: parsed.App.ErrWriter, StopProgress: func() {},
		}
		defer c.end()
		return do(c)
	}
}

func (c *Call) end() {
	c.StopProgress()
	for _, cleanup := range slices.Backward(c.cleanups) {
		_ = cleanup() // what was committed to a store is safe in its log, should closing it fail
	}
}

// StartProgress shows a progress bar until the result is printed, and returns the function that moves it.
func (c *Call) StartProgress(stage string) func(stage string, done, total int) {
	progress := terminal.StartProgress(c.Stderr, stage)
	c.StopProgress = progress.Stop
	return progress.Report
}

// Print shows the command's result: the value with --json, and else the text.
func (c *Call) Print(value any, text string) error {
	c.StopProgress()
	if c.JSON {
		return terminal.WriteJSON(c.Stdout, value)
	}
	_, err := io.WriteString(c.Stdout, text)
	return err
}

// Printf is Print for a text of one line, which may hold users' names.
func (c *Call) Printf(value any, format string, args ...any) error {
	return c.Print(value, terminal.Printable(fmt.Sprintf(format, args...))+"\n")
}

// Warn tells the user of trouble that does not stop the command.
func (c *Call) Warn(warnings ...string) {
	for _, warning := range warnings {
		c.Complain(errors.New("warning: " + terminal.Printable(warning)))
	}
}

func (c *Call) Warnf(format string, args ...any) { c.Warn(fmt.Sprintf(format, args...)) }

// Complain prints an error while the command goes on.
func (c *Call) Complain(err error) {
	c.warning.Lock()
	defer c.warning.Unlock()
	if terminal.Is(c.Stderr) {
		fmt.Fprint(c.Stderr, terminal.EraseLine) // a progress bar may be there
	}
	exit.Print(c.Stderr, err)
}

// Await returns what read does, or leaves it behind on Ctrl-C: a read from a terminal or a pipe cannot be interrupted.
func Await[T any](c *Call, read func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer parallel.Recover(&err)
		value, err = read()
	}()
	select {
	case <-c.Ctx.Done():
		return none, c.Ctx.Err()
	case err := <-done:
		return value, err
	}
}
