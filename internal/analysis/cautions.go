package analysis

import (
	"fmt"
	"math"
	"strings"
)

const (
	// Level is the chance of a false alarm that is conventionally accepted, for
	// both directions together.
	Level = 0.05

	// fewReplicates is the count below which no p-value can be as low as 0.01.
	fewReplicates = 99
)

// Cautions says what a reader must know before believing the p-values.
func (r *Result) Cautions() []string {
	var cautions, thin []string
	say := func(format string, args ...any) { cautions = append(cautions, fmt.Sprintf(format, args...)) }
	replicates, tested := r.Manifest.Replicates, 0
	for _, s := range r.Summaries {
		if !s.Tested() {
			continue
		}
		tested++
		if len(s.Values) < fewReplicates {
			thin = append(thin, fmt.Sprintf("%s (%d)", s.Name, len(s.Values)))
		}
	}
	switch {
	case r.Observed == nil:
		say("the input held %s and no network, so nothing is observed and nothing is tested", r.Manifest.Input.Format)
	case tested > 0 && replicates < fewReplicates:
		say("too few replicates for a p-value to mean much: with %d, none can be below %.2g; draw 1000 or more",
			replicates, 1/float64(1+replicates))
	case thin != nil:
		say("defined in too few replicates for a p-value to mean much: %s", strings.Join(thin, ", "))
	}
	if tested > 1 {
		threshold := Level / float64(2*tested)
		reach := ""
		if needed := int(math.Round(1/threshold)) - 1; replicates < needed {
			reach = fmt.Sprintf(", which takes at least %d replicates", needed)
		}
		say("%d statistics were tested, each in both directions, so some p-values may be small by chance: "+
			"Bonferroni's correction at the %v level asks for p ≤ %.2g%s", tested, Level, threshold, reach)
	}
	if m := r.Manifest.Model; m.Biased() {
		say("%s is a biased baseline, not a maximum-entropy model: use it for comparison, not for conclusions", m)
	}
	return cautions
}
