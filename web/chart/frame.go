package chart

import (
	"fmt"
	"unicode/utf8"
)

// Percent is a place or a length in the plot, from its left or its top.
type Percent float64

func (p Percent) String() string { return fmt.Sprintf("%.2f%%", float64(p)) }

// Tick is a labelled place on an axis.
type Tick struct {
	At    Percent
	Label string
	// Under is a second line, which is always shown.
	Under string
	Zero  bool
	// Room is the first of plotWidths in which the label is clear of its neighbours. The style sheet hides it in a narrower plot.
	Room int
}

// Frame is the axes around a plot. The ticks going up are evenly spaced from its bottom to its top, so the page sets their
// labels in a column of their own, as wide as the longest.
type Frame struct {
	XTitle, YTitle string
	Across, Up     []Tick
	// Markers counts the lines of labels above the plot.
	Markers int
}

// plotWidths are in pixels, at the usual size of text. The style sheet's container queries have all but the first, in rem.
var plotWidths = []float64{140, 208, 288, 400, 592}

// A character of a label is at most this wide, and two labels are at least this far apart.
const characterPixels, gapPixels = 7, 4

// thin gives evenly spaced ticks their Room. Each narrower plot keeps every label, or every second, fourth or eighth.
func thin(ticks []Tick) {
	if len(ticks) < 2 {
		return
	}
	longest := 0
	for _, tick := range ticks {
		longest = max(longest, utf8.RuneCountInString(tick.Label))
	}
	spacing := float64(ticks[1].At-ticks[0].At) / 100
	for room, width := range plotWidths {
		stride := 1
		for stride < len(ticks) && float64(stride)*spacing*width < float64(longest*characterPixels+gapPixels) {
			stride *= 2
		}
		for i := range ticks {
			if i%stride != 0 {
				ticks[i].Room = room + 1
			}
		}
	}
}
