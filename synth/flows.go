package synth

// The methods that only choose and run others, or the tables.

import (
	"cmp"
	"context"
	"fmt"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/profile"
	"github.com/revdb/revdb/optdb"
	"github.com/revdb/revdb/synth/internal/job"
)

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

// exactOnWindow is a job.Method that fails on more than optdb.MaxExactLines lines.
func exactOnWindow(ctx context.Context, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	solution, err := p.OptimalTables().Exact(ctx, f, p.TableOptions())
	if err != nil {
		return nil, err
	}
	return job.Gates(solution.Circuit), nil
}
