package embed

// Choosing a function that meets the demands on a single-target gate.

import (
	"slices"

	"github.com/revdb/revdb/internal/gf2"
	"github.com/revdb/revdb/synth/internal/part/esop"
)

// maxRivalProducts is the size beyond which a rough cost is a good guide, and building two candidates takes long.
const maxRivalProducts = 500

// candidates returns the spectra of one or two functions that meet the demands, the likely cheaper first.
func (t *gateBuilder) candidates(demands []demand, target int) []gf2.Vector {
	if !slices.ContainsFunc(demands, func(d demand) bool { return d.fire }) {
		return []gf2.Vector{gf2.NewVector(1 << t.width)}
	}
	spectra := []gf2.Vector{t.fewestVariables(demands, target)}
	if low, ok := t.lowestDegree(demands, target); ok && !slices.Equal(low, spectra[0]) {
		spectra = append(spectra, low)
		rough := func(spectrum gf2.Vector) int { return esop.RoughCost(spectrum, t.params.Model) }
		slices.SortStableFunc(spectra, func(a, b gf2.Vector) int { return rough(a) - rough(b) })
		if rough(spectra[0]) > t.params.Mix(maxRivalProducts, 0) || 2*rough(spectra[1]) > 3*rough(spectra[0]) {
			return spectra[:1]
		}
	}
	return spectra
}

// Limits on interpolation by degree, whose work grows with the cube of the demands.
const (
	maxInterpolated     = 1536
	maxInterpolatedArea = 1 << 24 // demands times points, with which the planner's work grows
	interpolationWork   = 100_000_000
)

// lowestDegree returns the spectrum of a function of low degree that meets the demands.
func (t *gateBuilder) lowestDegree(demands []demand, target int) (spectrum gf2.Vector, ok bool) {
	if len(demands) > maxInterpolated || len(demands)<<t.width > maxInterpolatedArea {
		return nil, false
	}
	eq := equations{want: gf2.NewVector(len(demands)), care: gf2.NewVector(len(demands))}
	points, others := make([]uint32, len(demands)), make([]uint32, len(demands))
	for i, d := range demands {
		eq.care.Flip(i)
		points[i], others[i] = d.point, d.other
		if d.fire {
			eq.want.Flip(i)
		}
	}
	for line := range t.width {
		column := gf2.Column(points, line)
		if others[0] != alone {
			column = append(column, gf2.Column(others, line)...)
		}
		eq.columns = append(eq.columns, column)
		if line != target {
			eq.variables = append(eq.variables, line)
		}
	}
	if t.noise > 0 {
		t.random.Shuffle(len(eq.variables), func(i, j int) {
			eq.variables[i], eq.variables[j] = eq.variables[j], eq.variables[i]
		})
	}
	var w weights
	for degree := range w {
		w[degree] = esop.TermCost(degree, t.params.Model)
	}
	p, ok := new(interpolator).solve(eq, &w, interpolationWork)
	spectrum = gf2.NewVector(1 << t.width)
	for _, monomial := range p {
		spectrum.Flip(int(monomial))
	}
	return spectrum, ok
}

// The entries of a table that is being filled in. Sums of known entries are exclusive.
const (
	off, on, unknown = 0, 1, 2
)

// fewestVariables returns the spectrum of a function that meets the demands and does without the high
// lines where it can.
func (t *gateBuilder) fewestVariables(demands []demand, target int) gf2.Vector {
	table := slices.Repeat([]uint8{unknown}, 1<<t.width)
	if demands[0].other == alone {
		for _, d := range demands {
			table[d.point&^(1<<target)] = entry(d.fire)
		}
	} else {
		colour(table, demands, target)
	}
	spectrum := gf2.NewVector(len(table))
	fill(table, 0, spectrum)
	return spectrum
}

func entry(fire bool) uint8 {
	if fire {
		return on
	}
	return off
}

// colour solves demands on pairs. At most two of them meet at an entry, so they
// form paths and cycles, and each of those gets the colouring that fires less.
func colour(table []uint8, demands []demand, target int) {
	meeting := make([][2]int32, len(table)) // numbered from 1
	for i, d := range demands {
		for _, point := range []uint32{d.point, d.other} {
			meeting[point&^(1<<target)][point>>target&1] = int32(i + 1)
		}
	}
	var part []uint32
	for _, first := range demands {
		start := first.point &^ (1 << target)
		if table[start] != unknown {
			continue
		}
		part, table[start] = append(part[:0], start), off
		firing := 0
		for i := 0; i < len(part); i++ {
			firing += int(table[part[i]])
			for _, number := range meeting[part[i]] {
				if number == 0 {
					continue
				}
				d := demands[number-1]
				if next := (d.point ^ d.other ^ part[i]) &^ (1 << target); table[next] == unknown {
					part, table[next] = append(part, next), table[part[i]]^entry(d.fire)
				}
			}
		}
		if 2*firing > len(part) {
			for _, point := range part {
				table[point] ^= on
			}
		}
	}
}

// fill fills in the unknown entries, and enters the result times a monomial in
// the spectrum. The top variable's factor is known only where both halves are,
// so it is chosen first, and is 0 if that will do.
func fill(table []uint8, monomial int, spectrum gf2.Vector) {
	if !slices.Contains(table, on) {
		clear(table)
		return
	}
	if len(table) == 1 {
		spectrum.Flip(monomial)
		return
	}
	half := len(table) / 2
	low, high := table[:half], table[half:]
	// The low half keeps what is known of either, and flags what came from the high half alone.
	const fromHigh = 4
	for i, a := range low {
		switch b := high[i]; {
		case a != unknown && b != unknown:
			high[i] = a ^ b
		case b != unknown:
			low[i], high[i] = b|fromHigh, unknown
		default:
			high[i] = unknown
		}
	}
	fill(high, monomial|half, spectrum)
	for i, a := range low {
		if a&fromHigh != 0 {
			low[i] = a&^fromHigh ^ high[i]
		}
	}
	fill(low, monomial, spectrum)
	for i, a := range low {
		high[i] ^= a
	}
}
