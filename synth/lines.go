package synth

import (
	"context"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/synth/internal/method/embed"
)

// LinesNeeded returns the fewest lines that a circuit for the table can have,
// with its don't-cares filled in at best. It may pass circuit.MaxTableLines.
func LinesNeeded(ctx context.Context, table *circuit.Table) (int, error) {
	return embed.FewestLines(ctx, table)
}
