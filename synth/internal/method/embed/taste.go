package embed

// How a beam search weighs what is left to do.

import (
	"math"
	"math/rand/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

// taste is the estimate that guides one search.
type taste struct {
	plain, tangled weights // of a monomial; see state.tangled
	clash          float64 // of one clash
}

// weighClashes grows ever more slowly, because one gate can remove many clashes.
func (t *taste) weighClashes(count int) int { return int(t.clash * math.Sqrt(float64(max(count, 0)))) }

func (t *taste) weigh(p polynomial, tangled uint32) (weight int) {
	for _, monomial := range p {
		if monomial&tangled == 0 {
			weight += t.plain.of(monomial)
		} else {
			weight += t.tangled.of(monomial)
		}
	}
	return weight
}

// randomTaste returns one of the estimates that do well. None is best for all tables.
func randomTaste(random *rand.Rand, params job.Params) (t taste) {
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	// A product of two lines weighs 20. A larger one adds a step for each line,
	// and realism times its gate's price, of which factoring saves an unknown part.
	linear, step, realism := between(4, 12), between(4, 16), between(0.3, 3)
	factor, surcharge := between(1, 2), between(2, 80)
	t.clash = between(200, 2000)
	if params.Metric == circuit.GateCount {
		linear, step, realism = between(12, 20), between(1, 8), 0
	}
	for degree := range t.plain {
		weight := linear
		if degree >= 2 {
			controls := min(degree, params.Lines-1)
			price := float64(max(0, mct.SizeCost(controls, params.Lines)-5))
			if controls == params.Lines-1 && realism > 0 {
				price *= 3 / realism // nothing is saved on this one
			}
			weight = 20 + step*float64(degree-2) + realism*price
		}
		t.plain[degree], t.tangled[degree] = int(weight), int(weight*factor+surcharge)
	}
	return t
}
