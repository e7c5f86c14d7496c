package budget

import "iter"

// The methods for special functions, and the parts that they share.

// LinearWidth is the width of the beam that synthesises a linear map. On 16 lines a unit takes about a millisecond.
func (e Effort) LinearWidth() int { return pick(e, 1, 16, 160) }

// FactoringWork is the work, in units of about 10 ns, after which factoring one function tries no broader search.
// A synthesis factors tens to hundreds of functions.
func (e Effort) FactoringWork() int { return pick(e, 20_000, 1_000_000, 10_000_000) }

// BeamWork is the work of the beam method, in about nanoseconds. From 7 lines on it is mostly in vain,
// and the other methods have more to do, so at normal effort it gets about half.
func (e Effort) BeamWork(lines int) int {
	normal := 1100
	if lines >= 7 {
		normal = 600
	}
	return pick(e, 40, normal, 64_000) * 1_000_000
}

// WindowBeamWork is BeamWork for one of a driver's many windows.
const WindowBeamWork = 5_000_000

// Frames is the width of the search for the CNOTs of a whole circuit, which so takes a few percent of that BeamWork.
func Frames(beamWork int) int { return min(8+beamWork/20_000_000, 64) }

// The same width for a stretch of a circuit, and for a driver's window. Each comes up hundreds of times.
const StretchFrames, WindowFrames = 12, 6

// PeelWork is the work of peeling one function, in terms handled. Below 8 lines a spectrum has a quarter
// of the terms for each line less.
func (e Effort) PeelWork(lines int) int { return pick(e, 1<<23, 1<<28, 1<<31) >> max(0, 2*(8-lines)) }

// PeelSizings is how many of the notions of size share that work. The fast work is too little to share.
func (e Effort) PeelSizings(all int) int { return pick(e, 1, all, all) }

// FruitlessPeelRounds is the number of ever wider rounds without a gain that ends peeling.
func (e Effort) FruitlessPeelRounds() int { return pick(e, 1, 2, 3) }

// PeelDecompositions is the number of places on a peeling path at which the rest is decomposed, by
// passes over its table.
func (e Effort) PeelDecompositions() int { return pick(e, 1, 3, 8) }

// FruitlessStretches is the number of stretches without a gain that ends peeling them afresh: a few from every gate.
func (e Effort) FruitlessStretches(gates int) int { return pick(e, 4, 4, 32) * gates }

// LookupWalks is the number of random walks for a table look-up. They differ less the longer they are.
func (e Effort) LookupWalks(inputs int) int { return max(1, pick(e, 1<<8, 1<<12, 1<<15)>>inputs) }

// RetriedLines is the most lines on which Reed-Muller synthesis makes more than one pass over a dense
// function. A pass moves up to 4^lines rows.
func (e Effort) RetriedLines() int { return pick(e, 6, 10, 13) }

// RowMoves bounds such a pass where the caller has another way. A row takes a few nanoseconds.
func (e Effort) RowMoves() int { return pick(e, 1<<24, 1<<26, 1<<30) }

// SpectrumWords is the number of words of spectra by which such a pass may choose its steps.
// Spectra that look random say little about what a step is worth, and get a sixteenth.
func (e Effort) SpectrumWords(dense bool) int {
	words := pick(e, 1<<28, 1<<31, 1<<33)
	if dense {
		return words / 16
	}
	return words
}

// BlockSearch is the work on one block of the k-cycle method.
type BlockSearch struct {
	Width, Finalists int  // of the beam, to which the time is proportional
	Simplify         bool // the finalists are post-processed, which takes longer than the narrowest beam
}

// BlockSearches yields the searches for one block. An effort includes those below it, so it is never dearer.
func (e Effort) BlockSearches() iter.Seq2[Effort, BlockSearch] {
	return func(yield func(Effort, BlockSearch) bool) {
		for level := Fast; level <= e; level++ {
			if !yield(level, BlockSearch{pick(level, 1, 12, 80), pick(level, 1, 3, 12), level > Fast}) {
				return
			}
		}
	}
}

// RivalBlocks is the number of blocks, of some milliseconds each, that plans beside the most promising may have.
func (e Effort) RivalBlocks() int { return pick(e, 0, 128, 256) }

// LargeBlocks reports whether a function that moves that share of its rows gets blocks beyond the
// paper's, which take several times as long to search.
func (e Effort) LargeBlocks(moved float64) bool { return e > Fast || moved <= 0.5 }

// EmbeddingWork is the work on an embedding whose circuit is worth that many CNOTs, in steps of a
// nanosecond or two. It grows with the square of a short circuit, since that is soon as good as it gets.
func (e Effort) EmbeddingWork(worth int) int {
	const perSquare, most = 400_000, 1_200_000_000 // at normal effort
	worth = min(worth, 1000)
	return min(most, perSquare*worth*worth) / 24 * pick(e, 1, 24, 480)
}

// EmbeddingBatch is the number of attempts that run side by side. More use more cores, but learn less from each other.
func (e Effort) EmbeddingBatch() int { return pick(e, 2, 2, 8) }
