package report

import (
	"fmt"
	"strings"

	"github.com/canonet/canonet/internal/ensemble"
	"github.com/canonet/canonet/pkg/fit"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/sampler"
)

var modelAbout = map[model.Model]string{
	model.Binary:          "maximum entropy, given each node's expected degree",
	model.Enhanced:        "maximum entropy, given each node's expected degree and strength",
	model.Strength:        "maximum entropy, given each node's expected strength",
	model.Continuous:      "maximum entropy, given expected degrees and then real strengths",
	model.ChungLu:         "biased baseline: edge probability proportional to the product of degrees",
	model.ChungLuStrength: "biased baseline: Poisson weights proportional to the product of strengths",
}

// nameSeries calls each ensemble by its model, and adds what else it takes to
// tell them apart.
func nameSeries(all []*series) {
	for _, s := range all {
		s.Name = string(s.Manifest.Model)
	}
	for _, detail := range []func(i int) any{
		func(i int) any { return all[i].Manifest.Sampler },
		func(i int) any { return fmt.Sprint("seed ", all[i].Manifest.Seed) },
		func(i int) any { return fmt.Sprint("no. ", i+1) },
	} {
		details := map[string]map[any]bool{}
		for i, s := range all {
			if details[s.Name] == nil {
				details[s.Name] = map[any]bool{}
			}
			details[s.Name][detail(i)] = true
		}
		for i, s := range all {
			if len(details[s.Name]) > 1 {
				s.Name += fmt.Sprint(", ", detail(i))
			}
		}
	}
}

// A fact is a row of the table of what was run: a value for each ensemble.
type fact struct {
	Name   string
	Values []string
}

func facts(all []*series) []fact {
	var rows []fact
	add := func(name string, value func(*series) any) {
		row := fact{Name: name}
		for _, s := range all {
			row.Values = append(row.Values, fmt.Sprint(value(s)))
		}
		rows = append(rows, row)
	}
	add("Model", func(s *series) any { return modelAbout[s.Manifest.Model] })
	add("Input", func(s *series) any { return fmt.Sprintf("%s (%s)", inputName(s.Manifest), s.Manifest.Input.Format) })
	add("Replicates", func(s *series) any { return number(float64(s.Manifest.Replicates), 1) })
	add("Seed", func(s *series) any { return s.Manifest.Seed })
	add("Sampler", func(s *series) any {
		return fmt.Sprintf("%s, stream version %d", s.Manifest.Sampler, s.Manifest.Stream)
	})
	add("Fit", func(s *series) any { return describeFit(s.Manifest) })
	add("Location", func(s *series) any { return s.Location })
	add("Job", func(s *series) any { return s.Manifest.ID })
	return rows
}

func inputName(m *ensemble.Manifest) string {
	if m.Input.Name == "-" {
		return "standard input"
	}
	return m.Input.Name
}

func describeFit(m *ensemble.Manifest) string {
	switch {
	case m.Fit.CappedPairs > 0:
		return fmt.Sprintf("none; the probability of %s pairs is capped at 1", number(float64(m.Fit.CappedPairs), 1))
	case m.Model.Biased() || !m.HasTargets():
		return "none"
	}
	return fmt.Sprintf("worst relative error %.2g, after %d iterations", m.Fit.MaxRelativeError, m.Fit.Iterations)
}

func describeNetwork(all []*series) string {
	m := all[0].Manifest
	left, right := number(float64(m.Network.Left()), 1), number(float64(m.Network.Right), 1)
	parts, edges := []string{left + " nodes"}, " edges"
	switch m.Kind {
	case model.Bipartite:
		parts = []string{left + " left and " + right + " right nodes"}
	case model.Hypergraph:
		parts, edges = append(parts, right+" hyperedges"), " incidences"
	}
	if !m.HasObserved() {
		edges = " expected" + edges
	}
	if m.Network.Edges != nil {
		parts = append(parts, number(*m.Network.Edges, 5)+edges)
	}
	for _, s := range all {
		if w := s.Manifest.Network.TotalWeight; w != nil {
			parts = append(parts, "total weight "+number(*w, 5))
			break
		}
	}
	return string(m.Kind) + " · " + strings.Join(parts, " · ")
}

// commands returns the shell lines that make the ensembles and the report again.
func commands(all []*series) string {
	var lines []string
	report := []string{"ensemble", "report"}
	for i, s := range all {
		out := fmt.Sprint("ensemble-", i+1)
		lines, report = append(lines, shellLine(s.submit(out))), append(report, out)
	}
	return strings.Join(append(lines, shellLine(append(report, "-o", "report.html"))), "\n")
}

// submit returns the command that draws the same replicates into out, and
// stores the statistics that the report shows.
func (s *series) submit(out string) []string {
	m, in := s.Manifest, s.Manifest.Input
	words := []string{"submit", in.Name}
	if len(in.Name) > 1 && in.Name[0] == '-' {
		words[1] = "./" + in.Name
	}
	flag := func(needed bool, name string, value ...any) {
		if needed {
			words = append(words, "--"+name)
			for _, v := range value {
				words = append(words, fmt.Sprint(v))
			}
		}
	}
	var names []string
	for _, summary := range s.Summaries {
		names = append(names, summary.Name)
	}
	flag(true, "format", in.Format)
	flag(in.Columns != "", "columns", in.Columns)
	flag(in.Weight != "", "weight", in.Weight)
	flag(in.Encoding != "", "encoding", in.Encoding)
	flag(in.RoundWeights, "round-weights")
	flag(true, "kind", m.Kind)
	flag(true, "model", m.Model)
	flag(m.Tolerance != fit.DefaultTolerance, "tolerance", m.Tolerance)
	flag(m.Sampler != sampler.Fast, "sampler", m.Sampler)
	flag(true, "replicates", m.Replicates)
	flag(true, "seed", m.Seed)
	flag(m.ShardEdges != 0, "shard-edges", m.ShardEdges)
	flag(len(m.Statistics) > 0, "stats")
	flag(!s.Default, "statistics", strings.Join(names, ","))
	flag(m.NoEdges, "no-edges")
	flag(true, "out", out)
	return words
}
