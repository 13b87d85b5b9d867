package main

import (
	"errors"
	"fmt"
	"image/color"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/dfamin/dfamin/internal/workload"
)

// A mark is one kind of dot in the chart.
type mark struct {
	label  string
	style  draw.GlyphStyle
	points plotter.XYs
}

// drawChart draws speeds as multiples of the faster peer's, on the logarithmic scale
// that ratios need. The legend has a strip of its own, under the axis.
func drawChart(path string, auto, hopcroft series) error {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	rows, marks := arrange(auto, hopcroft)
	p := plot.New()
	p.Title.Text, p.Title.Padding = "Speed, as a multiple of the faster of OpenFst and foma", 8
	p.X.Scale = plot.LogScale{}
	var xTicks, yTicks plot.ConstantTicks
	for _, x := range []float64{0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000} {
		xTicks = append(xTicks, plot.Tick{Value: x, Label: fmt.Sprint(x, "×")})
	}
	for i, label := range rows {
		if label != "" {
			yTicks = append(yTicks, plot.Tick{Value: float64(-i), Label: label})
		}
	}
	p.X.Tick.Marker, p.Y.Tick.Marker, p.Y.Tick.Length, p.Y.Width = xTicks, yTicks, 0, 0

	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{Y: 225}, color.Gray{Y: 225}
	peer, err := plotter.NewLine(plotter.XYs{{X: 1, Y: 0.5}, {X: 1, Y: 0.5 - float64(len(rows))}})
	if err != nil {
		return err
	}
	p.Add(grid, peer)
	var legends []plot.Legend
	explain := func(label string, sign plot.Thumbnailer) {
		l := plot.NewLegend()
		l.Left, l.TextStyle.Font.Size, l.ThumbnailWidth = true, 10, 14
		l.Add(label, sign)
		legends = append(legends, l)
	}
	for _, m := range marks {
		dots, err := plotter.NewScatter(m.points)
		if err != nil {
			return err
		}
		if dots.GlyphStyle = m.style; len(m.points) > 0 {
			p.Add(dots)
			explain(m.label, dots)
		}
	}
	explain("the faster peer", peer)
	p.X.Min, p.X.Max = p.X.Min/1.3, p.X.Max*1.3

	const margin, strip, rowHeight, axes = 8, 24, 13, 50
	canvas, err := draw.NewFormattedCanvas(22*vg.Centimeter, vg.Length(2*margin+strip+axes+rowHeight*len(rows)), strings.TrimPrefix(filepath.Ext(path), "."))
	if err != nil {
		return err
	}
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Rectangle.Path())
	area := draw.Crop(whole, margin, -margin, margin, -margin)
	p.Draw(draw.Crop(area, 0, 0, strip, 0))
	for _, l := range legends {
		l.Draw(area)
		area.Min.X += l.Rectangle(area).Size().X + margin
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	_, err = canvas.WriteTo(file)
	return errors.Join(err, file.Close())
}

// arrange gives each shape of each group a row, which its variants share, and ends
// each group with its mean. Row i is at height -i, and one without a label is a gap.
func arrange(auto, hopcroft series) (rows []string, marks []mark) {
	// Shapes as well as colours, for readers who cannot tell those apart.
	marks = []mark{
		{label: "Hopcroft", style: draw.GlyphStyle{Color: color.Gray{Y: 60}, Radius: 2.5, Shape: draw.CrossGlyph{}}},
		{label: "Auto", style: draw.GlyphStyle{Color: color.RGBA{0, 90, 181, 255}, Radius: 4, Shape: draw.CircleGlyph{}}},
		{label: "Auto, with a sink", style: draw.GlyphStyle{Color: color.RGBA{213, 94, 0, 255}, Radius: 3.5, Shape: draw.BoxGlyph{}}},
		{label: "Auto, shuffled", style: draw.GlyphStyle{Color: color.RGBA{0, 140, 100, 255}, Radius: 4, Shape: draw.PyramidGlyph{}}},
		{label: "Auto, both", style: draw.GlyphStyle{Color: color.Black, Radius: 4, Shape: draw.RingGlyph{}}},
	}
	dot := func(mark, row int, x float64) {
		marks[mark].points = append(marks[mark].points, plotter.XY{X: x, Y: float64(-row)})
	}
	for _, g := range slices.Concat(groups, []string{"all"}) {
		ours, theirs, top := auto.of(g), hopcroft.of(g), len(rows)
		if len(ours) == 0 {
			continue
		}
		for i := 0; i < len(ours) && g != "all"; i++ {
			name := ours[i].name
			if !slices.Contains(rows[top:], workload.Shape(name)) {
				rows = append(rows, workload.Shape(name))
			}
			row := top + slices.Index(rows[top:], workload.Shape(name))
			dot(0, row, theirs[i].ratio)
			dot(1+slices.Index(workload.Variants(name), name), row, ours[i].ratio)
		}
		dot(0, len(rows), theirs.mean())
		dot(1, len(rows), ours.mean())
		rows = append(rows, "geometric mean, "+g, "")
	}
	return rows[:len(rows)-1], marks
}
