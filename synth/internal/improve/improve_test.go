package improve

import (
	"context"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

// proposing is a solver whose i-th try proposes the i-th edit.
func proposing(edits ...*Edit) Loop {
	solve := func(_ context.Context, _ []mct.Gate, try Try) (*Edit, int, error) { return edits[try.Number], 1, nil }
	return Loop{Solve: solve, Work: len(edits), Batch: len(edits)}
}

func TestLoopKeepsTheBestEditsThatAreNoDearer(t *testing.T) {
	a, b, c := mct.Not(0), mct.CNOT(1, 2), mct.Toffoli(0, 3, 4)
	gates := []mct.Gate{a, a, b, c, b, c, c}
	first, last, dearer := &Edit{0, 2, nil}, &Edit{5, 7, nil}, &Edit{3, 3, []mct.Gate{a, a}}
	exclusive := proposing(first, last)
	exclusive.Exclusive = true
	for name, test := range map[string]struct {
		loop Loop
		want []mct.Gate
	}{
		"apart":       {proposing(first, nil, dearer, last), gates[2:5]},
		"overlapping": {proposing(last, &Edit{4, 7, []mct.Gate{a, a, b}}), gates[:5]},
		"whole":       {proposing(Whole(gates, gates[2:]), Whole(gates, gates[:5])), gates[2:5]},
		"exclusive":   {exclusive, gates[:5]},
		"dearer":      {proposing(dearer), gates},
	} {
		got, err := test.loop.Run(t.Context(), gates, job.Params{Target: synthtest.On(5)})
		if err != nil || !slices.Equal(got, test.want) {
			t.Errorf("%s: got %v, %v, want %v", name, got, err, test.want)
		}
	}
}

func TestLoopSeesThatAnEditPartsAPeresPair(t *testing.T) {
	cnot := mct.CNOT(0, 1)
	gates := []mct.Gate{mct.Toffoli(0, 1, 2), cnot, mct.Not(3)}
	got, _ := proposing(&Edit{1, 3, []mct.Gate{mct.Not(3), cnot}}).Run(t.Context(), gates, job.Params{Target: synthtest.On(4)})
	if !slices.Equal(got, gates) {
		t.Errorf("got the dearer %v", got)
	}
}

func TestLoopEndsWhenItsPatienceDoes(t *testing.T) {
	var tries atomic.Int64
	solve := func(context.Context, []mct.Gate, Try) (*Edit, int, error) { tries.Add(1); return nil, 1, nil }
	loop := Loop{Solve: solve, Work: 1000, Batch: 2, Patience: 3}
	if _, err := loop.Run(t.Context(), []mct.Gate{mct.Not(0)}, job.Params{Target: synthtest.On(1)}); err != nil || tries.Load() != 6 {
		t.Errorf("%d tries: %v", tries.Load(), err)
	}
}
