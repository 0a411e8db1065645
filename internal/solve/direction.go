package solve

import "math"

// direction sets s.step to the Newton direction, by conjugate gradients with the
// diagonal blocks as preconditioner. It is only as accurate as a step can make
// use of, on the way to an error of goal.
func (s *solver) direction(goal float64) {
	g := s.newGrid(s.x, coarseOrder)
	g.curvature(s.x)
	gain := min(s.error, 0.1)
	if !g.exact {
		gain = max(gain, 0.004) // the coarse Hessian is no better
	}
	goal = max(gain*min(s.error, 4), goal/4)

	// The trial's vectors are idle until there is a direction to try.
	n, rest, search, image := len(s.x), s.rest, s.trial, s.trialRes
	size, _ := s.reduce(n, func(lo, hi int) (size, _ float64) {
		for r := lo; r < hi; r++ {
			s.step[r], rest[r] = Vec{}, s.force(r, s.x, s.res)
			s.brake[r] = s.damping + s.overreach(r)
			search[r] = s.precondition(r, rest[r])
			size += float64(s.Roles[r].Count * rest[r].dot(search[r]))
		}
		return size, 0
	})
	// Rounding can make an ill-conditioned system take several times its size.
	for range min(20+8*n, maxProducts) {
		curvature := g.multiply(image, search)
		if !(curvature > 0 && size > 0) {
			return
		}
		length := size / curvature
		next, worst := s.reduce(n, func(lo, hi int) (size, worst float64) {
			for r := lo; r < hi; r++ {
				s.step[r] = s.step[r].plus(search[r].times(length))
				rest[r] = rest[r].minus(image[r].times(length))
				image[r] = s.precondition(r, rest[r])
				size += float64(s.Roles[r].Count * rest[r].dot(image[r]))
				worst = max(worst, s.relative(r, rest[r]))
			}
			return size, worst
		})
		if worst <= goal || s.ctx.Err() != nil {
			return
		}
		s.each(n, func(lo, hi int) {
			for r := lo; r < hi; r++ {
				search[r] = image[r].plus(search[r].times(next / size))
			}
		})
		size = next
	}
}

// maxProducts bounds the work of a step. One that is cut short still descends.
const maxProducts = 400

func (s *solver) precondition(r int, v Vec) Vec {
	return s.diagonal[r].solve(v).times(1 / (1 + s.brake[r]))
}

// overreach returns the damping that keeps role r, were it to move alone, to
// where its linearisation means something. Near the solution it is zero.
func (s *solver) overreach(r int) float64 {
	d := s.diagonal[r]
	step := d.solve(s.res[r])
	size := math.Abs(step.Theta)
	if excess := s.Roles[r].Excess + s.res[r].Beta; excess > 0 {
		size = max(size, math.Abs(step.Beta)*d.bb/excess)
	}
	return max(size/3-1, 0)
}
