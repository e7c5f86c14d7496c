package budget

import "math"

// The Young method, and single-target gates with no structure.

// Dense is the work on the single-target gates of some number of lines.
type Dense struct {
	// A step samples this many drafts, and emits the best finalists with a beam of TrialWidth.
	Samples, Finalists, TrialWidth int
	// Width is that of the beam that emits what was chosen. Doubling it takes twice the time and saves about 1%.
	Width int
	// Cycles is the most that are recoloured together. The time grows with its cube.
	Cycles int
	// LadderVariables is the most variables of one ladder. Each saves 7%, and its system takes 8 times as long.
	LadderVariables int
	// PlainTargets is the number of lines on which factoring is tried. Each takes passes over the table.
	PlainTargets int
	// WalkFirstHalf builds the first half-gate of a chain by the walks. On many lines that saves 1 or 2%.
	WalkFirstHalf bool
}

// Dense returns the work for that many lines.
func (e Effort) Dense(lines int) Dense {
	// Sampling a draft takes time in proportion to the rows, and pays less the more there are.
	samples := max(1, min(pick(e, 32, 3000, 100_000), pick(e, 1<<11, 3<<16, 3<<21)>>lines))
	width := denseWidth(lines)
	return Dense{
		Samples:         samples,
		Finalists:       max(1, samples/8),
		TrialWidth:      pick(e, 1, 2, 4),
		Width:           pick(e, max(1, width/16), width, 12*width),
		Cycles:          pick(e, 256, 1024, 4096),
		LadderVariables: min(lines-2, pick(e, 12, 14, 14)), // 14 take 128 MB
		PlainTargets:    max(1, pick(e, 6, 10, 14)-lines),
		WalkFirstHalf:   lines > 13 && e > Fast,
	}
}

// denseWidth is the width of the beam at normal effort. Its work is the width times the rows, and grows
// with the cube root of those: each doubling buys the same 1%, and takes the longer the larger the function.
// On few lines a beam as wide as a gate's table holds all the states that matter.
func denseWidth(lines int) int {
	const work = 1 << 14 // for one row
	rows := 1 << lines
	return max(1, min(rows/2, int(math.Round(work*math.Cbrt(float64(rows))/float64(rows)))))
}

// ChainEstimate adjusts the estimate of a chain at normal effort: the fast one has smaller ladders,
// and is an eighth dearer.
func (e Effort) ChainEstimate(normal int) int { return normal * pick(e, 9, 8, 8) / 8 }

// ColouringRows is the number of rows that the search for a chain's colours may visit: thousands of
// passes, where a few hundred nearly always do, and on few lines a third of a second.
func ColouringRows(lines int) int { return 4000<<lines + 1<<25 }

// FrameEffort is the effort for the CNOTs that end a batch of polynomials.
// The normal one is taken where it is a small part of the beam's own work.
func FrameEffort(width, polynomials int) Effort {
	if width >= 32 || width*polynomials >= 512 {
		return Normal
	}
	return Fast
}

// WalkTries is the number of inner walks that are searched for. The time of one grows faster than its rows.
func WalkTries(innerLines int) int { return max(1, 1<<10>>innerLines) }

// ViewTries is the number of candidates for each view of a walk. Each takes a pass over the inner rows.
func ViewTries(innerLines int) int { return min(400, max(12, 1<<17>>innerLines)) }
