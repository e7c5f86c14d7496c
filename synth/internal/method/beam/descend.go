package beam

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/mct"
)

// descend runs the search over classes. Narrow beams try the two rankings, or on
// a small budget the likelier one, and then the better runs as wide as most of the rest allows.
func (s *search) descend(ctx context.Context, values []uint8, odd bool) error {
	rankings := s.rankings(values)
	if len(rankings) == 0 {
		return nil
	}
	moves := 40 // about what a hard function takes
	if s.lines <= 5 {
		moves = 12
	}
	perWidth := moves * stateWork(s.lines)
	// Each ranking gets a sixteenth of the work, and may overrun to an eighth.
	width, allowed := min(s.budget/16/perWidth, 256), s.budget/8
	if width < 16 { // too little to try both, so one gets nearly all
		fewStates := min(s.budget/16/stateWork(s.lines), 16) // for a function that takes few moves
		width = max(7*width, fewStates, 128>>s.lines, 1)     // on few lines a state is next to free
		rankings, allowed = rankings[:1], s.budget
	}
	random, best := s.params.Rand(0), attempt{ranking: focused, measure: math.MaxInt}
	for _, r := range rankings {
		a := attempt{ranking: r, width: width, allowed: allowed}
		if err := s.try(ctx, &a, values, odd, random); err != nil {
			return err
		}
		if a.measure < best.measure {
			best = a
		}
	}

	// Each Toffoli gate less makes a function much easier: below about 7, the work falls to a third for each.
	toffolis := s.depthLimit()
	if s.best.Found {
		toffolis = countNonlinear(s.best.Gates)
		// Stretches get the rest of the work: half for a short circuit, which gains more from them, or a quarter.
		perWidth = 1 + 2*(best.spent/best.width)
		if toffolis >= 16 {
			perWidth = 1 + best.spent/best.width*4/3
		}
	}
	s.budget >>= max(0, 10-s.lines/2-toffolis) * 3 / 2
	last := attempt{ranking: best.ranking, allowed: s.budget - s.spent}
	if !s.best.Found {
		perWidth, width = 2*perWidth, 0 // any circuit will do, so there must be time to arrive
	}
	last.width = last.allowed / perWidth
	if last.width <= width {
		return nil
	}
	return s.try(ctx, &last, values, odd, random)
}

// attempt is one run of the search over classes, and how it went.
type attempt struct {
	ranking        *ranking
	width          int
	allowed, spent int
	measure        int // of the circuit, or math.MaxInt
}

// try makes the attempt, reframes its circuit, and keeps that if it is the best.
func (s *search) try(ctx context.Context, a *attempt, values []uint8, odd bool, random *rand.Rand) error {
	c := &classSearch{lines: s.lines, width: min(a.width, maxWidth(s.lines)), ranking: a.ranking, budget: a.allowed}
	c.salt = random.Uint64()
	c.report = func() { s.report(c.spent) }
	gates, err := c.run(ctx, values, odd, s.depthLimit())
	s.spent += c.spent
	a.spent, a.measure = c.spent, math.MaxInt
	if gates != nil {
		width := budget.ReframeWidth(s.budget)
		gates, spent := reframe(ctx, newChain(s.lines, gates), gates, width, random.Uint64(), s.params)
		s.spent += spent
		s.best.Offer(gates)
		a.measure = s.params.Measure(gates)
	}
	return err
}

// rankings lists the rankings to try, the likelier first, or none if the search has no hope.
func (s *search) rankings(values []uint8) []*ranking {
	if s.lines < 5 {
		return []*ranking{even}
	}
	spectrum, shuffled := newSpectrum(s.lines), slices.Clone(values)
	random := rand.New(rand.NewPCG(0, 0))
	random.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	percentOfRandom := 100 * focused.appraise(spectrum, values).rank / focused.appraise(spectrum, shuffled).rank
	// The more lines, the more structure it takes for the search to arrive within its budget.
	switch {
	case s.lines == 8 && percentOfRandom > 50:
		return nil
	case percentOfRandom <= 90:
		return []*ranking{even, focused}
	case s.lines == 7, s.lines == 6 && s.budget < 100*millisecond:
		return nil
	}
	return []*ranking{focused, even}
}

// maxWidth bounds the memory. Four lines have just 302 classes, which the beam may hold eight times each.
func maxWidth(lines int) int {
	if lines <= 4 {
		return 2000
	}
	return 1 << 15
}

// countNonlinear counts the gates with two controls or more.
func countNonlinear(gates []mct.Gate) (count int) {
	for _, g := range gates {
		if g.NumControls() > 1 {
			count++
		}
	}
	return count
}

// maxDepth is the most Toffoli gates of a search. One that is this deep has found no way down.
const maxDepth = 250

// depthLimit is the most Toffoli gates that a circuit worth having can hold.
func (s *search) depthLimit() int {
	limit := s.params.Mix(maxDepth, 0)
	if s.params.Bound > 0 {
		limit = min(limit, s.params.Bound-1)
	}
	if s.best.Found {
		limit = min(limit, s.best.Measure())
	}
	return limit / s.params.Product
}

// end is one of the two ends of a function, from which gates are taken off.
type end int

const (
	inputEnd end = iota
	outputEnd
)

// trail is the gates taken off a function so far, the latest first.
type trail struct {
	before *trail
	end    end
	gates  []mct.Gate // from the outside inwards
}

// around returns the whole circuit, given gates for what is left of the function.
func (t *trail) around(middle []mct.Gate) []mct.Gate {
	var front, back []mct.Gate
	for ; t != nil; t = t.before {
		if t.end == inputEnd {
			front = append(front, mct.Inverse(t.gates)...)
		} else {
			back = append(back, mct.Inverse(t.gates)...)
		}
	}
	return slices.Concat(mct.Inverse(front), middle, back)
}
