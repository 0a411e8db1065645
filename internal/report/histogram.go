package report

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A sample is one ensemble's values of a statistic: sorted, and not empty.
type sample struct {
	colour color.NRGBA
	values []float64
}

// bins are n intervals of one width, from lo.
type bins struct {
	lo, width float64
	n         int
}

func (b bins) edge(i int) float64 { return b.lo + float64(i)*b.width }

// binsFor covers the samples. Where the values lie on a lattice, as counts and
// densities do, each bin holds equally many of its points: otherwise a smooth
// distribution would look like a comb.
func binsFor(samples []sample) bins {
	lo, hi, narrowest, fewest := math.Inf(1), math.Inf(-1), math.Inf(1), math.MaxInt
	for _, s := range samples {
		first, last := s.values[0], s.values[len(s.values)-1]
		lo, hi, narrowest, fewest = min(lo, first), max(hi, last), min(narrowest, last-first), min(fewest, len(s.values))
	}
	if hi-lo <= 1e-12*math.Abs(hi) {
		width := max(1e-3*math.Abs(lo), 0.1)
		return bins{lo - width/2, width, 1}
	}
	width := max(narrowest/min(2*math.Cbrt(float64(fewest))+2, 30), (hi-lo)/80)
	step, noise := hi-lo, 1e-6*(hi-lo)
	for _, s := range samples {
		for _, x := range s.values {
			for rest := x - lo; rest > noise && step > noise; { // Euclid's algorithm
				step, rest = rest, math.Abs(math.Remainder(step, rest))
			}
		}
	}
	width = step * math.Ceil(width/step)
	return bins{lo - step/2, width, int((hi-lo+step/2)/width) + 1}
}

// shares returns the share of the values in each bin.
func (b bins) shares(values []float64) []float64 {
	shares := make([]float64, b.n)
	for _, x := range values {
		shares[min(int((x-b.lo)/b.width), b.n-1)] += 1 / float64(len(values))
	}
	return shares
}

// histogram overlays the samples, and marks the observed value unless it is NaN.
func histogram(samples []sample, observed float64) *plot.Plot {
	p, b := newChart("", ""), binsFor(samples)
	p.HideY()
	tallest, finest := 0.0, 1.0
	for _, s := range samples {
		shares := b.shares(s.values)
		tallest = max(tallest, slices.Max(shares))
		if slices.ContainsFunc(s.values, func(x float64) bool { return x != math.Trunc(x) }) {
			finest = 0
		}
		p.Add(steps(b, shares, s.colour))
	}
	// An observed value far away would squeeze the histogram into a line, so
	// then an arrow points to it.
	lo, hi := b.edge(0), b.edge(b.n)
	if reach := 3 * max(hi-lo, 6*b.width); lo-reach <= observed && observed <= hi+reach {
		lo, hi = min(lo, observed), max(hi, observed)
	}
	margin := max(0.05*(hi-lo), (8*b.width-(hi-lo))/2)
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = lo-margin, hi+margin, 0, 1.2*tallest
	if observed != math.Trunc(observed) && !math.IsNaN(observed) {
		finest = 0
	}
	p.X.Tick.Marker = roundTicks(6, finest)
	if !math.IsNaN(observed) {
		p.Add(marker(observed, p))
	}
	return p
}

func steps(b bins, shares []float64, colour color.NRGBA) painter {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		var outline []vg.Point
		last := 0.0
		for i, share := range append(slices.Clone(shares), 0) {
			if share != last {
				outline = append(outline, at(b.edge(i), last), at(b.edge(i), share))
			}
			last = share
		}
		c.FillPolygon(faded(colour, 0.3), outline)
		c.StrokeLines(draw.LineStyle{Color: colour, Width: 0.9}, outline)
	}
}

// marker draws a line at x with its value, or an arrow if x is off the axis.
func marker(x float64, p *plot.Plot) painter {
	return func(c draw.Canvas, at func(x, y float64) vg.Point) {
		label, style := "observed "+number(x, 4), p.X.Tick.Label
		style.Color, style.XAlign, style.YAlign = ink, draw.XLeft, draw.YTop
		top := vg.Point{X: at(min(max(x, p.X.Min), p.X.Max), 0).X, Y: c.Max.Y}
		switch {
		case x < p.X.Min:
			label = "← " + label
		case x > p.X.Max:
			label += " →"
		default:
			c.StrokeLine2(draw.LineStyle{Color: ink, Width: 1.4}, top.X, c.Min.Y, top.X, top.Y)
		}
		gap := vg.Length(4)
		if top.X > c.Center().X {
			// Text is placed by its left end, and a reader's font may be a sixth wider.
			style.XAlign, gap = draw.XRight, -gap-style.Width(label)/6
		}
		c.FillText(style, vg.Point{X: top.X + gap, Y: top.Y}, label)
	}
}
