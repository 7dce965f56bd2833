package study

import (
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/render"
)

func percent(share float64) string { return render.Share(share).String() }

func ratingCell(percent float64) render.Cell {
	cell := render.Share(percent / 100)
	cell.Decimals = 0
	return cell
}

// mean is a dash when there is nothing to average.
func mean(sum float64, count int, as func(float64) render.Cell) render.Cell {
	if count == 0 {
		return render.Dash
	}
	return as(sum / float64(count))
}

func twoPlaces(value float64) render.Cell { return render.Number(value, 2) }

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// cents is dollars shown to the cent, and stored in full.
func cents(dollars float64) render.Cell {
	cell := render.Dollars(dollars)
	cell.Decimals = 2
	return cell
}

// whole writes a count with its thousands grouped.
func whole(n int) string { return money.Grouped(float64(n), 0) }

func quoted(name string) string { return "“" + name + "”" }

// rising gives the places of some figures, from the least.
func rising(values []float64) []int {
	var order []int
	for _, value := range slices.Compact(slices.Sorted(slices.Values(values))) {
		order = append(order, slices.Index(values, value))
	}
	return order
}
