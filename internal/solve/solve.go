package solve

import (
	"context"
	"math"

	"github.com/canonet/canonet/internal/portable"
)

// A Path says how sums over pairs are taken. Only tests choose one.
type Path int

// The paths.
const (
	Auto  Path = iota // interpolate where that saves work
	Exact             // never interpolate
	Grid              // interpolate wherever it is sound
)

// Options control [Solve].
type Options struct {
	Tolerance float64
	Threads   int
	Path      Path
	// Step is called after each step, with the worst relative error.
	Step func(residual float64)
}

// A Solution is the best that [Solve] found, which may miss the tolerance.
type Solution struct {
	// X holds each role's parameters. Under the Joint law, θ has the levels
	// added in, far enough apart that the pairs which they settle are certain
	// or impossible by the law alone: Spacing times the level.
	X       []Vec
	Spacing float64
	// Error is the worst relative error of X, and Worst the roles that miss
	// the tolerance by most.
	Error float64
	Worst []Miss
	// Rounded says that the precision of β stood in the way.
	Rounded bool
	// Heaviest is a role in the pair of highest mean weight, and Gap is the sum
	// of that pair's β. They are None and +Inf if no pair has weight to spare.
	Heaviest int
	Gap      float64
}

const (
	// fewRoles is the size up to which no grid can pay for itself.
	fewRoles = 128
	// coarseOrder serves for the Hessian, and for residuals above coarseError.
	coarseOrder = 4
	coarseError = 0.02
)

type solver struct {
	*Problem
	pool
	opts     Options
	path     Path
	depth    int
	weighted bool             // some role has an excess
	raised   func(r int) bool // see Problem.shiftable

	x, res  []Vec   // the iterate and its residuals
	error   float64 // the worst of them
	order   int     // of the grid that gave them
	exact   bool    // whether that grid was exact
	damping float64 // the multiple of the Hessian's diagonal that is added to it
	reach   float64 // the furthest that a θ moves in one step
	tether  float64 // zero until rounding stops progress

	// Work space, by role.
	trial, trialRes, step, rest []Vec
	diagonal, self              []block
	brake                       []float64 // the role's damping
	slot                        []int32   // the role's point in the newest grid, or None
	layout                      layout
	totals                      [maxChunks][]Vec
}

// Solve solves p. Where the law takes θ as given, it is read from x, which has
// an element for each role and becomes work space. The only error is that of ctx.
func Solve(ctx context.Context, p *Problem, x []Vec, opts Options) (*Solution, error) {
	if len(p.Roles) == 0 {
		return &Solution{Heaviest: None, Gap: math.Inf(1)}, nil
	}
	s := newSolver(ctx, p, x, opts)
	s.approach()
	s.evaluate(fineOrder(opts.Tolerance))
	for {
		s.iterate(s.goal(), 60)
		rounded := s.error > s.goal() && s.rounding() > opts.Tolerance/2
		if rounded {
			s.rein()
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		solution := s.verify()
		solution.Rounded = rounded
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// A finer grid helps only if it is the grid that is wrong.
		if solution.Error <= opts.Tolerance || s.exact || s.error > s.goal() || s.order == maxOrder {
			s.addLevels(solution.Spacing)
			return solution, nil
		}
		s.evaluate(min(s.order+3, maxOrder))
	}
}

// approach brings s.x near the solution, on the coarse grid.
func (s *solver) approach() {
	if !s.startFromMerged() {
		s.start()
	}
	s.pin(s.x)
	s.evaluate(coarseOrder)
	s.iterate(max(coarseError, s.opts.Tolerance), 18)
}

func newSolver(ctx context.Context, p *Problem, x []Vec, opts Options) *solver {
	n := len(p.Roles)
	s := &solver{
		Problem: p, pool: pool{ctx, opts.Threads}, opts: opts, path: opts.Path,
		depth: p.depth(), raised: p.shiftable(), damping: 1e-3, reach: 2,
		x: x, res: make([]Vec, n), trial: make([]Vec, n), trialRes: make([]Vec, n),
		step: make([]Vec, n), rest: make([]Vec, n), diagonal: make([]block, n), self: make([]block, n),
		brake: make([]float64, n), slot: make([]int32, n), layout: layout{panel: make([]int32, n), place: make([][2]float64, n)},
	}
	if s.path == Auto && n <= fewRoles {
		s.path = Exact
	}
	for _, role := range p.Roles {
		s.weighted = s.weighted || role.Excess > 0
	}
	return s
}

// fineOrder returns the order whose error is well below the tolerance.
func fineOrder(tolerance float64) int {
	order := math.Ceil(portable.Log(20/tolerance) / portable.Log(6.4))
	return int(max(coarseOrder+1, min(order, maxOrder)))
}

// goal returns the error to aim for, which leaves room for that of the sums.
func (s *solver) goal() float64 {
	if s.exact {
		return s.opts.Tolerance * 0.999
	}
	return s.opts.Tolerance * 0.8
}

// evaluate finds the residuals of s.x on a grid of the given order.
func (s *solver) evaluate(order int) {
	s.order = order
	s.error, s.exact = s.measure(s.res, s.x)
}

func (s *solver) measure(res, x []Vec) (worst float64, exact bool) {
	s.arrange(x)
	g := s.newGrid(x, s.order)
	return g.residuals(res, x), g.exact
}

// iterate takes Newton steps until the error is at most goal, or the last
// patience steps have not lowered it.
func (s *solver) iterate(goal float64, patience int) {
	best := s.error
	for idle := 0; s.error > goal && idle < patience && s.ctx.Err() == nil; idle++ {
		s.direction(goal)
		t := s.search(best)
		switch {
		case t == 1:
			s.damping = max(s.damping/10, 1e-20)
			s.reach = min(s.reach*1.5, 64)
		case t > 0:
			s.damping = min(s.damping/t, 1)
			s.reach = max(s.reach/2, 2)
		default:
			s.damping = min(s.damping*1e4, 1)
			s.reach = 2
			idle += patience / 6
		}
		if s.error < 0.95*best {
			best, idle = s.error, -1
		}
		if s.ctx.Err() == nil {
			s.opts.Step(s.error)
		}
	}
}

// search moves s.x along s.step, and returns the fraction of it that was taken.
func (s *solver) search(best float64) float64 {
	for t := 1.0; t > 1e-9 && s.ctx.Err() == nil; t *= max(min(t, 0.5), 0.1) {
		if s.move(t); !s.pin(s.trial) {
			continue
		}
		worst, exact := s.measure(s.trialRes, s.trial)
		if worst < best/2 || worst <= s.goal() || !math.IsInf(worst, 1) && s.descends() {
			s.x, s.trial = s.trial, s.x
			s.res, s.trialRes = s.trialRes, s.res
			s.error, s.exact = worst, exact
			return t
		}
	}
	s.arrange(s.x)
	return 0
}
