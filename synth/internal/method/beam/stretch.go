package beam

import (
	"context"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/improve"
	"github.com/revdb/revdb/synth/internal/job"
)

// Reframe is an improve.Rewriter. It keeps the gates of two controls or more, up to their
// basis, and searches again for the NOT and CNOT gates between them.
func Reframe(ctx context.Context, gates []mct.Gate, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	if f.Lines() > MaxLines {
		return nil, job.ErrGaveUp
	}
	random := p.Rand(0)
	c := newChain(f.Lines(), gates)
	c.shuffle(random)
	gates, _ = reframe(ctx, c, gates, budget.WindowFrames, random.Uint64(), p)
	return gates, nil
}

// onStretch is an improve.Solver that searches a random stretch of the circuit again. A short stretch is
// solved nearly exactly, and another way with as many Toffoli gates may need fewer CNOT gates.
func (s *search) onStretch(ctx context.Context, gates []mct.Gate, try improve.Try) (*improve.Edit, int, error) {
	const (
		shortest, longest = 3, 18 // Toffoli gates; fewer have one circuit, and more are seldom beaten
		evenUpTo          = 10    // where the focused ranking has too few moves to pay
		overhead          = millisecond / 50
	)
	random, c := try.Random, newChain(s.lines, gates)
	c.shuffle(random)
	count := min(len(c.shears), shortest+random.IntN(longest-shortest+1))
	from := random.IntN(len(c.shears) - count + 1)
	values, odd := make([]uint8, 1<<s.lines), false
	for x := range values {
		values[x] = uint8(x)
	}
	for _, shear := range c.shears[from : from+count] {
		odd = odd != (int(shear.controls) == s.lines-1)
		for x, y := range values {
			values[x] = shear.apply(y)
		}
	}
	ranking := even
	if count > evenUpTo && random.IntN(2) == 0 {
		ranking = focused
	}
	classes := &classSearch{lines: s.lines, width: 4 + count, ranking: ranking, budget: try.Allowance}
	classes.salt = random.Uint64()
	stretch, err := classes.run(ctx, values, odd, count)
	if stretch == nil {
		return nil, classes.spent + overhead, err
	}
	c = c.replaced(from, count, newChain(s.lines, stretch))
	reframed, spent := reframe(ctx, c, gates, budget.StretchFrames, random.Uint64(), s.params)
	return improve.Whole(gates, reframed), classes.spent + spent + overhead, nil
}
