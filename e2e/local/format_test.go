package local

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/canonet/canonet/e2e/duck"
	"github.com/canonet/canonet/e2e/harness"
	"github.com/canonet/canonet/internal/generate"
	"github.com/canonet/canonet/pkg/model"
)

func TestDuckDBFindsWhatTheManifestSays(t *testing.T) {
	db := duck.Open(t)
	// Enough nodes for wide deltas, and enough edges for several row groups.
	input := harness.WriteNetwork(t, generate.HolmeKim(80_000, 3, 0.3, 1))
	for _, shardEdges := range []string{"100000", "500000"} {
		out := submit(t, input, "--replicates", "4", "--shard-edges", shardEdges, "--statistics", "edges")
		m := harness.Manifest(t, out)
		for _, file := range m.Parquet() {
			expect(t, db, fmt.Sprint(file.Bytes, " ", file.Checksum),
				"SELECT size, 'sha256:' || sha256(content) FROM read_blob('%s/%s')", out, file.Path)
		}
		for _, s := range m.Shards {
			expect(t, db, fmt.Sprint(s.Edges, s.FirstReplicate, s.LastReplicate, " ", m.ID),
				`SELECT count(src + dst), min(replicate), max(replicate),
					(SELECT decode(value) FROM parquet_kv_metadata('%[1]s/%[2]s') WHERE key = 'canonet.job')
				FROM '%[1]s/%[2]s'`, out, s.Path)
		}
		expect(t, db, len(m.Parquet()), "SELECT count(*) FROM glob('%s/**/*.parquet')", out)
		expect(t, db, m.SampledEdges, "SELECT count(*) FROM '%s/edges/*.parquet'", out)
		expect(t, db, m.Network.Nodes, "SELECT count(*) FROM '%s/nodes.parquet'", out)
		expect(t, db, int(*m.Network.Edges), "SELECT count(*) FROM '%s/observed.parquet'", out)
		expect(t, db, db.Text("SELECT replicate, value::INT FROM '%s/stats/*.parquet' ORDER BY 1", out),
			"SELECT replicate, count(*) FROM '%s/edges/*.parquet' GROUP BY 1 ORDER BY 1", out)
		expect(t, db, true, `SELECT bool_and(stats_min_value IS NOT NULL AND stats_max_value IS NOT NULL)
			FROM parquet_metadata('%s/edges/*.parquet') WHERE path_in_schema = 'replicate'`, out)
		expect(t, db, db.Text("SELECT count(*) FROM '%s/edges/*.parquet' WHERE replicate::TEXT LIKE '%%2'", out),
			"SELECT count(*) FROM '%s/edges/*.parquet' WHERE replicate = 2", out)
	}
}

func TestEveryKindAndModel(t *testing.T) {
	const replicates = 300
	db := duck.Open(t)
	for _, kind := range []model.Kind{model.Undirected, model.Directed, model.Bipartite, model.Hypergraph} {
		input := harness.WriteNetwork(t, generate.HeavyTailed(kind, 60, 150, true, 1))
		for _, m := range []model.Model{model.Binary, model.Enhanced, model.Strength, model.Continuous, model.ChungLu, model.ChungLuStrength} {
			t.Run(string(kind)+"/"+string(m), func(t *testing.T) {
				args := []string{"--kind", string(kind), "--model", string(m), "--replicates", fmt.Sprint(replicates)}
				edges := append([]string{input, "--format", "edges"}, args...)
				if kind == model.Hypergraph && m.Weighted() {
					if r := harness.Fail(t, 2, "submit", append(edges, "--out", t.TempDir())...); !strings.Contains(r.Stderr, "needs weights") {
						t.Errorf("the refusal gives no reason: %s", r.Stderr)
					}
					return
				}
				out := submit(t, edges...)
				harness.Run(t, "ensemble", "verify", out)
				checkColumns(t, db, out, kind, m)
				checkEdges(t, db, out, kind, m)

				again := submit(t, append(args, filepath.Join(out, "params.parquet"))...)
				if got, want := fingerprint(db, again, replicates), fingerprint(db, out, replicates); got != want {
					t.Errorf("params.parquet fed back gives the edges %s, want %s", got, want)
				}
				expect(t, db, strings.Count(harness.Run(t, "ensemble", "export", out, "--replicate", "7").Stdout, "\n")-1,
					"SELECT count(*) FROM '%s/edges/*.parquet' WHERE replicate = 7", out)
			})
		}
	}
}

func checkColumns(t *testing.T, db duck.DB, out string, kind model.Kind, m model.Model) {
	t.Helper()
	weight, rate := "", ""
	switch {
	case m.IntegerWeights():
		weight = ", weight BIGINT"
	case m.Weighted():
		weight, rate = ", weight DOUBLE", ", rate DOUBLE"
	}
	const targets = "role VARCHAR, id INTEGER, degree DOUBLE, strength DOUBLE"
	for file, want := range map[string]string{
		"nodes":    "side VARCHAR, id INTEGER, label VARCHAR",
		"observed": "src INTEGER, dst INTEGER" + weight,
		"targets":  targets,
		"params":   targets + ", theta DOUBLE, beta DOUBLE" + rate,
		"edges/*":  "replicate INTEGER, src INTEGER, dst INTEGER" + weight,
	} {
		expect(t, db, want, "SELECT string_agg(column_name || ' ' || column_type, ', ') FROM (DESCRIBE FROM '%s/%s.parquet')", out, file)
	}
	sides, roles := "node", "node"
	switch {
	case kind == model.Directed:
		roles = "in\nout"
	case kind.TwoSided():
		sides, roles = "left\nright", "left\nright"
	}
	expect(t, db, sides, "SELECT DISTINCT side FROM '%s/nodes.parquet' ORDER BY 1", out)
	expect(t, db, roles, "SELECT DISTINCT role FROM '%s/params.parquet' ORDER BY 1", out)
	expect(t, db, fmt.Sprint(m.UsesDegrees(), m.Weighted(), !m.Biased(), !m.Biased()),
		"SELECT DISTINCT degree NOT NULL, strength NOT NULL, theta NOT NULL, beta NOT NULL FROM '%s/params.parquet'", out)
	if m == model.Binary || m == model.Continuous {
		expect(t, db, math.Inf(1), "SELECT DISTINCT beta FROM '%s/params.parquet'", out)
	}
}

func checkEdges(t *testing.T, db duck.DB, out string, kind model.Kind, m model.Model) {
	t.Helper()
	src, dst, allowed := "node", "node", "src < dst"
	switch {
	case kind == model.Directed:
		src, dst, allowed = "out", "in", "src <> dst"
	case kind.TwoSided():
		src, dst, allowed = "left", "right", "true"
	}
	expect(t, db, "true true", "SELECT bool_and(%s), count(*) = count(DISTINCT (replicate, src, dst)) FROM '%s/edges/*.parquet'", allowed, out)
	if m.Biased() {
		return
	}
	// Each node's mean lies within five standard errors of its target.
	check := func(target, term string) {
		t.Helper()
		expect(t, db, 0, `
			WITH edges AS (FROM '%[1]s/edges/*.parquet'),
			ends AS (SELECT '%[2]s' AS role, src AS id, * FROM edges UNION ALL SELECT '%[3]s', dst, * FROM edges),
			totals AS (SELECT role, id, sum(%[5]s)::DOUBLE AS x FROM ends GROUP BY role, id, replicate),
			moments AS (SELECT role, id, sum(x) / %[6]d AS mean, sum(x * x) / %[6]d AS square FROM totals GROUP BY ALL)
			SELECT count(*) FROM moments FULL JOIN '%[1]s/targets.parquet' USING (role, id)
			WHERE %[4]s IS NULL OR abs(coalesce(mean, 0) - %[4]s) > 5 * sqrt(coalesce(square - mean * mean, 0) / %[6]d)`,
			out, src, dst, target, term, harness.Manifest(t, out).Replicates)
	}
	if m.UsesDegrees() {
		check("degree", "1")
	}
	if m.Weighted() {
		check("strength", "weight")
	}
}

func TestExtremeIDsAndWeights(t *testing.T) {
	db := duck.Open(t)
	const rows = "-2147483648 0 900000000000000\n-2147483648 2147483647 1\n0 2147483647 7"
	out := submit(t, harness.WriteFile(t, "triangle.txt", rows), "--model", "uecm", "--replicates", "500")
	expect(t, db, rows, "FROM '%s/observed.parquet'", out)
	expect(t, db, "-2147483648 0 500\n-2147483648 2147483647 500\n0 2147483647 500",
		"SELECT src, dst, count(*) FROM '%s/edges/*.parquet' GROUP BY ALL ORDER BY ALL", out)
}

func TestShardsWithNoEdges(t *testing.T) {
	out := submit(t, harness.WriteFile(t, "params.csv", "alpha\n50\n50\n"), "--format", "params")
	expect(t, duck.Open(t), 0, "SELECT count(*) FROM '%s/edges/*.parquet'", out)
	if got := harness.Run(t, "ensemble", "export", out, "--replicate", "99").Stdout; got != "source,target\n" {
		t.Errorf("exported %q", got)
	}
}

func TestPrintedQueriesRun(t *testing.T) {
	db := duck.Open(t)
	input := harness.WriteNetwork(t, generate.HolmeKim(50, 2, 0, 1))
	for rows, args := range map[int][]string{3: nil, 2: {"--statistics", "edges,triangles", "--no-edges"}} {
		out := filepath.Join(t.TempDir(), "o'brien [1]")
		summary := harness.Run(t, "submit", append(args, input, "--replicates", "3", "--out", out)...).Stdout
		expect(t, db, rows, "SELECT count(*) FROM (%s)", regexp.MustCompile(`SELECT [^;]*`).FindString(summary))
	}
}

// The queries of docs/format.md are run as they stand, but for their location.
func TestDocumentedQueriesRun(t *testing.T) {
	db := duck.Open(t)
	page, err := os.ReadFile(filepath.Join(harness.Root(), "docs", "format.md"))
	if err != nil {
		t.Fatal(err)
	}
	out := submit(t, harness.WriteFile(t, "degrees.csv", "label,degree\na,0.5\nb,0.5\nc,0.5\n"), "--format", "degrees", "--replicates", "40")
	queries := regexp.MustCompile("(?s)```sql\n(.*?)```").FindAllStringSubmatch(strings.ReplaceAll(string(page), "out/run", out), -1)
	if len(queries) != 2 {
		t.Fatalf("found %d queries, want 2", len(queries))
	}
	counts, labelled := queries[0][1], queries[1][1]
	expect(t, db, fmt.Sprint(40, 0, harness.Manifest(t, out).SampledEdges), "SELECT count(*), min(edges), sum(edges) FROM (%s)", counts)
	expect(t, db, strings.Count(harness.Run(t, "ensemble", "export", out, "--replicate", "0").Stdout, "\n")-1, "SELECT count(*) FROM (%s)", labelled)

	if err := os.Remove(filepath.Join(out, "_SUCCESS")); err != nil {
		t.Fatal(err)
	}
	if _, err := db.Exec(counts); err == nil {
		t.Error("the first query reads an incomplete ensemble")
	}
}
