// Package solve finds the parameters at which expected degrees and strengths
// meet their targets. It is one damped Newton method for every kind and model;
// docs/fitting.md describes it.
//
// Results are the same bits for any number of threads and on every CPU: sums
// are taken in a fixed order, and no product is left for the compiler to fuse.
package solve

import "math"

// A Law says which targets are met, and how weights are distributed.
type Law int

const (
	// Joint meets degrees and excesses with θ and β. Weights are geometric.
	Joint Law = iota
	// Geometric meets excesses with β, at a given θ. Weights are geometric.
	Geometric
	// Exponential meets excesses with β, which is then a rate, at a given θ.
	Exponential
)

// A Role is one end, source or destination, of a class of nodes that have the
// same targets and so the same parameters.
type Role struct {
	Count  float64 // nodes in the class
	Degree float64
	// Excess is the strength beyond what the edges bring by existing. Where it
	// is zero, β is +Inf.
	Excess float64
	// Twin is the role that holds the same nodes at the other end of a pair: a
	// node does not pair with itself. It is None if there is no such role.
	Twin int32
	// Level settles pairs by structure. A pair whose levels add up to less
	// than zero always has an edge, and to more than zero never.
	Level int32
}

// None stands for no role.
const None = -1

// A Vec has a component for θ, or degree, and one for β, or excess.
type Vec struct{ Theta, Beta float64 }

func (v Vec) plus(w Vec) Vec      { return Vec{v.Theta + w.Theta, v.Beta + w.Beta} }
func (v Vec) minus(w Vec) Vec     { return Vec{v.Theta - w.Theta, v.Beta - w.Beta} }
func (v Vec) times(a float64) Vec { return Vec{float64(a * v.Theta), float64(a * v.Beta)} }
func (v Vec) dot(w Vec) float64   { return float64(v.Theta*w.Theta) + float64(v.Beta*w.Beta) }

// A Problem is a set of feasible targets.
type Problem struct {
	Law   Law
	Roles []Role
	// Roles[:Sources] pair with Roles[Sources:]. If there are none of the
	// latter, the network is undirected and the sources pair with each other.
	Sources int
}

func (p *Problem) undirected() bool { return p.Sources == len(p.Roles) }

// side returns 0 for a source and 1 for a destination.
func (p *Problem) side(r int) int {
	if r < p.Sources {
		return 0
	}
	return 1
}

// across returns the side that a side pairs with.
func (p *Problem) across(side int) int {
	if p.undirected() {
		return side
	}
	return 1 - side
}

// depth returns the largest absolute level.
func (p *Problem) depth() int {
	var depth int32
	for _, role := range p.Roles {
		depth = max(depth, role.Level, -role.Level)
	}
	return int(depth)
}

// residual returns by how much the expected sums of role r exceed its targets.
func (p *Problem) residual(r int, sums Vec) Vec {
	res := sums.minus(Vec{p.Roles[r].Degree, p.Roles[r].Excess})
	if p.Law != Joint {
		res.Theta = 0
	}
	return res
}

// relative returns the worse of the relative errors in degree and in strength
// that a residual of role r amounts to. A NaN counts as +Inf.
func (p *Problem) relative(r int, res Vec) float64 {
	role := &p.Roles[r]
	var e float64
	if p.Law == Joint {
		e = max(math.Abs(res.Theta)/role.Degree, math.Abs(res.Theta+res.Beta)/(role.Degree+role.Excess))
	} else {
		e = math.Abs(res.Beta) / role.Excess
	}
	if math.IsNaN(e) {
		return math.Inf(1)
	}
	return e
}
