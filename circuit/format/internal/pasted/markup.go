package pasted

// Comments, and what LaTeX, Markdown and typed languages put around the numbers. Some
// of it would pass for numbers, as the columns {c|c|c} do. All else stays in its line.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/lex"
)

// WithoutComments returns the text with blanks for its comments, and with arrows,
// kets and the lines of drawn tables in ASCII.
func WithoutComments(src *codec.Source) string {
	if src.Uncommented == "" {
		src.Uncommented = blankComments(src.Text)
	}
	return src.Uncommented
}

// IsBlank reports an input that has nothing but comments.
func IsBlank(src *codec.Source) bool { return strings.TrimSpace(WithoutComments(src)) == "" }

var drawnSigns = strings.NewReplacer("→", " ->", "↦", " ->", "⇒", " =>", "⟩", ">", "│", "|", "─", "-", "┼", "+")

func blankComments(text string) string {
	has := func(sign rune) bool { return strings.ContainsRune(text, sign) } // many times faster than ContainsAny
	if !strings.ContainsFunc("/#%", has) && lex.IsASCII(text) {
		return text
	}
	text = drawnSigns.Replace(text)
	blanked := []byte(text)
	unclosed := false // a "/*" has no end, so no later one has
	for i := 0; i < len(text); {
		length := 0
		switch c, rest := text[i], text[i:]; {
		case c == '"':
			i = lex.StringEnd(text, i)
			continue
		case c == '#' && !isSpreadsheetError(rest) && !definesArray(rest),
			c == '%' && (i == 0 || lex.IsBlank[text[i-1]]),
			strings.HasPrefix(rest, "//"):
			length = len(lex.FirstLine(rest))
		case strings.HasPrefix(rest, "/*") && !unclosed:
			length = lex.CommentLength(rest)
			unclosed = length == 0
		}
		for k := i; k < i+length; k++ {
			if text[k] != '\n' {
				blanked[k] = ' '
			}
		}
		i += max(1, length)
	}
	return string(blanked)
}

// definesArray reports the start of a macro such as "#define SBOX {1, 0}".
func definesArray(text string) bool {
	const longestHead = 80 // room for any name, where the line may be the whole file
	head := text[:min(len(text), longestHead)]
	return strings.HasPrefix(head, "#define ") && strings.Contains(lex.FirstLine(head), "{")
}

// isSpreadsheetError reports the start of what a spreadsheet puts in place of a value.
func isSpreadsheetError(text string) bool {
	return slices.ContainsFunc([]string{"#N/A", "#REF!", "#VALUE!", "#NUM!", "#NAME?", "#DIV/0!"},
		func(mark string) bool { return strings.HasPrefix(text, mark) })
}

// latexArgument is a pair of braces within a line, which may hold further pairs.
const latexArgument = `\{(?:[^{}\n]|\{(?:[^{}\n]|\{[^{}\n]*\})*\})*\}`

// markups give way to what their group matches, if they have one. A text without the sign has no match.
var markups = []struct {
	sign    string
	pattern *regexp.Regexp
}{
	{"(", regexp.MustCompile(`\((?:byte|char|short|int|uint8_t)\)`)},
	{"**", regexp.MustCompile(`\*\*(\w+)\*\*`)},
	{":-", regexp.MustCompile(`(?m)^[ |:-]*\| ?:-[ |:-]*$`)}, // rules of Markdown that look like open values
	{"|-|", regexp.MustCompile(`(?m)^\|(?:-\|)+$`)},
	{`\`, regexp.MustCompile(strings.Join([]string{
		`\\begin\{(?:tabular|array|longtable)\}(?:\[\w\])?` + latexArgument,
		`\\(?:begin\{tabular[x*]\}|multicolumn|multirow)` + latexArgument + latexArgument,
		`\\(?:begin|end|caption|label|cline|cmidrule)` + latexArgument + `(?:\[[!a-zA-Z]+\])?`,
		`\\(?:hline|toprule|midrule|bottomrule|centering|small|footnotesize|(?:text|math)?(?:tt|bf|it|sf|rm)|text)\b`,
	}, "|"))},
}

func withoutMarkup(text string) string {
	for _, m := range markups {
		if strings.Contains(text, m.sign) {
			text = m.pattern.ReplaceAllString(text, " $1 ")
		}
	}
	return text
}
