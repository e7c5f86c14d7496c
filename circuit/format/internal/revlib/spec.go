package revlib

import (
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/linebased"
	"github.com/revdb/revdb/circuit/format/internal/naming"
)

// Spec is the header, then the outputs of each row in order.
var Spec = codec.Codec{Clue: codec.HeaderKey, Detect: detectSpec, ReadTable: readSpec, WriteTable: writeSpec}

func detectSpec(src *codec.Source) (bool, error) {
	_, isSpec := classify(src)
	return isSpec, nil
}

func readSpec(src *codec.Source) (*circuit.Table, error) {
	s := linebased.NewScanner(src)
	declared, _ := readHeader(s, circuit.MaxTableLines)
	n := len(declared)
	var values, open []uint32
	for s.NextBefore(".end") {
		row := strings.Join(s.Words, "")
		value, dashes, ok := codec.ParseBits(row, src.LSBFirst)
		if !ok || len(row) != n {
			s.Fail("a row is the %d outputs, each 0, 1 or -, not %s", n, fault.Quote(strings.Join(s.Words, " ")))
		} else if len(values) == 1<<n {
			s.Fail("one row too many: %d lines have %d rows", n, 1<<n)
		}
		values, open = append(values, value), append(open, dashes)
	}
	if len(values) != 1<<n {
		s.Fail("the table has %d rows, but %d lines need %d", len(values), n, 1<<n)
	}
	s.ExpectEnd()
	if s.Err != nil {
		return nil, s.Err
	}
	isMarked := func(line circuit.Line) bool { return line.Start != circuit.Free || line.Garbage }
	if slices.ContainsFunc(declared, isMarked) {
		src.Warn(0, "the marks of .constants and .garbage are not used: every row counts, and only - leaves a bit open")
	}
	t, err := circuit.NewTable(n, values, open)
	if err != nil {
		return nil, err
	}
	names := func(key string) []string {
		if words := s.Header[key].Words; len(words) > 0 {
			return src.ByBit(words)
		}
		return src.ByBit(s.Header[".variables"].Words)
	}
	return t.WithNames(names(".inputs"), names(".outputs")), nil
}

func writeSpec(w *codec.Writer, t *circuit.Table) error {
	n := t.Inputs()
	if t.Outputs() != n {
		return codec.Unsupported("a .spec file has as many outputs as inputs, not %d and %d: write a .pla file",
			t.Outputs(), n)
	}
	header{
		variables: naming.Columns(w, n, "x", func(int) string { return "" }),
		inputs:    naming.Columns(w, n, "x", t.InputName),
		outputs:   naming.Columns(w, n, "x", t.OutputName),
		constants: slices.Repeat([]string{"-"}, n),
		garbage:   slices.Repeat([]string{"-"}, n),
	}.write(w)
	for x, y := range codec.Each(w, slices.All(t.Values())) {
		w.Bits(y, t.Open(uint32(x)), n)
		w.Put("\n")
	}
	w.Put(".end\n")
	return nil
}
