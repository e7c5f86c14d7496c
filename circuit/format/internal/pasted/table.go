package pasted

// From the outputs, and perhaps the inputs beside them, to a table.

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/lex"
)

// numbers are the inputs or the outputs of a table, in the order of the file.
type numbers struct {
	words        series   // where each stands
	values, open []uint32 // open may be nil
	width        int      // in bits, if the file shows it
	baseNote     string   // for messages: the base, if it was our choice and is not 10
}

// firstOpen is the index of the first number with an open bit, or -1.
func (n numbers) firstOpen() int {
	return slices.IndexFunc(n.open, func(open uint32) bool { return open != 0 })
}

func (n numbers) isPermutation() bool {
	_, err := circuit.NewPermutation(n.values)
	return err == nil && n.firstOpen() < 0
}

func countsFromOne(values []uint32) bool {
	lowered := make([]uint32, len(values))
	for i, value := range values {
		lowered[i] = value - 1
	}
	return numbers{values: lowered}.isPermutation()
}

func isPowerOfTwo(n int) bool { return bits.OnesCount(uint(n)) == 1 }

// listTable reads words as f(0), f(1), ...
func listTable(words series) (*circuit.Table, error) {
	words = words.withoutCount()
	if words.len > 1<<circuit.MaxTableLines {
		return nil, fault.New("%d values need more than the limit of %d lines", words.len, circuit.MaxTableLines)
	}
	if words.len < 2 || !isPowerOfTwo(words.len) {
		below := max(2, 1<<bits.Len(uint(words.len))/2)
		return nil, fault.New("a table has 2^n values, such as %d or %d, but this one has %d%s",
			below, 2*below, words.len, words.grid.skippedNote())
	}
	return readOutputs(words, nil, 0, words.len)
}

// withoutCount drops a first number that announces the lines or the rows of those that follow.
func (s series) withoutCount() series {
	if rows := s.len - 1; rows >= 2 && isPowerOfTwo(rows) && s.grid.mayAnnounceCount {
		if n, ok := lex.ParseDigits(s.at(0), 10); ok && (int(n) == rows || int(n) == bits.Len(uint(rows))-1) {
			return s.from(1)
		}
	}
	return s
}

// skippedNote points at the text beside the numbers, where one that is missing may be.
func (g *grid) skippedNote() string {
	if g.skipped == (cell{}) {
		return ""
	}
	return fmt.Sprintf(" (%s in line %d counts as text)", fault.Quote(g.word(g.skipped)), g.line(g.skipped))
}

// pairTable reads inputs, in any order, and their outputs.
func pairTable(in, out series) (*circuit.Table, error) {
	n := in.notation()
	inputs, base, err := readInputs(in, n)
	if err != nil {
		return nil, err
	}
	lines := max(1, bits.Len32(slices.Max(inputs)), min(in.grid.src.Lines, circuit.MaxTableLines))
	if base == 2 && len(inputs) < 1<<n.width && !isPowerOfTwo(len(inputs)) {
		lines = max(lines, min(n.width, circuit.MaxTableLines))
	}
	if err := checkInputs(in, inputs, 1<<lines); err != nil {
		return nil, err
	}
	if !n.matters {
		base = 0
	}
	return readOutputs(out, inputs, base, 1<<lines)
}

func readInputs(in series, n notation) (inputs []uint32, base int, err error) {
	inputs, base = in.permutation(0)
	if inputs != nil {
		return inputs, base, nil
	}
	src := in.grid.src
	base = cmp.Or(src.Base, n.bases()[0])
	if base == 2 && n.width == 0 && src.Base == 0 && src.Irreversible {
		if base, err = in.settleBase(n, 0); err != nil {
			return nil, 0, err
		}
	}
	parsed, err := in.parse(base, n)
	if i := parsed.firstOpen(); err == nil && i >= 0 {
		err = fault.At(in.line(i), "an input cannot be open: for cubes, make it a .pla file with .i and .o")
	}
	return parsed.values, base, err
}

func checkInputs(in series, inputs []uint32, rows int) error {
	listed := make([]bool, rows)
	for i, x := range inputs {
		if listed[x] {
			return fault.At(in.line(i), "input %s is also in line %d: list each once, or choose other columns with "+
				`--columns ("all" for a plain list)`, fault.Quote(in.at(i)), in.line(slices.Index(inputs, x)))
		}
		listed[x] = true
	}
	switch missing := slices.Index(listed, false); {
	case missing < 0:
	case countsFromOne(inputs):
		return fault.At(in.line(0),
			"the inputs count from 1: subtract 1 from each, or take the outputs alone with --columns")
	case !in.grid.src.Irreversible:
		return fault.New("input %d has no row%s: list all %d inputs, or leave the missing ones open with --embed min",
			missing, in.grid.skippedNote(), rows)
	default:
		in.grid.src.Warn(0, "leaving %d of %d inputs open that have no row; the first is %d",
			rows-len(inputs), rows, missing)
	}
	return nil
}

// readOutputs makes the table. inputBase is 0 if there are no inputs, or they do not show one.
func readOutputs(words series, inputs []uint32, inputBase, rows int) (t *circuit.Table, err error) {
	src, n := words.grid.src, words.notation()
	base := cmp.Or(src.Base, n.bases()[0])
	if src.Base == 0 && src.Irreversible {
		if base, err = words.settleBase(n, inputBase); err != nil {
			return nil, err
		}
	}
	out, err := words.parse(base, n)
	if err != nil {
		return nil, err
	}
	if src.Base == 0 && base != 10 {
		out.baseNote = fmt.Sprintf(" (reading the numbers in base %d; --base sets another)", base)
	}
	return out.table(inputs, rows)
}

// table takes the numbers as the outputs for the given inputs, or for 0, 1, 2, ... if those are nil.
func (n numbers) table(inputs []uint32, rows int) (*circuit.Table, error) {
	src := n.words.grid.src
	width := bits.Len(uint(rows)) - 1
	if src.Irreversible {
		width = cmp.Or(src.Outputs, n.width, max(1, bits.Len32(slices.Max(n.values))))
	} else if err := n.checkPermutation(inputs); err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(n.values, func(y uint32) bool { return y>>width != 0 }); i >= 0 {
		return nil, fault.At(n.words.line(i), "value %d does not fit in the %d bits of --outputs", n.values[i], width)
	}
	if inputs == nil {
		return circuit.NewTable(width, n.values, n.open)
	}
	values, open := make([]uint32, rows), slices.Repeat([]uint32{allOpen}, rows)
	for i, x := range inputs {
		values[x], open[x] = n.values[i], 0
		if n.open != nil {
			open[x] = n.open[i]
		}
	}
	return circuit.NewTable(width, values, open)
}

func (n numbers) checkPermutation(inputs []uint32) error {
	const embed = "add --embed min or --embed xor"
	if i := n.firstOpen(); i >= 0 {
		return fault.At(n.words.line(i), "an output is left open: for a partial function, "+embed)
	}
	_, err := circuit.NewPermutation(n.values)
	wrong, ok := errors.AsType[*circuit.ValueError](err)
	if !ok {
		return err
	}
	line, remedy := n.words.line(wrong.Row), "for an irreversible function, "+embed
	if inputs != nil {
		wrong.Row, wrong.FirstRow = int(inputs[wrong.Row]), int(inputs[wrong.FirstRow])
	}
	if countsFromOne(n.values) {
		remedy = "the values count from 1, so subtract 1 from each"
	}
	return fault.At(line, "%w%s; %s", wrong, n.baseNote, remedy)
}
