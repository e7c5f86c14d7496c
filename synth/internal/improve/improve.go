// Package improve makes a circuit cheaper by rewriting stretches of it.
//
// There is one loop, and solvers plug into it. In each round some tries run side by side on the same
// circuit, and the loop keeps the edits that are no dearer. Taking equally dear ones too lets it
// drift across plateaus.
package improve

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
)

// Edit puts other gates in place of those from one place up to another.
type Edit struct {
	From, To int
	Gates    []mct.Gate
}

// Whole is the edit that puts the new gates in place of all the old ones.
func Whole(old, gates []mct.Gate) *Edit { return &Edit{0, len(old), gates} }

// Try is one call of a solver.
type Try struct {
	Number    int // counts the tries of a loop from 0
	Random    *rand.Rand
	Worker    int // indexes scratch space, as in parallel.For
	Allowance int // this try's share of the work that is left
}

// Solver proposes an edit that keeps the function, or nil, and says how much work it did: at least 1.
// It leaves the gates as they are.
type Solver func(ctx context.Context, gates []mct.Gate, try Try) (edit *Edit, work int, err error)

// Loop is a solver with its budget.
type Loop struct {
	Solve Solver
	Work  int // in the solver's units
	// Batch is the number of tries in a round. It must not depend on the number of cores.
	Batch int
	// Patience, if positive, ends the loop after that many rounds without a gain.
	Patience int
	// Exclusive keeps only the best edit of a round. It is for edits that rely on the rest of the circuit.
	Exclusive bool
}

// Run returns gates that are no dearer than the given ones, which it leaves as they are.
// When ctx ends it returns the best that it has.
func (l Loop) Run(ctx context.Context, gates []mct.Gate, p job.Params) ([]mct.Gate, error) {
	edits, work := make([]*rated, l.Batch), make([]int, l.Batch)
	for tries, spent, idle := 0, 0, 0; spent < l.Work && len(gates) > 0; tries += l.Batch {
		err := parallel.For(ctx, l.Batch, func(worker, i int) (err error) {
			var edit *Edit
			try := Try{tries + i, p.Rand(1 + tries + i), worker, (l.Work - spent) / l.Batch}
			edit, work[i], err = l.Solve(ctx, gates, try)
			edits[i] = rate(edit, gates, p.Model)
			return err
		})
		if ctx.Err() != nil {
			break
		} else if err != nil {
			return nil, err
		}
		for _, done := range work {
			spent += done
		}
		p.Report(min(spent, l.Work), l.Work)
		chosen := l.choose(edits)
		idle++
		if len(chosen) > 0 && chosen[0].gain[0] > 0 {
			idle = 0
		}
		gates = apply(gates, chosen)
		if l.Patience > 0 && idle == l.Patience {
			break
		}
	}
	return gates, nil
}

// rated is an edit with what it saves under the metric, and under the one that breaks ties.
type rated struct {
	Edit
	gain cost.Score
}

// rate cuts an edit down to the gates that it changes, and returns nil if it changes none or makes the circuit dearer.
func rate(edit *Edit, gates []mct.Gate, model *cost.Model) *rated {
	if edit == nil {
		return nil
	}
	e := *edit
	for e.From < e.To && len(e.Gates) > 0 && gates[e.From] == e.Gates[0] {
		e.From, e.Gates = e.From+1, e.Gates[1:]
	}
	for e.From < e.To && len(e.Gates) > 0 && gates[e.To-1] == e.Gates[len(e.Gates)-1] {
		e.To, e.Gates = e.To-1, e.Gates[:len(e.Gates)-1]
	}
	if e.From == e.To && len(e.Gates) == 0 {
		return nil
	}
	// With a gate more on each side, and no Peres pair parted, the circuit gains at least what the edit does.
	from, to := widen(gates, e.From, e.To, 1)
	e = Edit{from, to, slices.Concat(gates[from:e.From], e.Gates, gates[e.To:to])}
	before, after := model.Score(gates[from:to]), model.Score(e.Gates)
	if before.Compare(after) < 0 {
		return nil
	}
	return &rated{e, cost.Score{before[0] - after[0], before[1] - after[1]}}
}

// widen moves the ends of a stretch outwards by the margin, and further where they would part a Peres pair.
func widen(gates []mct.Gate, from, to, margin int) (int, int) {
	from, to = max(from-margin, 0), min(to+margin, len(gates))
	for from > 0 && mct.IsPeres(gates[from-1], gates[from]) {
		from--
	}
	for to < len(gates) && mct.IsPeres(gates[to-1], gates[to]) {
		to++
	}
	return from, to
}

// choose returns the best edits that do not overlap, the best first, and of equals the later.
func (l Loop) choose(edits []*rated) (chosen []*rated) {
	edits = slices.DeleteFunc(slices.Clone(edits), func(e *rated) bool { return e == nil })
	slices.SortStableFunc(edits, func(a, b *rated) int { return a.gain.Compare(b.gain) })
	for _, e := range slices.Backward(edits) {
		clashes := func(c *rated) bool { return l.Exclusive || c.From < e.To && e.From < c.To }
		if !slices.ContainsFunc(chosen, clashes) {
			chosen = append(chosen, e)
		}
	}
	return chosen
}

func apply(gates []mct.Gate, edits []*rated) []mct.Gate {
	slices.SortFunc(edits, func(a, b *rated) int { return a.From - b.From })
	edited, next := make([]mct.Gate, 0, len(gates)), 0
	for _, e := range edits {
		edited = append(edited, gates[next:e.From]...)
		edited = append(edited, e.Gates...)
		next = e.To
	}
	return append(edited, gates[next:]...)
}

// Stretch is a subcircuit. The circuit's gates from one place up to another do
// the same as the stretch's gates followed by the ones that they passed.
type Stretch struct {
	From, To      int
	Gates, Passed []mct.Gate
}

// Gather starts at a gate and takes the later ones that can move up to it and that admit lets in,
// until it has that many gates, or has passed maxPassed others. admit is asked only about a gate that can join.
func Gather(gates []mct.Gate, from, size, maxPassed int, admit func(mct.Gate) bool) Stretch {
	s := Stretch{From: from, To: from + 1, Gates: []mct.Gate{gates[from]}}
	passed := 0 // of s.Passed, those before the last gate of the stretch
	for i := from + 1; i < len(gates) && len(s.Gates) < size && len(s.Passed) < maxPassed; i++ {
		g := gates[i]
		if slices.ContainsFunc(s.Passed, func(h mct.Gate) bool { return !g.Commutes(h) }) || !admit(g) {
			s.Passed = append(s.Passed, g)
			continue
		}
		s.Gates = append(s.Gates, g)
		s.To, passed = i+1, len(s.Passed)
	}
	s.Passed = s.Passed[:passed]
	return s
}

// Replace returns the edit that puts other gates in place of the stretch, with that many of the circuit's
// on each side, so that cleaning up the edit's gates reaches across the seams.
func (s Stretch) Replace(gates, replacement []mct.Gate, margin int) *Edit {
	from, to := widen(gates, s.From, s.To, margin)
	return &Edit{from, to, slices.Concat(gates[from:s.From], replacement, s.Passed, gates[s.To:to])}
}
