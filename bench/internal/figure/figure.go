// Package figure draws the plots of the docs.
package figure

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	canvas "gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// A Style tells a series from the others, by its colour and by its marker too.
type Style struct {
	ink    color.RGBA
	marker canvas.GlyphDrawer
}

// The colours are Okabe and Ito's, which stay apart under colour blindness.
var (
	Black  = Style{color.RGBA{0, 0, 0, 255}, canvas.CircleGlyph{}}
	Purple = Style{color.RGBA{204, 121, 167, 255}, canvas.CrossGlyph{}}
	Grey   = Style{color.RGBA{90, 90, 90, 255}, canvas.PlusGlyph{}}
	Sky    = Style{color.RGBA{86, 180, 233, 255}, canvas.RingGlyph{}}
	Green  = Style{color.RGBA{0, 158, 115, 255}, canvas.SquareGlyph{}}
	Blue   = Style{color.RGBA{0, 114, 178, 255}, canvas.PyramidGlyph{}}
	Orange = Style{color.RGBA{230, 159, 0, 255}, canvas.TriangleGlyph{}}
	Red    = Style{color.RGBA{213, 94, 0, 255}, canvas.BoxGlyph{}}
)

// A Panel is one pair of axes.
type Panel struct{ *plot.Plot }

// NewPanel returns axes with a title and a label each.
func NewPanel(title, x, y string) Panel {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	for _, f := range []*font.Font{
		&p.Title.TextStyle.Font, &p.Legend.TextStyle.Font,
		&p.X.Label.TextStyle.Font, &p.X.Tick.Label.Font, &p.Y.Label.TextStyle.Font, &p.Y.Tick.Label.Font,
	} {
		f.Variant, f.Size = "Sans", 11
	}
	p.Title.Padding, p.X.Label.Padding, p.Y.Label.Padding = 6, 4, 4
	p.Legend.Top, p.Legend.Padding = true, 2
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{230}, color.Gray{230}
	p.Add(grid)
	return Panel{p}
}

// Line draws a curve without markers.
func (p Panel) Line(s Style, width vg.Length, points plotter.XYs) *plotter.Line {
	l := &plotter.Line{XYs: points, LineStyle: canvas.LineStyle{Color: s.ink, Width: width}}
	p.Add(l)
	return l
}

// Marks draws markers without a curve.
func (p Panel) Marks(s Style, points plotter.XYs) *plotter.Scatter {
	m := &plotter.Scatter{XYs: points, GlyphStyle: canvas.GlyphStyle{Color: s.ink, Radius: 2.4, Shape: s.marker}}
	p.Add(m)
	return m
}

// Series draws a curve with markers, and names it in the legend unless name is empty.
func (p Panel) Series(name string, s Style, points plotter.XYs) {
	line, marks := p.Line(s, 1.2, points), p.Marks(s, points)
	if name != "" {
		p.Legend.Add(name, line, marks)
	}
}

// Ticks labels an axis at the values.
func Ticks(values ...float64) (t plot.ConstantTicks) {
	for _, v := range values {
		t = append(t, plot.Tick{Value: v, Label: fmt.Sprint(v)})
	}
	return t
}

// Save writes rows of panels to a PNG file. The size is in points.
func Save(path string, width, height vg.Length, rows ...[]Panel) error {
	plots := make([][]*plot.Plot, len(rows))
	for i := range rows {
		for _, p := range rows[i] {
			plots[i] = append(plots[i], p.Plot)
		}
	}
	sheet := vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(130))
	tiles := canvas.Tiles{Rows: len(rows), Cols: len(rows[0]), PadX: 14, PadY: 14, PadTop: 6, PadBottom: 6, PadLeft: 6, PadRight: 10}
	for i, areas := range plot.Align(plots, tiles, canvas.New(sheet)) {
		for j, area := range areas {
			plots[i][j].Draw(area)
		}
	}
	var file bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestCompression}).Encode(&file, quantise(sheet.Image())); err != nil {
		return err
	}
	return os.WriteFile(path, file.Bytes(), 0o666)
}

// quantise keeps only the inks and their tints, which makes a file several times smaller.
func quantise(full image.Image) *image.Paletted {
	const tints = 12
	palette := color.Palette{color.White}
	for _, s := range []Style{Black, Purple, Grey, Sky, Green, Blue, Orange, Red} {
		for k := range tints {
			tint := func(c uint8) uint8 { return c + uint8(int(255-c)*k/tints) }
			palette = append(palette, color.RGBA{tint(s.ink.R), tint(s.ink.G), tint(s.ink.B), 255})
		}
	}
	small, seen := image.NewPaletted(full.Bounds(), palette), map[color.Color]uint8{}
	for i := range small.Pix {
		c := full.At(i%small.Stride, i/small.Stride)
		index, ok := seen[c]
		if !ok {
			index = uint8(palette.Index(c))
			seen[c] = index
		}
		small.Pix[i] = index
	}
	return small
}
