package plaintext

// Encodings, line ends and look-alike characters.

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/width"

	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/lex"
)

// encodingOf returns the encoding that the start of a file shows, or nil for
// one byte a character or UTF-8. It refuses binary data.
func encodingOf(head string) (encoding.Encoding, error) {
	var zeros [2]int // at even and at odd offsets
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return strings.HasPrefix(head, mark) }
	// ASCII in UTF-16 has a zero in most bytes of one side, and in hardly any of the other.
	mostly := func(side int) bool { return zeros[side] > len(head)/4 && zeros[1-side] <= zeros[side]/8 }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case starts("\xff\xfe"), starts("\xfe\xff"), mostly(1):
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM), nil
	case mostly(0):
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM), nil
	case starts("PK\x03\x04"), starts("\xd0\xcf\x11\xe0"):
		return nil, fault.New("this is a workbook or a zip archive: save the sheet as CSV, or unpack the archive")
	case starts("\xfd7zXZ"), starts("BZh"):
		return nil, fault.New("this is compressed with xz or bzip2: unpack it, or use gzip or zstd")
	case zeros[0]+zeros[1] > 0:
		return nil, fault.New("this is binary data, not the text of a circuit or a table")
	}
	return nil, nil
}

// wrapping matches what comes along with a copy from a terminal or a chat: colour codes and Markdown's fences.
var wrapping = regexp.MustCompile("\x1b\\[[0-9;]*[mK]|(?m)^```[a-zA-Z0-9+]*$")

func decode(text string) (string, error) {
	from, err := encodingOf(text[:min(len(text), sniffBytes)])
	if err != nil {
		return "", err
	}
	if from == nil && !utf8.ValidString(text) {
		from = charmap.Windows1252 // a wrong code page can garble names and comments, but no digit
		text = strings.TrimPrefix(text, "\ufeff")
	}
	if from != nil {
		if text, err = from.NewDecoder().String(text); err != nil {
			return "", fault.New("cannot decode the text (%v): save it as UTF-8", err)
		}
	}
	if strings.Contains(text, "\r") {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	text = strings.TrimSuffix(text, "\x1a") // the end mark of DOS
	if !lex.IsASCII(text) {
		text = strings.Map(Rune, text)
	}
	if strings.Contains(text, "\x1b[") || strings.Contains(text, "```") {
		text = wrapping.ReplaceAllString(text, "")
	}
	if len(text) > maxBytes {
		return "", errTooLarge
	}
	if strings.TrimSpace(text) == "" {
		return "", fault.New("the input is empty")
	}
	return text, nil
}

// Rune maps a look-alike to its ASCII character, and an invisible one to -1.
func Rune(r rune) rune {
	switch {
	case r < utf8.RuneSelf:
		return r
	case r == '\u0085', r == '\u2028', r == '\u2029':
		return '\n'
	case unicode.IsSpace(r):
		return ' '
	case unicode.Is(unicode.Cf, r): // byte-order marks, zero-width spaces, direction marks
		return -1
	case strings.ContainsRune("−‐‑–—", r):
		return '-'
	case strings.ContainsRune("‘’′", r):
		return '\''
	case strings.ContainsRune("“”„", r):
		return '"'
	}
	if properties := width.LookupRune(r); properties.Kind() == width.EastAsianFullwidth && properties.Narrow() != 0 {
		return properties.Narrow()
	}
	return r
}
