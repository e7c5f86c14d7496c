// Package synthtest has the families of functions that the methods are tested on, and the one checker.
package synthtest

import (
	"context"
	"math/rand/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/benchmark"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
)

// T is the part of testing.TB that property tests have too.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
}

// Tabulate returns x → f(x), and panics if that is no permutation.
func Tabulate(lines int, f func(x uint32) uint32) circuit.Permutation {
	return testkit.Must(circuit.NewPermutation(testkit.Tabulate(lines, f)))
}

// Benchmark returns a built-in function, and panics if there is none of that name.
func Benchmark(name string) (circuit.Permutation, error) {
	return circuit.NewPermutation(testkit.Must(benchmark.Values(name)))
}

// Function returns what the gates compute, one row at a time, without the simulator.
func Function(lines int, gates []mct.Gate) circuit.Permutation {
	return Tabulate(lines, func(x uint32) uint32 { return mct.Apply(gates, x) })
}

// Random returns a uniformly random permutation.
func Random(random *rand.Rand, lines int) circuit.Permutation {
	return testkit.Must(circuit.NewPermutation(testkit.Random(random, lines)))
}

// WithParity returns f, with the images of rows 0 and 1 exchanged if that gives the wanted parity.
func WithParity(f circuit.Permutation, odd bool) circuit.Permutation {
	if f.Odd() == odd {
		return f
	}
	return Tabulate(f.Lines(), func(x uint32) uint32 {
		if x < 2 {
			x ^= 1
		}
		return f.Values()[x]
	})
}

// Sparse returns a product of that many random transpositions.
func Sparse(random *rand.Rand, lines, swaps int) circuit.Permutation {
	return testkit.Must(circuit.NewPermutation(testkit.Sparse(random, lines, swaps)))
}

// Affine returns a random invertible affine map.
func Affine(random *rand.Rand, lines int) circuit.Permutation {
	return Function(lines, testkit.Gates(random, lines, 4*lines*lines, 1))
}

// On is the default target for a circuit of that many lines.
func On(lines int) job.Target { return job.Target{Model: cost.Quantum.On(lines)} }

// Cost is the quantum cost of the gates in a circuit of that many lines.
func Cost(gates []mct.Gate, lines int) int { return On(lines).Measure(gates) }

// Solve runs a method, on the default target for f unless p has one.
func Solve(ctx context.Context, method job.Method, f circuit.Permutation, p job.Params) ([]mct.Gate, error) {
	if p.Model == nil {
		p.Target = On(f.Lines())
	}
	return method(ctx, f, p)
}

// Check fails the test unless the gates compute f on every input, on f's own
// lines and with positive controls only.
func Check(t T, f circuit.Permutation, gates []mct.Gate) {
	t.Helper()
	for i, g := range gates {
		if g.Negative() != 0 {
			t.Fatalf("gate %d, %v, has a negative control", i, g)
		}
	}
	c := job.Circuit(f.Lines(), gates)
	if _, err := circuit.Verify(context.Background(), f.Table(), c, circuit.VerifyOptions{Full: true}); err != nil {
		t.Fatalf("%d gates on %d lines are wrong: %v", len(gates), f.Lines(), err)
	}
}

// Kinds are the families of functions that every method is tested on.
var Kinds = []struct {
	Name string
	Make func(random *rand.Rand, lines int) circuit.Permutation
}{
	{"random", Random},
	{"odd", func(random *rand.Rand, lines int) circuit.Permutation {
		return WithParity(Random(random, lines), true)
	}},
	{"sparse", func(random *rand.Rand, lines int) circuit.Permutation {
		return Sparse(random, lines, 1+random.IntN(12))
	}},
	{"affine", Affine},
	{"near identity", func(random *rand.Rand, lines int) circuit.Permutation {
		return Function(lines, testkit.Gates(random, lines, random.IntN(3), lines))
	}},
	{"a few gates", func(random *rand.Rand, lines int) circuit.Permutation {
		return Function(lines, testkit.Gates(random, lines, 2*lines, 2))
	}},
}
