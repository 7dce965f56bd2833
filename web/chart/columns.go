package chart

import "github.com/facdesk/facdesk/internal/render"

// Column is one value of one series.
type Column struct {
	Series              int
	X, Y, Width, Height Percent
	// Words say what it shows.
	Words string
}

// Columns lays out bars over time, from left to right.
func Columns(b *render.Bars) (frame Frame, columns []Column) {
	scale := b.Scale()
	axis := Axis{low: scale[0].Number, high: scale[len(scale)-1].Number}
	down := func(value float64) Percent { return 100 - axis.share(value) }
	for _, tick := range scale {
		frame.Up = append(frame.Up, Tick{At: down(tick.Number), Label: tick.Brief(), Zero: tick.Number == 0})
	}
	slot := 100 / Percent(len(b.Rows))
	width := 0.7 * slot / Percent(len(b.Series))
	for i, row := range b.Rows {
		month, year := b.MonthLabel(i)
		frame.Across = append(frame.Across, Tick{At: slot * (Percent(i) + 0.5), Label: month, Under: year})
		for series, value := range row.Values {
			top := down(max(0, value.Number))
			columns = append(columns, Column{
				Series: series,
				X:      slot*(Percent(i)+0.15) + width*Percent(series),
				Y:      top,
				Width:  width,
				Height: down(min(0, value.Number)) - top,
				Words:  row.Label + ", " + b.Series[series] + ": " + value.String(),
			})
		}
	}
	if len(frame.Across) > 1 && frame.Across[1].Under != "" {
		frame.Across[0].Under = "" // a December's year would touch January's
	}
	thin(frame.Across)
	return frame, columns
}
