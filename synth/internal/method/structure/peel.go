package structure

// Peeling recovers a function that a few gates have made, and takes the outer
// gates off one that is simpler inside. No one starting point and notion of size
// suits every function, so they race: after each round the better half goes on
// with a wider beam.

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/linear"
)

// maxTerms is the largest spectrum that is peeled.
const maxTerms = 1 << 14

// scales are the notions of size.
var scales = []*scale{newScale(1, 5, 0.5), newScale(2, 2, 0.7), newScale(0.3, 4, 0.5), newScale(1, 1, 1)}

// newScale gives a linear term its own size for each output. A quadratic term has
// size 5 and grows with its degree, and by a power of the number of outputs.
func newScale(linear, perDegree, power float64) *scale {
	var w scale
	for degree := range w {
		for outputs := range w[degree] {
			size := linear * float64(outputs)
			if degree > 1 {
				size = (5 + perDegree*float64(degree-2)) * math.Pow(float64(outputs), power)
			}
			w[degree][outputs] = int32(math.Round(16 * size))
		}
	}
	return &w
}

// searchWork is the work for one search on that many lines, in terms handled.
func searchWork(lines int, effort job.Effort) int {
	return job.Pick(effort, 1<<23, 1<<28, 1<<31) >> max(0, 2*(8-lines))
}

// start is a function between two affine layers.
type start struct {
	before, after []mct.Gate
	spectra       [2]polynomial
}

// peelable returns the spectra of f and its inverse if they are small, and far from random.
func peelable(f shape) (spectra [2]polynomial, ok bool) {
	if spectra[0], ok = sparse(f.spectrum, maxTerms); !ok {
		return spectra, false
	}
	if spectra[1], ok = sparse(f.inverted().spectrum, maxTerms); !ok {
		return spectra, false
	}
	ones := 0
	for _, t := range slices.Concat(spectra[:]...) {
		ones += bits.OnesCount32(t.outputs)
	}
	return spectra, 2*ones < f.lines()*len(f.table) // half as many as at random
}

// starts returns f as it is, and with its linear terms moved into a layer at either end.
func (s *solver) starts(f shape) (starts []start) {
	if s.ctx.Err() != nil {
		return nil
	}
	if spectra, ok := peelable(f); ok {
		starts = append(starts, start{spectra: spectra})
	}
	layer := gf2.AffineThrough(f.lines(), func(x uint32) uint32 { return f.table[x] ^ f.table[0] })
	undo, ok := layer.Inverse()
	if !ok || slices.Equal(layer.Columns, gf2.Identity(f.lines()).Columns) {
		return starts
	}
	// A linear map on the outputs leaves the number of terms as it is, which saves a look at most functions.
	if _, ok := sparse(f.spectrum, maxTerms); ok && s.ctx.Err() == nil {
		if spectra, ok := peelable(shapeOf(f.then(undo.Values()))); ok {
			starts = append(starts, start{nil, linear.Gates(layer, s.params.Effort), spectra})
		}
	}
	if _, ok := sparse(f.inverted().spectrum, maxTerms); ok && s.ctx.Err() == nil {
		if spectra, ok := peelable(shapeOf(table(undo.Values()).then(f.table))); ok {
			starts = append(starts, start{linear.Gates(layer, s.params.Effort), nil, spectra})
		}
	}
	return starts
}

// racer is one way to peel, and how it did in the last round.
type racer struct {
	start
	scale *scale
	end   *state
	gates []mct.Gate // the whole circuit, if it got that far
	work  int
}

// left is the share of the spectra that the racer has not removed.
func (r racer) left() float64 {
	return float64(r.end.size()) / float64(r.scale.size(r.spectra[0])+r.scale.size(r.spectra[1]))
}

// peel offers what the race finds.
func (s *solver) peel(f shape, c *choice) {
	var racers []racer
	starts := s.starts(f)
	for _, w := range scales[:job.Pick(s.params.Effort, 1, len(scales), len(scales))] {
		for _, from := range starts {
			racers = append(racers, racer{start: from, scale: w})
		}
	}
	beams := make([]beam, parallel.Workers())
	work := searchWork(f.lines(), s.params.Effort)
	for width, fruitless := 1, 0; len(racers) > 0 && fruitless < job.Pick(s.params.Effort, 1, 2, 3); {
		bound, allowance := c.bound(), work/max(2, len(racers))
		if err := parallel.For(s.ctx, len(racers), func(worker, i int) error {
			r, b := &racers[i], beams[worker].prepare(f.lines(), s.params)
			limit := math.MaxInt
			if c.found {
				limit = bound + bound/4 - len(r.before) - len(r.after) // with slack, to rank the near misses
			}
			r.end, r.gates = b.run(s.ctx, r.spectra, r.scale, width, limit, allowance), nil
			if r.work = b.work; r.end.spectra[0].affine() {
				r.gates = slices.Concat(r.before, r.end.circuit(f.lines(), min(s.params.Effort, job.Normal)), r.after)
			}
			return nil
		}); err != nil {
			s.err = err
			return
		}
		slices.SortStableFunc(racers, func(a, b racer) int {
			if a.gates != nil && b.gates != nil {
				return s.params.Measure(a.gates) - s.params.Measure(b.gates)
			}
			return cmp.Or(len(b.gates)-len(a.gates), cmp.Compare(a.left(), b.left()))
		})
		spent := 0
		for _, r := range racers {
			c.offer(r.gates, r.gates != nil)
			spent += r.work
		}
		s.decomposeAlong(racers[0], f.lines(), c)
		if fruitless++; c.bound() != bound {
			fruitless = 0
		}
		switch best := racers[0]; {
		case best.work < allowance && 2*spent < work:
			racers, width, work = racers[:min(len(racers), max(2, len(racers)/2))], 3*width, work-spent
		case best.gates == nil && best.left() < 0.5 && len(racers) > 2: // it was on its way, and needs more of the work
			racers = racers[:2]
		default:
			return
		}
	}
}

// decomposeAlong offers parts of a racer's path, each with the remainder
// decomposed: factoring does better than peeling on what is left of a control function.
func (s *solver) decomposeAlong(r racer, lines int, c *choice) {
	var path []*state
	for at := r.end; at.parent != nil; at = at.parent {
		path = append(path, at)
	}
	places := job.Pick(s.params.Effort, 1, 3, 8)
	if lines > wideLines && c.found {
		return
	} else if lines > wideLines-2 {
		places = 1
	}
	quick := *s
	quick.solve, quick.solved = nil, nil
	nothing := func(table) ([]mct.Gate, bool) { return nil, false }
	for i := 0; i < len(path); i += (len(path) + places - 1) / places {
		if at := path[i]; !at.spectra[0].affine() && (!c.found || at.cost < c.bound()) {
			before, after := at.ends()
			middle, ok := quick.decompose(at.spectra[0].table(lines), nothing)
			c.offer(slices.Concat(r.before, before, middle, after, r.after), ok)
		}
	}
}
