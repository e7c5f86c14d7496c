//go:build unix

package machine

import "golang.org/x/sys/unix"

// Writable asks without opening the file: closing it again would drop the locks
// that SQLite holds on it anywhere in this process.
func Writable(path string) bool { return unix.Access(path, unix.W_OK) == nil }

// ProcessGone reports that no process of this machine has that id.
func ProcessGone(pid int) bool { return unix.Kill(pid, 0) == unix.ESRCH }
