package cli

import (
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/terminal"
)

func dbPathCommand() *cli.Command {
	return &cli.Command{
		Name:  "path",
		Usage: "print where the store is",
		Description: `The store is --db, else $REVDB_DB, else one file in your data folder. This
command does not create it.

Examples:
  revdb db path
  sqlite3 "$(revdb db path)" .tables`,
		Action: call.Action(0, 0, runDBPath),
	}
}

func runDBPath(c *call.Call) error {
	path, err := c.StorePath()
	if err != nil {
		return err
	}
	if path, err = filepath.Abs(path); err != nil {
		return err
	}
	_, missing := os.Stat(path)
	shown := path
	if terminal.Is(c.Stdout) { // a script gets the exact name
		shown = terminal.Printable(path)
	}
	return c.Print(map[string]any{"path": path, "exists": missing == nil}, shown+"\n")
}
