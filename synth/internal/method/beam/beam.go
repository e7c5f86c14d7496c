// Package beam searches for cheap circuits for functions of a few lines.
//
// Toffoli gates are dear and CNOT gates are cheap, so it works in two steps.
// The first (classes.go) looks for few Toffoli gates and lets each stand in any
// basis. The second (reframe.go) looks for the fewest CNOT gates that change
// from each basis to the next. What work is left goes into doing both again for
// stretches of the circuit (polish.go).
package beam

import (
	"context"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/part/linear"
)

// MaxLines is the width of the widest function that the searches take.
const MaxLines = 8

// work counts the steps of a search, weighted so that one takes about a nanosecond with AVX2.
type work int64

const millisecond work = 1e6

// Synthesize is a job.Method for functions of up to MaxLines lines. It gives up
// where it finds no way down, as on random functions of seven lines or more.
func Synthesize(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	normal := work(1100)
	if f.Lines() >= 7 { // mostly in vain, and the other methods need their share of the time
		normal = 600
	}
	return synthesize(ctx, f, p, job.Pick(p.Effort, 40, normal, 64_000)*millisecond)
}

// Quick is Synthesize with a few milliseconds of work at any effort, for the windows of a driver.
func Quick(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	if f.Lines() == MaxLines { // one move alone takes longer
		return nil, job.ErrGaveUp
	}
	return synthesize(ctx, f, p, 5*millisecond)
}

// search is one call of a method: the best circuit so far, and the work done and allowed.
type search struct {
	lines         int
	params        job.Params
	best          []mct.Gate // nil until there is a circuit
	spent, budget work
}

func synthesize(ctx context.Context, f circuit.Permutation, p job.Params, budget work) ([]mct.Gate, error) {
	if f.Lines() > MaxLines {
		return nil, job.ErrGaveUp
	}
	s := &search{lines: f.Lines(), params: p, budget: budget}
	if m, affine := gf2.DetectAffine(f.Values()); affine {
		s.keep(linear.Gates(m, p.Effort))
		return s.outcome(ctx, nil)
	}
	err := s.descend(ctx, bytesOf(f), f.Odd())
	if err == nil {
		err = s.polish(ctx)
	}
	return s.outcome(ctx, err)
}

func bytesOf(f circuit.Permutation) []uint8 {
	values := make([]uint8, len(f.Values()))
	for x, y := range f.Values() {
		values[x] = uint8(y)
	}
	return values
}

// outcome is what the method answers when its search has ended with err.
func (s *search) outcome(ctx context.Context, err error) ([]mct.Gate, error) {
	switch {
	case err != nil && (s.best == nil || ctx.Err() == nil):
		return nil, err
	case s.best == nil, s.params.Bound > 0 && s.params.Measure(s.best) >= s.params.Bound:
		return nil, job.ErrGaveUp
	}
	return s.best, nil
}

// keep makes the gates the best circuit unless that is better.
func (s *search) keep(gates []mct.Gate) {
	if s.best == nil || !s.params.Better(s.best, gates) {
		s.best = append([]mct.Gate{}, gates...)
	}
}

// report tells the caller how far the search is once it has spent that much.
func (s *search) report(spent work) {
	s.params.Report(int(1000*min(spent, s.budget)/s.budget), 1000)
}
