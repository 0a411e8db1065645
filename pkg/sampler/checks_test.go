package sampler

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"sort"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/canonet/canonet/pkg/model"
)

var scale = flag.Int("scale", 1, "multiply the exactness tests' sample sizes by this")

// alpha is the chance that one check rejects an exact sampler. A run has about
// two thousand checks.
const alpha = 1e-6

// checkPairs compares every pair's frequency and weights with its law.
func checkPairs(p *model.Params, draw source, replicates int) error {
	type tally struct {
		reference
		cuts   []float64
		counts []float64 // of the weights between the cuts
		edges  float64
		last   int // the latest replicate with an edge, from 1
	}
	columns := dstOf(p).Len()
	tallies := make([]*tally, p.Src.Len()*columns)
	eachPair(p, func(i, j int, r reference) {
		t := &tally{reference: r}
		if r.cdf != nil && r.p > 0 {
			for _, q := range []float64{0.01, 0.2, 0.5, 0.8, 0.95, 0.995} {
				t.cuts = append(t.cuts, r.quantile(q))
			}
		}
		t.counts, tallies[i*columns+j] = make([]float64, len(t.cuts)+1), t
	})
	var e model.Edges
	for r := range replicates {
		draw(&e, r)
		for k, i := range e.Src {
			t := tallies[int(i)*columns+int(e.Dst[k])]
			if t == nil || t.last == r+1 || !(e.Weight(k) > 0) {
				return fmt.Errorf("replicate %d: (%d, %d) is no pair, a repeat, or has no weight", r, i, e.Dst[k])
			}
			t.last = r + 1
			t.edges++
			t.counts[sort.SearchFloat64s(t.cuts, e.Weight(k))]++
		}
	}

	var frequencies, weights chiSquare
	var total sum
	n := float64(replicates)
	for k, t := range tallies {
		if t == nil {
			continue
		}
		if binomialTail(t.edges, n, t.p) < alpha/float64(len(tallies)) {
			return fmt.Errorf("pair (%d, %d): %v edges in %v replicates, with p = %g", k/columns, k%columns, t.edges, n, t.p)
		}
		frequencies.add([]float64{t.edges, n - t.edges}, []float64{t.p, 1 - t.p})
		total.add(t.edges, n*t.p, n*t.p*(1-t.p))
		law, below := make([]float64, len(t.counts)), 0.0
		for b, cut := range t.cuts {
			law[b], below = t.cdf(cut)-below, t.cdf(cut)
		}
		law[len(t.cuts)] = 1 - below
		for b, count := range t.counts {
			if binomialTail(count, t.edges, law[b]) < alpha/float64(len(tallies)*len(law)) {
				return fmt.Errorf("pair (%d, %d): weights %v between %v, want shares %v", k/columns, k%columns, t.counts, t.cuts, law)
			}
		}
		weights.add(t.counts, law)
	}
	return errors.Join(frequencies.check("pair frequencies"), weights.check("weights"), total.check("edges", alpha))
}

// checkGraphs compares the frequency of every whole graph with the product of
// its pairs' probabilities, and so tests that pairs are independent.
func checkGraphs(p *model.Params, draw source, replicates int) error {
	bit, law := map[[2]int32]int{}, []float64{1}
	eachPair(p, func(i, j int, r reference) {
		bit[[2]int32{int32(i), int32(j)}] = len(law)
		for g := range law {
			law = append(law, law[g]*r.p)
			law[g] *= 1 - r.p
		}
	})
	counts := make([]float64, len(law))
	var e model.Edges
	for r := range replicates {
		draw(&e, r)
		g := 0
		for k, i := range e.Src {
			g |= bit[[2]int32{i, e.Dst[k]}]
		}
		counts[g]++
	}
	for g, count := range counts {
		if binomialTail(count, float64(replicates), law[g]) < alpha/float64(len(law)) {
			return fmt.Errorf("graph %b: drawn %v times in %d, with probability %g", g, count, replicates, law[g])
		}
	}
	var c chiSquare
	c.add(counts, law)
	return c.check("whole graphs")
}

// moments holds the exact mean and variance of each node's degree and strength.
type moments struct{ degree, strength [2][]sum }

func exactMoments(p *model.Params) *moments {
	var m moments
	for end, n := range []int{p.Src.Len(), p.Dst.Len()} {
		m.degree[end], m.strength[end] = make([]sum, n), make([]sum, n)
	}
	eachPair(p, func(i, j int, r reference) {
		if r.p == 0 {
			return
		}
		for end, node := range []int{i, j} {
			end *= count(p.Kind != model.Undirected)
			m.degree[end][node].add(0, r.p, r.p*(1-r.p))
			m.strength[end][node].add(0, r.p*r.mean, r.p*(r.variance+(1-r.p)*r.mean*r.mean))
		}
	})
	return &m
}

// checkMeans compares the nodes' mean degrees and strengths with exact ones.
func (m *moments) checkMeans(p *model.Params, draw source, replicates int) error {
	var degree, strength [2][]float64
	for end := range 2 {
		degree[end], strength[end] = make([]float64, len(m.degree[end])), make([]float64, len(m.degree[end]))
	}
	var e model.Edges
	second := count(p.Kind != model.Undirected)
	for r := range replicates {
		draw(&e, r)
		for k, i := range e.Src {
			degree[0][i]++
			degree[second][e.Dst[k]]++
			strength[0][i] += e.Weight(k)
			strength[second][e.Dst[k]] += e.Weight(k)
		}
	}
	var errs []error
	compare := func(what string, got []float64, want []sum) {
		var total sum
		var c chiSquare
		for i, w := range want {
			var s sum
			s.add(got[i], float64(replicates)*w.mean, float64(replicates)*w.variance)
			// Sums of a few hundred edges are skewed, so one node is held to a far smaller level.
			errs = append(errs, s.check(fmt.Sprint(what, " of node ", i), alpha*alpha/float64(len(want))))
			// An undirected edge is in two nodes' sums, which doubles the variance of their total.
			total.add(s.got, s.mean, s.variance*float64(2-second))
			c.value, c.freedom = c.value+s.z()*s.z(), c.freedom+1
		}
		errs = append(errs, total.check("total "+what, alpha), c.check(what))
	}
	for end := range 1 + second {
		compare("degree", degree[end], m.degree[end])
		compare("strength", strength[end], m.strength[end])
	}
	return errors.Join(errs...)
}

// binomialTail returns the exact two-sided p-value of k successes in n trials.
func binomialTail(k, n, p float64) float64 {
	switch p = min(max(p, 0), 1); {
	case math.Abs(k-n*p) <= 3*math.Sqrt(n*p*(1-p)):
		return 1 // far from any level in use
	case p == 0 || p == 1:
		return 0
	case k > n*p:
		return 2 * mathext.RegIncBeta(k, n-k+1, p)
	}
	return 2 * mathext.RegIncBeta(n-k, k+1, 1-p)
}

// A sum is an observed total, with its exact mean and variance.
type sum struct{ got, mean, variance float64 }

func (s *sum) add(got, mean, variance float64) {
	*s = sum{s.got + got, s.mean + mean, s.variance + variance}
}

func (s sum) z() float64 {
	if s.got == s.mean {
		return 0
	}
	return (s.got - s.mean) / math.Sqrt(s.variance)
}

func (s sum) check(what string, level float64) error {
	if !(math.Erfc(math.Abs(s.z())/math.Sqrt2) >= level) {
		return fmt.Errorf("%s: %v, want %v: z = %.1f", what, s.got, s.mean, s.z())
	}
	return nil
}

// A chiSquare adds up Pearson's statistic over independent tables.
type chiSquare struct{ value, freedom float64 }

// add merges neighbouring outcomes until each is expected 20 times.
func (c *chiSquare) add(counts, law []float64) {
	var n float64
	for _, count := range counts {
		n += count
	}
	var bins []sum
	for k, count := range counts {
		if len(bins) == 0 || bins[len(bins)-1].mean >= 20 {
			bins = append(bins, sum{})
		}
		bins[len(bins)-1].add(count, n*law[k], 0)
	}
	if last := len(bins) - 1; last > 0 && bins[last].mean < 20 {
		bins[last-1].add(bins[last].got, bins[last].mean, 0)
		bins = bins[:last]
	}
	if len(bins) > 1 {
		for _, b := range bins {
			c.value += (b.got - b.mean) * (b.got - b.mean) / b.mean
		}
		c.freedom += float64(len(bins) - 1)
	}
}

// check rejects a fit that is too good as well: that would be too little variance.
func (c chiSquare) check(what string) error {
	if c.freedom == 0 {
		return nil
	}
	if tail := (distuv.ChiSquared{K: c.freedom}).Survival(c.value); !(alpha/2 <= tail && tail <= 1-alpha/2) {
		return fmt.Errorf("%s: χ² = %.0f with %v degrees of freedom", what, c.value, c.freedom)
	}
	return nil
}
