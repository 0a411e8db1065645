package solve

import (
	"math"

	"github.com/canonet/canonet/internal/portable"
)

// closest is the fraction of its gap that a role keeps when the moves of others
// would close it.
const closest = 1.0 / 8

// move sets s.trial to s.x advanced by t times s.step, along a path that starts
// in that direction and bends, role by role, to stay in the domain. So one role
// far from its target does not shorten the step of a million others.
func (s *solver) move(t float64) {
	x, trial := s.x, s.trial
	before := s.partners(x)
	s.each(len(x), func(lo, hi int) {
		for r := lo; r < hi; r++ {
			step := float64(t * s.step[r].Beta)
			if n := before.nearest(r); n.role != None && s.Roles[r].Excess > 0 {
				other := float64(t * s.step[n.role].Beta)
				step += s.Law.cushion(x[r].Beta+n.beta, -step-max(other, 0))
				if n.beta < 0 {
					// The gap may be a few units in the last place of either β:
					// make up for the rounding of the partner's step.
					step += other - ((n.beta + other) - n.beta)
				}
			}
			trial[r].Beta = x[r].Beta + step
		}
	})
	if s.weighted {
		s.separate(before)
	}
	s.each(len(x), func(lo, hi int) {
		for r := lo; r < hi; r++ {
			step := s.step[r].times(t)
			if s.Roles[r].Excess > 0 {
				// θ was to make up for a fall in β that has not all happened.
				lift := trial[r].Beta - (x[r].Beta + step.Beta)
				step.Theta -= float64(s.diagonal[r].slope() * lift)
			}
			trial[r].Theta = x[r].Theta + max(-s.reach, min(step.Theta, s.reach))
		}
	})
}

// cushion returns how much of a fall in a pair's gap to withhold, so that its
// mean excess rises only by what the linearisation foresaw.
func (l Law) cushion(gap, fall float64) float64 {
	if !(fall > 0) {
		return 0
	}
	scale := gap // the fall that would double the mean
	if l != Exponential {
		scale = -portable.Expm1(-gap)
	}
	if fall < scale/64 {
		return 0
	}
	return l.gap(l.height(gap)+portable.Log1p(fall/scale)) - (gap - fall)
}

// separate reopens the gaps that roles have closed together. Only a role whose
// β is below those of all its partners may turn negative; they give way to it.
func (s *solver) separate(before *partners) {
	x, trial := s.x, s.trial
	after := s.partners(trial)
	s.each(len(x), func(lo, hi int) {
		for r := lo; r < hi; r++ {
			n, beta := after.nearest(r), trial[r].Beta
			if math.IsInf(beta, 1) || beta < n.beta || beta == n.beta && r < int(n.role) {
				continue
			}
			gap := x[r].Beta + before.nearest(r).beta
			trial[r].Beta = max(beta, float64(closest*gap)-n.beta, float64(closest*min(x[r].Beta, gap)))
		}
	})
}

// descends reports whether the objective is lower at s.trial than at s.x. It
// goes by the slopes at the two ends, which unlike the objective's value keep
// their digits near the minimum.
func (s *solver) descends() bool {
	slope := func(x, res []Vec) float64 {
		sum, _ := s.reduce(len(x), func(lo, hi int) (sum, _ float64) {
			for r := lo; r < hi; r++ {
				chord := s.trial[r].minus(s.x[r])
				if s.Roles[r].Excess == 0 {
					chord.Beta = 0
				}
				sum += float64(s.Roles[r].Count * chord.dot(s.force(r, x, res)))
			}
			return sum, 0
		})
		return sum
	}
	start := slope(s.x, s.res)
	return start > 0 && slope(s.trial, s.trialRes) > -0.6*start
}
