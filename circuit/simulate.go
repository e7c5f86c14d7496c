package circuit

import (
	"context"
	"errors"
	"fmt"

	"github.com/revdb/revdb/circuit/internal/bitslice"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/parallel"
)

// ErrNotClassical means that V gates leave some line between 0 and 1, either
// at the end or where it controls a gate.
var ErrNotClassical = errors.New("the V gates leave a line between 0 and 1, so the circuit is not classical")

// The simulator is blocked for the caches. A block is bitslice.Width inputs,
// and a batch is the blocks that one worker holds. The worker compiles a chunk
// of gates, runs it over each block of its batch, and goes on to the next chunk.
const (
	chunkGates = 2048
	batchRows  = 2048 // 512 kB
)

// A block has a row for each line and then these. If the circuit has V gates,
// one more row for each line follows: a line counts half flips modulo 4, and
// that row is the low bit of the count.
const (
	zeroRow = iota
	oneRow
	productRow
	negatedRow
	faultRow // inputs on which a line was read while half flipped
	extraRows
)

// simulate runs c on a number of blocks. load fills the lines of a block with
// inputs, and unload is shown the outputs. Both are called concurrently.
func (c *Circuit) simulate(ctx context.Context, blocks int, load func(block int, lines []bitslice.Row),
	unload func(block int, lines []bitslice.Row) error) error {
	stride := c.Lines() + extraRows
	if c.stored().HasRoots() {
		stride += c.Lines()
	}
	perBatch := max(1, min(batchRows/stride, blocks/parallel.Workers()))
	memory := make([][]bitslice.Row, parallel.Workers())
	return parallel.For(ctx, (blocks+perBatch-1)/perBatch, func(worker, batch int) error {
		first := batch * perBatch
		count := min(perBatch, blocks-first)
		if memory[worker] == nil {
			memory[worker] = make([]bitslice.Row, perBatch*stride)
		}
		rows := memory[worker]
		clear(rows)
		for i := range count {
			rows[i*stride+c.Lines()+oneRow].Fill(^uint64(0))
			load(first+i, rows[i*stride:][:c.Lines()])
		}
		program := compiler{gates: c.stored(), extra: uint16(c.Lines())}
		for start := 0; start < c.Len(); start += chunkGates {
			if err := ctx.Err(); err != nil {
				return err
			}
			ops := program.compile(start, min(start+chunkGates, c.Len()))
			for i := range count {
				bitslice.Run(rows[i*stride:][:stride], ops)
			}
		}
		for i := range count {
			block := rows[i*stride:][:stride]
			for k := c.Lines() + faultRow; k < stride; k++ {
				if block[k] != (bitslice.Row{}) {
					return ErrNotClassical
				}
			}
			if err := unload(first+i, block[:c.Lines()]); err != nil {
				return err
			}
		}
		return nil
	})
}

// compiler turns gates into instructions for the rows of a block.
type compiler struct {
	gates *cascade.Cascade
	extra uint16 // the first of the extra rows
	ops   []bitslice.Op
	room  []cascade.Literal
}

func (p *compiler) compile(from, to int) []bitslice.Op {
	p.ops = p.ops[:0]
	for i := from; i < to; i++ {
		g := p.gates.At(i, p.room[:0])
		p.room = g.Controls
		p.gate(g)
	}
	return p.ops
}

func (p *compiler) emit(dst, src, a, b uint16) {
	p.ops = append(p.ops, bitslice.Op{Dst: dst, Src: src, A: a, B: b})
}

func (p *compiler) gate(g cascade.Gate) {
	zero, one, product, negated := p.extra+zeroRow, p.extra+oneRow, p.extra+productRow, p.extra+negatedRow
	fault, halves := p.extra+faultRow, p.extra+extraRows
	if p.gates.HasRoots() {
		for _, control := range g.Controls {
			half := halves + uint16(control.Line())
			p.emit(product, half, half, fault) // half and not yet at fault
			p.emit(fault, fault, product, one)
		}
	}
	a, b := one, one // the gate fires where both rows are 1
	for _, control := range g.Controls {
		if a != one {
			p.emit(product, zero, a, b)
			b = product
		}
		line := uint16(control.Line())
		switch {
		case control.Negative():
			p.emit(negated, one, line, one)
			a = negated
		case b == one:
			b = line
		default:
			a = line
		}
	}
	target := uint16(g.Target)
	if g.Kind == cascade.X {
		p.emit(target, target, a, b)
		return
	}
	half := halves + target
	p.emit(product, zero, a, b)
	if g.Kind == cascade.V { // add 1: carry, then flip the low bit
		p.emit(target, target, half, product)
		p.emit(half, half, product, one)
	} else { // subtract 1: flip the low bit, then borrow
		p.emit(half, half, product, one)
		p.emit(target, target, half, product)
	}
}

// blocksFor is the number of blocks that hold every value of that many bits.
func blocksFor(bits int) int { return max(1, 1<<bits/bitslice.Width) }

// countInto fills rows with the bits of the block's stretch of 0, 1, 2, ...
func countInto(rows []bitslice.Row, block int) {
	for k := range rows {
		if k < len(gf2.LowHalf) {
			rows[k].Fill(^gf2.LowHalf[k])
			continue
		}
		for word := range bitslice.Words {
			rows[k][word] = -(uint64(block*bitslice.Words+word) >> (k - len(gf2.LowHalf)) & 1)
		}
	}
}

// Permutation simulates every input and returns the function that the gates
// compute on all the lines, whatever their descriptions say.
func (c *Circuit) Permutation(ctx context.Context) (Permutation, error) {
	if c.Lines() > MaxTableLines {
		return Permutation{}, fmt.Errorf("the circuit has %d lines, and a truth table at most %d",
			c.Lines(), MaxTableLines)
	}
	values := make([]uint32, 1<<c.Lines())
	err := c.simulate(ctx, blocksFor(c.Lines()),
		func(block int, lines []bitslice.Row) { countInto(lines, block) },
		func(block int, lines []bitslice.Row) error {
			var outputs [bitslice.Width]uint32
			bitslice.Gather(&outputs, lines)
			copy(values[block*bitslice.Width:], outputs[:])
			return nil
		})
	if err != nil {
		return Permutation{}, err
	}
	return Permutation{values}, nil
}
