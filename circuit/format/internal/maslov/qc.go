package maslov

import (
	"fmt"
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/builder"
	"github.com/revdb/revdb/circuit/format/internal/codec"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/lex"
	"github.com/revdb/revdb/circuit/format/internal/linebased"
	"github.com/revdb/revdb/circuit/format/internal/naming"
)

// QC is the format of feynman and PyZX: the header with blanks for commas, and
// quantum gates by name. We write only what all its readers take: X and tof with
// positive controls, and a V in Clifford and T gates.
var QC = codec.Codec{Clue: codec.HeaderKey, Detect: detectQC, ReadCircuit: readQC, WriteCircuit: writeQC}

var qcGates = map[string]builder.Operation{
	"tof": {}, "toffoli": {}, "x": {}, "not": {}, "cnot": {},
	"swap": {Action: builder.Swap},
	"h":    {Action: builder.Hadamard},
	"z":    {Action: builder.Phase}, "zd": {Action: builder.Phase},
	"s": {Action: builder.Phase, Kind: circuit.V}, "s*": {Action: builder.Phase, Kind: circuit.VDagger},
	"p": {Action: builder.Phase, Kind: circuit.V}, "p*": {Action: builder.Phase, Kind: circuit.VDagger},
}

// detectQC takes what detectTFC leaves.
func detectQC(src *codec.Source) (bool, error) {
	return linebased.FindKey(src, ".v", ".begin").Key == ".v", nil
}

func readQC(src *codec.Source) (*circuit.Circuit, error) {
	r, err := readHeader(src)
	if err != nil {
		return nil, err
	}
	return r.ReadUntil("END", func(words []string) error { return addQCGate(r, words) })
}

func addQCGate(r *linebased.GateReader, words []string) (err error) {
	names := words[1:]
	op, known := qcGates[r.Key]
	if !known {
		switch name, size := linebased.CutSize(r.Key); {
		case size != "" && name == "t":
			op, known = qcGates["tof"], true
		case size != "" && name == "f":
			op, known = qcGates["swap"], true
		case r.Key == "t" || r.Key == "t*":
			op, names, known = readControlledS(r.Scanner)
		}
		if !known {
			return fmt.Errorf("%w: the gates are X, tof, cnot, swap, and Z between H gates", linebased.ErrUnknownGate)
		}
		if err := linebased.CheckSize(words); err != nil {
			return err
		}
	}
	if op.Action == builder.Phase && len(names) == 3 && (names[0] == names[1] || slices.Contains(names[:2], names[2])) {
		// Some published files have this. A phase that depends on a line twice depends on it once.
		r.Source.Warn(r.Line, "gate %s names a line twice: taking it once", fault.Quote(words[0]))
		names = slices.Compact(slices.Sorted(slices.Values(names)))
	}
	if op.Operands, err = r.Operands(names); err != nil {
		return err
	}
	return r.Builder.Apply(op, r.Line)
}

// controlledS decomposes the gate that is a controlled V between two H gates.
func controlledS(kind circuit.Kind, control, target string) [5]string {
	t, inverse := "T ", "T* "
	if kind == circuit.VDagger {
		t, inverse = inverse, t
	}
	cnot := "tof " + control + " " + target
	return [...]string{t + control, t + target, cnot, inverse + target, cnot}
}

// readControlledS moves past the five gates of controlledS, if the scanner is on the first of them.
func readControlledS(s *linebased.Scanner) (op builder.Operation, names []string, found bool) {
	op = qcGates["s"]
	if s.Key == "t*" {
		op = qcGates["s*"]
	}
	ahead := *s
	ahead.Words = nil // so as not to overwrite those of s
	if len(s.Args()) != 1 || !ahead.Next() || len(ahead.Args()) != 1 {
		return op, nil, false
	}
	names = []string{s.Args()[0], ahead.Args()[0]}
	gates := controlledS(op.Kind, names[0], names[1])
	for i, gate := range gates[1:] {
		if i > 0 && !ahead.Next() || strings.Join(ahead.Words, " ") != gate {
			return op, nil, false
		}
	}
	ahead.Words = s.Words // a message names the first gate
	*s = ahead
	return op, names, true
}

func writeQC(w *codec.Writer, c *circuit.Circuit) error {
	names := naming.Lines(c, lex.IsAlphanumeric)
	_, constants := writeHeader(w, c, names, " ")
	if slices.Contains(constants, "1") { // some readers stumble on .c, and all take 0 without it
		w.List(".c", constants, " ")
	}
	w.Put("\nBEGIN\n")
	w.WithoutNegatives(c, func(g circuit.Gate) {
		target := names[g.Target]
		switch {
		case g.Kind == circuit.X && len(g.Controls) == 0:
			w.Put("X ", target, "\n")
		case g.Kind == circuit.X:
			w.Put("tof ")
			for _, control := range slices.Backward(g.Controls) {
				w.Put(names[control.Line], " ")
			}
			w.Put(target, "\n")
		case len(g.Controls) == 1:
			gates := controlledS(g.Kind, names[g.Controls[0].Line], target)
			w.Put("H ", target, "\n", strings.Join(gates[:], "\n"), "\nH ", target, "\n")
		case g.Kind == circuit.V:
			w.Put("H ", target, "\nS ", target, "\nH ", target, "\n")
		default:
			w.Put("H ", target, "\nS* ", target, "\nH ", target, "\n")
		}
	})
	w.Put("END\n")
	return nil
}
