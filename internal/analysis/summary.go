package analysis

import (
	"math"
	"slices"

	"github.com/canonet/canonet/internal/stats"
)

// A Summary sets one statistic of the observed network against its values in
// the replicates. NaN stands for whatever is undefined.
type Summary struct {
	stats.Statistic
	Observed float64

	// Values holds the statistic of each replicate in which it is defined, in
	// increasing order. Undefined counts the other replicates.
	Values    []float64
	Undefined int

	Mean, SD, Z float64

	// PGreater is (1+r)/(1+R), where r of the R Values are at least Observed.
	// PLess is the same for those that are at most Observed.
	PGreater, PLess float64
}

// Summarize compares an observed value with those of the replicates.
func Summarize(name string, observed float64, values []float64) Summary {
	nan := math.NaN()
	s := Summary{Statistic: stats.Describe(name), Observed: observed, Mean: nan, SD: nan, Z: nan, PGreater: nan, PLess: nan}
	s.Values = slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	s.Undefined = len(values) - len(s.Values)
	if len(s.Values) == 0 {
		return s
	}
	slices.Sort(s.Values)
	s.Mean, s.SD = meanAndSD(s.Values)
	if s.Accuracy || math.IsNaN(observed) {
		return s
	}
	if s.SD > 0 {
		s.Z = (observed - s.Mean) / s.SD
	}
	atLeast, atMost := 1, 1
	for _, x := range s.Values {
		tie := tied(x, observed, s.Values[len(s.Values)-1]-s.Values[0])
		if tie || x > observed {
			atLeast++
		}
		if tie || x < observed {
			atMost++
		}
	}
	n := float64(1 + len(s.Values))
	s.PGreater, s.PLess = float64(atLeast)/n, float64(atMost)/n
	return s
}

// tied reports whether a and b differ by rounding alone, for a statistic whose
// values span the given width. Two networks can reach one fraction by different
// sums, and to miss that tie would make a p-value too small. Counts are exact.
func tied(a, b, width float64) bool {
	if a == math.Trunc(a) && b == math.Trunc(b) {
		return a == b
	}
	return math.Abs(a-b) <= 1e-13*max(math.Abs(a), math.Abs(b), width)
}

// meanAndSD describes a sorted sample. Its sums are in a fixed order, so that
// equal ensembles print equal digits.
func meanAndSD(sorted []float64) (mean, sd float64) {
	n, least, width := float64(len(sorted)), sorted[0], sorted[len(sorted)-1]-sorted[0]
	switch {
	case n == 1:
		return least, math.NaN()
	case tied(least, least+width, 0):
		return least, 0
	}
	var sum, squares float64
	for _, x := range sorted {
		sum += x - least
	}
	mean = least + sum/n
	for _, x := range sorted {
		d := (x - mean) / width // real weights may be too large or small to square
		squares += float64(d * d)
	}
	return mean, width * math.Sqrt(squares/(n-1))
}

// Tested reports whether the statistic has p-values.
func (s Summary) Tested() bool { return !math.IsNaN(s.PGreater) }
