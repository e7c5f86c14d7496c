package walk

import (
	"context"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/part/quadratic"
)

// Emit returns gates that add the function, less its Top, to the target. They
// expect the inner lines at the expansion's depth (see Plan.Between) and bring
// them home, view by view. In that order each view may add slack to its
// polynomials, since the views still to come can take it out again.
func (e *Expansion) Emit(ctx context.Context, solver *quadratic.Solver, model *cost.Model) ([]mct.Gate, error) {
	p := e.Plan
	m := emitter{plan: p, solver: solver, rows: lines(e.rows).clone(), outward: true}
	for i := e.Depth - 1; i >= 0; i-- {
		if err := m.pass(ctx, i, model.PeresPays() && p.pairsViews() && i|1 < e.Depth); err != nil {
			return nil, err
		}
		m.gates = append(m.gates, p.Between(i+1, i)...)
	}
	if !m.outward {
		for _, s := range slices.Backward(p.stops) {
			m.gates = append(m.gates, mct.Inverse(s.gates)...)
		}
	}
	return m.gates, nil
}

type emitter struct {
	plan    *Plan
	solver  *quadratic.Solver
	rows    []gf2.Vector // what is still to be added, for each α
	outward bool         // the direction of the next pass along the outer walk
	gates   []mct.Gate
}

// pass does one view's work on one trip along the outer walk. Trips alternate
// in direction, so the outer walk is never undone for nothing.
func (m *emitter) pass(ctx context.Context, index int, paired bool) error {
	v, target := &m.plan.views[index], m.plan.Controls()
	order := make([]int, len(m.plan.stops))
	batch := quadratic.Batch{Lines: v.variables, Slack: v.slack}
	for k := range order {
		order[k] = k
		if !m.outward {
			order[k] = len(order) - 1 - k
		}
		form := v.polynomial(m.rows[1+order[k]])
		batch.Steps = append(batch.Steps, quadratic.Step{Form: form, Target: v.lent, Load: true})
	}
	batch.Steps = append(batch.Steps,
		quadratic.Step{Target: v.lent, Load: true, Exact: true},
		quadratic.Step{Form: v.polynomial(m.rows[0]), Target: target})
	solved, err := m.solver.Batch(ctx, batch)
	if err != nil {
		return err
	}

	// Running the gates on truth tables shows what was really added, slack included.
	tables := append(v.lines.clone(), make(lines, m.plan.Outer+1)...)
	tables[target] = m.rows[0]
	clear(tables[v.lent])
	for k, at := range order {
		m.run(solved[k], tables)
		m.rows[1+at].Add(tables[v.lent])
		if index == 0 && m.rows[1+at].Dot(m.plan.constantDual) {
			m.run([]mct.Gate{mct.Not(v.lent)}, tables)
		}
		m.use(m.plan.stops[at], v.lent, paired, index%2 == 1)
	}
	for _, gates := range solved[len(order):] {
		m.run(gates, tables)
	}
	for _, line := range []int{v.lent, target} {
		if index == 0 && tables[line].Dot(m.plan.constantDual) {
			m.gates = append(m.gates, mct.Not(line))
		}
	}
	m.outward = !m.outward
	return nil
}

// use adds α times the lent line to the target, and takes the outer walk one stop further.
func (m *emitter) use(s stop, lent int, paired, firstOfPair bool) {
	if m.outward {
		m.gates = append(m.gates, s.gates...)
	}
	toffoli := mct.New(s.controls|1<<lent, m.plan.Controls())
	switch cnot := mct.New(s.controls, lent); {
	case !paired || cnot.NumControls() > 1:
		m.gates = append(m.gates, toffoli)
	case firstOfPair:
		m.gates = append(m.gates, toffoli, cnot)
	default:
		m.gates = append(m.gates, cnot, toffoli)
	}
	if !m.outward {
		m.gates = append(m.gates, mct.Inverse(s.gates)...)
	}
}

// run emits gates of up to two controls and applies them to the tables.
func (m *emitter) run(gates []mct.Gate, tables lines) {
	m.gates = append(m.gates, gates...)
	for _, g := range gates {
		if controls := g.Controls(); controls == 0 {
			tables[g.Target()].Add(constant(m.plan.Inner))
		} else {
			tables[g.Target()].AddProduct(tables[bits.TrailingZeros32(controls)], tables[bits.Len32(controls)-1])
		}
	}
}
