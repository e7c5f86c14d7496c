package kcycle

import (
	"slices"
	"testing"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func TestCheckAgreesWithSimulation(t *testing.T) {
	random := testkit.Rand(1)
	for _, lines := range []int{7, 11} {
		p := job.Params{Target: synthtest.On(lines), Effort: budget.Fast}
		for _, row := range table1 {
			b := randomBlock(random, lines, row.lengths)
			f, sound := product(t, lines, b), searchBlock(t.Context(), b, kernelsFor(b, lines, p), lines, p)
			for range scaled(2, 10, 100) {
				// A wide gate leaves the block's own rows right, and one on both sides may do no harm at all.
				extra, i := testkit.Gates(random, lines, 1, lines)[0], random.IntN(len(sound)/2)
				gates := slices.Insert(slices.Clone(sound), len(sound)-i, extra)
				if random.IntN(2) == 0 {
					gates = slices.Insert(gates, i, extra)
				}
				if err := b.check(gates, lines); (err == nil) != synthtest.Function(lines, gates).Equal(f) {
					t.Fatalf("%v with %v: the check says %v", b, extra, err)
				}
			}
		}
	}
}

func TestCheckRefusesBadKeys(t *testing.T) {
	gates := []mct.Gate{mct.Not(1), mct.CNOT(1, 0), mct.Not(1)}
	if err := Check(2, "(0 1)", "(2)", gates); err != nil {
		t.Fatal(err)
	}
	for _, key := range []string{"", "()", "(0)", "(1 0)", "(0 2)", "(0 1", "(0  1)", "(0 4)", "(0 0)", "(0 -1)", "(0 1)(2 3)"} {
		if Check(2, key, "(2)", gates) == nil {
			t.Errorf("%q passes", key)
		}
	}
	for _, lines := range []int{-1, 0, 1, 3, 25, 1000} {
		if Check(lines, "(0 1)", "(2)", gates) == nil {
			t.Errorf("%d lines pass", lines)
		}
	}
	if Check(2, "(0 1)", "(3)", gates) == nil || Check(2, "(0 1)", "(2)", []mct.Gate{mct.Mixed(2, 2, 0)}) == nil {
		t.Error("a wrong kind or a negative control passes")
	}
}

func FuzzCheck(f *testing.F) {
	f.Add(7, "(3 5)(9 19)")
	f.Add(2, "(0 1)(2 3")
	f.Fuzz(func(t *testing.T, lines int, key string) {
		for _, kind := range []string{"(2)", "(2,2)", "(3)"} {
			if Check(lines, key, kind, nil) == nil {
				t.Errorf("no gates pass for %q", key)
			}
		}
	})
}
