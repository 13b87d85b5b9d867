package main

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawChart draws a row for each workload, with a dot for each contender's speed as
// a multiple of the faster peer's. The scale is logarithmic, as ratios need.
func drawChart(path string, workloads []string, ratios [][]float64) error {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	p := plot.New()
	p.Title.Text = "Speed, as a multiple of the faster of OpenFst and foma"
	p.Title.Padding, p.Legend.Padding, p.Y.Label.Text = 8, 3, " " // the blank label is a margin
	rows := append(slices.Clone(workloads), "geometric mean")
	slices.Reverse(rows)
	p.NominalY(rows...)

	p.X.Scale = plot.LogScale{}
	var ticks plot.ConstantTicks
	for _, x := range []float64{0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200} {
		ticks = append(ticks, plot.Tick{Value: x, Label: fmt.Sprint(x, "×")})
	}
	p.X.Tick.Marker = ticks

	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	peer, err := plotter.NewLine(plotter.XYs{{X: 1, Y: -0.5}, {X: 1, Y: float64(len(rows)) - 0.5}})
	if err != nil {
		return err
	}
	p.Add(grid, peer)

	// Shapes as well as colours, for readers who cannot tell those apart.
	styles := []draw.GlyphStyle{
		{Color: color.RGBA{0, 90, 181, 255}, Shape: draw.CircleGlyph{}},
		{Color: color.RGBA{0, 90, 181, 255}, Shape: draw.RingGlyph{}},
		{Color: color.RGBA{213, 94, 0, 255}, Shape: draw.BoxGlyph{}},
		{Color: color.RGBA{0, 140, 100, 255}, Shape: draw.PyramidGlyph{}},
	}
	for i, c := range contenders {
		var points plotter.XYs
		for row, x := range append(slices.Clone(ratios[i]), mean(ratios[i])) {
			points = append(points, plotter.XY{X: x, Y: float64(len(rows) - 1 - row)})
		}
		dots, err := plotter.NewScatter(points)
		if err != nil {
			return err
		}
		dots.GlyphStyle = styles[i]
		dots.Radius = 4.5
		p.Add(dots)
		p.Legend.Add(c.label, dots)
	}
	p.Legend.Add("the faster peer", peer)
	p.X.Min, p.X.Max = p.X.Min/1.3, p.X.Max*2 // room for the legend
	return p.Save(20*vg.Centimeter, 11*vg.Centimeter, path)
}
