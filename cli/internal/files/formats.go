package files

// What the command line says of formats is taken from package format, by asking it or by trying it.

import (
	"io"
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format"
	"github.com/revdb/revdb/internal/words"
)

func Formats(test func(format.Format) bool) []format.Format {
	return slices.DeleteFunc(format.Formats(), func(f format.Format) bool { return !test(f) })
}

// Extensions lists the extensions of the formats that pass a test, as choices. Of a format's versions,
// such as .qasm and .qasm3, only the first is named unless all are asked for.
func Extensions(test func(format.Format) bool, allVersions bool) string {
	var extensions []string
	for _, f := range Formats(test) {
		if allVersions || !slices.Contains(extensions, strings.TrimRight(f.Extension(), "0123456789")) {
			extensions = append(extensions, f.Extension())
		}
	}
	return words.Or(extensions)
}

// holdsRoots reports whether a format has V gates.
func holdsRoots(f format.Format) bool {
	c, _ := circuit.New(2)
	_ = c.Append(circuit.Gate{Kind: circuit.V, Controls: []circuit.Control{{Line: 1}}}) // a valid gate
	return format.Write(io.Discard, c, f, format.WriteOptions{}) == nil
}

// HasBitOrder reports whether --lsb-first makes a difference in a format.
func HasBitOrder(f format.Format) bool {
	c, _ := circuit.New(2)
	table, _ := circuit.NewTable(2, []uint32{0, 1, 3, 2}, nil)
	sample := func(options format.WriteOptions) string {
		var out strings.Builder
		_ = format.Write(&out, c, f, options) // a format writes nothing of what it does not hold
		_ = format.WriteTable(&out, table, f, options)
		return out.String()
	}
	return sample(format.WriteOptions{}) != sample(format.WriteOptions{LSBFirst: true})
}
