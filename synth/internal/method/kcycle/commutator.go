package kcycle

// A kernel permutes a few core lines when all the other lines are 1. Written as
// a commutator v w v⁻¹ w⁻¹, it needs no gate that reads all those lines: if v
// reads some of them and w the rest, the product collapses unless both fire. This
// is the split of Barenco et al. (Lemma 7.3), applied to the kernel as a whole
// and not gate by gate, so every control is read twice whatever the cycles are.

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/cost"
	"github.com/revdb/revdb/internal/mct"
)

// maxCore is the number of lines that maxRows rows need.
const maxCore = 4

// commutator is [u v u⁻¹, w] on the lowest lines. The gates of u need no controls.
type commutator struct {
	core    int
	u, v, w []mct.Gate
}

// split returns the kernel in which v reads the first lines and w the second.
// The gates of prepare come before each w and are undone after it.
func (c commutator) split(first, second uint32, prepare []mct.Gate) []mct.Gate {
	v := slices.Concat(c.u, controlled(c.v, first), mct.Inverse(c.u))
	w := slices.Concat(prepare, controlled(c.w, second), mct.Inverse(prepare))
	return slices.Concat(v, w, mct.Inverse(v), mct.Inverse(w))
}

func controlled(gates []mct.Gate, controls uint32) []mct.Gate {
	wider := make([]mct.Gate, len(gates))
	for i, g := range gates {
		wider[i] = mct.New(g.Controls()|controls, g.Target())
	}
	return wider
}

// forms lists the ways to control the commutator by all the other lines.
func (c commutator) forms(lines int) (forms [][]mct.Gate) {
	for border := c.core + 1; border < lines; border++ {
		forms = append(forms, c.split(mct.Range(c.core, border), mct.Range(border, lines), nil))
	}
	// w matters only where v fires. There v's two controls are known to be 1, so
	// they can serve as scratch lines while w's many controls are folded into one.
	a, b := c.core, c.core+1
	if lines-c.core >= 4 {
		forms = append(forms, c.split(1<<a|1<<b, 1<<b, fold([]mct.Gate{mct.CNOT(a, b)}, b, a, b+1, lines)))
	}
	return forms
}

// fold appends Peres gates that put the AND of the lines from first up to end on
// the line zero, given that zero is 0 and one is 1. They leave the other lines
// scrambled. Each pair of lines matters only if it is all ones, so it becomes the
// scratch for the lines after it: the conditionally clean ancillae of Khattar and Gidney.
func fold(gates []mct.Gate, zero, one, first, end int) []mct.Gate {
	a, b := first, first+1
	if end-first == 2 {
		return append(gates, mct.Toffoli(a, b, zero), mct.CNOT(a, b))
	}
	gates = append(gates, mct.Toffoli(a, b, one), mct.CNOT(a, b)) // one and b are 0 if a and b were 1
	rest := first + 2
	if end-rest > 1 {
		gates, rest = fold(gates, b, a, rest, end), b
	}
	return append(gates, mct.CNOT(rest, one), mct.Toffoli(rest, one, zero)) // zero ^= rest AND NOT one
}

// cycleType counts the cycles of each length from 2 up, in 4 bits each.
type cycleType uint64

func (t cycleType) with(length int) cycleType { return t + 1<<(4*(length-2)) }

func (b block) cycleType() (t cycleType) {
	for _, cycle := range b {
		t = t.with(len(cycle))
	}
	return t
}

// cycleType is that of the commutator on its core, where m lists the core's rows.
func (c commutator) cycleType(m matrix) (t cycleType) {
	undo := func(gates []mct.Gate) {
		for i := range gates {
			m.apply(gates[len(gates)-1-i:][:1])
		}
	}
	for _, run := range [2]func([]mct.Gate){m.apply, undo} {
		m.apply(c.u)
		run(c.v)
		undo(c.u)
		run(c.w)
	}
	for unseen := uint32(m.ones); unseen != 0; {
		length := 0
		for x := bits.TrailingZeros32(unseen); unseen>>x&1 == 1; x = int(m.row(x, c.core)) {
			unseen &^= 1 << x
			length++
		}
		if length > 1 {
			t = t.with(length)
		}
	}
	return t
}

// wideModel prices commutators. They are searched for once, at quantum prices, and serve every metric.
var wideModel = cost.Quantum.On(circuit.MaxTableLines)

// price is that of the folded form without the fold, in a wide circuit.
func (c commutator) price() int {
	return 4*wideModel.Measure(c.u) + 2*controlledPrice(c.v, 2) + 2*controlledPrice(c.w, 1)
}

func controlledPrice(gates []mct.Gate, controls int) (price int) {
	for _, g := range gates {
		price += wideModel.Price(g.NumControls() + controls)
	}
	return price
}

// commutators has, for each size of core, a cheap commutator of each cycle type that there is one for.
// The steps are enough for the search to meet every such type.
var commutators = [...]func() map[cycleType]commutator{
	2: sync.OnceValue(func() map[cycleType]commutator { return searchCommutators(2, 300) }),
	3: sync.OnceValue(func() map[cycleType]commutator { return searchCommutators(3, 20_000) }),
	4: sync.OnceValue(func() map[cycleType]commutator { return searchCommutators(4, 150_000) }),
}

// searchCommutators keeps the cheapest commutator of each cycle type, and finds
// new ones by mutating those. It takes the same steps on every run.
func searchCommutators(core, steps int) map[cycleType]commutator {
	random := rand.New(rand.NewPCG(1, 1))
	rows := newMatrix(coreRows(core, core))
	best := map[cycleType]commutator{0: {core: core}}
	types := []cycleType{0}
	for range steps {
		c := best[types[random.IntN(len(types))]]
		for range 1 + random.IntN(3) {
			part := [...]*[]mct.Gate{&c.u, &c.v, &c.w}[random.IntN(3)]
			*part = mutate(*part, core, random)
		}
		t := c.cycleType(rows)
		rival, known := best[t]
		if !known {
			types = append(types, t)
		}
		if !known || c.price() <= rival.price() {
			best[t] = c
		}
	}
	return best
}

// mutate returns a copy with a gate removed, or with a gate or a Peres pair put in, or both.
func mutate(gates []mct.Gate, core int, random *rand.Rand) []mct.Gate {
	at := random.IntN(len(gates) + 1)
	before, after := gates[:at], gates[min(at+random.IntN(2), len(gates)):]
	target := random.IntN(core)
	controls := random.Uint32N(1<<core) &^ (1 << target)
	switch choice := random.IntN(4); {
	case choice == 0:
		return slices.Concat(before, after)
	case choice == 1 && bits.OnesCount32(controls) == 2:
		cnot := mct.CNOT(bits.TrailingZeros32(controls), bits.Len32(controls)-1)
		return slices.Concat(before, []mct.Gate{mct.New(controls, target), cnot}, after)
	}
	return slices.Concat(before, []mct.Gate{mct.New(controls, target)}, after)
}

// coreRows lists the rows in which every line above the core is 1.
func coreRows(core, lines int) []uint32 {
	rows := make([]uint32, 1<<core)
	for x := range rows {
		rows[x] = mct.Range(core, lines) | uint32(x)
	}
	return rows
}
