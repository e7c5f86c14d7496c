package mct_test

import (
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
)

func TestGatesSaidToCommuteDo(t *testing.T) {
	random, commuting := testkit.Rand(1), 0
	for range 2000 {
		pair := testkit.Gates(random, 4, 2, 3)
		for i, g := range pair {
			pair[i] = mct.Mixed(g.Controls(), g.Controls()&random.Uint32(), g.Target())
		}
		if !pair[0].Commutes(pair[1]) {
			continue
		}
		if commuting++; !testkit.Must(circuit.NewPermutation(mct.Values(pair, 4))).Equal(testkit.Must(circuit.NewPermutation(mct.Values(mct.Inverse(pair), 4)))) {
			t.Fatalf("%v do not commute", pair)
		}
	}
	if commuting < 500 {
		t.Errorf("only %d of 2000 pairs commute", commuting)
	}
}

func TestRelabel(t *testing.T) {
	if got := mct.Mixed(0b101, 0b100, 1).Relabel([]int{27, 0, 5}).String(); got != "-5,27>0" {
		t.Errorf("got %s", got)
	}
}
