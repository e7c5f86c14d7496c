package structure

// Polishing peels random stretches of a finished circuit afresh. It needs no
// truth table, since the spectra of a short stretch are small on any number of
// lines, and it takes a different circuit of the same cost, so that it can drift.

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/esop"
)

const (
	maxPolished     = 1000 // gates; the work would be lost on more
	maxStretch      = 32   // gates
	maxStretchTerms = 256
	polishers       = 2 // which start from the best circuit in each round
	polishRounds    = 16
)

// Polish returns gates with the same function that are no larger under the metric,
// also when ctx ends early. It returns the gates themselves if they are too many,
// have a negative control, or reach beyond the lines of a truth table.
func Polish(ctx context.Context, gates []mct.Gate, p job.Params) ([]mct.Gate, error) {
	var support, negative uint32
	for _, g := range gates {
		support, negative = support|g.Support(), negative|g.Negative()
	}
	lines := bits.Len32(support)
	if len(gates) < 3 || len(gates) > maxPolished || negative != 0 || lines > circuit.MaxTableLines {
		return gates, nil
	}
	p.Lines = max(p.Lines, lines)
	work := searchWork(lines, p.Effort) / (polishers * polishRounds)
	stretches := job.Pick(p.Effort, 1, 1, 8) * len(gates) / 2
	beams := make([]beam, parallel.Workers())
	for round, fruitless := 0, 0; round < polishRounds && fruitless < polishRounds/4; round++ {
		var results [polishers][]mct.Gate
		if err := parallel.For(ctx, polishers, func(worker, i int) error {
			b, random := beams[worker].prepare(lines, p), p.Rand(round*polishers+i)
			results[i] = gates
			for left, tries := work, 0; left > 0 && tries < stretches && len(results[i]) > 0 && ctx.Err() == nil; tries++ {
				b.work = 0
				results[i] = b.polishStretch(ctx, results[i], random, work)
				left -= b.work
			}
			return nil
		}); ctx.Err() != nil {
			break
		} else if err != nil {
			return nil, err
		}
		fruitless++
		for _, result := range results {
			if p.Measure(result) < p.Measure(gates) {
				fruitless = 0
			}
			if !p.Better(gates, result) {
				gates = result
			}
		}
	}
	return gates, nil
}

func (b *beam) polishStretch(ctx context.Context, gates []mct.Gate, random *rand.Rand, allowance int) []mct.Gate {
	gates = slices.Clone(gates)
	if random.IntN(2) == 0 {
		slices.Reverse(gates)
		return mct.Inverse(b.replaceStretch(ctx, gates, random, allowance))
	}
	return b.replaceStretch(ctx, gates, random, allowance)
}

func (b *beam) replaceStretch(ctx context.Context, gates []mct.Gate, random *rand.Rand, allowance int) []mct.Gate {
	first := random.IntN(len(gates))
	stretch, skipped, end := gather(gates, first, 4+random.IntN(maxStretch-3), random)
	b.work += 50 * len(gates)
	var spectra [2]polynomial
	for i := range stretch {
		spectra[0], spectra[1] = b.before(stretch[len(stretch)-1-i], spectra[0]), b.before(stretch[i], spectra[1])
		if len(spectra[0])+len(spectra[1]) > 2*maxStretchTerms {
			return gates
		}
	}
	var fresh []mct.Gate
	if len(spectra[0]) > 0 {
		reached := b.run(ctx, spectra, scales[random.IntN(len(scales))], 1+random.IntN(3), b.params.Measure(stretch)+2, allowance)
		if !reached.spectra[0].affine() {
			return gates
		}
		fresh = reached.circuit(b.lines, job.Fast)
	}
	changed := esop.Tidy(slices.Concat(gates[:first], fresh, skipped, gates[end:]), b.params)
	if b.params.Measure(changed) > b.params.Measure(gates) {
		return gates
	}
	return changed
}

// gather collects gates from first on that hang together. It passes over those
// on other lines, and those that cannot be moved past the ones passed over.
func gather(gates []mct.Gate, first, size int, random *rand.Rand) (stretch, skipped []mct.Gate, end int) {
	lines, welcome := gates[first].Support(), 1+random.IntN(4) // one in so many gates may bring a new line
	for end = first; end < len(gates) && len(stretch) < size && len(skipped) < 4*maxStretch; end++ {
		g := gates[end]
		related := g.Support()&^lines == 0 || g.Support()&lines != 0 && random.IntN(welcome) == 0
		if related && !slices.ContainsFunc(skipped, func(h mct.Gate) bool { return !g.Commutes(h) }) {
			stretch, lines = append(stretch, g), lines|g.Support()
		} else {
			skipped = append(skipped, g)
		}
	}
	return stretch, skipped, end
}
