package call

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/revdb/revdb/cli/internal/exit"
	"github.com/revdb/revdb/db"
	"github.com/revdb/revdb/internal/stats"
)

// StorePath is --db, else $REVDB_DB, else the file in the user's data folder.
func (c *Call) StorePath() (string, error) {
	if !c.IsSet("db") {
		return db.DefaultPath()
	}
	if c.String("db") == "" {
		return "", exit.Usagef("--db is empty: give it the path of a file")
	}
	return c.String("db"), nil
}

// OpenStore opens the store until the command ends, and creates it on first use.
func (c *Call) OpenStore() (*db.Store, error) {
	path, err := c.StorePath()
	if err != nil {
		return nil, err
	}
	return c.open(path)
}

func (c *Call) open(path string) (*db.Store, error) {
	store, err := db.Open(c.Ctx, path)
	if errors.Is(err, db.ErrForeign) || errors.Is(err, db.ErrNewer) {
		return nil, exit.BadInput(err)
	}
	if err == nil {
		c.cleanups = append(c.cleanups, store.Close)
	}
	return store, err
}

// OpenExistingStore is OpenStore for the commands where a new store most likely means a mistyped path.
func (c *Call) OpenExistingStore() (*db.Store, error) {
	path, _ := c.StorePath()
	_, missing := os.Stat(path)
	store, err := c.OpenStore()
	if err == nil && missing != nil {
		c.Warnf("there was no store at %s, so an empty one was created", store.Path())
	}
	return store, err
}

// ReadStore is OpenStore for the commands that only look, which must not create it.
// If there is none yet, they get an empty one that is thrown away afterwards.
func (c *Call) ReadStore() (*db.Store, error) {
	path, err := c.StorePath()
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		c.Warnf(`there is no store at %s yet: "revdb synth" creates it`, path)
		folder, err := os.MkdirTemp("", "revdb")
		if err != nil {
			return nil, err
		}
		c.cleanups = append(c.cleanups, func() error { return os.RemoveAll(folder) })
		path = filepath.Join(folder, "empty.db")
	}
	return c.open(path)
}

// Stats is ReadStore, and sums up the runs that a filter chooses.
func (c *Call) Stats(filter stats.Filter) (*db.Store, *stats.Summary, error) {
	store, err := c.ReadStore()
	if err != nil {
		return nil, nil, err
	}
	//lint:ignore SA1019 It is deprecated for other modules, which cannot name its types. The views have no medians.
	summary, err := store.Stats(c.Ctx, filter)
	return store, summary, err
}
