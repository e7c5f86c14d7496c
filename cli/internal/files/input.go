package files

// A SPEC is "-", a file, a built-in name, or a list or cycles typed in place.
// They are tried in that order.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format"
	"github.com/revdb/revdb/internal/benchmark"
)

// Input is a resolved argument. Either Table or Circuit is set. The caller shows
// the Warnings. The Format of a built-in function is empty.
type Input struct {
	format.Content
	Name string // the built-in name, the file's name without folder and extensions, "stdin", "list" or "cycles"
	Path string // of the file, if it is one
}

// Read resolves a SPEC under the flags of c. It is safe for concurrent use.
func Read(c *cli.Context, arg string) (*Input, error) {
	options, err := readOptions(c)
	if err != nil {
		return nil, err
	}
	// A read from a terminal or a pipe cannot be interrupted, so Ctrl-C leaves it behind.
	type outcome struct {
		in       *Input
		err      error
		panicked any
	}
	done := make(chan outcome, 2)
	go func() {
		defer func() { done <- outcome{panicked: recover()} }()
		in, err := resolve(arg, c.App.Reader, options)
		done <- outcome{in: in, err: err}
	}()
	select {
	case <-c.Context.Done():
		return nil, c.Context.Err()
	case result := <-done:
		if result.panicked != nil {
			panic(result.panicked) // here the caller can recover
		}
		if result.err != nil {
			return nil, result.err
		}
		if err := result.in.checkLines(options.Lines); err != nil {
			return nil, err
		}
		return result.in, nil
	}
}

// ReadCircuit resolves a CIRCUIT: like Read, but a table is an error.
func ReadCircuit(c *cli.Context, arg string) (*Input, error) {
	in, err := Read(c, arg)
	if err == nil && in.Circuit == nil {
		return nil, badInputf("%s is a truth table, not a circuit: make a circuit of it with \"revdb synth\"", in.place())
	}
	return in, err
}

// Function returns the table, or what the circuit computes on all its lines.
func (in *Input) Function(ctx context.Context) (*circuit.Table, error) {
	if in.Circuit == nil {
		return in.Table, nil
	}
	p, err := in.Circuit.Permutation(ctx)
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, badInputf("%s: %w", in.place(), err)
	}
	return p.Table(), nil
}

// place is what messages call the input.
func (in *Input) place() string {
	return cmp.Or(in.Path, in.Name)
}

// checkLines refuses a --lines that a table contradicts, since it would have no effect.
func (in *Input) checkLines(lines int) error {
	if lines == 0 || in.Table == nil || in.Table.Inputs() == lines {
		return nil
	}
	return badInputf("%s has %d inputs, but --lines is %d: leave the flag out, as only cycles need it", in.place(), in.Table.Inputs(), lines)
}

func resolve(arg string, stdin io.Reader, options format.ReadOptions) (*Input, error) {
	if arg == "-" {
		return parse(stdin, "standard input", &Input{Name: "stdin"}, options)
	}
	info, statErr := os.Stat(arg)
	if statErr == nil && !info.IsDir() {
		file, err := os.Open(arg)
		if err != nil {
			return nil, badInputf("cannot read %s: %w", arg, cause(err))
		}
		defer file.Close()
		return parse(file, arg, &Input{Name: stem(arg), Path: arg}, options)
	}
	name := strings.ToLower(arg)
	switch p, err := Builtin(name); {
	case err == nil:
		return &Input{Name: name, Content: format.Content{Table: p.Table()}}, nil
	case !errors.Is(err, benchmark.ErrUnknown):
		return nil, &BadInputError{err}
	case statErr == nil:
		return nil, badInputf("%s is a folder: name a file in it", arg)
	case isLiteral(arg):
		in, err := parse(strings.NewReader(arg), "argument", &Input{}, options)
		if err == nil {
			in.Name = string(in.Format)
		}
		return in, err
	case errors.Is(statErr, fs.ErrNotExist) && !strings.ContainsAny(arg, `./\`):
		return nil, badInputf("%q is neither a file nor a built-in function%s\nthe built-in ones are %s", arg, suggestion(arg), builtIn())
	}
	return nil, badInputf("cannot read %s: %w%s", arg, cause(statErr), suggestion(arg))
}

func parse(r io.Reader, place string, in *Input, options format.ReadOptions) (*Input, error) {
	content, err := format.Read(r, place, options)
	if _, ok := errors.AsType[*format.Error](err); ok {
		return nil, &BadInputError{err}
	} else if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", place, cause(err))
	}
	in.Content = *content
	return in, nil
}

var (
	// literal matches text that opens with a bracket, a number with more behind it, an assignment, or hex digits.
	literal   = regexp.MustCompile(`^\s*([(\[{]|-?[[:xdigit:]][[:xdigit:]xX.]*[\s,;]|.*[=(]\s*[(\[{]|[[:xdigit:]]*\d[[:xdigit:]]*$)`)
	extension = regexp.MustCompile(`\.[a-zA-Z][a-zA-Z0-9]*$`)
)

func isLiteral(arg string) bool { return literal.MatchString(arg) && !extension.MatchString(arg) }

// stem is "urf3" for "tables/urf3.pla.gz".
func stem(path string) string {
	name := filepath.Base(Uncompressed(path))
	if bare := strings.TrimSuffix(name, filepath.Ext(name)); bare != "" {
		return bare
	}
	return name
}

// cause strips the operation and the path, which our messages say in their own words.
func cause(err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		return inner
	}
	return err
}
