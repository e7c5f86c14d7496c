package tidy

import (
	"testing"

	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func TestKeepsTheFunctionAndNeverCostsMore(t *testing.T) {
	random := testkit.Rand(6)
	for range 500 {
		gates := testkit.Gates(random, 5, 20, 2)
		tidied := Gates(gates, synthtest.On(5).Model)
		synthtest.Check(t, synthtest.Function(5, gates), tidied)
		if synthtest.Cost(tidied, 5) > synthtest.Cost(gates, 5) {
			t.Fatalf("%v became the dearer %v", gates, tidied)
		}
	}
}
