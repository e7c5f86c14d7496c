// Package terminal writes to a terminal. Names, tags and messages come from
// users and their files, so they are shown as text and never steer it.
package terminal

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// Is reports whether a reader or writer is a terminal.
func Is(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Columns is the width of a terminal, and 0 for anything else.
func Columns(w io.Writer) int {
	if file, ok := w.(*os.File); ok {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil {
			return width
		}
	}
	return 0
}

// Unprintable reports the characters that move the cursor, start an escape
// sequence or change the direction of the text.
func Unprintable(r rune) bool {
	return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// IsPlain reports whether a text has only printable ASCII characters, as nearly all have.
func IsPlain(text string) bool {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return false
		}
	}
	return true
}

// Printable spells out control characters and invalid UTF-8 as Go escapes, such as \n and \x1b.
func Printable(text string) string { return PrintableBut(text, "") }

// PrintableBut is Printable, but leaves the characters in keep as they are.
func PrintableBut(text, keep string) string {
	return escape(text, keep, func(char string) string { return strings.Trim(strconv.QuoteToASCII(char), `"`) })
}

// PrintableJSON escapes what encoding/json lets through: DEL, the C1 controls and the direction marks.
func PrintableJSON(encoded []byte) string {
	return escape(string(encoded), "\n", func(char string) string { return fmt.Sprintf(`\u%04x`, []rune(char)[0]) })
}

func escape(text, keep string, spell func(char string) string) string {
	if IsPlain(text) {
		return text
	}
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if Unprintable(r) && !strings.ContainsRune(keep, r) || r == utf8.RuneError && size == 1 {
			out.WriteString(spell(text[:size]))
		} else {
			out.WriteString(text[:size])
		}
		text = text[size:]
	}
	return out.String()
}

func WriteJSON(w io.Writer, value any) error {
	encoded, err := json.MarshalIndent(value, "", "  ")
	if err == nil {
		_, err = fmt.Fprintln(w, PrintableJSON(encoded))
	}
	return err
}
