package walk

import (
	"testing"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/part/quadratic"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func TestEmitAddsAllButTheTop(t *testing.T) {
	for _, shape := range []Shape{{1, 3}, {2, 4}, {1, 6}, {4, 5}, {3, 8}} {
		plan, err := For(t.Context(), shape)
		if err != nil {
			t.Fatal(err)
		}
		controls, random := shape.Controls(), testkit.Rand(1)
		dense, line := gf2.NewVector(1<<controls), gf2.Variable(0, controls)
		for x := range 1 << controls {
			if random.IntN(2) == 1 {
				dense.Flip(x)
			}
		}
		for i, f := range []gf2.Vector{dense, line, gf2.NewVector(1 << controls)} {
			e := plan.Expand(f)
			if i > 0 && e.Depth > 2 && len(plan.views) > 4 {
				t.Errorf("%+v: a trivial function needs %d views", shape, e.Depth)
			}
			gates, err := e.Emit(t.Context(), quadratic.NewSolver(2, cost.Quantum.On(mct.MaxLines), random), cost.Quantum.On(24))
			if err != nil {
				t.Fatal(err)
			}
			synthtest.Check(t, synthtest.Tabulate(controls+1, func(x uint32) uint32 {
				row, innerOnes := int(x)&(1<<controls-1), 1<<shape.Inner-1
				if f.Bit(row) != (e.Top.Bit(row>>shape.Inner) && row&innerOnes == innerOnes) {
					x ^= 1 << controls
				}
				return x
			}), append(plan.Between(0, e.Depth), gates...))
		}
	}
}
