package beam

import (
	"os"
	"slices"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func slow() bool { return os.Getenv("REVDB_SLOW") == "1" }

func spectrumOf(f circuit.Permutation) *spectrum {
	s := newSpectrum(f.Lines())
	s.set(bytesOf(f))
	return s
}

func TestSpectrumMatchesItsDefinition(t *testing.T) {
	for lines := 3; lines <= MaxLines; lines++ {
		random := testkit.Rand(uint64(lines))
		for _, f := range []circuit.Permutation{synthtest.Random(random, lines), synthtest.Affine(random, lines)} {
			s, values := spectrumOf(f), bytesOf(f)
			for u := 1; u < s.rows; u += 1 + s.rows/32 {
				for w, entry := range s.row(u) {
					sum := 0
					for x, y := range values {
						sum += 1 - 2*int(parity(uint8(u&x)^uint8(w)&(y^values[0])))
					}
					if got := 4 * (int(entry) - bias); got != sum {
						t.Fatalf("%d lines: entry %d,%d is %d, not %d", lines, u, w, got, sum)
					}
				}
			}
		}
	}
}

func TestAppraisalIgnoresAffineMapsAndInversion(t *testing.T) {
	random := testkit.Rand(1)
	f, in, out := synthtest.Random(random, 6), synthtest.Affine(random, 6), synthtest.Affine(random, 6)
	g := synthtest.Tabulate(6, func(x uint32) uint32 { return out.Values()[f.Values()[in.Values()[x]]] })
	appraise := func(f circuit.Permutation) appraisal {
		return focused.appraise(newSpectrum(6), bytesOf(f))
	}
	want := appraise(f)
	if got := appraise(g.Inverse()); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if other := appraise(synthtest.Random(random, 6)); other.class == want.class {
		t.Error("two random functions share a class")
	}
	if got := appraise(in); got.rank != 0 || got.unfinished != 0 {
		t.Errorf("an affine map has %+v", got)
	}
}

// Up to five lines a sample has every column, so its changes can be checked by making the moves.
func TestPriceChangesAreThoseOfTheMoves(t *testing.T) {
	const lines = 5
	f, table := synthtest.Random(testkit.Rand(1), lines), productsOf[lines]()
	total := func(f circuit.Permutation) (s *sample, price int32) {
		s = &sample{rows: 1 << lines, weights: [sampleColumns]byte{1: 63, 2: 5, 17: 1, 31: 40}}
		copy(s.entries[:], spectrumOf(f).entries)
		rows := make([]int32, s.rows)
		s.priceRows(rows)
		for _, row := range rows {
			price += row
		}
		return s, price
	}
	s, before := total(f)
	changes := make([]int32, len(table.moves))
	table.priceChanges(s, changes)
	for i := table.planes; i < len(changes); i++ {
		move := table.moves[i].shear()
		_, after := total(synthtest.Tabulate(lines, func(x uint32) uint32 { return f.Values()[move.apply(uint8(x))] }))
		if changes[i] != after-before {
			t.Fatalf("move %+v changes the price by %d, not %d", move, after-before, changes[i])
		}
	}
}

func TestPortablePricesEqualTheFastOnes(t *testing.T) {
	for lines := 3; lines <= MaxLines; lines++ {
		random, table := testkit.Rand(uint64(lines)), productsOf[lines]()
		quads := table.quads[table.planes:min(len(table.quads), 3*table.planes)]
		for _, f := range []circuit.Permutation{synthtest.Random(random, lines), synthtest.Function(lines, testkit.Gates(random, lines, 6, 3))} {
			var s sample
			s.set(spectrumOf(f), even)
			fast, portable := make([]int32, len(quads)), make([]int32, len(quads))
			s.priceQuads(quads, fast)
			s.priceQuadsPortable(quads, portable)
			if !slices.Equal(fast, portable) {
				t.Errorf("%d lines: the prices differ", lines)
			}
		}
	}
}

func BenchmarkPriceChanges(b *testing.B) {
	var s sample
	s.set(spectrumOf(synthtest.Random(testkit.Rand(1), 6)), focused)
	table := productsOf[6]()
	changes := make([]int32, len(table.moves))
	for b.Loop() {
		table.priceChanges(&s, changes)
	}
}
