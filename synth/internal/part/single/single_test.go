package single

import (
	"testing"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func TestAnyFunctionOnAnyLines(t *testing.T) {
	random := testkit.Rand(4)
	for variables := range 11 {
		f, order := gf2.NewVector(1<<variables), random.Perm(variables+1)
		for x := range 1 << variables {
			if random.IntN(2) == 1 {
				f.Flip(x)
			}
		}
		gates, err := Synthesize(t.Context(), f, order[:variables], order[variables], job.Params{Target: synthtest.On(variables + 1)}, budget.Fast.Dense(variables+1))
		if err != nil {
			t.Fatal(err)
		}
		l := gf2.NewGatherer(order[:variables], len(order))
		synthtest.Check(t, synthtest.Tabulate(variables+1, func(x uint32) uint32 {
			if f.Bit(int(l.Of(x))) {
				x ^= 1 << order[variables]
			}
			return x
		}), gates)
	}
}
