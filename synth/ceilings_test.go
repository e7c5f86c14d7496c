package synth_test

import (
	"os"
	"testing"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/format"
	"github.com/revdb/revdb/internal/benchmark"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

// benchmarkCeilings are the quantum costs of docs/results.md. Lower one when a change beats it.
var benchmarkCeilings = map[string]int{
	"3_17":            11,
	"4_49":            24,
	"ham3":            7,
	"hwb4":            19,
	"hwb5":            42,
	"hwb6":            57,
	"mod5adder":       53,
	"nth_prime3_inc":  6,
	"nth_prime4_inc":  25,
	"nth_prime5_inc":  56,
	"nth_prime6_inc":  198,
	"permanent2x2":    31,
	"hwb7":            905,
	"hwb8":            1489,
	"hwb9":            4700,
	"hwb10":           7641,
	"hwb11":           16486,
	"hwb12":           29210,
	"hwb13":           63967,
	"hwb14":           117902,
	"hwb15":           258660,
	"hwb16":           499186,
	"nth_prime7_inc":  1190,
	"nth_prime8_inc":  2905,
	"nth_prime9_inc":  5925,
	"nth_prime10_inc": 10883,
	"nth_prime11_inc": 20278,
	"nth_prime12_inc": 39254,
	"nth_prime13_inc": 77876,
	"nth_prime14_inc": 154187,
	"nth_prime15_inc": 310319,
	"nth_prime16_inc": 572801,
	"nth_prime17_inc": 1198561,
	"ham7":            44,
	"ham15":           166,
	"mod1024adder":    108,
	"cycle10_2":       520,
	"cycle17_3":       1222,
	"permanent3x3":    747,
}

// quickLines is the width up to which a benchmark is among the quick tests.
const quickLines = 10

func TestBenchmarksStayAtOrBelowTheirCeilings(t *testing.T) {
	if testing.Short() {
		t.Skip("each benchmark takes a second or more")
	}
	for _, entry := range benchmark.Paper() {
		t.Run(entry.Name, func(t *testing.T) {
			if entry.Lines > quickLines && os.Getenv("REVDB_SLOW") == "" {
				t.Skip("REVDB_SLOW is not set")
			}
			f, err := synthtest.Benchmark(entry.Name)
			if err != nil {
				t.Fatal(err)
			}
			checkCeiling(t, f.Table(), benchmarkCeilings[entry.Name])
		})
	}
}

// embeddingCeilings are the quantum costs of docs/embedding.md, for tables of the public corpus.
var embeddingCeilings = map[string]int{
	"4gt10": 14, "4mod5": 7, "rd32_19": 8, "rd53": 20, "rd84": 75, "sym6_32": 36, "decode24": 8, "majority": 23,
	"z4": 30, "sqrt8": 113, "mlp4": 1549, "con1": 69, "dc3bit": 6, "dcX2bit": 1, "dcX4bit": 2,
}

func TestEmbeddingsStayAtOrBelowTheirCeilings(t *testing.T) {
	for name, ceiling := range embeddingCeilings {
		t.Run(name, func(t *testing.T) {
			file, err := os.Open(testkit.Reference(t, "corpus", "pla", name+".pla"))
			if err != nil {
				t.Fatal(err)
			}
			defer file.Close()
			content, err := format.Read(file, file.Name(), format.ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			checkCeiling(t, content.Table, ceiling)
		})
	}
}

func checkCeiling(t *testing.T, spec *circuit.Table, ceiling int) {
	t.Helper()
	result, err := synth.Synthesize(t.Context(), spec, synth.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if cost := result.Circuit.Cost(); cost > ceiling {
		t.Errorf("the circuit costs %d, above the ceiling of %d", cost, ceiling)
	}
}
