// Package costchart lays out the chart of the rating that each offer shows against what it costs, for a template to draw.
// Each rating has a column, and each name stays within its column, so names are parted by moving them up and down alone.
package costchart

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// Mark is the shape of an offer's point, which says how it stands against the goal.
type Mark int

// The marks.
const (
	Meets Mark = iota
	Misses
	Untried
)

// Offer is one to plot.
type Offer struct {
	Name string
	// Column is the index of its rating.
	Column      int
	CostDollars float64
	Mark        Mark
	Placed      bool
	// Tag follows its name, and may be empty.
	Tag string
}

// Chart is in the drawing's pixels.
type Chart struct {
	Width, Height int
	// Bottom is where the axis of ratings runs.
	Bottom  int
	Columns []Column
	Ticks   []Tick
	Points  []Point
	// GoalArea is a path around the offers that meet the goal. It is empty if none does, or if it would take in one that misses.
	GoalArea string
}

// Column is a rating on its axis.
type Column struct {
	X     int
	Lines []string
}

// Tick is a cost on its axis.
type Tick struct {
	Y     int
	Label string
}

// Point is an offer in its place. LabelY is level with the middle of its name.
type Point struct {
	Offer
	X, Y           int
	LabelX, LabelY int
	Label          string
}

// The edges of the plot, and the height of a line of text.
const (
	Left       = 66
	Top        = 4
	LineHeight = 13
)

const (
	leastWidth      = 400
	leastPlotHeight = 152
	// headroom is above the highest tick, and footroom below the lowest, where the goal's area has its name.
	headroom = 12
	footroom = 22
	// A ringed point reaches pointRadius from its centre.
	pointRadius = 9
	labelGap    = pointRadius + 4
	// Points that would hide each other step sideways, in up to mostSteps places.
	sideStep  = 2*pointRadius - 3
	mostSteps = 4
	// A longer name is cut short, and a longer rating is wrapped.
	widestLabel = 76
)

// New lays out at least one offer. The ratings are the columns' names, the lowest first.
func New(ratings []string, offers []Offer) *Chart {
	c := &Chart{}
	for i, name := range shortNames(offers) {
		c.Points = append(c.Points, Point{Offer: offers[i], Label: strings.TrimSpace(name + " " + offers[i].Tag)})
	}
	slices.SortStableFunc(c.Points, func(a, b Point) int {
		return cmp.Or(cmp.Compare(a.Column, b.Column), cmp.Compare(b.CostDollars, a.CostDollars))
	})
	plotHeight := leastPlotHeight
	for column := range ratings {
		plotHeight = max(plotHeight, len(c.inColumn(column))*LineHeight+footroom)
	}
	c.Bottom = Top + plotHeight
	c.placeCosts()
	for column := range ratings {
		stepAside(c.inColumn(column))
		spreadLabels(c.inColumn(column), c.Bottom-footroom+LineHeight/2)
	}
	c.placeColumns(ratings)
	c.GoalArea = c.goalArea()
	return c
}

// inColumn shares the chart's own points, from the top down.
func (c *Chart) inColumn(column int) []Point {
	byColumn := func(p Point, column int) int { return cmp.Compare(p.Column, column) }
	from, _ := slices.BinarySearchFunc(c.Points, column, byColumn)
	to, _ := slices.BinarySearchFunc(c.Points, column+1, byColumn)
	return c.Points[from:to]
}

func (c *Chart) placeCosts() {
	low := math.Inf(1)
	high := math.Inf(-1)
	for _, p := range c.Points {
		low = min(low, p.CostDollars)
		high = max(high, p.CostDollars)
	}
	// The axis spans a fifth of the cost at least, so that a trifling difference does not look like a large one.
	step := roundStep(max(high-low, math.Abs(high)/5, 10) / 4)
	first := math.Floor(low / step)
	last := math.Ceil(high / step)
	if last-first < 2 {
		first--
		last++
	}
	y := func(dollars float64) int {
		share := (last - dollars/step) / (last - first)
		return Top + headroom + int(math.Round(share*float64(c.Bottom-footroom-Top-headroom)))
	}
	for n := first; n <= last; n++ {
		c.Ticks = append(c.Ticks, Tick{Y: y(n * step), Label: shortDollars(n*step, max(-first, last)*step)})
	}
	for i := range c.Points {
		c.Points[i].Y = y(c.Points[i].CostDollars)
	}
}

func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, multiple := range []float64{1, 2, 5} {
		if multiple*power >= least {
			return multiple * power
		}
	}
	return 10 * power
}

// stepAside sets each point's X and LabelX from the column's own line.
func stepAside(column []Point) {
	widest := 0
	for i := range column {
		p := &column[i]
		hidden := func(other Point) bool { return other.X == p.X && p.Y-other.Y < sideStep }
		for p.X < (mostSteps-1)*sideStep && slices.ContainsFunc(column[:i], hidden) {
			p.X += sideStep
		}
		widest = max(widest, p.X)
	}
	for i := range column {
		column[i].LabelX = widest + labelGap
	}
}

// spreadLabels pushes names down until they part, and back up where that took them below a floor.
func spreadLabels(column []Point, floor int) {
	next := Top + LineHeight/2
	for i := range column {
		column[i].LabelY = max(column[i].Y, next)
		next = column[i].LabelY + LineHeight
	}
	next = floor + LineHeight/2
	for i := range slices.Backward(column) {
		column[i].LabelY = min(column[i].LabelY, next-LineHeight)
		next = column[i].LabelY
	}
}

// placeColumns gives each column the room that its names and its rating need, and shares out what is left.
func (c *Chart) placeColumns(ratings []string) {
	halfWidths := make([]int, len(ratings)+1)
	lineCount := 0
	for i, rating := range ratings {
		lines := wrapped(rating)
		c.Columns = append(c.Columns, Column{Lines: lines})
		lineCount = max(lineCount, len(lines))
		for _, line := range lines {
			halfWidths[i] = max(halfWidths[i], textWidth(line)/2+2)
		}
	}
	x := Left + max(2*pointRadius, halfWidths[0]-Left/2)
	for i := range ratings {
		c.Columns[i].X = x
		room := halfWidths[i] + halfWidths[i+1]
		for _, p := range c.inColumn(i) {
			room = max(room, p.LabelX+textWidth(p.Label)+pointRadius+1)
		}
		x += room
	}
	c.Width = max(leastWidth, x)
	c.Height = c.Bottom + (lineCount+1)*LineHeight + 10
	for i := range ratings {
		c.Columns[i].X += (c.Width - x) * (2*i + 1) / (2 * len(ratings))
	}
	for i := range c.Points {
		p := &c.Points[i]
		p.X += c.Columns[p.Column].X
		p.LabelX += c.Columns[p.Column].X
	}
}

// goalArea takes in all that lies to the right of and below an offer that meets the goal: a higher rating, or a lower cost.
// Cost is not all that decides it, so an offer in there can still miss, and then no area would be true.
func (c *Chart) goalArea() string {
	var corners []Point
	margin := pointRadius + 1
	for _, p := range c.Points {
		if p.Mark == Meets && (corners == nil || p.Y < corners[len(corners)-1].Y) {
			corners = append(corners, p)
		}
	}
	for _, p := range c.Points {
		for _, corner := range corners {
			if p.Mark == Misses && p.Column >= corner.Column {
				margin = min(margin, (corner.Y-p.Y)/2)
			}
		}
	}
	if corners == nil || margin < 1 {
		return ""
	}
	var path strings.Builder
	fmt.Fprintf(&path, "M%d %d", c.Width, c.Bottom)
	for _, corner := range corners {
		fmt.Fprintf(&path, "H%dV%d", c.Columns[corner.Column].X-labelGap, corner.Y-margin)
	}
	fmt.Fprintf(&path, "H%dZ", c.Width)
	return path.String()
}

// IsWide says that the chart would be too small to read if it were shrunk to its usual place.
func (c *Chart) IsWide() bool { return c.Width > leastWidth*5/4 }

// NeedsLeader says that a name is too far from its point to do without a line to it.
func (p Point) NeedsLeader() bool {
	return max(p.LabelY-p.Y, p.Y-p.LabelY) > LineHeight/3 || p.LabelX-p.X > labelGap
}
