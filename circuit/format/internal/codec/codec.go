// Package codec is the contract between package format and the families of
// formats: what a format provides, and what its reader and writer are given.
package codec

import (
	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/fault"
)

// Codec is what can be done with one format.
type Codec struct {
	// Detect reports whether an input is in the format, and fails if the user
	// must say. Without it, the format is read only where it is asked for.
	Detect func(*Source) (bool, error)
	Clue   Clue // what Detect goes by

	// A format has one reader. Any error of it is a fault of the input.
	ReadCircuit func(*Source) (*circuit.Circuit, error)
	ReadTable   func(*Source) (*circuit.Table, error)
	ReadEither  func(*Source) (*circuit.Circuit, *circuit.Table, error)

	// It has the writers for what it holds. They refuse, by Unsupported, before they write anything.
	WriteCircuit func(*Writer, *circuit.Circuit) error
	WriteTable   func(*Writer, *circuit.Table) error
}

// Clue is a kind of evidence for a format. Detection tries the strongest first.
type Clue int

const (
	FirstWord Clue = iota // such as OPENQASM
	HeaderKey             // such as .numvars
	Brackets              // those that the text opens with
	Extension             // of the file's name
)

// Source is one input on its way through a reader.
type Source struct {
	Text      string // as package plaintext makes it
	Extension string // of the file's name, in lower case and without .gz or .zst

	// The user's choices; see format.ReadOptions.
	LSBFirst, Irreversible bool
	Lines, Outputs, Base   int
	Columns                []string

	Warnings    []error
	Uncommented string // the cache of pasted.WithoutComments
}

// Warn notes what was skipped or taken for granted in a line, or with line 0 in the whole input.
func (src *Source) Warn(line int, format string, args ...any) {
	const most = 10 // a file can repeat one oddity in every line
	if len(src.Warnings) < most {
		src.Warnings = append(src.Warnings, fault.At(line, format, args...))
	}
}
