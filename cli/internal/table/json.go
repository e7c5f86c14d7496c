package table

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/revdb/revdb/cli/internal/terminal"
)

// jsonWriter writes an array of objects, one a line.
type jsonWriter struct {
	out   *bufio.Writer
	after string   // the array
	keys  []string // nil before the header
	rows  int
}

// NewJSONWriter starts a table in JSON, with some text after it.
func NewJSONWriter(w io.Writer, after string) Writer {
	return &jsonWriter{out: bufio.NewWriter(w), after: after}
}

func (w *jsonWriter) Header(columns []string) error {
	w.keys = []string{}
	for _, column := range columns {
		key := string(appendJSONText(nil, column))
		for n := 2; slices.Contains(w.keys, key); n++ { // a reader would keep only one of two equal keys
			key = string(appendJSONText(nil, fmt.Sprintf("%s:%d", column, n)))
		}
		w.keys = append(w.keys, key)
	}
	return w.out.WriteByte('[')
}

func (w *jsonWriter) Row(values []any) error {
	if w.rows > 0 {
		w.out.WriteByte(',')
	}
	w.rows++
	w.out.WriteString("\n  {")
	for i, value := range values {
		if i > 0 {
			w.out.WriteString(", ")
		}
		w.out.WriteString(w.keys[i])
		w.out.WriteString(": ")
		w.out.Write(appendJSON(w.out.AvailableBuffer(), value))
	}
	return w.out.WriteByte('}') // a bufio.Writer keeps its first error
}

func (w *jsonWriter) Close() error {
	if w.keys == nil {
		return nil
	}
	if w.rows > 0 {
		w.out.WriteByte('\n')
	}
	w.out.WriteString("]" + w.after)
	return w.out.Flush()
}

// appendJSON allocates nothing for the usual values, of which the statistics of a long history have millions.
func appendJSON(out []byte, value any) []byte {
	switch value := value.(type) {
	case nil:
		return append(out, "null"...)
	case bool:
		return strconv.AppendBool(out, value)
	case int64:
		return strconv.AppendInt(out, value, 10)
	case Figure:
		return value.appendExact(out)
	case string:
		return appendJSONText(out, value)
	case []byte:
		return appendJSONText(out, exactText(value))
	case float64:
		if math.IsInf(value, 0) {
			return appendJSONText(out, exactText(value))
		}
	}
	return append(out, exactText(value)...)
}

func appendJSONText(out []byte, text string) []byte {
	for i := range len(text) {
		if b := text[i]; b < ' ' || b > '~' || b == '"' || b == '\\' || b == '<' || b == '>' || b == '&' {
			encoded, _ := json.Marshal(text) // a string cannot fail
			return append(out, terminal.PrintableJSON(encoded)...)
		}
	}
	return append(append(append(out, '"'), text...), '"')
}
