package revlib

import (
	"cmp"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/linebased"
	"github.com/revdb/revdb/circuit/format/internal/naming"
)

// Real is the header, then one gate a line, such as "t3 -a b c".
var Real = codec.Codec{Clue: codec.HeaderKey, Detect: detectReal, ReadCircuit: readReal, WriteCircuit: writeReal}

func detectReal(src *codec.Source) (bool, error) {
	isReal, _ := classify(src)
	return isReal, nil
}

func readReal(src *codec.Source) (*circuit.Circuit, error) {
	s := linebased.NewScanner(src)
	declared, macros := readHeader(s, circuit.MaxLines)
	r, err := linebased.NewGateReader(s, ".variables", declared)
	if err != nil {
		return nil, err
	}
	return r.ReadUntil(".end", func(words []string) error {
		if m, defined := macros[r.Key]; defined {
			return m.expand(r, words[1:])
		}
		return r.AddGate(words)
	})
}

func writeReal(w *codec.Writer, c *circuit.Circuit) error {
	names := naming.Lines(c, naming.InName)
	var h header
	for _, i := range w.Order(c.Lines()) {
		line, garbage := c.Line(i), "-"
		if line.Garbage {
			garbage = "1"
		}
		h.variables = append(h.variables, names[i])
		h.inputs = append(h.inputs, naming.QuotedLabel(cmp.Or(line.Input, names[i])))
		h.outputs = append(h.outputs, naming.QuotedLabel(cmp.Or(line.Output, names[i])))
		h.constants = append(h.constants, linebased.StartMarks[line.Start])
		h.garbage = append(h.garbage, garbage)
	}
	h.write(w)
	linebased.WriteGates(w, c, names, "-", "", " ")
	w.Put(".end\n")
	return nil
}
