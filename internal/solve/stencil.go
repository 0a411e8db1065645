package solve

// A stencil is the weights that tie a role to the points of its patch.
type stencil struct {
	first         int
	theta, height []float64
	buffers       [2][maxOrder]float64
}

func (g *grid) locate(st *stencil, r int) {
	p, at := &g.patches[g.layout.panel[r]], &g.layout.place[r]
	st.first = p.first
	st.theta = p.theta.weights(&st.buffers[0], at[0])
	st.height = p.height.weights(&st.buffers[1], at[1])
}

// scatter adds v to the values at the stencil's points, by their weights.
// Like gather, it takes four columns at a time, with their weights in registers.
func (st *stencil) scatter(values []Vec, v Vec) {
	stride, j := len(st.height), 0
	for ; j+4 <= stride; j += 4 {
		h := (*[4]float64)(st.height[j:])
		v0, v1, v2, v3 := v.times(h[0]), v.times(h[1]), v.times(h[2]), v.times(h[3])
		for i, a := range st.theta {
			row := (*[4]Vec)(values[st.first+i*stride+j:])
			row[0] = row[0].plus(v0.times(a))
			row[1] = row[1].plus(v1.times(a))
			row[2] = row[2].plus(v2.times(a))
			row[3] = row[3].plus(v3.times(a))
		}
	}
	for ; j < stride; j++ {
		part := v.times(st.height[j])
		for i, a := range st.theta {
			at := &values[st.first+i*stride+j]
			*at = at.plus(part.times(a))
		}
	}
}

// gather interpolates the values at the stencil's points.
func (st *stencil) gather(values []Vec) (sum Vec) {
	stride, j := len(st.height), 0
	for ; j+4 <= stride; j += 4 {
		var s0, s1, s2, s3 Vec
		for i, a := range st.theta {
			row := (*[4]Vec)(values[st.first+i*stride+j:])
			s0, s1 = s0.plus(row[0].times(a)), s1.plus(row[1].times(a))
			s2, s3 = s2.plus(row[2].times(a)), s3.plus(row[3].times(a))
		}
		h := (*[4]float64)(st.height[j:])
		sum = sum.plus(s0.times(h[0]).plus(s1.times(h[1])).plus(s2.times(h[2]).plus(s3.times(h[3]))))
	}
	for ; j < stride; j++ {
		var part Vec
		for i, a := range st.theta {
			part = part.plus(values[st.first+i*stride+j].times(a))
		}
		sum = sum.plus(part.times(st.height[j]))
	}
	return sum
}
