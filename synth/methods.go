package synth

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/profile"
	"github.com/revdb/revdb/optdb"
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
	// onWindows is set if the method gains on a driver's windows, within milliseconds.
	onWindows improve.Rewriter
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
	return []method{
		{name: Auto, public: true, flow: (*contest).auto},
		{name: Hybrid, public: true, flow: (*contest).hybrid},
		{name: structured, solve: structure.Synthesize, onWindows: improve.Anew(structure.Synthesize)},
		{name: KCycle, public: true, solve: kcycle.Synthesize},
		{name: RM, public: true, solve: rm.Synthesize, onWindows: improve.Anew(rm.Synthesize)},
		{name: transformation, solve: rm.TransformationBased},
		{name: beamSearch, solve: beam.Synthesize, maxLines: beam.MaxLines, onWindows: beam.OnWindow},
		{name: Young, public: true, solve: young.Synthesize, estimate: young.Estimate},
		{name: Exact, public: true, flow: (*contest).exact},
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

// The methods that only choose and run others, or the tables.

// auto tries the methods that can win.
func (c *contest) auto(ctx context.Context, f circuit.Permutation) {
	if f.Lines() <= optdb.MaxExactLines {
		c.exact(ctx, f)
		return
	}
	sure := ceiling(f, c.params)
	for _, m := range methods() {
		if m.solve == nil || m.name == c.askedBy || m.maxLines > 0 && f.Lines() > m.maxLines {
			continue
		}
		bound := c.bound()
		if m.estimate == nil {
			bound = min(cmp.Or(bound, sure), sure)
		}
		c.solve(ctx, m.name, f, bound)
	}
	if !c.inner || c.params.Effort.DrivesParts() {
		c.drive(ctx)
	}
}

// hybrid is the framework of section 4 of Saeedi et al.: the number of lines,
// the Distance and the number of patterns choose the method.
func (c *contest) hybrid(ctx context.Context, f circuit.Permutation) {
	p := profile.Of(f.Values())
	c.category, c.remark = int(p.Category), fmt.Sprintf("category %d: %s", p.Category, p.Reason)
	switch p.Category {
	case profile.Small:
		c.solve(ctx, KCycle, f, 0)
		c.drive(ctx)
	case profile.Irregular:
		c.solve(ctx, KCycle, f, 0)
	case profile.Regular:
		c.solve(ctx, RM, f, 0)
		c.solve(ctx, transformation, f, c.bound())
		c.drive(ctx)
	}
}

// exact searches the tables, and ends the contest if they prove its circuit optimal.
func (c *contest) exact(ctx context.Context, f circuit.Permutation) {
	var solution optdb.Solution
	c.tryGates(ctx, Exact, 0, func(p job.Params) (gates []mct.Gate, err error) {
		if f.Lines() > optdb.MaxExactLines {
			return nil, unsupported("exact synthesis reaches %d lines, and this function has %d: use --method auto",
				optdb.MaxExactLines, f.Lines())
		}
		if solution, err = p.OptimalTables().Exact(ctx, f, p.TableOptions()); err != nil {
			return nil, err
		}
		return job.Gates(solution.Circuit), nil
	})
	c.optimal = c.optimal || solution.Optimal
	if c.run.options.Method == Exact && solution.Circuit != nil {
		c.remark = solution.Advice
	}
}
