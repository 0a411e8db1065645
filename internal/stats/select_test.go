package stats_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/canonet/canonet/internal/stats"
	"github.com/canonet/canonet/pkg/model"
)

// regular returns targets of n nodes at each end, all of one degree.
func regular(kind model.Kind, n int, degree float64) *model.Targets {
	t := &model.Targets{Kind: kind, Src: model.Constraints{Degree: slices.Repeat([]float64{degree}, n)}}
	if kind != model.Undirected {
		t.Dst = t.Src
	}
	return t
}

func TestSelect(t *testing.T) {
	const clubs = " rich_club_0.1 rich_club_0.2 rich_club_0.5 rich_club_1 rich_club_2 rich_club_5 rich_club_10"
	const undirected = "edges triangles transitivity average_clustering assortativity max_core largest_component"
	small, dense := regular(model.Undirected, 10, 3), regular(model.Undirected, 1e6, 2000)
	strengths := &model.Targets{Kind: model.Undirected, Src: model.Constraints{Strength: []float64{1e12, 1e12}}}
	for _, c := range []struct {
		name                string
		kind                model.Kind
		targets             *model.Targets
		asked, want, notice string
	}{
		{"defaults", model.Undirected, small, "", undirected + " log_degree_mse" + clubs, ""},
		{"a million nodes", model.Undirected, regular(model.Undirected, 1e6, 100), "", undirected + " log_degree_mse" + clubs, ""},
		{"two sides", model.Hypergraph, regular(model.Hypergraph, 9, 2), "", "edges largest_component log_degree_mse butterflies nodf", ""},
		{"parameters", model.Undirected, nil, "", undirected, "no degrees: log_degree_mse, rich_club"},
		{"strengths", model.Undirected, strengths, "", undirected, "no degrees: log_degree_mse, rich_club"},
		{
			"slow triangles", model.Undirected, dense, "", "edges assortativity max_core largest_component log_degree_mse" + clubs,
			"too slow for a network this large and dense: triangles, transitivity, average_clustering;",
		},
		{"slow butterflies", model.Bipartite, regular(model.Bipartite, 1e5, 2000), "", "edges largest_component log_degree_mse nodf", "butterflies;"},
		{"slow but named", model.Undirected, dense, "triangles", "triangles", ""},
		{"order and repeats", model.Undirected, small, "rich_club_1 max_core rich_club edges", "edges max_core" + clubs, ""},
	} {
		names, notices, err := stats.Select(c.kind, false, c.targets, strings.Fields(c.asked))
		notice := strings.Join(notices, "\n")
		if got := strings.Join(names, " "); err != nil || got != c.want {
			t.Errorf("%s: got %s, %v; want %s", c.name, got, err, c.want)
		}
		if !strings.Contains(notice, c.notice) || c.notice == "" && notice != "" {
			t.Errorf("%s: notice %q, want %q", c.name, notice, c.notice)
		}
	}
}

func TestSelectExplainsARefusal(t *testing.T) {
	for name, want := range map[string]string{
		"trigons":      `unknown statistic "trigons": choose from edges, total_weight, triangles`,
		"triad":        "triad is not defined for undirected networks",
		"total_weight": "total_weight needs a model with weights",
		"rich_club_1":  "rich_club_1 needs the nodes' degrees",
	} {
		if _, _, err := stats.Select(model.Undirected, false, nil, []string{name}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
