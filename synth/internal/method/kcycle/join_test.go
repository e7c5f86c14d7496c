package kcycle

import (
	"slices"
	"testing"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func TestJoinCancelsAndMerges(t *testing.T) {
	wide := mct.New(0b0111, 3)
	for _, c := range []struct{ left, right, want []mct.Gate }{
		{[]mct.Gate{wide, mct.CNOT(0, 1), mct.CNOT(0, 2)}, []mct.Gate{mct.CNOT(0, 1), mct.CNOT(0, 2), wide}, nil},
		{[]mct.Gate{wide, mct.Not(0)}, []mct.Gate{wide}, []mct.Gate{mct.Not(0), mct.Toffoli(1, 2, 3)}},
		{[]mct.Gate{mct.CNOT(1, 2)}, []mct.Gate{mct.CNOT(0, 1), mct.CNOT(1, 2)}, []mct.Gate{mct.CNOT(0, 1), mct.CNOT(0, 2)}},
	} {
		if got := join(c.left, c.right, job.Params{Lines: 5}); !slices.Equal(got, c.want) {
			t.Errorf("got %v, not %v", got, c.want)
		}
	}
}

func TestJoinKeepsTheFunctionAndNeverCostsMore(t *testing.T) {
	random, p := testkit.Rand(1), job.Params{Lines: 4}
	for range scaled(300, 3000, 100_000) {
		left, right := testkit.Gates(random, 4, random.IntN(2*reach), 2), testkit.Gates(random, 4, random.IntN(2*reach), 2)
		both := slices.Concat(left, right)
		if got := join(left, right, p); !synthtest.Function(4, got).Equal(synthtest.Function(4, both)) || p.Measure(got) > p.Measure(both) {
			t.Fatalf("%v becomes %v", both, got)
		}
	}
}
