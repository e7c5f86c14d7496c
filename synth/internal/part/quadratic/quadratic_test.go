package quadratic

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func randomForm(random *rand.Rand, variables int) (f Form) {
	for i := range variables {
		for j := range i + 1 {
			if random.IntN(2) == 1 {
				f.Toggle(i, j)
			}
		}
	}
	return f
}

func (f *Form) at(x uint32) (value uint32) {
	for i := range mct.Lines(x) {
		for j := range mct.Lines(x & (2<<i - 1)) {
			if f.has(i, j) {
				value ^= 1
			}
		}
	}
	return value
}

// randomBatch adds random polynomials to the line after the variables.
func randomBatch(variables, count int) Batch {
	batch, random := Batch{Lines: mct.First(variables)}, testkit.Rand(uint64(variables))
	for range count {
		batch.Steps = append(batch.Steps, Step{Form: randomForm(random, variables), Target: variables})
	}
	return batch
}

func solve(t testing.TB, batch Batch, width int) []mct.Gate {
	gates, err := NewSolver(width, cost.Quantum.On(mct.MaxLines), testkit.Rand(0)).Batch(t.Context(), batch)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat(gates...)
}

func TestAddsThePolynomialsWithTheFewestToffoliGates(t *testing.T) {
	for variables := 1; variables <= 13; variables++ {
		batch, pairs := randomBatch(variables, 6), 0
		var sum Form
		for _, step := range batch.Steps {
			sum.add(&step.Form)
			pairs += step.Form.pairs(variables)
		}
		gates := solve(t, batch, 4)
		synthtest.Check(t, synthtest.Tabulate(variables+1, func(x uint32) uint32 { return x ^ sum.at(x&(1<<variables-1))<<variables }), gates)
		if toffolis := len(slices.DeleteFunc(gates, func(g mct.Gate) bool { return g.NumControls() < 2 })); toffolis != pairs {
			t.Errorf("%d variables: %d Toffoli gates for a rank of %d", variables, toffolis, 2*pairs)
		}
	}
}

func TestEliminationAloneIsCorrect(t *testing.T) {
	const variables = 9
	batch := randomBatch(variables, 1)
	s := NewSolver(1, cost.Quantum.On(mct.MaxLines), nil)
	s.firstRoutes(variables)
	s.beam.reset(0, false)
	s.beam.start(&batch.Steps[0].Form, 0, 0, 0, 0)
	s.beam.eliminate(0)
	if end := s.beam.nodes[s.beam.finished[0]]; end.form.edges != (matrix{}) || end.cost == 0 {
		t.Errorf("edges are left after a cost of %d", end.cost)
	}
}

func TestSlackIsUsed(t *testing.T) {
	batch := randomBatch(8, 1)
	for _, count := range []int{1, 20} { // enumerated, and eliminated
		batch.Slack = []Form{batch.Steps[0].Form}
		for i := 1; i < count; i++ {
			batch.Slack = append(batch.Slack, randomForm(testkit.Rand(uint64(100+i)), 8))
		}
		if gates := solve(t, batch, 4); len(gates) != 0 {
			t.Errorf("a polynomial within %d of slack takes the gates %v", count, gates)
		}
	}
}

func BenchmarkBatch(b *testing.B) {
	const count = 100
	for _, variables := range []int{6, 9, 13} {
		for _, width := range []int{1, 16, 128} {
			b.Run(fmt.Sprintf("variables=%d/width=%d", variables, width), func(b *testing.B) {
				batch := randomBatch(variables, count)
				for b.Loop() {
					b.ReportMetric(float64(synthtest.Cost(solve(b, batch, width), variables+1))/count, "cost/polynomial")
				}
			})
		}
	}
}
