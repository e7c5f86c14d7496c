package cli

import (
	"errors"
	"io/fs"

	"github.com/urfave/cli/v2"

	"github.com/revdb/revdb/cli/internal/call"
	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/cli/internal/files"
	"github.com/revdb/revdb/cli/internal/phrase"
)

func dbBackupCommand() *cli.Command {
	return &cli.Command{
		Name:      "backup",
		Usage:     "copy the store to a new file",
		ArgsUsage: "FILE",
		Description: `The copy is the store at one moment, and others may go on writing meanwhile. It
is a store itself: use it with --db, or bring it back with "revdb db merge".

Examples:
  revdb db backup monday.db`,
		Action: call.Action(1, 1, runDBBackup),
	}
}

func runDBBackup(c *call.Call) error {
	path := c.Operands[0]
	if path == "" || path == "-" || files.IsFolder(path) {
		return exit.Usagef("a backup needs the name of a new file, not %q", path)
	}
	store, err := c.OpenExistingStore()
	if err != nil {
		return err
	}
	c.StartProgress("copying")
	if err := store.Backup(c.Ctx, path); errors.Is(err, fs.ErrExist) || errors.Is(err, fs.ErrNotExist) {
		return exit.BadInput(err)
	} else if err != nil {
		return err
	}
	size := files.Size(path)
	result := map[string]any{"path": path, "bytes": size}
	return c.Printf(result, "copied %s to %s (%s)", store.Path(), path, phrase.Bytes(size))
}
