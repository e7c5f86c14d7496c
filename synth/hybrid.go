package synth

import (
	"context"
	"fmt"

	"github.com/revdb/revdb/internal/profile"
	"github.com/revdb/revdb/synth/internal/method/rm"
)

// hybrid is the framework of section 4 of Saeedi et al.: the number of lines,
// the Distance and the number of patterns choose the method.
func (c *contest) hybrid(ctx context.Context) {
	p := profile.Of(c.f.Values())
	c.category, c.remark = int(p.Category), fmt.Sprintf("category %d: %s", p.Category, p.Reason)
	switch p.Category {
	case profile.Small:
		c.try(ctx, KCycle, c.kcycle, forward, 0)
		c.refine(ctx)
	case profile.Irregular:
		c.try(ctx, KCycle, c.kcycle, forward, 0)
	case profile.Regular:
		c.try(ctx, RM, rm.Synthesize, forward, 0)
		c.try(ctx, transformation, rm.TransformationBased, forward, c.bound())
		c.refine(ctx)
	}
}
