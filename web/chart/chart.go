// Package chart lays out charts for the templates to draw. Chart libraries write inline styles, which the content security
// policy forbids. Places are percents of the plot, so that a chart fits any width while its text keeps its size.
package chart

import (
	"fmt"
	"math"
	"strings"

	"github.com/facdesk/facdesk/internal/render"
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

// mostPowers is about how many powers of ten a log axis has room to label.
const mostPowers = 8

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
	c.X.mark(max(1, render.RoundStep((c.X.high-c.X.low)/6)))
	step := math.Max(1, math.Ceil((c.Y.high-c.Y.low)/mostPowers))
	if !c.Y.Log {
		c.Y.include(0)
		step = render.RoundStep((c.Y.high - c.Y.low) / 5)
	}
	c.Y.low = math.Floor(c.Y.low/step) * step
	c.Y.high = max(math.Ceil(c.Y.high/step)*step, c.Y.low+step)
	c.Y.mark(step)
	return c
}

func (a *Axis) setRange(low, high float64) { a.low, a.high = low, high }

func (a *Axis) include(scaled float64) { a.setRange(min(a.low, scaled), max(a.high, scaled)) }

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

// share is how far along the axis a value is, in percent.
func (a *Axis) share(scaled float64) Percent {
	return Percent(100 * min(1, max(0, (scaled-a.low)/(a.high-a.low))))
}

// Across is the place of a value on the x axis.
func (c *Chart) Across(x float64) Percent { return c.X.share(x) }

// Frame gives the axes.
func (c *Chart) Frame() Frame {
	frame := Frame{XTitle: c.X.Title, YTitle: c.Y.Title, Markers: len(c.Marked)}
	for _, value := range c.X.ticks {
		frame.Across = append(frame.Across, Tick{At: c.Across(value), Label: c.X.Format(value)})
	}
	for _, scaled := range c.Y.ticks {
		value := scaled
		if c.Y.Log {
			value = math.Pow(10, scaled)
		}
		frame.Up = append(frame.Up, Tick{At: 100 - c.Y.share(scaled), Label: c.Y.Format(value), Zero: value == 0})
	}
	thin(frame.Across)
	return frame
}

// Path is a line in SVG's notation, in a box 100 by 100.
func (c *Chart) Path(line Line) string {
	var path strings.Builder
	pen := "M"
	for _, p := range line.Points {
		if !c.Y.Log || p.Y > 0 {
			fmt.Fprintf(&path, "%s%.2f %.2f", pen, c.Across(p.X), 100-c.Y.share(c.Y.scaled(p.Y)))
			pen = "L"
		}
	}
	return path.String()
}
