package upkeep

// The runs of a merge. A run is known by its uuid, a function or a circuit by
// its hash; their ids differ from store to store.

import (
	"context"
	"errors"

	"github.com/revdb/revdb/db/internal/database"
	"github.com/revdb/revdb/db/internal/rows"
)

// A batch ends at whichever of these comes first, so that it holds the lock and memory only briefly.
const (
	batchRuns  = 1000
	batchBytes = 16 << 20
)

// batch is what the next transaction saves.
type batch struct {
	runs                        []*pendingRun
	rows                        []*pendingRow
	bytes, newRuns, newCircuits int
}

// pendingRow is a function or a circuit on its way in. A nil one stands for none, or an unsound one.
type pendingRow struct {
	save func(database.Conn) (int64, error) // nil once it is saved
	id   int64                              // in our store
}

func (row *pendingRow) newID() int64 {
	if row == nil {
		return 0
	}
	return row.id
}

// pendingRun is a run with what it refers to.
type pendingRun struct {
	*rows.Run
	function, circuit, input *pendingRow
	reused                   string // the uuid of ReusedRun
	known                    bool   // only its circuit is new
}

func (m *merger) mergeRuns(ctx context.Context) error {
	lastID, err := database.Value[int64](m.conn, "SELECT coalesce(max(id), 0) FROM runs")
	if err != nil {
		return err
	}
	for done := int64(0); ; {
		runs, err := rows.Runs(m.conn, "WHERE id > ? AND id <= ? ORDER BY id LIMIT ?", done, lastID, batchRuns)
		if err != nil || len(runs) == 0 {
			return err
		}
		for _, r := range runs {
			m.progress("merging runs", int(r.ID), int(lastID))
			if err := m.addRun(r); err != nil {
				return err
			}
			done = r.ID
			if m.batch.bytes > batchBytes {
				break
			}
		}
		if err := m.saveBatch(ctx); err != nil {
			return err
		}
	}
}

// addRun verifies a run and adds it to the batch with what it refers to, unless it brings nothing new.
func (m *merger) addRun(r *rows.Run) error {
	var status string
	var hasCircuit bool
	err := m.ours.Get(`SELECT status, EXISTS (SELECT 1 FROM circuits WHERE id = circuit_id AND typeof(data) = 'blob')
		FROM runs WHERE uuid = ?`, []any{r.UUID}, &status, &hasCircuit)
	if err != nil {
		return err
	}
	run := &pendingRun{Run: r, known: status != "" && finality(r.Status) <= finality(status)}
	if run.known {
		m.KnownRuns++
		if hasCircuit {
			return nil
		}
	} else {
		m.batch.newRuns++
	}
	if run.circuit, err = m.addResult(r); err != nil || run.known && run.circuit == nil {
		return err
	}
	if run.function, err = m.addFunction(r.FunctionID); err != nil {
		return err
	}
	if run.input, err = m.addCircuit(r.InputCircuitID); err != nil {
		return err
	}
	if r.ReusedRun != 0 {
		if err := m.conn.Get("SELECT uuid FROM runs WHERE id = ?", []any{r.ReusedRun}, &run.reused); err != nil {
			return err
		}
	}
	m.batch.runs = append(m.batch.runs, run)
	return r.LoadDetails(m.conn)
}

// finality orders the states of one run as they can follow each other.
func finality(status string) int {
	switch status {
	case "running":
		return 0
	case "killed":
		return 1
	}
	return 2
}

// addResult adds a run's circuit if it computes the run's function.
func (m *merger) addResult(r *rows.Run) (*pendingRow, error) {
	if _, audited := m.faults[r.Claim()]; !audited && r.CircuitID != 0 {
		switch _, _, fault := r.Audit(m.conn); {
		case m.conn.Ctx.Err() != nil || database.Code(fault) != 0:
			return nil, fault
		case fault == nil || errors.Is(fault, rows.ErrDropped): // a row without gates comes in as it is
			m.faults[r.Claim()] = nil
		default:
			m.faults[r.Claim()] = fault
			m.problemf("circuit", nil, "circuit %d (run %d, %s): %v", r.CircuitID, r.ID, r.Name, fault)
		}
	}
	if m.faults[r.Claim()] != nil {
		return nil, nil
	}
	return m.addCircuit(r.CircuitID)
}

func (m *merger) addCircuit(id int64) (*pendingRow, error) {
	if pending, seen := m.circuits[id]; seen || id == 0 {
		return pending, nil
	}
	m.circuits[id] = nil
	row, err := rows.LoadCircuit(m.conn, id)
	if err != nil || row.Hash == "" {
		return nil, err
	}
	if row.Data != nil {
		if fault := row.Check(); fault != nil {
			m.problemf("circuit", nil, "circuit %d: %v", id, fault)
			return nil, nil
		}
		const query = "SELECT count(*) FROM circuits WHERE hash = ? AND typeof(data) = 'blob'"
		have, err := database.Value[bool](m.ours, query, row.Hash)
		if err != nil {
			return nil, err
		}
		if !have {
			m.batch.newCircuits++
		}
	}
	m.circuits[id] = m.batch.add(row.Save, len(row.Data))
	return m.circuits[id], nil
}

func (m *merger) addFunction(id int64) (*pendingRow, error) {
	if pending, seen := m.functions[id]; seen || id == 0 {
		return pending, nil
	}
	row, err := m.soundFunction(id)
	if err != nil || row.Hash == "" {
		return nil, err
	}
	m.functions[id] = m.batch.add(row.Save, len(row.Data))
	return m.functions[id], nil
}

func (b *batch) add(save func(database.Conn) (int64, error), bytes int) *pendingRow {
	row := &pendingRow{save: save}
	b.rows = append(b.rows, row)
	b.bytes += bytes
	return row
}

func (m *merger) saveBatch(ctx context.Context) error {
	if len(m.batch.runs) == 0 {
		return nil
	}
	if err := m.into.Write(ctx, m.batch.save); err != nil {
		return err
	}
	m.Runs += m.batch.newRuns
	m.Circuits += m.batch.newCircuits
	m.batch = batch{}
	return nil
}

func (b *batch) save(tx database.Conn) (err error) {
	tx = tx.Prepared()
	for _, row := range b.rows {
		if row.id, err = row.save(tx); err != nil {
			return err
		}
		row.save = nil // lets go of the data
	}
	for _, run := range b.runs {
		if err := run.save(tx); err != nil {
			return err
		}
	}
	return nil
}

func (run *pendingRun) save(tx database.Conn) (err error) {
	if run.known { // what the user may have changed here, such as the tag, stays
		return tx.Exec("UPDATE runs SET circuit_id = ? WHERE uuid = ?", run.circuit.id, run.UUID)
	}
	run.Result.Optimal = run.Result.Optimal && run.circuit != nil
	run.FunctionID, run.CircuitID, run.InputCircuitID = run.function.newID(), run.circuit.newID(), run.input.newID()
	if run.ReusedRun != 0 {
		run.ReusedRun, err = database.Value[int64](tx, "SELECT id FROM runs WHERE uuid = ?", run.reused)
		if err != nil {
			return err
		}
	}
	_, err = run.Save(tx)
	return err
}
