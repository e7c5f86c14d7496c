package budget

import "math"

// Exact synthesis and post-processing.

// CheapestWork bounds the proof of least quantum cost on 4 lines, in rough nanoseconds.
// The normal amount proves nearly every function.
func (e Effort) CheapestWork() int64 { return pick[int64](e, 1e8, 2e9, 3e10) }

// MeetRounds bounds the rounds of meeting in the middle for one length. A round is 200,000 look-ups.
func (e Effort) MeetRounds() int { return pick(e, 8, 32, math.MaxInt) }

// TieShakes is the number of rounds that look among optimal circuits for the best by the other metric.
func (e Effort) TieShakes() int { return pick(e, 0, 8, 100) }

// TableClasses bounds the last level of a stored table that post-processing loads. A class loads in about 100 ns.
func (e Effort) TableClasses() int64 { return pick[int64](e, 0, 2e6, 3e7) }

// Sweep is how many gates or pairs back a peephole rewrite looks, and how many choices of lines it tries.
// A sweep's time grows with both, and what it gains beyond the fast setting is about 1%.
func (e Effort) Sweep() (reach, windows int) { return pick(e, 16, 24, 64), pick(e, 1, 2, 8) }

// shakenGates is the number of gates that all rounds of shaking may pass over, at about 3 µs each.
func (e Effort) shakenGates() int { return pick(e, 0, 100_000, 4_000_000) }

// ShakeRounds shares that work among the gates of a circuit, so a long one gets no round.
// A short one has stopped gaining when it reaches the cap.
func (e Effort) ShakeRounds(gates int) int {
	return min(pick(e, 0, 40, 1000), e.shakenGates()/max(1, gates))
}

// PieceRounds is how often a wide circuit is cut into pieces anew: at least twice, to see across the first cuts.
func (e Effort) PieceRounds(gates int) int {
	return max(2, min(pick(e, 2, 6, 16), 2*e.shakenGates()/max(1, gates)))
}
