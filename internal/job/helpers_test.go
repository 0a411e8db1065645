package job

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/canonet/canonet/internal/ensemble"
	"github.com/canonet/canonet/internal/generate"
	"github.com/canonet/canonet/internal/network"
	"github.com/canonet/canonet/pkg/fit"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/sampler"
	"github.com/canonet/canonet/pkg/storage"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newRequest(n *network.Network) *Request {
	return &Request{
		Network: n, Input: ensemble.Input{Name: "network.txt", Format: "edges"},
		Model: model.Binary, Tolerance: fit.DefaultTolerance, Sampler: sampler.Fast,
		Seed: new(uint64(1)), Replicates: 3, ShardEdges: 100,
	}
}

// smallRequest has three replicates, each cut into two tasks.
func smallRequest(seed uint64) *Request {
	r := newRequest(generate.HolmeKim(60, 3, 0.5, 1))
	r.Seed, r.Stats, r.Statistics = &seed, true, []string{"edges", "triangles"}
	return r
}

func newStore(t testing.TB) (string, storage.Store) {
	t.Helper()
	dir := t.TempDir()
	store, err := storage.Open(t.Context(), dir, storage.Options{})
	must(t, err)
	return dir, store
}

// runJob does a whole job as a local run does.
func runJob(ctx context.Context, store storage.Store, r *Request) (*ensemble.Manifest, error) {
	plan, err := Start(ctx, store, r, fit.Options{Threads: 1})
	if err != nil {
		return nil, err
	}
	return plan.NewLedger(NewThreads(2)).Finish(ctx, nil)
}

// finished returns the folder of a job that ran undisturbed.
func finished(t *testing.T, r *Request) (string, storage.Store) {
	t.Helper()
	dir, store := newStore(t)
	_, err := runJob(t.Context(), store, r)
	must(t, err)
	return dir, store
}

// tree returns the content of every file under dir, by path.
func tree(t *testing.T, dir string) map[string]string {
	t.Helper()
	files, root := map[string]string{}, os.DirFS(dir)
	must(t, fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(root, path)
		files[path] = string(data)
		return err
	}))
	return files
}

func expectTree(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	if got := tree(t, dir); !maps.Equal(got, want) {
		t.Fatalf("the files or their bytes differ:\n got %v\nwant %v", slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
	}
}

func writeFile(t *testing.T, dir, name, content string) {
	t.Helper()
	path := filepath.Join(dir, name)
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(content), 0o666))
}

// A spy is a store that calls before ahead of each access to a file, and fails
// the access if that does.
type spy struct {
	storage.Store
	before func(op, name string) error
}

func (s spy) Open(ctx context.Context, name string) (storage.File, error) {
	if err := s.before("open", name); err != nil {
		return nil, err
	}
	return s.Store.Open(ctx, name)
}

func (s spy) change(op, name string, do func() error) error {
	if err := s.before(op, name); err != nil {
		return err
	}
	return do()
}

func (s spy) Put(ctx context.Context, name string, data []byte) error {
	return s.change("put", name, func() error { return s.Store.Put(ctx, name, data) })
}

func (s spy) Create(ctx context.Context, name string, data []byte) error {
	return s.change("create", name, func() error { return s.Store.Create(ctx, name, data) })
}

func (s spy) Remove(ctx context.Context, name string) error {
	return s.change("remove", name, func() error { return s.Store.Remove(ctx, name) })
}
