package circuit

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/circuit/internal/bitslice"
)

// maxFullLines bounds VerifyOptions.Full for circuits that have no truth table.
const maxFullLines = 36

// Equivalent checks that got computes the same function as want on every line,
// constants and garbage included. got may have one more line, at the top: a
// spare one, which must come back unchanged. A difference gives a *Mismatch or
// a *ShapeError.
func Equivalent(ctx context.Context, want, got *Circuit, options VerifyOptions) (Verification, error) {
	lines := got.Lines()
	if lines != want.Lines() && lines != want.Lines()+1 {
		return Verification{}, &ShapeError{lines, lines, want.Lines(), want.Lines()}
	}
	if options.Full && lines > maxFullLines {
		return Verification{}, fmt.Errorf("cannot simulate every input of %d lines: the limit is %d",
			lines, maxFullLines)
	}
	plan := planVerification(lines, want.Len()+got.Len(), options)
	load := func(block int, rows []bitslice.Row) {
		if plan.Exhaustive {
			countInto(rows, block)
		} else {
			sampleInto(rows, block, options.Seed)
		}
	}
	// The outputs of want wait in memory, so the blocks are taken in rounds.
	const waitingRows = 1 << 16
	perRound := min(plan.blocks(), waitingRows/lines)
	expected := make([]bitslice.Row, perRound*lines)
	var first firstMismatch
	for start := 0; start < plan.blocks() && first.mismatch == nil; start += perRound {
		count := min(perRound, plan.blocks()-start)
		err := want.simulate(ctx, count, func(i int, rows []bitslice.Row) {
			load(start+i, expected[i*lines:][:lines])
			copy(rows, expected[i*lines:])
		}, func(i int, rows []bitslice.Row) error {
			copy(expected[i*lines:], rows)
			return nil
		})
		if err != nil {
			return plan, err
		}
		err = got.simulate(ctx, count, func(i int, rows []bitslice.Row) { load(start+i, rows) },
			func(i int, rows []bitslice.Row) error {
				if wanted := expected[i*lines:][:lines]; !slices.Equal(rows, wanted) {
					input, at := make([]bitslice.Row, lines), firstDifference(rows, wanted)
					load(start+i, input)
					first.offer(i, &Mismatch{column(input, at), column(wanted, at), column(rows, at)})
				}
				return nil
			})
		if err != nil {
			return plan, err
		}
	}
	return plan, first.or(nil)
}

// sampleInto fills a block with random inputs. A gate with many controls hardly
// ever fires on uniform ones, so half the blocks lean towards ones or zeros.
func sampleInto(rows []bitslice.Row, block int, seed uint64) {
	random := rand.NewPCG(seed, uint64(block))
	lean := [...]int{0, 1, 0, 2, 0, 3, 0, 5, 0, -1, 0, -3, 0, 7, 0, -5}[block%16]
	for k := range rows {
		for i := range rows[k] {
			word := random.Uint64()
			for range max(lean, -lean) {
				word |= random.Uint64()
			}
			if lean < 0 {
				word = ^word
			}
			rows[k][i] = word
		}
	}
}

// firstDifference is the lowest input on which two unequal blocks differ.
func firstDifference(a, b []bitslice.Row) int {
	for word := 0; ; word++ {
		var differ uint64
		for k := range a {
			differ |= a[k][word] ^ b[k][word]
		}
		if differ != 0 {
			return 64*word + bits.TrailingZeros64(differ)
		}
	}
}

// column writes the lines' values on one input, the top line first.
func column(rows []bitslice.Row, input int) string {
	text := make([]byte, len(rows))
	for k := range rows {
		text[len(rows)-1-k] = '0'
		if rows[k].Bit(input) {
			text[len(rows)-1-k] = '1'
		}
	}
	return string(text)
}
