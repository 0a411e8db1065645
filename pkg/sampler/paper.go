package sampler

import "math"

// paper is Algorithm 1 of Li, Wang and Kojaku, with two corrections. The first
// candidate is reached by a skip like all the others. And the bound takes the
// focal node's own β plus the least β of the candidates that remain.
type paper struct {
	// bound is the law with each candidate's β lowered to the least from there
	// on. As θ rises along the candidates, its odds at j bound all from j on.
	bound law
}

func newPaper(l law) *paper {
	if l.form != geometric {
		return &paper{l}
	}
	beta, least := make([]float64, len(l.dst.beta)), math.Inf(1)
	for j := l.dst.len() - 1; j >= 0; j-- {
		node := l.dst.index[j]
		least = min(least, l.dst.beta[node])
		beta[node] = least
	}
	return &paper{l.on(l.src, newSide(l.dst.theta, beta, l.dst.index))}
}

func (p *paper) visit(d *draft, lo, hi int32) {
	n := d.law.dst.len()
	for i := lo; i < hi; i++ {
		for j := d.law.first(i); j < n; j++ {
			bound := p.bound.odds(i, j)
			if math.IsNaN(bound) { // the least β is that of no partner of i
				bound = math.Inf(1)
			}
			skip := d.stream.Exp() / hazard(bound)
			if !(skip < float64(n-j)) {
				break
			}
			j += int32(skip)
			// Accept with p/q, which is (1 + 1/bound) / (1 + 1/odds).
			d.decide(i, j, d.stream.Uniform()*(1+1/d.law.odds(i, j)) < 1+1/bound)
		}
	}
}
