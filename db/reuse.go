package db

// When a stored circuit answers a request.
//
// An earlier run settles a request if it did all the work that is asked for now:
// the same function, constraints, metric, method and seed, no less effort, tables
// no shallower where that matters, the same release, and neither with a time limit.
// One that proved its circuit optimal settles it whatever the work. A settled request
// gets the best stored circuit that its method may claim, which for auto is any.
// Otherwise there is a search, and auto keeps that circuit unless it finds a better.

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/revdb/revdb/circuit"
	"github.com/revdb/revdb/circuit/gateset"
	"github.com/revdb/revdb/internal/version"
	"github.com/revdb/revdb/synth"
)

const (
	// sameProblem is spelt as the indexes results_by_cost, results_by_gates and proofs need it.
	sameProblem = `WHERE cached = 0 AND circuit_id IS NOT NULL
		AND (function_id, gate_set, spare_line, lnn, embedding) = (:function, :gate_set, :spare_line, :lnn, :embedding)`
	sameSearch = `(input_circuit_id IS :input AND keep_structure = :keep_structure
		AND requested_method = :method AND metric = :metric AND seed = :seed)`

	// Post-processing keeps to the small tables. Only exact synthesis, of 4 lines, goes deeper.
	usesDeepTables = `(lines - spare_line = 4 AND requested_method IN ('auto', 'exact'))`

	proves     = ` AND optimal AND metric = :metric AND status = 'ok' AND (:any_method OR ` + sameSearch + `)`
	didTheWork = ` AND status = 'ok' AND ` + sameSearch + ` AND NOT :timed AND time_limit IS NULL
		AND instr('fast normal high', effort) >= instr('fast normal high', :effort)
		AND (table_levels >= :table_levels OR NOT ` + usesDeepTables + `)
		AND (version = :release OR version GLOB :release || '+*')`
	mayBeClaimed = ` AND (:any_method OR ` + sameSearch + `)
		AND EXISTS (SELECT 1 FROM circuits WHERE id = circuit_id AND typeof(data) = 'blob')`

	// mostCandidates is how many stored circuits are tried when the best ones prove unsound.
	mostCandidates = 4
)

// stored is a circuit from the store that has been verified for the present request.
type stored struct {
	*record
	circuit      *circuit.Circuit
	verification circuit.Verification
	// settled says that a search would do no work that has not been done; optimal, that none could win.
	settled, optimal bool
}

// takesAnyMethod reports whether the request is content with a circuit however it was found.
func takesAnyMethod(o synth.Options) bool { return o.Method == synth.Auto && !o.KeepStructure }

// lookUp returns the best stored circuit for the request, or nil.
func (j *job) lookUp(ctx context.Context) (*stored, error) {
	o := j.Options
	levels, err := j.store.countLevels(ctx)
	if err != nil {
		return nil, err
	}
	args := []any{sql.Named("function", j.functionID), sql.Named("input", nullIfZero(&j.inputCircuitID)),
		sql.Named("gate_set", o.Gates), sql.Named("spare_line", o.SpareLine), sql.Named("lnn", o.LNN), sql.Named("embedding", o.Embedding),
		sql.Named("method", o.Method), sql.Named("any_method", takesAnyMethod(o)), sql.Named("keep_structure", o.KeepStructure),
		sql.Named("metric", o.Metric), sql.Named("effort", o.Effort), sql.Named("seed", int64(o.Seed)), sql.Named("timed", o.Time > 0),
		sql.Named("table_levels", levels), sql.Named("release", version.Release), sql.Named("candidates", mostCandidates)}
	order := " ORDER BY cost, gates, id"
	if o.Metric == circuit.GateCount {
		order = " ORDER BY gates, cost, id"
	}
	settler, err := firstRecord(ctx, j.store.sql, sameProblem+proves, args...)
	if err == nil && settler == nil {
		settler, err = firstRecord(ctx, j.store.sql, sameProblem+didTheWork+order, args...)
	}
	if err != nil || settler == nil && !takesAnyMethod(o) {
		return nil, err
	}
	candidates, err := allRecords(ctx, j.store.sql, sameProblem+mayBeClaimed+order+" LIMIT :candidates", args...)
	if err != nil {
		return nil, err
	}
	best, err := j.firstSound(ctx, candidates)
	if best != nil && settler != nil && best.measure(o.Metric) <= settler.measure(o.Metric) {
		best.settled = true
		best.optimal = settler.Result.Optimal || best.Result.Optimal && best.Options.Metric == o.Metric
	}
	return best, err
}

func (r *record) measure(metric circuit.Metric) int {
	if metric == circuit.GateCount {
		return r.Gates
	}
	return r.Cost
}

func (j *job) firstSound(ctx context.Context, candidates []*record) (*stored, error) {
	tried := map[claim]bool{}
	for _, r := range candidates {
		if tried[r.claim()] {
			continue
		}
		tried[r.claim()] = true
		found := &stored{record: r}
		var err error
		if found.circuit, err = r.loadResult(ctx, j.store.sql); err == nil {
			start := time.Now()
			found.verification, err = j.spec.verify(ctx, found.circuit, j.Options)
			j.lookUpVerification += time.Since(start)
		}
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err == nil:
			if err := j.describe(ctx, found.circuit); err != nil {
				return nil, err
			}
			return found, nil
		case errors.Is(err, errDamaged):
			j.damaged = append(j.damaged, r.circuitID)
			j.warnf("stored circuit %d, of run %d, is damaged and is dropped", r.circuitID, r.ID)
		default:
			j.warnf("stored circuit %d, of run %d, is not used (%v): run \"revdb db check --repair\"", r.circuitID, r.ID, j.store.explain(err))
		}
	}
	return nil, nil
}

// describe gives the lines of a stored circuit the names that a search would give them now.
func (j *job) describe(ctx context.Context, c *circuit.Circuit) error {
	lines := c.Lines()
	if j.Options.SpareLine {
		lines--
	}
	model, err := circuit.New(lines)
	if err != nil {
		return err
	}
	if j.input != nil {
		model.CopyLines(j.input)
	} else {
		nameLines(model, c, j.spec.table, j.Options.Embedding)
	}
	if model, err = gateset.Convert(ctx, model, gateset.Options{SpareLine: j.Options.SpareLine}); err != nil {
		return err
	}
	for i := range c.Lines() {
		c.SetLine(i, model.Line(i))
	}
	return nil
}

// nameLines describes model's lines by the table's names and the stored circuit's constants and garbage.
func nameLines(model, stored *circuit.Circuit, table *circuit.Table, embedding synth.Embedding) {
	// A permutation has no marks, though its circuit may come from Optimize with those of a user's file.
	embedded := embedding == synth.XOR || !isPermutation(table)
	inputs, outputs := 0, 0
	for i := range model.Lines() {
		var line circuit.Line
		if embedded {
			line.Start, line.Garbage = stored.Line(i).Start, stored.Line(i).Garbage
		}
		if line.Start == circuit.Free {
			line.Input = table.InputName(inputs)
			inputs++
		}
		if !line.Garbage {
			line.Output = table.OutputName(outputs)
			outputs++
		} else if embedding == synth.XOR {
			line.Output = line.Input // an oracle hands its inputs back
		}
		model.SetLine(i, line)
	}
}
