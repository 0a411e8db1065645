package sampler

// bruteForce tosses a coin for every pair.
type bruteForce struct{}

func (bruteForce) visit(d *draft, lo, hi int32) {
	var oddsBuffer, uniformBuffer [batch]float64
	n := d.law.dst.len()
	for i := lo; i < hi; i++ {
		for j := d.law.first(i); j < n; {
			size := min(n-j, batch)
			odds, uniform := oddsBuffer[:size], uniformBuffer[:size]
			d.law.row(odds, i, j)
			d.stream.FillUniform(uniform)
			for k, u := range uniform {
				if u < odds[k]*(1-u) { // u < p, with no division
					d.decide(i, j+int32(k), true)
				}
			}
			j += size
		}
	}
}
