package job

import (
	"context"

	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/mct"
)

// Block is the circuit for a few disjoint cycles.
type Block struct {
	Cycles string // the canonical form
	Kind   string // the lengths of the cycles, such as "(5,5)"
	Effort budget.Effort
	Gates  []mct.Gate
	Damage error // why the cache could not read the block
}

// Blocks keeps searched blocks for one number of lines and one metric, and hears how they were used.
type Blocks interface {
	// Load returns the blocks that it has for these canonical forms, in any order.
	Load(ctx context.Context, cycles []string) ([]Block, error)
	// Save adds the blocks, in place of any with the same canonical form.
	Save(ctx context.Context, blocks []Block) error
	// Count is told once of each different block whether it was loaded or searched for.
	Count(kind string, hit bool)
	// Warn is told of damaged blocks, and of failures to load or save.
	Warn(warning string)
}
