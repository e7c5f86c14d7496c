package structure

// Peeling random stretches of a finished circuit afresh needs no truth table, since the spectra of a
// short stretch are small on any number of lines. It factors controls that gates share, which no
// window of few lines can see.

import (
	"context"
	"math/bits"
	"math/rand/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/improve"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/tidy"
)

const (
	maxRepeeled     = 1000 // gates; the work would be lost on more
	maxStretch      = 32   // gates, beyond which a narrow beam no longer finds its way
	maxStretchTerms = 512  // in the two spectra together
	stretchMargin   = 16   // gates on each side that are tidied with a stretch
)

// Repeel returns gates with the same function that are no dearer, also when ctx ends early. It returns the
// gates themselves if they are too many, have a negative control, or reach beyond the lines of a truth table.
func Repeel(ctx context.Context, gates []mct.Gate, p job.Params) ([]mct.Gate, error) {
	lines := bits.Len32(mct.Support(gates))
	if len(gates) < 3 || len(gates) > maxRepeeled || mct.AnyNegative(gates) || lines > circuit.MaxTableLines {
		return gates, nil
	}
	const batch = 2
	work, patience := p.Effort.PeelWork(lines), p.Effort.FruitlessStretches(len(gates))/batch
	beams := make([]beam, parallel.Workers())
	solve := func(ctx context.Context, gates []mct.Gate, try improve.Try) (*improve.Edit, int, error) {
		b, allowance := beams[try.Worker].prepare(lines, p), work/32 // no one stretch is to use it all
		if try.Random.IntN(2) == 0 {
			return b.onStretch(ctx, gates, try.Random, allowance), b.work, nil
		}
		// A stretch grows forwards, so in the reversed circuit it finds others.
		edit := b.onStretch(ctx, mct.Inverse(gates), try.Random, allowance)
		if edit != nil {
			edit = &improve.Edit{From: len(gates) - edit.To, To: len(gates) - edit.From, Gates: mct.Inverse(edit.Gates)}
		}
		return edit, b.work, nil
	}
	return improve.Loop{Solve: solve, Work: work, Batch: batch, Patience: patience}.Run(ctx, gates, p)
}

// onStretch peels a random stretch of gates that hang together by their lines.
func (b *beam) onStretch(ctx context.Context, gates []mct.Gate, random *rand.Rand, allowance int) *improve.Edit {
	first := random.IntN(len(gates))
	lines, oneIn := gates[first].Support(), 1+random.IntN(4) // one in so many gates may bring a new line
	s := improve.Gather(gates, first, 4+random.IntN(maxStretch-3), 4*maxStretch, func(g mct.Gate) bool {
		related := g.Support()&^lines == 0 || g.Support()&lines != 0 && random.IntN(oneIn) == 0
		if related {
			lines |= g.Support()
		}
		return related
	})
	b.work += 50 * (maxStretch + len(s.Passed)) // gathering and tidying
	var spectra [2]polynomial
	for i, g := range s.Gates {
		spectra[0], spectra[1] = b.before(s.Gates[len(s.Gates)-1-i], spectra[0]), b.before(g, spectra[1])
		if len(spectra[0])+len(spectra[1]) > maxStretchTerms {
			return nil
		}
	}
	var fresh []mct.Gate
	if len(spectra[0]) > 0 {
		limit := b.params.Measure(s.Gates) + b.params.Mix(0, 2) // tidying may make up for a CNOT
		reached := b.run(ctx, spectra, sizings[random.IntN(len(sizings))], 1+random.IntN(3), limit, allowance)
		if !reached.spectra[0].affine() {
			return nil
		}
		fresh = reached.circuit(b.lines, budget.Fast)
	}
	edit := s.Replace(gates, fresh, stretchMargin)
	edit.Gates = tidy.Gates(edit.Gates, b.params.Model)
	return edit
}
