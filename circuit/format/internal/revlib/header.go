// Package revlib reads and writes RevLib's formats, which share a header: .real
// for circuits and .spec for tables.
package revlib

import (
	"slices"
	"strconv"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/lex"
	"github.com/revdb/revdb/circuit/format/internal/linebased"
)

// classify tells by what follows .begin whether a RevLib file holds gates or rows.
// Where nothing does, the extension decides.
func classify(src *codec.Source) (isReal, isSpec bool) {
	namedSpec := src.Extension == ".spec"
	s := linebased.FindKey(src, ".begin", ".v")
	switch {
	case s.Key == ".begin":
		hasRows := s.Next() && lex.IsBitPattern(s.Words[0])
		isEmpty := len(s.Words) == 0 || s.Key == ".end"
		isSpec = hasRows || isEmpty && namedSpec
		return !isSpec, isSpec
	case s.Key == ".v": // Maslov's header
		return false, false
	}
	isCutShort := linebased.FindKey(src, ".numvars", ".variables", ".version").Key != ""
	return isCutShort && !namedSpec, isCutShort && namedSpec
}

// readHeader reads up to .begin. It returns the lines in the file's order, and the gates that the file defines.
func readHeader(s *linebased.Scanner, maxLines int) ([]circuit.Line, map[string]macro) {
	lines, macros := 0, map[string]macro{}
	for s.NextBefore(".begin") {
		switch s.Key {
		case ".numvars":
			lines = s.KeepCount(maxLines)
		case ".variables", ".inputs", ".outputs", ".constants", ".garbage":
			s.Keep()
		case ".version", ".inputbus", ".outputbus", ".state": // no bearing on the function
		case ".define":
			readMacro(s, macros)
		case ".module":
			s.Fail(".module is not supported: write its gates out where they are used")
		default:
			s.SkipUnknownKey(".begin")
		}
	}
	if lines == 0 {
		lines = len(s.Header[".variables"].Words)
	}
	if lines == 0 || lines > maxLines {
		s.Fail("the header needs .numvars or .variables, with 1 to %d lines", maxLines)
	}
	if s.Err != nil {
		return nil, nil
	}
	return describeLines(s, lines), macros
}

func describeLines(s *linebased.Scanner, lines int) []circuit.Line {
	declared := make([]circuit.Line, lines)
	for i := range declared {
		declared[i].Name = "x" + strconv.Itoa(i)
	}
	for i, name := range oneEach(s, ".variables", s.Header[".variables"].Words, lines) {
		declared[i].Name = name
	}
	for i, label := range labels(s, ".inputs", lines) {
		declared[i].Input = label
	}
	for i, label := range labels(s, ".outputs", lines) {
		declared[i].Output = label
	}
	for i, mark := range marks(s, ".constants", lines) {
		declared[i].Start = circuit.Start(slices.Index(linebased.StartMarks, mark))
	}
	for i, mark := range marks(s, ".garbage", lines) {
		declared[i].Garbage = mark == "1"
	}
	return declared
}

// oneEach returns the items under a key, which must be none, or one for each line.
func oneEach(s *linebased.Scanner, key string, items []string, lines int) []string {
	if len(items) != 0 && len(items) != lines {
		s.FailAt(s.Header[key].Line, "%s has %d entries for %d lines", key, len(items), lines)
		return nil
	}
	return items
}

// labels returns the words under a key. They do not change the function, so a wrong number is only a warning.
func labels(s *linebased.Scanner, key string, lines int) []string {
	if entry := s.Header[key]; len(entry.Words) != 0 && len(entry.Words) != lines {
		s.Source.Warn(entry.Line, "skipped %s: it has %d labels for %d lines", key, len(entry.Words), lines)
		delete(s.Header, key)
	}
	return s.Header[key].Words
}

// marks returns the characters under a key.
func marks(s *linebased.Scanner, key string, lines int) []string {
	items := oneEach(s, key, strings.Split(strings.Join(s.Header[key].Words, ""), ""), lines)
	for _, item := range items {
		if !lex.IsBitPattern(item) {
			s.FailAt(s.Header[key].Line, "%s takes 0, 1 and -, not %s", key, fault.Quote(item))
		}
	}
	return items
}

// header is the lists of a header to be written, in the file's order.
type header struct{ variables, inputs, outputs, constants, garbage []string }

func (h header) write(w *codec.Writer) {
	w.Comment("#")
	w.Printf(".version 2.0\n.numvars %d\n", len(h.variables))
	w.List(".variables", h.variables, " ")
	w.List(".inputs", h.inputs, " ")
	w.List(".outputs", h.outputs, " ")
	w.List(".constants", h.constants, "")
	w.List(".garbage", h.garbage, "")
	w.Put(".begin\n")
}
