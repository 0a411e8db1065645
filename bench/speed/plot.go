//go:build linux

package main

import (
	"errors"
	"image/color"
	"os"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A panel holds each contestant's CPU seconds a replicate against edges.
type panel struct {
	title  string
	names  []string
	points []plotter.XYs
}

func (p *panel) add(edges float64, ns []sample) {
	if p.points == nil {
		p.points = make([]plotter.XYs, len(p.names))
	}
	for c, s := range ns {
		if len(s) > 0 {
			p.points[c] = append(p.points[c], plotter.XY{X: edges, Y: s.median() * edges / 1e9})
		}
	}
}

// glyphs has the colours of Okabe and Ito, which the colour-blind can tell apart.
var glyphs = []draw.GlyphStyle{
	{Color: color.RGBA{0, 114, 178, 255}, Shape: draw.CircleGlyph{}, Radius: 3},
	{Color: color.RGBA{230, 159, 0, 255}, Shape: draw.BoxGlyph{}, Radius: 2.5},
	{Color: color.RGBA{213, 94, 0, 255}, Shape: draw.PyramidGlyph{}, Radius: 3},
	{Color: color.RGBA{0, 0, 0, 255}, Shape: draw.PlusGlyph{}, Radius: 3},
	{Color: color.RGBA{0, 158, 115, 255}, Shape: draw.RingGlyph{}, Radius: 3},
}

func (p *panel) plot() (*plot.Plot, error) {
	out := plot.New()
	out.Title.Text, out.X.Label.Text, out.Y.Label.Text = p.title, "edges", "CPU seconds for a replicate"
	for _, axis := range []*plot.Axis{&out.X, &out.Y} {
		axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: 1}
	}
	out.Legend.Top, out.Legend.Left = true, true
	for c, points := range p.points {
		if len(points) == 0 {
			continue
		}
		scatter, err := plotter.NewScatter(points)
		if err != nil {
			return nil, err
		}
		scatter.GlyphStyle = glyphs[c]
		out.Add(scatter)
		out.Legend.Add(p.names[c], scatter)
	}
	return out, nil
}

// drawPanels draws the panels side by side, in the format of path's extension.
func drawPanels(path string, panels []panel) error {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	canvas, err := draw.NewFormattedCanvas(vg.Length(400*len(panels)), 320, strings.TrimPrefix(filepath.Ext(path), "."))
	if err != nil {
		return err
	}
	tiles := draw.Tiles{Rows: 1, Cols: len(panels), PadX: 20, PadLeft: 8, PadRight: 8, PadTop: 8, PadBottom: 8}
	for k := range panels {
		p, err := panels[k].plot()
		if err != nil {
			return err
		}
		p.Draw(tiles.At(draw.New(canvas), k, 0))
	}
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = canvas.WriteTo(f)
	return errors.Join(err, f.Close())
}
