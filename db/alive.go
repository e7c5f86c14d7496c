package db

// Telling a running run from a killed one. A run's row is written when it
// starts, and its seconds are brought up to date as a sign of life. Whoever
// opens the store marks a run as killed if its process is gone, or if it has
// long been silent. A process that was only asleep puts that right itself.

import (
	"context"
	"os"
	"time"

	"github.com/revdb/revdb/db/internal/database"
	"github.com/revdb/revdb/db/internal/rows"
	"github.com/revdb/revdb/internal/machine"
)

const (
	heartbeat      = 10 * time.Second // seldom enough not to hold up other writers
	longestSilence = 6 * heartbeat    // a locked store can make a live run miss a few
)

func hostname() string {
	name, _ := os.Hostname()
	return name
}

// keepAlive gives signs of life for a run until stop is called. A missed one does no harm.
func (s *Store) keepAlive(uuid string, started time.Time) (stop func()) {
	return database.Every(heartbeat, func(ctx context.Context) {
		_ = s.file.WriteWithin(ctx, database.BriefPatience, func(tx database.Conn) error {
			const update = "UPDATE runs SET status = 'running', seconds = ? WHERE uuid = ?"
			return tx.Exec(update, time.Since(started).Seconds(), uuid)
		})
	})
}

// markKilled closes the runs that were left running by a process that is no more.
func (s *Store) markKilled(ctx context.Context) error {
	var killed []int64
	err := rows.EachRun(s.file.Conn(ctx), "WHERE status <> 'ok' AND status = 'running'", nil, func(r *rows.Run) {
		silent := time.Since(r.Started.Add(r.Elapsed)) > longestSilence
		if silent || r.Host == hostname() && r.PID > 0 && machine.ProcessGone(r.PID) {
			killed = append(killed, r.ID)
		}
	})
	if err != nil || len(killed) == 0 {
		return err
	}
	return s.file.WriteWithin(ctx, database.BriefPatience, func(tx database.Conn) error {
		return tx.Exec("UPDATE runs SET status = 'killed' WHERE status = 'running' AND id " + database.In(killed))
	})
}
