package render

import (
	"math"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/money"
)

// RoundStep is the least of 1, 2 or 5 times a power of ten that is at least a rough step.
func RoundStep(rough float64) float64 {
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

// Scale has round values in the bars' unit, evenly spaced and lowest first, that span them all and zero.
func (b *Bars) Scale() (ticks []Cell) {
	low, high := b.Span()
	step := max(1, RoundStep((high-low)/5))
	unit := inNumbers
	if len(b.Rows) > 0 {
		unit = b.Rows[0].Values[0].Unit
	}
	for n := math.Floor(low / step); n <= math.Ceil(high/step); n++ {
		ticks = append(ticks, Cell{Number: n*step + 0, Unit: unit})
	}
	return ticks
}

// IsFlat says that every value is zero.
func (b *Bars) IsFlat() bool {
	isAboveOrBelow := func(value Cell) bool { return value.Number != 0 }
	return !slices.ContainsFunc(b.Rows, func(row BarRow) bool { return slices.ContainsFunc(row.Values, isAboveOrBelow) })
}

// Brief writes a round amount for an axis, such as $1.5M.
func (c Cell) Brief() string {
	size := math.Abs(c.Number)
	if c.Unit != inDollars || size < 1e3 {
		return c.String()
	}
	sign := ""
	if c.Number < 0 {
		sign = "-"
	}
	if size < 1e6 {
		return sign + "$" + money.Plain(size/1e3) + "K"
	}
	return sign + "$" + money.Plain(size/1e6) + "M"
}

// MonthLabel parts the label of a row over time. The year is empty where it is that of the row before.
func (b *Bars) MonthLabel(row int) (month, year string) {
	month, year, _ = strings.Cut(b.Rows[row].Label, " ")
	if row > 0 && strings.HasSuffix(b.Rows[row-1].Label, " "+year) {
		return month, ""
	}
	return month, year
}
