package database

import (
	"errors"
	"fmt"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

// These are exported, and described, by package db.
var (
	ErrForeign  = errors.New("not a revdb store")
	ErrNewer    = errors.New("written by a newer revdb")
	ErrBadQuery = errors.New("bad query")
)

// Code is SQLite's primary code for an error, or 0 if it is not SQLite's.
func Code(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() & 0xff // the higher bits extend it
	}
	return 0
}

// storeError is an error of SQLite's in words that a user can act on.
type storeError struct {
	message string
	cause   error
}

func (e *storeError) Error() string { return e.message }
func (e *storeError) Unwrap() error { return e.cause }

// Explain adds the path and the remedy to an error of SQLite's. Others pass unchanged.
func (f *File) Explain(err error) error {
	if _, explained := errors.AsType[*storeError](err); explained || Code(err) == 0 {
		return err
	}
	var what string
	switch Code(err) {
	case sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED:
		what = "is locked by another process: end its transaction, or use another store"
	case sqlite3.SQLITE_READONLY, sqlite3.SQLITE_PERM:
		what = "is read-only: make it and its folder writable, or use another store"
	case sqlite3.SQLITE_CANTOPEN:
		what = "cannot be opened: check the permissions of the file and its folder, or use another store"
	case sqlite3.SQLITE_FULL:
		what = "is on a full disk: free some space, or use another store"
	case sqlite3.SQLITE_IOERR:
		what = fmt.Sprintf("met a %v: see whether the disk is full, or a quota or file size limit reached", err)
	case sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB:
		what = `is damaged: go back to a backup, or rescue what is left with the .recover command of sqlite3`
	default:
		what = "failed: " + err.Error()
	}
	return &storeError{fmt.Sprintf("the store %s %s", f.Path, what), err}
}
