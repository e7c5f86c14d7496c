package beam

import (
	"context"
	"math/rand/v2"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/parallel"
	"github.com/revdb/revdb/synth/internal/job"
)

// Reframe returns a circuit for the same function as the gates, which use at
// most MaxLines lines, that is no dearer. It keeps the gates of two controls or
// more, up to their basis, and searches again for the NOT and CNOT gates between them.
func Reframe(ctx context.Context, lines int, gates []mct.Gate, p job.Params) []mct.Gate {
	random := p.Rand(0)
	c := newChain(lines, gates)
	c.shuffle(random)
	gates, _ = reframe(ctx, c, gates, job.Pick(p.Effort, 6, 24, 96), random.Uint64(), p)
	return gates
}

// polish spends the rest of the budget on searching random stretches of the
// best circuit again. A short stretch is solved nearly exactly, and another way
// with as many Toffoli gates may need fewer CNOT gates.
func (s *search) polish(ctx context.Context) error {
	const batch = 2 // stretches tried side by side
	for piece := 1; s.best != nil && s.spent+s.budget/16 < s.budget; piece += batch {
		var tries [batch]search
		err := parallel.For(ctx, batch, func(_, i int) error {
			tries[i] = search{lines: s.lines, params: s.params, best: s.best, budget: (s.budget - s.spent) / batch}
			return tries[i].retry(ctx, s.params.Rand(piece+i))
		})
		if err != nil {
			return err
		}
		for _, try := range tries {
			s.spent += try.spent + millisecond/50
			s.keep(try.best)
		}
		s.report(s.spent)
	}
	return nil
}

// retry searches one stretch of the best circuit again.
func (s *search) retry(ctx context.Context, random *rand.Rand) error {
	c := newChain(s.lines, s.best)
	c.shuffle(random)
	count := min(len(c.shears), 3+random.IntN(16))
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
	if count > 10 && random.IntN(2) == 0 {
		ranking = focused
	}
	classes := &classSearch{lines: s.lines, width: 4 + count, ranking: ranking, salt: random.Uint64(), budget: s.budget}
	gates, err := classes.run(ctx, values, odd, count)
	s.spent = classes.spent
	if gates != nil {
		var spent work
		s.best, spent = reframe(ctx, c.replaced(from, count, newChain(s.lines, gates)), s.best, 12, random.Uint64(), s.params)
		s.spent += spent
	}
	return err
}
