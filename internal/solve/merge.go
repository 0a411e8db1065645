package solve

import "math"

// manyRoles is the size from which it pays to solve a merged problem first.
const manyRoles = 8192

// startFromMerged sets s.x to the rough solution of a smaller problem, in which
// roles whose targets are within a tenth or so are one. The steps that are far
// from the solution are then cheap. It reports false if that would not help.
func (s *solver) startFromMerged() bool {
	if len(s.x) < manyRoles || !s.weighted {
		return false
	}
	// Merged sources and destinations are no longer the same nodes, so a node's
	// pair with itself creeps in. Levels would settle it, and break their cuts.
	crossed := func(r int) bool { return s.Roles[r].Twin != None && int(s.Roles[r].Twin) != r }
	merged := &Problem{Law: s.Law}
	var x []Vec
	index, into := map[uint64]int32{}, s.slot
	for r, role := range s.Roles {
		if s.Law == Joint && s.depth > 0 && crossed(r) {
			return false
		}
		leading := func(v float64) uint64 { return math.Float64bits(v) >> 49 } // 14 bits
		key := uint64(uint32(role.Level))<<32 | uint64(s.side(r))<<28 | leading(role.Degree)<<14 | leading(role.Excess)
		m, ok := index[key]
		if !ok {
			m = int32(len(x))
			index[key], x = m, append(x, Vec{Theta: s.x[r].Theta})
			merged.Roles = append(merged.Roles, Role{Twin: None, Level: role.Level})
		}
		sum := &merged.Roles[m]
		sum.Count += role.Count
		sum.Degree += float64((role.Degree - sum.Degree) * (role.Count / sum.Count))
		sum.Excess += float64((role.Excess - sum.Excess) * (role.Count / sum.Count))
		x[m].Theta += float64((s.x[r].Theta - x[m].Theta) * (role.Count / sum.Count))
		if into[r] = m; r < s.Sources {
			merged.Sources = len(x)
		}
	}
	if len(x) > len(s.x)/2 {
		return false
	}
	for r, role := range s.Roles {
		if role.Twin == None {
			continue
		}
		m, twin := &merged.Roles[into[r]], into[role.Twin]
		if !crossed(r) || m.Count == role.Count && merged.Roles[twin].Count == role.Count {
			m.Twin = twin
		}
	}

	small := newSolver(s.ctx, merged, x, s.opts)
	small.approach()
	for r, m := range into {
		if s.x[r].Beta = small.x[m].Beta; s.Law == Joint {
			s.x[r].Theta = small.x[m].Theta
		}
	}
	s.damping = small.damping
	return small.error < 1
}
