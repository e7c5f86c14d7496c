package quadratic

import (
	"context"

	"github.com/revdb/revdb/internal/mct"
)

// Step is one polynomial of a batch.
type Step struct {
	Form   Form
	Target int
	// Load makes the target hold Form in place of what earlier Load steps put there.
	// Otherwise Form is simply added.
	Load bool
	// Exact forbids adding slack.
	Exact bool
}

// Batch is a sequence of polynomials in the same variables.
type Batch struct {
	Lines []int // the line of each variable
	Steps []Step
	// Slack spans polynomials that the caller can make up for later, so any sum
	// of them may be added to a step's Form if that makes it cheaper.
	Slack []Form
}

// Batch returns the gates of each step. The last step's end with the CNOTs that
// give the variables their lines back.
func (s *Solver) Batch(ctx context.Context, batch Batch) ([][]mct.Gate, error) {
	routes := s.firstRoutes(len(batch.Lines))
	for _, step := range batch.Steps {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		routes = s.takeStep(routes, step, batch.Slack)
	}
	legs, restore := s.settle(routes)
	gates := make([][]mct.Gate, len(legs))
	for i, l := range legs {
		gates[i] = l.appendTo(nil, batch.Lines, batch.Steps[i].Target, batch.Steps[i].Target)
	}
	gates[len(gates)-1] = append(gates[len(gates)-1], mct.Relabel(restore, batch.Lines)...)
	return gates, nil
}

// takeStep extends the routes by a step. What is pending on a route is what its Load
// steps have put on their target, since the next one must take that off again.
func (s *Solver) takeStep(routes []route, step Step, slack []Form) []route {
	b := &s.beam
	b.reset(routes[0].cost, false)
	if step.Exact {
		slack = nil
	}
	if len(slack) > 2 { // the slack then gives each route many starts
		routes = routes[:min(len(routes), 1+b.width/4)]
	}
	for i := range routes {
		r := &routes[i]
		form := step.Form.inFrame(&r.frame, b.variables)
		if step.Load {
			form.add(&r.pending[0])
		}
		s.slack = s.slack[:0]
		for k := range slack {
			s.slack = append(s.slack, slack[k].inFrame(&r.frame, b.variables))
		}
		b.startWithSlack(form, s.slack, r.cost, i, 2, s.random)
	}
	return b.arrive(func(id int) (route, uint8) { return routes[id], 0 }, func(r *route, added *Form) {
		if step.Load {
			r.pending[0].add(added)
		}
		for _, m := range r.leg.moves {
			r.follow(m)
		}
	})
}
