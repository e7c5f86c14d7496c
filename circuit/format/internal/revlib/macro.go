package revlib

// RevLib's files that use Peres gates define them in the header:
//
//	.define p a b c
//	.cost 4
//	t a b c
//	t a b
//	.enddefine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/circuit/format/internal/linebased"
)

const maxMacroGates = 64 // bounds the gates that one line of a file can stand for

// macro is a gate that a .real file defines, in terms of the built-in ones.
type macro struct {
	operands map[string]int
	body     [][]string // the words of each gate
}

// readMacro reads from .define to .enddefine. A definition without gates only describes a built-in one.
func readMacro(s *linebased.Scanner, macros map[string]macro) {
	if len(s.Args()) == 0 {
		s.Fail(".define takes the name of a gate and its operands")
		return
	}
	name, m := strings.ToLower(s.Args()[0]), macro{operands: map[string]int{}}
	for i, operand := range s.Args()[1:] {
		if _, repeated := m.operands[operand]; repeated {
			s.Fail(".define names the operand %s twice", fault.Quote(operand))
		}
		m.operands[operand] = i
	}
	for s.NextBefore(".enddefine") {
		switch {
		case s.Key == ".cost" || s.Key == ".description":
		case strings.HasPrefix(s.Key, "."):
			s.Fail("%s stands within .define: add .enddefine", fault.Quote(s.Key))
		case len(m.body) == maxMacroGates:
			s.Fail("the definition has more than the limit of %d gates", maxMacroGates)
		default:
			m.body = append(m.body, slices.Clone(s.Words))
		}
	}
	if m.body != nil {
		macros[name] = m
	}
}

// expand adds the gates of a macro, on the named lines.
func (m macro) expand(r *linebased.GateReader, lines []string) error {
	if len(lines) != len(m.operands) {
		return fmt.Errorf("it has %d operands, but is defined with %d", len(lines), len(m.operands))
	}
	var gate []string
	for _, words := range m.body {
		gate = append(gate[:0], words[0])
		for _, word := range words[1:] {
			name := strings.TrimPrefix(word, "-")
			i, known := m.operands[name]
			if !known {
				return fmt.Errorf("its definition uses %s, which is none of its operands", fault.Quote(name))
			}
			sign := strings.TrimSuffix(word, name)
			gate = append(gate, sign+lines[i])
		}
		if err := r.AddGate(gate); err != nil {
			return fmt.Errorf("%s in its definition: %w", fault.Quote(words[0]), err)
		}
	}
	return nil
}
