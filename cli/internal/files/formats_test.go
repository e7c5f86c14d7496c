package files

import (
	"testing"

	"github.com/revdb/revdb/circuit/format"
)

func TestWhatIsLearntByTryingTheFormats(t *testing.T) {
	for f, want := range map[format.Format][2]bool{ // a bit order, and V gates
		format.Real: {true, true}, format.TFC: {true, false}, format.QC: {true, true},
		format.QASM2: {false, true}, format.QASM3: {false, true}, format.JSON: {false, true},
		format.Spec: {true, false}, format.PLA: {true, false},
		format.List: {}, format.CSV: {}, format.TSV: {}, format.Cycles: {}, "": {},
	} {
		if got := [2]bool{HasBitOrder(f), holdsRoots(f)}; got != want {
			t.Errorf("%q: %v, want %v", f, got, want)
		}
	}
}
