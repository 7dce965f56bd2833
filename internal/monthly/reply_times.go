package monthly

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

// replyTimes counts the replies that took each number of working days, by reinsurer.
type replyTimes map[library.Key]map[int]int

func (b *Books) replyTimes(from, to civil.Month) replyTimes {
	// Asked apart, since the few corrections are read row by row and the many replies from their totals.
	first := b.sums(activity.Query{Kinds: []activity.Kind{activity.Replied}, From: from, To: to, By: activity.ByDays})
	corrections := b.sums(activity.Query{Kinds: activity.Retimings, From: from, To: to, By: activity.ByDays})
	times := replyTimes{}
	for _, total := range slices.Concat(first.totals, corrections.totals) {
		key, digits, _ := strings.Cut(total.Key, "/")
		days, _ := strconv.Atoi(digits)
		reinsurer := library.Key(key)
		if times[reinsurer] == nil {
			times[reinsurer] = map[int]int{}
		}
		if total.Kind == activity.Untimed {
			times[reinsurer][days] -= total.Count
		} else {
			times[reinsurer][days] += total.Count
		}
	}
	return times
}

// percentile interpolates among the reply times of one reinsurer.
func (t replyTimes) percentile(reinsurer library.Key, share float64) render.Cell {
	var sorted []float64
	for _, days := range slices.Sorted(maps.Keys(t[reinsurer])) {
		for range t[reinsurer][days] {
			sorted = append(sorted, float64(days))
		}
	}
	if len(sorted) == 0 {
		return render.Dash
	}
	rank := share * float64(len(sorted)-1)
	below := sorted[int(rank)]
	above := sorted[min(int(rank)+1, len(sorted)-1)]
	return render.Number(below+(rank-math.Floor(rank))*(above-below), 1)
}
