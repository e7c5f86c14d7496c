package gateset

// step is what the router moves as one: a gate, or a Peres pair that must stay one.
type step struct {
	gate, partner int // the Toffoli gate and the CNOT of a pair; else the same gate twice
	// waits has bit 32-d set if the step does not commute with the one d before it.
	waits uint32
}

func (s step) isPair() bool { return s.gate != s.partner }

// routingSteps cuts a list into steps.
func (v *converter) routingSteps(gates *list) (steps []step) {
	for i, pair := range v.steps(gates) {
		switch {
		case !pair:
			steps = append(steps, step{gate: i, partner: i})
		case v.Set == NCV: // where a pair saves nothing
			steps = append(steps, step{gate: i, partner: i}, step{gate: i + 1, partner: i + 1})
		case len(gates.at(i).Controls) == 2:
			steps = append(steps, step{gate: i, partner: i + 1})
		default:
			steps = append(steps, step{gate: i + 1, partner: i})
		}
	}
	readers, writers := make([]recent, v.lines), make([]recent, v.lines)
	for n, s := range steps {
		members := [...]gate{gates.at(s.gate), gates.at(s.partner)}
		for _, g := range members {
			steps[n].waits |= readers[g.Target].seenFrom(n)
			for _, x := range g.Controls {
				steps[n].waits |= writers[x.Line()].seenFrom(n)
			}
		}
		for _, g := range members {
			writers[g.Target].add(n)
			for _, x := range g.Controls {
				readers[x.Line()].add(n)
			}
		}
	}
	return steps
}

// recent is a set of the last 32 steps before some step, as in step.waits.
type recent struct {
	before int
	steps  uint32
}

func (r recent) seenFrom(n int) uint32 { return r.steps >> (n - r.before) }

func (r *recent) add(n int) { *r = recent{n + 1, r.seenFrom(n+1) | 1<<31} }
