// Package lex finds the tokens, numbers, strings and comments in a text.
package lex

import (
	"math"
	"strconv"
	"strings"

	"github.com/revdb/revdb/circuit/format/internal/fault"
)

// Lexer cuts free-form text, such as OpenQASM and JSON, into tokens: names,
// numbers, strings with their quotes, and single signs. It skips comments.
//
// Like bufio.Scanner, it keeps the first error and then acts as if the text had
// ended. So a parser checks Err only before it uses what it has read.
type Lexer struct {
	Text  string
	Token string // "" at the end
	Start int    // the offset of the token
	Line  int    // of the token
	Err   error
}

// New returns a lexer that stands on the first token.
func New(text string) Lexer {
	l := Lexer{Text: text, Line: 1}
	l.Next()
	return l
}

// Next moves on, and returns the token that it leaves.
func (l *Lexer) Next() (left string) {
	left = l.Token
	text, i := l.Text, l.skip(l.Start+len(left))
	end := min(i+1, len(text))
	switch {
	case i == len(text):
	case InToken[text[i]]:
		numeric := IsDigit(text[i]) || text[i] == '.'
		for end < len(text) && (InToken[text[end]] || numeric && isExponentSign(text, end)) {
			end++
		}
	case strings.HasPrefix(text[i:], "/*"): // never closed, so that no rule will match it
		end = len(text)
	case text[i] == '"':
		end = StringEnd(text, i)
	}
	l.Start, l.Token = i, text[i:end]
	return left
}

func isExponentSign(text string, i int) bool {
	return (text[i] == '-' || text[i] == '+') && (text[i-1] == 'e' || text[i-1] == 'E')
}

// skip passes blanks and comments.
func (l *Lexer) skip(i int) int {
	for text := l.Text; i < len(text); {
		length := 1
		switch {
		case text[i] == '\n':
			l.Line++
		case IsBlank[text[i]]:
		case text[i] != '/':
			return i
		default:
			length = CommentLength(text[i:])
			if length == 0 {
				return i
			}
			l.Line += strings.Count(text[i:][:length], "\n")
		}
		i += length
	}
	return i
}

// Check stops the lexer at an error, unless that is nil or not the first.
func (l *Lexer) Check(err error) {
	if err != nil && l.Err == nil {
		l.Err, l.Start, l.Token = err, len(l.Text), ""
	}
}

// Fail stops the lexer at a fault in the token's line.
func (l *Lexer) Fail(format string, args ...any) { l.Check(fault.At(l.Line, format, args...)) }

// Unexpected stops the lexer because the token is not what the parser wants.
func (l *Lexer) Unexpected(wanted string) {
	if l.Token != "" {
		l.Fail("expected %s, not %s", wanted, fault.Quote(l.Token))
	} else if l.Err == nil {
		l.Check(fault.At(fault.LastLine(l.Text), "the file ends where %s should follow: it may be cut short", wanted))
	}
}

// Accept moves past the token if it is the one given.
func (l *Lexer) Accept(token string) bool {
	if l.Token != token {
		return false
	}
	l.Next()
	return true
}

// Expect moves past a token that must be there.
func (l *Lexer) Expect(token string) {
	if !l.Accept(token) {
		l.Unexpected(strconv.Quote(token))
	}
}

// Integer reads a whole number from 0 up. A huge one comes out beyond every limit.
func (l *Lexer) Integer() int {
	n, ok := ParseDigits(l.Token, 10)
	if !ok {
		l.Unexpected("a whole number")
	}
	l.Next()
	return int(min(n, math.MaxInt32))
}

// Items runs a loop's body for each item of a list, and reads the commas and the closing sign.
func (l *Lexer) Items(closing string) func(yield func() bool) {
	return func(yield func() bool) {
		for l.Err == nil && !l.Accept(closing) && yield() {
			if !l.Accept(",") && l.Token != closing {
				l.Unexpected(`"," or "` + closing + `"`)
			}
		}
	}
}
