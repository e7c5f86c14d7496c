package builder

// A V gate is half a NOT. A circuit with such gates is classical if no line is
// half flipped while it controls a gate, or at the end. The simulator in package
// circuit notices a breach too, but cannot say at which gate.

import (
	"math/rand/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format/internal/fault"
	"github.com/revdb/revdb/internal/gf2"
)

// maxCheckWork bounds gates × words of 64 inputs, to a fraction of a second. Larger
// circuits are sampled, and a breach that the sample misses shows when they are verified.
const maxCheckWork = 1 << 23

func (b *Builder) checkVGates() error {
	if b.places == nil {
		return nil
	}
	lines := b.Circuit.Lines()
	highLines := max(0, lines-len(gf2.LowHalf))
	words := max(1, maxCheckWork/(b.Circuit.Len()+lines))
	exhaustive := words>>highLines > 0
	if exhaustive {
		words = 1 << highLines
	}
	random := rand.NewPCG(0, 0)
	value, half, lastV := make([]uint64, lines), make([]uint64, lines), make([]int, lines)
	for word := range words {
		for line := range value {
			switch {
			case !exhaustive:
				value[line] = random.Uint64()
			case line < len(gf2.LowHalf):
				value[line] = ^gf2.LowHalf[line]
			default:
				value[line] = -uint64(word >> (line - len(gf2.LowHalf)) & 1)
			}
		}
		if err := b.simulate(value, half, lastV); err != nil {
			return err
		}
	}
	return nil
}

// simulate runs the gates on 64 inputs. A line counts its half flips modulo 4, in
// the bits of value and half, and notes its last V gate.
func (b *Builder) simulate(value, half []uint64, lastV []int) error {
	for i, g := range b.Circuit.Gates() {
		fires := ^uint64(0)
		for _, control := range g.Controls {
			switch {
			case half[control.Line] != 0:
				return b.breach(i, "%w: this gate takes line %s as a control while it is there", control.Line)
			case control.Negative:
				fires &^= value[control.Line]
			default:
				fires &= value[control.Line]
			}
		}
		t := g.Target
		switch g.Kind {
		case circuit.X:
			value[t] ^= fires
			continue
		case circuit.V:
			value[t] ^= fires & half[t]
		case circuit.VDagger:
			value[t] ^= fires &^ half[t]
		}
		half[t] ^= fires
		lastV[t] = i
	}
	for line := range half {
		if half[line] != 0 {
			return b.breach(lastV[line], "%w: this V gate is the last on line %s, which ends there", line)
		}
	}
	return nil
}

func (b *Builder) breach(gate int, message string, line int) error {
	firstV := b.Circuit.Len() - len(b.places)
	return fault.At(int(b.places[gate-firstV]), message, circuit.ErrNotClassical, b.quotedName(line))
}
