package circuit_test

import (
	"maps"
	"reflect"
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/testkit"
)

func TestCyclesComposeFromLeftToRight(t *testing.T) {
	f, err := circuit.FromCycles(3, [][]uint32{{0, 1}, {1, 2}, {4, 5, 6, 7}})
	if want := []uint32{2, 0, 1, 3, 5, 6, 7, 4}; err != nil || !slices.Equal(f.Values(), want) {
		t.Fatalf("got %v, %v, want %v", f.Values(), err, want)
	}
	if want := [][]uint32{{0, 2, 1}, {4, 5, 6, 7}}; !reflect.DeepEqual(f.Cycles(), want) {
		t.Errorf("cycles are %v", f.Cycles())
	}
	if !f.Odd() || !maps.Equal(f.CycleType(), map[int]int{3: 1, 4: 1}) {
		t.Errorf("odd %v, type %v", f.Odd(), f.CycleType())
	}
}

func TestCyclesAndInverseRoundTrip(t *testing.T) {
	for lines := 1; lines <= 9; lines++ {
		f := testkit.Must(circuit.NewPermutation(testkit.Random(testkit.Rand(3), lines)))
		if again, err := circuit.FromCycles(lines, f.Cycles()); err != nil || !again.Equal(f) {
			t.Errorf("%d lines: the cycles give another function: %v", lines, err)
		}
		if identity, _ := circuit.FromCycles(lines, slices.Concat(f.Cycles(), f.Inverse().Cycles())); identity.Cycles() != nil {
			t.Errorf("%d lines: the inverse does not undo the function", lines)
		}
	}
}

func TestBadTablesSayWhy(t *testing.T) {
	message := func(_ any, err error) string {
		if err == nil {
			return "no error"
		}
		return err.Error()
	}
	for _, test := range [][2]string{
		{message(circuit.NewPermutation([]uint32{0, 1, 1, 3})), "value 1 is repeated, in rows 1 and 2"},
		{message(circuit.NewPermutation([]uint32{0, 1, 4, 3})), "value 4 in row 2 is out of range: 4 rows take 0 to 3"},
		{message(circuit.NewPermutation([]uint32{0, 1, 2})), "a table has 2, 4, 8, 16, ... rows, not 3"},
		{message(circuit.FromCycles(2, [][]uint32{{1, 4}})), "value 4 in cycle 1 is out of range: 2 lines take 0 to 3"},
		{message(circuit.FromCycles(2, [][]uint32{{0, 1}, {1, 2, 1}})), "value 1 is repeated in cycle 2"},
		{message(circuit.FromCycles(25, nil)), "a permutation has 1 to 24 lines, not 25"},
		{message(circuit.NewTable(1, []uint32{0, 2}, nil)), "value 2 in row 1 does not fit in 1 outputs"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}
