package report

import (
	"slices"
	"strings"

	"github.com/canonet/canonet/internal/analysis"
	"github.com/canonet/canonet/internal/stats"
)

// A statistic is a group of the table's rows: one for each ensemble that has it.
type statistic struct {
	stats.Statistic
	Observed string
	Rows     []row
}

type row struct {
	Series    *series
	Cells     []string // mean to p-values
	Undefined string
	Verdict   string
}

func table(all []*series) (list []statistic) {
	for _, st := range statisticsOf(all) {
		group := statistic{Statistic: st, Observed: number(observedValue(all, st.Name), 5)}
		for _, s := range all {
			sum, ok := s.Summary(st.Name)
			if !ok {
				continue
			}
			r := row{Series: s, Verdict: verdict(sum)}
			for _, cell := range sum.Cells()[1:] {
				r.Cells = append(r.Cells, typeset(cell))
			}
			if sum.Undefined > 0 {
				r.Undefined = number(float64(sum.Undefined), 1)
			}
			group.Rows = append(group.Rows, r)
		}
		list = append(list, group)
	}
	return list
}

// verdict says on which side of the ensemble the observed value lies, if on one.
func verdict(s analysis.Summary) string {
	switch {
	case s.PGreater <= analysis.Level/2:
		return "higher"
	case s.PLess <= analysis.Level/2:
		return "lower"
	}
	return ""
}

// A finding lists the statistics in which the network stands out from an ensemble.
type finding struct {
	Series        *series
	Replicates    string
	Higher, Lower []string
	// Possible reports whether the replicates are enough for anything to stand out.
	Possible bool
}

func findings(all []*series) (list []finding) {
	for _, s := range all {
		if !slices.ContainsFunc(s.Summaries, analysis.Summary.Tested) {
			continue
		}
		n := float64(s.Manifest.Replicates)
		f := finding{Series: s, Replicates: number(n, 1), Possible: 1/(1+n) <= analysis.Level/2}
		for _, sum := range s.Summaries {
			switch verdict(sum) {
			case "higher":
				f.Higher = append(f.Higher, sum.Name)
			case "lower":
				f.Lower = append(f.Lower, sum.Name)
			}
		}
		list = append(list, f)
	}
	return list
}

// cautions gives each once, with the names of its ensembles unless it holds for all.
func cautions(all []*series) []string {
	var list []string
	whose := map[string][]string{}
	for _, s := range all {
		for _, c := range append(s.Cautions(), s.LeftOut...) {
			if whose[c] == nil {
				list = append(list, c)
			}
			whose[c] = append(whose[c], s.Name)
		}
	}
	for i, c := range list {
		list[i] = sentence(c)
		if names := whose[c]; len(names) < len(all) && !strings.HasPrefix(c, names[0]) {
			list[i] = "For " + strings.Join(names, " and ") + ": " + c + "."
		}
	}
	return list
}
