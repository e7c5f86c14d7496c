// Package linebased has what the formats share that go line by line (.real, .spec,
// .tfc, .qc and .pla): words, a header of keys such as ".i", and gates such as "t3 a b c".
package linebased

import (
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/lex"
)

const maxLineBytes = 1 << 20 // 64 bytes for each line of the widest circuit

// Scanner cuts lines into words. Blanks and commas separate words, double quotes
// join them, and "#" opens a comment.
//
// Like bufio.Scanner, it keeps the first error and then acts as if the text had
// ended. So a reader checks Err only before it uses what it has read.
type Scanner struct {
	Source *codec.Source
	Line   int      // the number of the current line
	Text   string   // that line
	Words  []string // its words; reused
	Key    string   // the first of them in lower case
	Header map[string]Entry
	Err    error

	rest    string
	keyOnly bool // Words stops after the first
}

// NewScanner returns a scanner that stands before the first line.
func NewScanner(src *codec.Source) *Scanner {
	return &Scanner{Source: src, Header: map[string]Entry{}, rest: src.Text}
}

// Next moves to the next line that has a word.
func (s *Scanner) Next() bool {
	for s.rest != "" && s.Err == nil {
		s.Text, s.rest, _ = strings.Cut(s.rest, "\n")
		s.Line++
		if len(s.Text) > maxLineBytes {
			s.Fail("the line is longer than the limit of %d MiB", maxLineBytes>>20)
			break
		}
		s.split(s.Text)
		if len(s.Words) > 0 {
			s.Key = strings.ToLower(s.Words[0])
			return true
		}
	}
	return false
}

// NextBefore is like Next, but stops on the line of a keyword, which must come.
func (s *Scanner) NextBefore(keyword string) bool {
	if !s.Next() {
		s.Fail("the file ends without %s: it may be cut short", keyword)
		return false
	}
	return !strings.EqualFold(s.Key, keyword)
}

var separatesWords = lex.ByteSet(" \t\v\f,")

func (s *Scanner) split(text string) {
	s.Words = s.Words[:0]
	for i := 0; i < len(text) && text[i] != '#' && !(s.keyOnly && len(s.Words) == 1); {
		if separatesWords[text[i]] {
			i++
			continue
		}
		if text[i] == '"' {
			if length := strings.IndexByte(text[i+1:], '"'); length > 0 {
				s.Words = append(s.Words, text[i+1:][:length])
				i += length + len(`""`)
				continue
			}
		}
		start := i
		for i < len(text) && !separatesWords[text[i]] && text[i] != '#' {
			i++
		}
		s.Words = append(s.Words, text[start:i])
	}
}

// Args are the words after the first.
func (s *Scanner) Args() []string { return s.Words[1:] }

// Fail stops the scanner at a fault in the current line, unless it has stopped already.
func (s *Scanner) Fail(format string, args ...any) { s.FailAt(s.Line, format, args...) }

func (s *Scanner) FailAt(line int, format string, args ...any) {
	if s.Err == nil {
		s.Err = fault.At(line, format, args...)
	}
}

// ExpectEnd checks that nothing follows the current line, which has the closing keyword.
func (s *Scanner) ExpectEnd() {
	if s.Err != nil {
		return
	}
	keyword := s.Words[0]
	if s.Next() {
		s.Fail("%s follows %s: remove it, or make it a comment with #", fault.Quote(s.Words[0]), keyword)
	}
}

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
