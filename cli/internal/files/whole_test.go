package files

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/revdb/revdb/cli/internal/exit"
)

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		if _, failed := io.WriteString(w, text); failed != nil {
			return failed
		}
		return err
	}
}

func checkFolder(t *testing.T, folder, want string) {
	t.Helper()
	entries, _ := os.ReadDir(folder)
	var got []string
	for _, entry := range entries {
		content, _ := os.ReadFile(filepath.Join(folder, entry.Name()))
		got = append(got, entry.Name()+"="+string(content))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("the folder has %q, not %q", got, want)
	}
}

func TestAFailedWriteLosesNothing(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "a")
	if err := CheckPath(path); err != nil {
		t.Fatal(err)
	}
	checkFolder(t, folder, "")
	if err := WriteFile(t.Context(), path, nil, writing("old", nil)); err != nil {
		t.Fatal(err)
	}
	if err := WriteFile(t.Context(), path, nil, writing("half", io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
		t.Error(err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := WriteFile(ended, path, nil, writing("new", nil)); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
	checkFolder(t, folder, "a=old")
}

func TestLinksAndPermissionsStay(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and permission bits")
	}
	folder := t.TempDir()
	link, target := filepath.Join(folder, "link"), filepath.Join(folder, "target")
	err := errors.Join(os.Symlink("target", link), WriteFile(t.Context(), link, nil, writing("old", nil)),
		os.Chmod(target, 0o640), WriteFile(t.Context(), link, nil, writing("new", nil)))
	if err != nil {
		t.Fatal(err)
	}
	checkFolder(t, folder, "link=new target=new")
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o640 {
		t.Error(info.Mode(), err)
	}
	if _, err := os.Readlink(link); err != nil {
		t.Error(err)
	}
}

func TestBadPaths(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{folder: "names a folder", folder + "/a/": "names a folder", folder + "/a/b": "does not exist"} {
		if bad := CheckPath(path); exit.Code(bad) != exit.Usage || !strings.Contains(bad.Error(), want) {
			t.Errorf("%s: %v", path, bad)
		}
	}
}
