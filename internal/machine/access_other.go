//go:build !unix

package machine

import "os"

// Writable goes by the owner's permission.
func Writable(path string) bool {
	info, err := os.Stat(path)
	return err == nil && (info.IsDir() || info.Mode()&0o200 != 0)
}

// ProcessGone cannot tell here, so a killed run is known by its silence alone.
func ProcessGone(int) bool { return false }
