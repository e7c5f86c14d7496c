package cli

import (
	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/db"
)

func dbCommand() *cli.Command {
	return &cli.Command{
		Name:  "db",
		Usage: "check, back up, merge and tidy the store",
		Description: `Examples:
  revdb db check
  revdb db backup monday.db
  revdb db merge jobs/*.db`,
		Subcommands: []*cli.Command{
			dbCheckCommand(), dbBackupCommand(), dbMergeCommand(), dbGCCommand(), dbPathCommand(),
		},
	}
}

// problemJSON is how check and merge report a damaged item.
type problemJSON struct {
	Kind     string `json:"kind"`
	Message  string `json:"message"`
	Repaired bool   `json:"repaired,omitempty"`
}

func problemsJSON(problems []db.Problem) []problemJSON {
	converted := make([]problemJSON, len(problems))
	for i, problem := range problems {
		converted[i] = problemJSON(problem)
	}
	return converted
}
