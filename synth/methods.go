package synth

import (
	"context"
	"math"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/synth/internal/improve"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/beam"
	"github.com/revdb/revdb/synth/internal/method/kcycle"
	"github.com/revdb/revdb/synth/internal/method/rm"
	"github.com/revdb/revdb/synth/internal/method/structure"
	"github.com/revdb/revdb/synth/internal/method/young"
)

// method is one way to synthesise a permutation.
type method struct {
	name Method
	// public says that a caller can ask for it by name.
	public bool

	// solve is the method itself. Auto runs every method that has one, in the order of the table.
	solve job.Method
	// flow stands in place of solve in a method that only runs others.
	flow func(*contest, context.Context, circuit.Permutation)

	// maxLines, if positive, is the most lines on which Auto tries it.
	maxLines int
	// estimate is set for a method that never fails, and costs about the same for any function.
	// It is the first bound for the others.
	estimate func(circuit.Permutation, job.Params) int
	// onWindows are the forms of the method that can win on a driver's window within milliseconds.
	onWindows []improve.Rewriter
}

// Methods that only Auto and Hybrid run.
const (
	structured     Method = "structure"
	transformation Method = "transformation"
	beamSearch     Method = "beam"
)

// methods is the table of methods. Those for special functions come before Young's:
// each sees within a few passes over the table if it will not get below its estimate.
func methods() []method {
	anew := func(solve job.Method) []improve.Rewriter { return []improve.Rewriter{improve.Anew(solve)} }
	return []method{
		{name: Auto, public: true, flow: (*contest).auto},
		{name: Hybrid, public: true, flow: (*contest).hybrid},
		{name: structured, solve: structure.Synthesize, onWindows: anew(structure.Synthesize)},
		{name: KCycle, public: true, solve: kcycle.Synthesize, onWindows: anew(kcycle.Synthesize)},
		{name: RM, public: true, solve: rm.Synthesize, onWindows: anew(rm.Synthesize)},
		{name: transformation, solve: rm.TransformationBased, onWindows: anew(rm.TransformationBased)},
		{name: beamSearch, solve: beam.Synthesize, maxLines: beam.MaxLines, onWindows: append(anew(beam.Quick), beam.Reframe)},
		{name: Young, public: true, solve: young.Synthesize, estimate: young.Estimate},
		{name: Exact, public: true, flow: (*contest).exact, onWindows: anew(exactOnWindow)},
	}
}

// Methods lists the methods that a caller can ask for, the default first.
func Methods() (names []Method) {
	for _, m := range methods() {
		if m.public {
			names = append(names, m.name)
		}
	}
	return names
}

func methodNamed(name Method) method {
	all := methods()
	return all[slices.IndexFunc(all, func(m method) bool { return m.name == name })]
}

// ceiling is about the measure that some method is sure to reach for f.
func ceiling(f circuit.Permutation, p job.Params) int {
	least := math.MaxInt
	for _, m := range methods() {
		if m.estimate != nil {
			least = min(least, m.estimate(f, p))
		}
	}
	return least
}
