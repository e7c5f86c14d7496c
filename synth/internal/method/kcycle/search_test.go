package kcycle

import (
	"fmt"
	"testing"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/testkit"
	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/synthtest"
)

func searchChecked(t *testing.T, b block, p job.Params) []mct.Gate {
	t.Helper()
	gates := searchBlock(t.Context(), b, kernelsFor(b, p.Lines, p), p.Lines, p)
	synthtest.Check(t, product(t, p.Lines, b), gates)
	if got := fullWidthGates(gates, p.Lines); got != 0 {
		t.Fatalf("%v has %d gates on all %d lines", b, got, p.Lines)
	}
	return gates
}

func TestRandomBlocksAreWithinTable1(t *testing.T) {
	random := testkit.Rand(1)
	for _, row := range table1 {
		for n := 7; n <= 16; n++ {
			for range scaled(1, 4, 100) {
				b, p := randomBlock(random, n, row.lengths), job.Params{Target: synthtest.On(n), Effort: budget.Fast}
				if cost := p.Measure(searchChecked(t, b, p)); cost > at(row.total, n) {
					t.Errorf("%v on %d lines costs %d, above %d", b, n, cost, at(row.total, n))
				}
			}
		}
	}
}

func TestEveryKindUnderBothMetrics(t *testing.T) {
	random := testkit.Rand(2)
	for _, lengths := range evenKinds() {
		for _, metric := range cost.Metrics {
			for range scaled(1, 3, 50) {
				// Rows that vary in few lines leave the search the least room.
				n := 7 + random.IntN(3)
				b := disguise(random, randomBlock(random, maxCore+random.IntN(n-maxCore+1), lengths), n)
				searchChecked(t, b, job.Params{Target: job.Target{}.For(metric, n), Effort: budget.Fast})
			}
		}
	}
}

// With 0 and every power of two in a block, each line is needed to tell two rows apart.
func TestBlocksWithNoLineToSpare(t *testing.T) {
	random := testkit.Rand(3)
	for range scaled(20, 200, 2000) {
		rows := []uint32{0, 1, 2, 4, 8, 16, 32, 64, 3, 12, 48, 65, 6, 24, 96, 127}
		random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		searchChecked(t, block{rows[:9], rows[9:]}, job.Params{Target: synthtest.On(7), Effort: budget.Fast})
	}
}

func TestMoreEffortIsNeverDearer(t *testing.T) {
	random := testkit.Rand(4)
	var totals [3]int
	for range scaled(1, 5, 50) {
		b := randomBlock(random, 9, []int{5, 5})
		var costs [3]int
		for i, effort := range []budget.Effort{budget.Fast, budget.Normal, budget.High} {
			costs[i] = synthtest.Cost(searchChecked(t, b, job.Params{Target: synthtest.On(9), Effort: effort}), 9)
			totals[i] += costs[i]
		}
		if costs[1] > costs[0] || costs[2] > costs[1] {
			t.Errorf("%v costs %v", b, costs)
		}
	}
	if totals[2] >= totals[0] {
		t.Errorf("effort buys nothing: %v", totals)
	}
}

func BenchmarkSearchBlock(b *testing.B) {
	for _, row := range table1 {
		for _, lines := range []int{7, 16} {
			p := job.Params{Target: synthtest.On(lines)}
			example := randomBlock(testkit.Rand(1), lines, row.lengths)
			b.Run(fmt.Sprintf("%s/%d", example.kind(), lines), func(b *testing.B) {
				random, kernels, cost := testkit.Rand(1), kernelsFor(example, lines, p), 0
				for b.Loop() {
					cost += p.Measure(searchBlock(b.Context(), randomBlock(random, lines, row.lengths), kernels, lines, p))
				}
				b.ReportMetric(float64(cost)/float64(b.N), "cost/op")
			})
		}
	}
}
