package embed

// A beam search from the inputs forwards, on the table's rows only.
//
// A state knows, for each output, the polynomial in the present lines that is
// still to be added to the output's line. The weight of those polynomials ranks
// the states that have cost the same so far. A gate substitutes into them, which
// ranks all moves quickly (moves.go); the best moves are then made, and the
// polynomials interpolated anew, which is where the don't-cares are spent.

import (
	"cmp"
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/topk"
	"github.com/revdb/revdb/synth/internal/job"
)

// beam is one search. It runs on one core.
type beam struct {
	heuristic
	goals         []goal
	rows          gf2.Vector // those that ask for anything
	inputs, lines int
	params        job.Params
	mirrored      bool
	width         int
	// horizon is the number of unfinished outputs that are looked at. A short one
	// is quick, and suits outputs that have no structure to lose.
	horizon   int
	allowance int // of work
	salt      uint64

	interpolator
	scorer
	collisionCounter
	offers                map[int]*topk.List[offer] // by the cost so far
	seen                  map[uint64]bool
	lacking               gf2.Vector
	variables, lastResort []int
}

func (p *Problem) newBeam(width, allowance int, params job.Params, random *rand.Rand) *beam {
	return &beam{heuristic: randomHeuristic(random, params.Model), goals: p.goals(), rows: p.caredRows(),
		inputs: p.inputs, lines: p.lines, params: params, mirrored: p.mirrored,
		width: width, horizon: maxSearchLines, allowance: allowance, salt: random.Uint64()}
}

// patience is the cost for which a search goes on with no lighter state: three products and
// two CNOTs. After that only the dearer gates that are on offer already can revive it.
func (b *beam) patience() int { return b.params.Mix(3, 2) }

// justAbove is the bound that lets in circuits a CNOT dearer than that, which may still win once they are trimmed.
func (b *beam) justAbove(measure int) int { return measure + b.params.CNOT + 1 }

// run searches from the roots at costs below the bound, until the allowance is
// spent. It returns the cheapest finished states, and the lightest state that it met.
func (b *beam) run(ctx context.Context, roots []*state, bound int) (finished []*state, lightest *state) {
	b.offers, b.seen = map[int]*topk.List[offer]{}, map[uint64]bool{}
	states, record, recordCost := roots, unlimited, 0
	for cost := 0; cost < bound && b.work < b.allowance; cost++ {
		if cost > 0 {
			if len(b.offers) == 0 {
				break
			}
			states = b.makeMoves(ctx, cost)
		}
		slices.SortStableFunc(states, func(s, t *state) int { return cmp.Compare(s.weight, t.weight) })
		kept := 0
		for _, s := range states {
			if kept == b.width || ctx.Err() != nil {
				break
			}
			if s.weight < record {
				record, recordCost, lightest = s.weight, cost, s
			}
			if cost > recordCost+b.patience() {
				break
			}
			if s.weight == 0 {
				finished, bound = append(finished, s), min(bound, b.justAbove(cost))
			} else if shape := s.shape() + uint64(s.collisions); !b.seen[shape] {
				b.seen[shape], kept = true, kept+1
				b.offerMoves(s, cost, bound)
			}
		}
	}
	return finished, lightest
}

// makeMoves returns the new states that the best moves of that total cost lead to.
func (b *beam) makeMoves(ctx context.Context, cost int) (states []*state) {
	list := b.offers[cost]
	if list == nil {
		return nil
	}
	delete(b.offers, cost)
	for _, o := range list.Best() {
		if len(states) >= 2*b.width || ctx.Err() != nil {
			break
		}
		s := o.from.after(o.move)
		b.work += 150
		for _, p := range s.rest {
			b.work += 25 * len(p)
		}
		// Shapes before and after the appraisal are kept apart.
		if key := ^s.shape(); !b.seen[key] {
			b.seen[key] = true
			b.appraise(s)
			states = append(states, s)
		}
	}
	return states
}

// appraise brings a new state's columns up to date, and gives each output the lighter of its inherited
// and a fresh polynomial.
func (b *beam) appraise(s *state) {
	s.columns = slices.Clone(s.columns)
	for _, g := range s.move.gates() {
		s.columns[g.Target()] = slices.Clone(s.columns[g.Target()])
		apply(g, s.columns, b.rows)
	}
	b.refresh(s)
}

// refresh interpolates the polynomials, as far as the horizon, and weighs the state.
func (b *beam) refresh(s *state) {
	s.overwritten = make([]uint32, len(s.rest))
	var gone uint32
	inherited, stale := s.known, false
	for turn, k := range s.order {
		if bits.OnesCount32(gone) == b.horizon {
			s.rest[k], s.weight = nil, s.weight+beyondHorizon
			continue
		}
		s.known, stale = turn+1, stale || turn >= inherited
		s.overwritten[k] = gone | 1<<s.homes[k]
		weight := b.weigh(s.rest[k], s.overwritten[k])
		if stale || weight > b.plain[1] {
			fresh := b.residual(s, turn)
			if w := b.weigh(fresh, s.overwritten[k]); stale || w < weight {
				s.rest[k], weight = fresh, w
				if !slices.Equal(b.goals[k].care, b.rows) {
					// The output's don't-cares may be filled in differently now, and later ones read it.
					finished := slices.Clone(s.columns[s.homes[k]])
					fresh.addTo(finished, s.columns, b.rows)
					b.work += 10 * len(fresh) * len(finished)
					stale = stale || !slices.Equal(finished, s.columns[b.lines+k])
					s.columns[b.lines+k] = finished
				}
			}
		}
		s.weight += weight
		if weight > 0 {
			gone |= 1 << s.homes[k]
		} else if !stale {
			for _, later := range s.order[turn+1:] {
				s.rest[later] = s.rest[later].renamed(b.lines+k, s.homes[k])
			}
		}
	}
	if b.countsCollisions() && (s.readsOverwritten() || s.known < len(s.order)) {
		s.collisions = b.collisions(s, false)
		s.weight += b.weighCollisions(s.collisions)
	}
}

// residual interpolates what the output whose turn it is lacks.
func (b *beam) residual(s *state, turn int) polynomial {
	k := s.order[turn]
	b.lacking = append(b.lacking[:0], b.goals[k].want...)
	b.lacking.Add(s.columns[s.homes[k]])
	b.variables, b.lastResort = b.variables[:0], append(b.lastResort[:0], s.homes[k])
	for line := b.lines - 1; line >= 0; line-- {
		if s.overwritten[k]>>line&1 == 0 {
			b.variables = append(b.variables, line)
		}
	}
	for _, earlier := range s.order[:turn] {
		if home := s.homes[earlier]; s.overwritten[k]>>home&1 == 1 {
			b.variables, b.lastResort = append(b.variables, b.lines+earlier), append(b.lastResort, home)
		}
	}
	eq := equations{columns: s.columns, want: b.lacking, care: b.goals[k].care}
	eq.variables, eq.lastResort = b.variables, b.lastResort
	if b.mirrored {
		slices.Sort(eq.variables)
		eq.variables, eq.addends, eq.lastResort = eq.variables[:b.inputs], eq.variables[b.inputs:], nil
	}
	// The lines tell all rows apart, so there is a solution.
	rest, _ := b.solve(eq, &b.plain, unlimited)
	return rest
}

const (
	unlimited     = 1 << 30
	beyondHorizon = 1 << 20 // the weight of an output that is not looked at yet
)
