package embed

// Post-processing that keeps the table and not the permutation.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/revdb/revdb/internal/mct"
	"github.com/revdb/revdb/synth/internal/job"
)

const (
	// simulationWork bounds the words that dropIdleControls simulates, to a fraction of a second.
	simulationWork = 1 << 26
	// maxRepeatedGates is the length up to which the passes run again while they gain.
	maxRepeatedGates = 1 << 12
)

// trim returns a network for the same table that is no larger under the metric.
// It removes what acts only on garbage, on don't-cares or on rows that the constants exclude.
func (p *Problem) trim(n Network, params job.Params) Network {
	passes := []func(Network, job.Params) Network{p.dropIdleControls, p.dropDeadGates, p.absorbNots}
	for {
		before := n
		for _, pass := range passes {
			if trimmed := pass(n, params); params.Better(trimmed.Gates, n.Gates) {
				n = trimmed
			}
		}
		if !params.Better(n.Gates, before.Gates) || len(n.Gates) > maxRepeatedGates {
			return n
		}
	}
}

// PostProcess alternates trim with the post-processing that all circuits get.
func (p *Problem) PostProcess(ctx context.Context, n Network, params job.Params) Network {
	for n = p.trim(n, params); ; {
		simple := params.Simplify(ctx, n.Gates)
		if !params.Better(simple, n.Gates) {
			return n
		}
		n.Gates = simple
		n = p.trim(n, params)
		if !params.Better(n.Gates, simple) || len(n.Gates) > maxRepeatedGates {
			return n
		}
	}
}

// dropIdleControls removes the gates that never fire, and the controls that never decide.
func (p *Problem) dropIdleControls(n Network, _ job.Params) Network {
	columns, rows := p.start(n.Ones)
	if len(n.Gates) >= simulationWork/len(rows) {
		return n
	}
	// fires reports whether the controls hold on some row on which the line, if any, is 0.
	fires := func(controls uint32, line int) bool {
		for j, word := range rows {
			for control := range mct.Lines(controls) {
				word &= columns[control][j]
			}
			if word != 0 && (line < 0 || word&^columns[line][j] != 0) {
				return true
			}
		}
		return false
	}
	var kept []mct.Gate
	for _, g := range n.Gates {
		controls := g.Controls()
		if !fires(controls, -1) {
			continue
		}
		for line := range mct.Lines(controls) {
			if !fires(controls&^(1<<line), line) {
				controls &^= 1 << line
			}
		}
		kept = append(kept, mct.New(controls, g.Target()))
		apply(g, columns, rows)
	}
	n.Gates = kept
	return n
}

// dropDeadGates removes the gates whose effect reaches no output. A Toffoli gate
// that is the last to read a line gets a CNOT onto it, because a Peres gate is cheaper.
func (p *Problem) dropDeadGates(n Network, params job.Params) Network {
	live := mct.Mask(n.Outputs)
	var kept []mct.Gate // last gate first
	for i, g := range slices.Backward(n.Gates) {
		if live>>g.Target()&1 == 0 {
			continue
		}
		dead, paired := g.Controls()&^live, i > 0 && mct.IsPeres(n.Gates[i-1], g)
		if dead != 0 && g.NumControls() == 2 && !paired && params.PeresPays() {
			line := bits.TrailingZeros32(dead)
			kept = append(kept, mct.New(g.Controls()&^(1<<line), line))
		}
		kept, live = append(kept, g), live|g.Controls()
	}
	slices.Reverse(kept)
	n.Gates = kept
	return n
}

// absorbNots turns a NOT on a constant line that nothing has read yet into the other constant.
func (p *Problem) absorbNots(n Network, _ job.Params) Network {
	unread := uint32(1)<<p.lines - 1<<p.inputs
	var kept []mct.Gate
	for _, g := range n.Gates {
		unread &^= g.Controls()
		if g.Controls() == 0 && unread>>g.Target()&1 == 1 {
			n.Ones ^= 1 << g.Target()
		} else {
			kept = append(kept, g)
		}
	}
	n.Gates = kept
	return n
}
