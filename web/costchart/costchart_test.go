package costchart

import (
	"fmt"
	"image"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestNoLabelTouchesAnotherOrAPointHoweverOffersTie(t *testing.T) {
	names := []string{"Elm Re", "Mmmmmmmmmmmmmmmmmmmmmm Re", "Wide World Sample Reinsurance", "再保険会社再保険会社", "X"}
	ratings := []string{"Table 2", "Standard", "Uninsurable / T2 nonsmoker +$2.5×10", "Preferred plus"}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 1))
		var columns []string
		var offers []Offer
		for i := range 1 + random.IntN(14) {
			column := random.IntN(len(columns) + 1)
			if column == len(columns) {
				columns = append(columns, ratings[random.IntN(len(ratings))])
			}
			offers = append(offers, Offer{
				Name:        fmt.Sprint(names[random.IntN(len(names))], i),
				Column:      column,
				CostDollars: float64(random.IntN(5)-1) * []float64{0.5, 900, 7e6}[seed%3],
				Tag:         []string{"", "", "chosen"}[random.IntN(3)],
			})
		}
		c := New(columns, offers)
		var labels, points []image.Rectangle
		for _, p := range c.Points {
			top := p.LabelY - LineHeight/2
			labels = append(labels, image.Rect(p.LabelX, top, p.LabelX+textWidth(p.Label), top+LineHeight))
			points = append(points, image.Rect(p.X, p.Y, p.X, p.Y).Inset(-pointRadius))
		}
		for _, column := range c.Columns {
			for i, line := range column.Lines {
				half := textWidth(line) / 2
				labels = append(labels, image.Rect(column.X-half, 0, column.X+half, LineHeight).Add(image.Pt(0, c.Bottom+i*LineHeight)))
			}
		}
		for i, label := range labels {
			require.True(t, label.In(image.Rect(0, 0, c.Width, c.Height)), "seed %d", seed)
			for _, other := range append(labels[:i:i], points...) {
				require.False(t, label.Overlaps(other), "seed %d: %v and %v", seed, label, other)
			}
		}
		for i, tick := range c.Ticks[1:] {
			require.GreaterOrEqual(t, c.Ticks[i].Y-tick.Y, LineHeight, "seed %d", seed)
			require.NotEqual(t, c.Ticks[i].Label, tick.Label, "seed %d", seed)
		}
	}
}

func TestTheGoalIsShadedOnlyWhereThatIsTrue(t *testing.T) {
	ratings := []string{"Table 2", "Table 4", "Table 6"}
	offers := []Offer{
		{Name: "Cedar Sample Re", Column: 0, CostDollars: 140_000, Mark: Misses},
		{Name: "Elm Sample Re", Column: 1, CostDollars: 100_000, Tag: "wins"},
		{Name: "Alder Sample Re", Column: 2, CostDollars: 120_000},
	}
	c := New(ratings, offers)
	assert.Equal(t, Tick{Y: 134, Label: "$100k"}, c.Ticks[0])
	assert.Equal(t, Tick{Y: 16, Label: "$140k"}, c.Ticks[4])
	assert.Equal(t, []int{16, 134, 75}, []int{c.Points[0].Y, c.Points[1].Y, c.Points[2].Y})
	assert.Equal(t, "Cedar", c.Points[0].Label)
	assert.Equal(t, fmt.Sprintf("M400 156H%dV124H%dV65H400Z", c.Points[1].X-labelGap, c.Points[2].X-labelGap), c.GoalArea)

	assert.Empty(t, New(ratings[:1], offers[:1]).GoalArea, "none meets it")
	cheapButMisses := Offer{Name: "Rowan", Column: 2, CostDollars: 110_000, Mark: Misses}
	assert.Empty(t, New(ratings, append(offers, cheapButMisses)).GoalArea)
}
