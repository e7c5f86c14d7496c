package fullwidth

import (
	"slices"
	"testing"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
)

func TestPairKeepsTheFunctionAndAtMostOneFullWidthGate(t *testing.T) {
	random := testkit.Rand(1)
	for range 2000 {
		lines := MinLines + random.IntN(3)
		gates := testkit.Gates(random, lines, random.IntN(12), lines)
		paired := PairPacked(gates, lines)
		if !slices.Equal(mct.Values(paired, lines), mct.Values(gates, lines)) || mct.AnyNegative(paired) ||
			Count(paired, lines) != Count(gates, lines)%2 {
			t.Fatalf("%v became %v", gates, paired)
		}
	}
}
