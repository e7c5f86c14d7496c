package files

// A file is written whole or not at all: under a temporary name in its folder,
// and then renamed. A symbolic link is followed, and a file that is replaced
// keeps its permissions. Devices and pipes cannot be replaced, and are written in place.

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/revdb/revdb/cli/internal/exit"
)

// IsStdout reports whether a path means standard output.
func IsStdout(path string) bool {
	return slices.Contains([]string{"-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"}, path)
}

func isStream(path string) bool {
	if IsStdout(path) || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") {
		return true // even where the shell has sent them to a file
	}
	info, err := os.Stat(path)
	return err == nil && !info.Mode().IsRegular() && !info.IsDir()
}

// IsFolder reports whether a path names a folder, which need not exist.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir() || path != "" && os.IsPathSeparator(path[len(path)-1])
}

// Same reports whether two paths lead to one file.
func Same(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

// Size is the length of a file, or 0 if that cannot be told.
func Size(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Size()
}

// CheckPath says why WriteFile would fail on a path, and leaves no trace.
func CheckPath(path string) error {
	if isStream(path) {
		return nil
	}
	temporary, _, err := createBeside(path)
	if err != nil {
		return exit.Usagef("cannot write %s: %w", path, err)
	}
	return errors.Join(temporary.Close(), os.Remove(temporary.Name()))
}

// WriteFile gives write a file to fill, compressed if its name ends in .gz or .zst.
// If write fails or ctx ends, a file that was there stays as it was.
func WriteFile(ctx context.Context, path string, stdout io.Writer, write func(io.Writer) error) error {
	fill := func(w io.Writer) error {
		compress := compressorFor(path)
		if compress == nil {
			return write(cancellable{ctx, w})
		}
		compressed, err := compress(w)
		if err != nil {
			return err
		}
		return cmp.Or(write(cancellable{ctx, compressed}), compressed.Close())
	}
	var err error
	switch {
	case IsStdout(path):
		path, err = "standard output", fill(stdout)
	case isStream(path):
		var stream *os.File
		if stream, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0); err == nil {
			err = cmp.Or(fill(stream), stream.Close())
		}
	default:
		err = replace(path, fill)
	}
	if ofPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = ofPath.Err // its path may be the temporary one
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func replace(path string, fill func(io.Writer) error) error {
	temporary, target, err := createBeside(path)
	if err != nil {
		return err
	}
	if err = fill(temporary); err == nil {
		err = temporary.Sync()
	}
	if err = cmp.Or(err, temporary.Close()); err == nil {
		err = cause(os.Rename(temporary.Name(), target))
	}
	if err != nil {
		os.Remove(temporary.Name())
	}
	return err
}

// createBeside creates the temporary file that will become target: path, with links followed.
func createBeside(path string) (temporary *os.File, target string, err error) {
	target = followLinks(path)
	existing, err := os.Stat(target)
	switch {
	case path == "" || IsFolder(path):
		return nil, "", errors.New("it names a folder, not a file")
	case err == nil: // a rename would get round a file's write protection
		probe, err := os.OpenFile(target, os.O_WRONLY, 0)
		if err != nil {
			return nil, "", cause(err)
		}
		probe.Close()
	case !errors.Is(err, fs.ErrNotExist):
		return nil, "", cause(err)
	}
	folder, _ := filepath.Split(target)
	temporary, err = os.OpenFile(folder+".revdb-"+rand.Text()[:10]+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, "", fmt.Errorf("the folder %s does not exist", filepath.Clean(folder))
	} else if err != nil {
		return nil, "", cause(err)
	}
	if existing != nil {
		temporary.Chmod(existing.Mode().Perm()) // fails only where the file system has no permissions
	}
	return temporary, target, nil
}

// followLinks differs from filepath.EvalSymlinks in that the last target need not exist.
func followLinks(path string) string {
	const mostLinks = 40 // where Linux too takes it for a loop
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path)
			target = folder + target
		}
		path = target
	}
	return path
}

// Uncompressed is a path without its final .gz or .zst.
func Uncompressed(path string) string {
	if compressorFor(path) == nil {
		return path
	}
	return strings.TrimSuffix(path, filepath.Ext(path))
}

func compressorFor(path string) func(io.Writer) (io.WriteCloser, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".gz":
		return func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil }
	case ".zst":
		return func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) }
	}
	return nil
}

// cancellable is a writer that fails once its context has ended.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}
