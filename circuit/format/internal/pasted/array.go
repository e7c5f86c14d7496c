package pasted

// Tables within source code or JSON: the numbers are those in brackets, and the
// code around them is passed over. An inner pair of brackets makes a row, and so
// does an entry "key: value" of a dictionary.

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/lex"
)

// array is a bracketed list of numbers, from its opening bracket to behind its closing one.
type array struct {
	name       string // the variable or key before it
	start, end int
	likelyCode bool // a shape such as (4, 4), or an expression such as (a & 0xf)
}

// findArrays lists the arrays in a text. Brackets that open with a word hold
// code or named members, and are searched in turn.
func findArrays(text string) (arrays []array, err error) {
	name, searched := "", 0 // the last name, and how far names were looked for
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"':
			i = lex.StringEnd(text, i) - 1
		case c == '=' || c == ':':
			name, searched = cmp.Or(nameBefore(text[searched:i]), name), i+1
		case lex.IsOpening[c] && opensArray(text, i):
			end := lex.ClosingBracket(text, i) + 1
			if end == 0 {
				return nil, fault.At(fault.LineAt(text, i), "this %c is never closed: the input may be cut short", c)
			}
			if c == '(' && strings.HasPrefix(strings.TrimLeft(text[end:], " "), "(") {
				return nil, fault.At(fault.LineAt(text, i),
					"these brackets look like cycles: give them without the code around them")
			}
			if last := len(arrays) - 1; last >= 0 && strings.Trim(text[arrays[last].end:i], " \t\n,;") == "" {
				arrays[last].end, arrays[last].likelyCode = end, false // rows without brackets round them all
			} else if brackets := text[i:end]; hasWords(brackets, 2) {
				arrays = append(arrays, array{name, i, end, !hasWords(brackets, 3) || isExpression(brackets)})
				name, searched = "", end
			}
			i = end - 1
		}
	}
	return arrays, nil
}

var (
	// namedArray matches a member such as "f": [1, 0], whose name passes for a hexadecimal number.
	namedArray = regexp.MustCompile(`^["']?\w+["']?\s*[:=]\s*[\[{]`)
	operator   = regexp.MustCompile(`[&|^]|<<|>>|\w [*+] \w`)
)

// opensArray reports whether a number or a further bracket follows the bracket at an offset.
func opensArray(text string, i int) bool {
	const lookahead = 128 // ample for a number; a bound keeps the whole search linear
	rest := strings.TrimLeft(text[i+1:], " \t\n")
	if rest != "" && lex.IsOpening[rest[0]] {
		isCall := text[i] == '(' && i > 0 && lex.InToken[text[i-1]]
		return !isCall
	}
	rest = rest[:min(len(rest), lookahead)]
	start, end := nextWord(rest, 0)
	return start <= len(`"`) && isValue(rest[start:end]) && (lex.IsDigit(rest[start]) || !namedArray.MatchString(rest))
}

func isExpression(brackets string) bool {
	const longest = 40 // of an index or a size; more is a table with such signs between its numbers
	return len(brackets) <= longest && !strings.Contains(brackets, ",") && operator.MatchString(brackets)
}

func hasWords(text string, atLeast int) bool {
	var start, end int
	for range atLeast {
		start, end = nextWord(text, end)
	}
	return start < end
}

// nameBefore is the name that code ends with, sizes aside: "sbox" for "uint8_t sbox[256] ".
func nameBefore(code string) string {
	code = strings.TrimRight(code, " \t\n\"'")
	for strings.HasSuffix(code, "]") {
		code = code[:max(0, strings.LastIndexByte(code, '['))]
	}
	start := len(code)
	for start > 0 && lex.InToken[code[start-1]] {
		start--
	}
	return code[start:]
}

// standsAlone reports that there are arrays, and that the text outside them has no line of numbers.
func standsAlone(text string, arrays []array) bool {
	from := 0
	for _, a := range append(arrays, array{start: len(text)}) {
		for line := range strings.Lines(text[from:a.start]) {
			if isLineOfNumbers(line) {
				return false
			}
		}
		from = a.end
	}
	return len(arrays) > 0
}

func isLineOfNumbers(line string) bool {
	start, end := nextWord(line, 0)
	if start == end || !lex.IsDigit(line[start]) || strings.ContainsAny(line, "[]()") {
		return false
	}
	for start < end && isValue(line[start:end]) {
		start, end = nextWord(line, end)
	}
	return start == end
}

// readArrays reads the array of the outputs, and perhaps one of the inputs, among any others.
func readArrays(src *codec.Source, text string, all []array) (*circuit.Table, error) {
	arrays := slices.DeleteFunc(slices.Clone(all), func(a array) bool { return a.likelyCode })
	if len(arrays) == 0 {
		arrays = all
	}
	var names []string
	for _, a := range arrays {
		names = append(names, a.name)
	}
	errWhich := fault.New("there are %d arrays (%s): choose one with --columns, by name or number, "+
		"or inputs and outputs with --columns IN,OUT", len(arrays), listNames(names))
	chosen, err := chooseColumns(names, src.Columns)
	switch {
	case len(arrays) == 1:
		chosen = []int{0} // and --columns may choose within it
	case err != nil:
		return nil, err
	case chosen == nil:
		return nil, errWhich
	}
	grids := make([]*grid, len(chosen))
	for i, k := range chosen {
		if grids[i], err = cutArray(src, text, arrays[k]); err != nil {
			return nil, err
		}
	}
	if len(grids) == 1 {
		if len(all) > 1 {
			src.Columns = nil // it has served to choose the array
		}
		return grids[0].table()
	}
	in, out := grids[0].all(), grids[1].all()
	if src.Columns == nil && !in.counts(1) && !isHeading(names[chosen[0]], []string{"input", "inputs", "in"}) {
		return nil, errWhich // a name like "x" or "i" may be that of a second function
	}
	if in.len != out.len {
		return nil, fault.At(out.line(0), "there are %d inputs and %d outputs", in.len, out.len)
	}
	return pairTable(in, out)
}

// cutArray makes a grid of an array. The keys of records, as in [{"in": 0, "out": 1}], are its headings.
func cutArray(src *codec.Source, text string, a array) (*grid, error) {
	g, err := newGrid(src, text, a.start, a.end, ")]}", ":=>")
	if err != nil {
		return nil, err
	}
	text = text[:a.end]
	for previous := a.start; ; {
		start, end := nextWord(text, previous)
		gap, word, following := text[previous:start], text[start:end], strings.TrimLeft(text[end:], " \t\"'")
		previous = end
		isKey := strings.HasPrefix(following, ":") || strings.HasPrefix(following, "=")
		isInput := isKey && isValue(word) && g.headings == nil
		if word == "" || isInput || g.startsPair(end) || strings.ContainsAny(gap, ")]}") {
			g.endRow()
		}
		switch k := len(g.pending()); {
		case word == "" && g.rows() == 0:
			return nil, fault.At(fault.LineAt(text, a.start), "the array has no numbers")
		case word == "":
			return g, nil
		case isInput, !isKey && isValue(word):
			g.add(start, end)
		case !isKey:
			return nil, g.notANumber(cell{int32(start), int32(end)})
		case g.rows() == 0:
			g.headings = append(g.headings, word)
		case k >= len(g.headings) || g.headings[k] != word:
			return nil, fault.At(fault.LineAt(text, start), "the key %s breaks the order of the first record: %s",
				fault.Quote(word), listNames(g.headings))
		}
	}
}
