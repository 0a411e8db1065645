// Package local tests the built commands on one machine, with DuckDB as the
// independent reader of what they write.
package local

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/canonet/canonet/e2e/duck"
	"github.com/canonet/canonet/e2e/harness"
)

// submit runs a job in a fresh folder, with seed 1 unless args give another,
// and returns the folder.
func submit(t *testing.T, args ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	harness.Run(t, "submit", slices.Concat([]string{"--out", out, "--seed", "1"}, args)...)
	return out
}

// expect checks the answer to a query.
func expect(t *testing.T, db duck.DB, want any, format string, args ...any) {
	t.Helper()
	if got := db.Text(format, args...); got != fmt.Sprint(want) {
		t.Errorf("%s\n got %v\nwant %v", fmt.Sprintf(format, args...), got, want)
	}
}

// fingerprint returns a digest of the first replicates' edges, in any order.
func fingerprint(db duck.DB, out string, replicates int) string {
	return db.Text("SELECT count(*), sum(hash(e)) FROM '%s/edges/*.parquet' e WHERE replicate < %d", out, replicates)
}
