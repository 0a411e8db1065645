package storage_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/canonet/canonet/pkg/storage"
)

func TestReadingCreatesNoFolder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	checkEmpty(t, open(t, dir, storage.Options{}))
	_, err := os.Stat(dir)
	wantError(t, err, fs.ErrNotExist)
}

func TestLinksDoNotLeadOutside(t *testing.T) {
	root, outside := t.TempDir(), t.TempDir()
	must(t, os.WriteFile(filepath.Join(outside, "f"), []byte("private"), 0o600))
	must(t, os.Mkdir(filepath.Join(root, "run"), 0o777))
	must(t, os.Symlink(outside, filepath.Join(root, "absolute")))
	must(t, os.Symlink("../../"+filepath.Base(outside), filepath.Join(root, "run", "edges")))
	for dir, sub := range map[string]string{"absolute": ".", "run": "edges"} {
		s := open(t, filepath.Join(root, dir), storage.Options{Within: root})
		name := filepath.Join(sub, "f")
		_, opening := s.Open(t.Context(), name)
		_, listing := s.List(t.Context(), sub)
		for _, err := range []error{opening, listing, s.Put(t.Context(), name, nil), s.Create(t.Context(), name+"2", nil), s.Remove(t.Context(), name)} {
			wantError(t, err, fs.ErrPermission)
		}
	}
	wantList(t, open(t, outside, storage.Options{}), "", storage.Entry{Name: "f", Size: 7})
}

func TestStoreMayItselfBeALink(t *testing.T) {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	must(t, err)
	link := filepath.Join(t.TempDir(), "link")
	must(t, os.Symlink(dir, link))
	must(t, open(t, link+"/run", storage.Options{Within: link}).Put(t.Context(), "f", []byte("x")))
	wantFile(t, open(t, dir+"/run", storage.Options{Within: link}), "f", []byte("x"))
}

func TestSweepRemovesOnlyTemporaryFiles(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{".canonet-tmp-KILLED", ".mine"} {
		must(t, os.WriteFile(filepath.Join(dir, name), nil, 0o600))
	}
	s := open(t, dir, storage.Options{})
	wantList(t, s, "", storage.Entry{Name: ".mine"})
	must(t, s.Sweep(t.Context()))
	if left, err := os.ReadDir(dir); err != nil || len(left) != 1 || left[0].Name() != ".mine" {
		t.Errorf("left %v, %v", left, err)
	}
}
