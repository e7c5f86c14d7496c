package linebased

import (
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/lex"
)

// Entry is the words after a key of the header, and where they stand.
type Entry struct {
	Line  int
	Words []string
}

// StartMarks has the mark in a header for each start of a line.
var StartMarks = []string{circuit.Free: "-", circuit.Zero: "0", circuit.One: "1"}

// FindKey serves detection. It returns a scanner on the first line of the header
// with one of the keys, or one whose Key is "". It finds only the first word of a line.
func FindKey(src *codec.Source, keys ...string) *Scanner {
	const mostStrayLines = 20 // room for a title; after that, the text has no header
	s := &Scanner{rest: src.Text, keyOnly: true}
	for stray := 0; stray < mostStrayLines && s.Next(); {
		if slices.Contains(keys, s.Key) {
			return s
		}
		if !strings.HasPrefix(s.Key, ".") {
			stray++
		}
	}
	return &Scanner{}
}

// Keep stores the current line in the Header.
func (s *Scanner) Keep() {
	if first, repeated := s.Header[s.Key]; repeated {
		s.Fail("%s is given twice, first in line %d", s.Key, first.Line)
	}
	s.Header[s.Key] = Entry{s.Line, slices.Clone(s.Args())}
}

// KeepCount is like Keep for a line such as ".numvars 3", and returns the number.
func (s *Scanner) KeepCount(limit int) int {
	n, ok := lex.ParseDigits(s.Words[len(s.Words)-1], 10)
	if len(s.Args()) != 1 || !ok {
		s.Fail("%s takes one number", s.Key)
	} else if n < 1 || n > uint32(limit) {
		s.Fail("%s %.20s is outside the limit of 1 to %d", s.Key, s.Words[1], limit)
	}
	s.Keep()
	return int(n)
}

// Positions finds the lines that are declared under a key by their names, which must differ.
func (s *Scanner) Positions(key string, declared []circuit.Line) map[string]int {
	positions := make(map[string]int, len(declared))
	for i, line := range declared {
		if _, repeated := positions[line.Name]; repeated {
			s.FailAt(s.Header[key].Line, "line %s is declared twice", fault.Quote(line.Name))
		}
		positions[line.Name] = i
	}
	return positions
}

// SkipUnknownKey passes a line of the header, which ends at the given keyword.
func (s *Scanner) SkipUnknownKey(begin string) {
	if strings.HasPrefix(s.Key, ".") {
		s.Source.Warn(s.Line, "skipped the unknown key %s", fault.Quote(s.Key))
	} else {
		s.Fail("%s stands before %s: add %[2]s, or make it a comment with #", fault.Quote(s.Words[0]), begin)
	}
}
