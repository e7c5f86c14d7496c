package structure

// The gates that the beam tries on a state, and their effect on its size. On the
// near side a gate is a substitution. On the far side it adds the product of some
// outputs to another, which is worked out only if those outputs have few terms.

import (
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/internal/topk"
)

const (
	wideControls = 16  // the terms of lowest degree above 2 that are tried as controls
	cheapProduct = 400 // the most pairs of terms that are multiplied to rate a gate
)

// cube is a set of controls.
type cube struct {
	controls uint32
	natural  bool                // it has under two lines, or is a term on the near side
	rated    bool                // far is known
	far      [mct.MaxLines]int32 // the growth on the far side, by target
	end      int                 // of its product in beam.products
}

// expand files the options of a state that is on the level at.
func (b *beam) expand(s *state, at int) {
	for side, near := range s.spectra {
		b.rateFarSide(s.spectra[1-side])
		b.load(near)
		for i := range b.cubes {
			c := &b.cubes[i]
			c.natural = c.controls&(c.controls-1) == 0 || b.outputs[c.controls] != 0
		}
		b.addWideCubes(near)
		for target := range mct.Lines(b.active) {
			b.derivative = near.derivative(b.derivative[:0], target)
			for i := range b.cubes {
				c := &b.cubes[i]
				g := mct.New(c.controls, target)
				// These cost so little that they are worth taking uphill.
				cheap := c.controls&(c.controls-1) == 0 || c.controls == s.open[side].Support()
				if c.controls>>target&1 == 1 || !cheap && !c.natural && (!c.rated || c.far[target] >= 0) {
					continue
				}
				growth := b.growth(b.sizing, b.derivative, c.controls)
				guess := s.size() + growth + int(c.far[target])
				if !c.rated { // the far side is taken to change in proportion
					guess = (s.sizes[side] + growth) * s.size() / s.sizes[side]
				}
				if cheap || guess <= s.size() || growth < 0 {
					b.file(option{s, g, side}, guess, at)
				}
			}
			b.work += len(b.cubes)
		}
		b.terms = b.collect(b.terms[:0])
	}
}

// rateFarSide starts the list of cubes with all those of up to two lines.
func (b *beam) rateFarSide(far polynomial) {
	b.cubes, b.products = b.cubes[:0], b.products[:0]
	multiply := func(controls uint32, x, y []uint32) {
		rated := len(x) == 1 || len(x)*len(y) <= cheapProduct
		if rated {
			b.products = b.multiply(b.products, x, y)
		}
		b.cubes = append(b.cubes, cube{controls: controls, rated: rated, end: len(b.products)})
	}
	one := []uint32{0}
	multiply(0, one, one)
	for i := range mct.Lines(b.active) {
		b.columns[i] = far.output(b.columns[i][:0], i)
		multiply(1<<i, one, b.columns[i])
		for j := range mct.Lines(b.active & (1<<i - 1)) {
			multiply(1<<i|1<<j, b.columns[j], b.columns[i])
		}
	}
	b.load(far)
	start := 0
	for i := range b.cubes {
		c := &b.cubes[i]
		c.far, start = b.growths(b.sizing, b.products[start:c.end]), c.end
	}
	b.terms = b.collect(b.terms[:0])
}

func (b *beam) addWideCubes(near polynomial) {
	var wide []uint64
	for _, t := range near {
		if degree := bits.OnesCount32(t.inputs); degree > 2 {
			wide = append(wide, uint64(degree)<<32|uint64(t.inputs))
		}
	}
	slices.Sort(wide)
	b.work += 8 * len(wide)
	for _, term := range wide[:min(len(wide), wideControls)] {
		b.cubes = append(b.cubes, cube{controls: uint32(term), natural: true})
	}
}

// file puts an option, with a guess at its size, on the level of its cost, or at least on the one after at.
func (b *beam) file(o option, guess, at int) {
	level, paired := b.costAfter(o.parent, o.side, o.gate)
	if o.gate.NumControls() == 2 && !paired {
		level -= b.params.Toffoli - b.params.Product // it competes as the Peres pair that it may become
	}
	level = max(level, at+1)
	if b.levels[level] == nil {
		b.levels[level] = topk.New[option](optionsPerState * b.width)
	}
	if b.levels[level].Admits(guess) {
		b.work += 30
		b.levels[level].Offer(guess, o)
	}
}
