package chart

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/render"
)

func TestTheLabelsShownAtAnyWidthAreClearOfEachOther(t *testing.T) {
	for _, last := range []float64{1, 7, 30, 120, 45_000, 30_000_000, 2e12} {
		axis := Axis{Format: money.Whole}
		c := &Chart{X: axis, Y: axis, Lines: []Line{{Points: []Point{{0, -last}, {last, last}}}}}
		frame := c.Fit().Frame()
		assert.Equal(t, "100.00% 0.00%", frame.Up[0].At.String()+" "+frame.Up[len(frame.Up)-1].At.String())
		for room, width := range plotWidths {
			right := -1e9
			for _, tick := range frame.Across {
				if tick.Room <= room {
					half := float64(len(tick.Label)*characterPixels) / 2
					middle := float64(tick.At) / 100 * width
					assert.Greater(t, middle-half, right, "%s in %v pixels", tick.Label, width)
					right = middle + half
				}
			}
		}
		assert.Zero(t, frame.Across[0].Room)
	}
}

func TestTimeRunsAlongColumnsAndALossHangsBelowZero(t *testing.T) {
	bars := &render.Bars{Series: []string{"Gain"}, OverTime: true}
	bars.Add("Jan 2026", render.Dollars(1_500_000.0))
	bars.Add("Feb 2026", render.Dollars(-500_000.0))
	frame, columns := Columns(bars)
	assert.Equal(t, []Tick{{At: 25, Label: "Jan", Under: "2026"}, {At: 75, Label: "Feb"}}, frame.Across)
	assert.Equal(t, "-$500K $1.5M", frame.Up[0].Label+" "+frame.Up[4].Label)
	assert.Equal(t, []Percent{0, 75, 75, 25}, []Percent{columns[0].Y, columns[0].Height, columns[1].Y, columns[1].Height})
}
