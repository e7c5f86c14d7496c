package young

import (
	"context"

	"github.com/revdb/revdb/synth/internal/job"
	"github.com/revdb/revdb/synth/internal/method/young/ladder"
	"github.com/revdb/revdb/synth/internal/part/walk"
)

// minWalkLines is the fewest lines that the walks need: three inner, one outer and the target.
const minWalkLines = 5

// work is how much is searched.
type work struct {
	// A dense step samples this many drafts, and emits the best finalists with a beam of trialWidth.
	samples, finalists, trialWidth int
	width                          int // of the beam that emits what was chosen
	cycles                         int // the most that are recoloured together
	ladderVariables                int
	plainTargets                   int // lines that a plain step tries
}

// beamWidths[n] is the width at normal effort. Doubling it takes twice the time and saves about 1%.
var beamWidths = [...]int{64, 64, 64, 64, 64, 64, 64, 64, 64, 256, 128, 96, 64, 64, 48, 32, 8, 12, 8, 4, 3, 2, 2, 1, 1}

func workFor(lines int, effort job.Effort) work {
	// Sampling a draft takes time in proportion to the rows, and pays less the more there are.
	samples := max(1, min(job.Pick(effort, 32, 3000, 100000), job.Pick(effort, 1<<11, 3<<16, 3<<21)>>lines))
	width := beamWidths[lines]
	return work{
		samples:         samples,
		finalists:       max(1, samples/8),
		trialWidth:      job.Pick(effort, 1, 2, 4),
		width:           job.Pick(effort, max(1, width/16), width, 12*width),
		cycles:          job.Pick(effort, 256, 1024, 4096),
		ladderVariables: min(lines-2, job.Pick(effort, 12, ladder.MaxVariables, ladder.MaxVariables)),
		plainTargets:    max(1, job.Pick(effort, 6, 10, 14)-lines),
	}
}

// innerLines[n] is the number of inner lines that measured cheapest for a single-target gate on n lines.
var innerLines = [...]int{5: 3, 6: 4, 7: 5, 8: 5, 9: 7, 10: 7, 11: 7, 12: 8, 13: 8, 14: 9, 15: 10, 16: 10,
	17: 11, 18: 11, 19: 11, 20: 12, 21: 12, 22: 12, 23: 12, 24: 12}

func planFor(ctx context.Context, lines int) (*walk.Plan, error) {
	return walk.For(ctx, walk.Shape{Outer: lines - 1 - innerLines[lines], Inner: innerLines[lines]})
}
