// Package chart lays out line charts for the templates to draw. Chart libraries write inline styles, which the
// content security policy forbids.
package chart

import (
	"fmt"
	"math"
	"strings"
)

// The drawing's size, and the edges of its plot.
const (
	Width, Height = 760, 300
	Left, Right   = 84, Width - 36
	Top, Bottom   = 24, Height - 46
)

// Point is in the axes' units.
type Point struct{ X, Y float64 }

// Line is one series.
type Line struct {
	Label  string
	Points []Point
}

// Span shades a run of the x axis. One with no width is a marker.
type Span struct {
	Label    string
	From, To float64
}

// Axis is labelled by Format.
type Axis struct {
	Title  string
	Format func(float64) string
	// Log spaces the axis by powers of ten, and leaves out values that are not above zero.
	Log bool

	low, high float64
	ticks     []float64
}

// Chart is lines on two axes.
type Chart struct {
	Title          string
	X, Y           Axis
	Lines          []Line
	Shaded, Marked []Span
}

// Fit sets the axes. A linear y axis always has zero on it.
func (c *Chart) Fit() *Chart {
	c.X.setRange(math.Inf(1), math.Inf(-1))
	c.Y.setRange(math.Inf(1), math.Inf(-1))
	for _, line := range c.Lines {
		for _, p := range line.Points {
			if !c.Y.Log || p.Y > 0 {
				c.X.include(p.X)
				c.Y.include(c.Y.scaled(p.Y))
			}
		}
	}
	if math.IsInf(c.X.low, 0) {
		c.X.setRange(0, 1)
		c.Y.setRange(0, 1)
	}
	c.X.high = max(c.X.high, c.X.low+1)
	c.X.mark(max(1, niceStep((c.X.high-c.X.low)/6)))
	step := 1.0
	if !c.Y.Log {
		c.Y.include(0)
		step = niceStep((c.Y.high - c.Y.low) / 5)
	}
	c.Y.low = math.Floor(c.Y.low/step) * step
	c.Y.high = max(math.Ceil(c.Y.high/step)*step, c.Y.low+step)
	c.Y.mark(step)
	return c
}

func (a *Axis) setRange(low, high float64) { a.low, a.high = low, high }

func (a *Axis) include(scaled float64) { a.setRange(min(a.low, scaled), max(a.high, scaled)) }

func niceStep(rough float64) float64 {
	if rough < 1e-9 {
		return 1
	}
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= rough {
			return multiple * power
		}
	}
	return 10 * power
}

func (a *Axis) mark(step float64) {
	for n := math.Ceil(a.low/step - 1e-9); n*step <= a.high+step/1000; n++ {
		a.ticks = append(a.ticks, n*step)
	}
}

func (a *Axis) scaled(value float64) float64 {
	if a.Log {
		return math.Log10(value)
	}
	return value
}

func (a *Axis) place(scaled float64, from, to int) float64 {
	share := min(1, max(0, (scaled-a.low)/(a.high-a.low)))
	return math.Round(10*(float64(from)+share*float64(to-from))) / 10
}

// Across is the drawing's x for a value.
func (c *Chart) Across(x float64) float64 { return c.X.place(x, Left, Right) }

// labelWidth is the room that a marker's label needs.
const labelWidth = 110

// IsNearRight says whether a label at a value must go to its left.
func (c *Chart) IsNearRight(x float64) bool { return c.Across(x) > Right-labelWidth }

// Tick is a labelled place on an axis.
type Tick struct {
	At    float64
	Label string
	Zero  bool
}

// Ticks gives each axis's.
func (c *Chart) Ticks() (across, up []Tick) {
	for _, value := range c.X.ticks {
		across = append(across, Tick{At: c.Across(value), Label: c.X.Format(value)})
	}
	for _, scaled := range c.Y.ticks {
		value := scaled
		if c.Y.Log {
			value = math.Pow(10, scaled)
		}
		up = append(up, Tick{At: c.Y.place(scaled, Bottom, Top), Label: c.Y.Format(value), Zero: value == 0})
	}
	return across, up
}

// Path is a line in SVG's notation.
func (c *Chart) Path(line Line) string {
	var path strings.Builder
	pen := "M"
	for _, p := range line.Points {
		if !c.Y.Log || p.Y > 0 {
			fmt.Fprintf(&path, "%s%g %g", pen, c.Across(p.X), c.Y.place(c.Y.scaled(p.Y), Bottom, Top))
			pen = "L"
		}
	}
	return path.String()
}
