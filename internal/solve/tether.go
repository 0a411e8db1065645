package solve

import "math"

// A heavy pair has a tiny gap. If the targets also drive its two β far from
// zero, one each way, the gap is a few units in their last place, and no 64-bit
// values meet the targets closely. Values nearer zero may still be within the
// tolerance: they err by letting weight leak to other pairs. A tether finds
// them, by adding tether·(excess·β)²/2 to the objective for each node.

// rounding returns the relative error that rounding β can cause in a strength.
func (s *solver) rounding() (worst float64) {
	partners := s.partners(s.x)
	for r, x := range s.x {
		if x.Beta < 0 {
			worst = max(worst, -x.Beta*0x1p-53/(x.Beta+partners.nearest(r).beta))
		}
	}
	return worst
}

// rein tries ever weaker tethers, from one whose leak exceeds the rounding error
// that is left. Each leaves the gaps rounded differently.
func (s *solver) rein() {
	for s.tether = 0x1p-52; s.tether > 0x1p-60 && s.error > s.goal(); s.tether *= 0.85 {
		s.iterate(s.goal(), 6)
	}
}

// stiffness returns the tether's second derivative at role r.
func (s *solver) stiffness(r int) float64 {
	e := s.Roles[r].Excess
	return float64(s.tether * e * e)
}

// force returns the downhill gradient at role r, given the residuals at x.
func (s *solver) force(r int, x, res []Vec) Vec {
	f := res[r]
	if s.tether > 0 && !math.IsInf(x[r].Beta, 1) {
		f.Beta -= float64(s.stiffness(r) * x[r].Beta)
	}
	return f
}
