// Package qasm reads and writes OpenQASM 2 and 3.
//
// The reader parses statements and definitions into calls, and expands each call
// into the operations of package builder. Where a definition or a stretch of calls
// is not classical gate by gate, it simulates that as a whole.
package qasm

import (
	"strings"

	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/lex"
)

// The versions share a reader. Version 2 is written with gates of the specification's
// qelib1.inc, or defined in the file, and version 3 with stdgates.inc and modifiers.
var (
	Version2 = codec.Codec{Clue: codec.FirstWord, Detect: detect2, ReadCircuit: read, WriteCircuit: write2}
	Version3 = codec.Codec{Clue: codec.FirstWord, Detect: detect3, ReadCircuit: read, WriteCircuit: write3}
)

func detect2(src *codec.Source) (bool, error) {
	l := lex.New(src.Text)
	first := l.Next()
	return first == "OPENQASM" && strings.HasPrefix(l.Token, "2") || first == "qreg", nil
}

// detect3 takes what detect2 leaves. Version 3 need not announce itself.
func detect3(src *codec.Source) (bool, error) {
	l := lex.New(src.Text)
	first := l.Next()
	return first == "OPENQASM" || first == "qubit" || first == "include" && strings.HasSuffix(l.Token, `.inc"`), nil
}
