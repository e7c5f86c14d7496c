// Package job is what every synthesis method is told, and how it answers.
package job

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/internal/budget"
	"github.com/revdb/revdb/internal/cascade"
	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/optdb"
)

// Method returns gates with positive controls that compute f on its own lines.
// The result depends on f and the Params alone, never on the clock or the number
// of cores. When ctx ends, a method returns the best whole circuit that it has,
// or else ctx's error. The caller post-processes and verifies.
type Method func(ctx context.Context, f circuit.Permutation, p Params) ([]mct.Gate, error)

// ErrGaveUp means that a method cannot get below Params.Bound, or does not apply to the function.
var ErrGaveUp = errors.New("gave up")

// Params steer a method.
type Params struct {
	Target
	Effort budget.Effort
	Seed   uint64
	// Bound, if positive, is the measure of a circuit that the caller has
	// already. A method may return ErrGaveUp once it sees that it will not beat it.
	Bound int
	// Progress, if set, is told how far the method is. It is safe for concurrent use.
	Progress func(done, total int)

	// Contest, if set, runs the other methods on a part of the function. No method imports another.
	// Without it only a quick answer is wanted, so a method gives up on dense parts.
	Contest Method
	// Blocks, if set, keeps searched blocks between runs.
	Blocks Blocks
	// Tables are the tables of optimal circuits. Nil stands for one set in memory that all jobs share.
	Tables *optdb.Tables
}

// Part returns the parameters for a part of a method's work, with that effort and bound.
func (p Params) Part(effort budget.Effort, bound int) Params {
	p.Effort, p.Bound, p.Progress, p.Blocks = effort, bound, nil, nil
	return p
}

var sharedTables = optdb.New(nil)

// OptimalTables returns p.Tables, or the shared set if that is nil.
func (p Params) OptimalTables() *optdb.Tables { return cmp.Or(p.Tables, sharedTables) }

// TableOptions is p as package optdb takes it.
func (p Params) TableOptions() optdb.Options {
	return optdb.Options{
		Metric: circuit.Metric(p.Metric.Name), Effort: optdb.Effort(p.Effort), Seed: p.Seed, Progress: p.Progress,
	}
}

// Simplify sweeps the gates to a fixed point of the peephole rules. The result has
// the same function and is no dearer. When ctx ends early it is the gates themselves.
func (p Params) Simplify(ctx context.Context, gates []mct.Gate) []mct.Gate {
	options := p.TableOptions()
	options.Quick = true
	return p.simplify(ctx, gates, options)
}

// Shake is Simplify for a finished circuit: it goes on beyond the fixed point. That takes up
// to a third of a second at normal effort and ten seconds at high, so call it once.
func (p Params) Shake(ctx context.Context, gates []mct.Gate) []mct.Gate {
	return p.simplify(ctx, gates, p.TableOptions())
}

func (p Params) simplify(ctx context.Context, gates []mct.Gate, options optdb.Options) []mct.Gate {
	simplified, _ := p.OptimalTables().Simplify(ctx, Circuit(p.Lines, gates), options) // packed gates always come back
	return Gates(simplified)
}

// Rand returns the seed's generator for one numbered piece of work.
func (p Params) Rand(piece int) *rand.Rand { return rand.New(rand.NewPCG(p.Seed, uint64(piece))) }

// Report passes progress on, if anyone listens.
func (p Params) Report(done, total int) {
	if p.Progress != nil {
		p.Progress(done, total)
	}
}

// Circuit wraps gates on that many lines without copying them.
func Circuit(lines int, gates []mct.Gate) *circuit.Circuit {
	return (*circuit.Circuit)(cascade.FromPacked(lines, gates))
}

// Gates is the inverse of Circuit. The gates are not to be modified.
func Gates(c *circuit.Circuit) []mct.Gate {
	gates, ok := (*cascade.Cascade)(c).Packed()
	if !ok {
		panic("job: the circuit is not one of packed gates")
	}
	return gates
}

// Network is a circuit in the working order of lines: input i enters on line i,
// and the lines above the inputs are constants.
type Network struct {
	Gates []mct.Gate
	Ones  uint32 // the constants that start as 1
	// Outputs is the line on which each output leaves. It is nil for a permutation.
	Outputs []int
}
