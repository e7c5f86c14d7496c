package kcycle

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
)

func TestEquivalentBlocksShareAKey(t *testing.T) {
	random := testkit.Rand(1)
	for _, lengths := range append(evenKinds(), []int{2}) {
		for range scaled(2, 10, 200) {
			// Few varying lines give many ties between the variants.
			lines := maxCore + random.IntN(12)
			b := randomBlock(random, maxCore+random.IntN(lines-maxCore+1), lengths)
			other := disguise(random, b, lines)
			if got, want := canonicalForm(other, lines).block.String(), canonicalForm(b, lines).block.String(); got != want {
				t.Fatalf("%v has the key %s, but %v has %s", b, want, other, got)
			}
		}
	}
}

// A block that can be had back from its key shares that key with its equivalents only.
func TestTheKeyIsEquivalentToTheBlock(t *testing.T) {
	kinds := evenKinds()
	rapid.Check(t, func(t *rapid.T) {
		lines := rapid.IntRange(maxCore, 10).Draw(t, "lines")
		b := randomBlock(testkit.Rand(rapid.Uint64().Draw(t, "seed")), lines, rapid.SampledFrom(kinds).Draw(t, "kind"))
		f := canonicalForm(b, lines)
		back, err := parseBlock(f.block.String(), lines)
		if err != nil {
			t.Fatal(err)
		}
		for _, cycle := range back {
			for i, row := range cycle {
				cycle[i] = mct.RelabelMask(row, f.lines)
			}
			if f.inverted {
				slices.Reverse(cycle)
			}
		}
		if !product(t, lines, back).Equal(product(t, lines, b)) {
			t.Fatalf("%v comes back as %v", b, back)
		}
	})
}

func TestKnownKeys(t *testing.T) {
	var symmetric block // ten million variants, which all tie
	for line := 0; line < 16; line += 2 {
		symmetric = append(symmetric, []uint32{2 << line, 1 << line})
	}
	for want, b := range map[string]block{
		"(3 5)(9 19)": {{5, 3}, {9, 67}},
		"(0 1 7)":     {{7, 0, 4}},
		"(1 2)(4 8)(16 32)(64 128)(256 512)(1024 2048)(4096 8192)(16384 32768)": symmetric,
	} {
		if got := canonicalForm(b, 16).block.String(); got != want {
			t.Errorf("%v has the key %s, not %s", b, got, want)
		}
	}
}
