package monthly

import (
	"strconv"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

// twelveMonthsTo gives the first of the twelve that end with a month.
func twelveMonthsTo(last civil.Month) civil.Month { return last - 11 }

// trend charts the twelve months to one.
func (b *Books) trend(last civil.Month) render.Section {
	cases, profits, table := b.byMonth(last)
	return render.Section{Title: table.Title, Charts: []*render.Bars{cases, profits}, Tables: []*render.Table{table}}
}

func (b *Books) byMonth(last civil.Month) (cases, profits *render.Bars, table *render.Table) {
	first := twelveMonthsTo(last)
	kinds := append([]activity.Kind{activity.Shopped, activity.NotTaken}, activity.Business...)
	byMonth := b.sums(activity.Query{Kinds: kinds, From: first, To: last, By: activity.ByMonth})
	cases = &render.Bars{Title: "Cases by month", OverTime: true, Series: []string{"Shopped", "Placed"}}
	profits = &render.Bars{Title: "Profit by month", OverTime: true, Series: []string{"Expected profit", "Gain over the lowest rating"}}
	table = &render.Table{Name: trendTable, Title: "The last twelve months"}
	table.Columns = []string{"Month", "Shopped", "Placed", "Not taken", "Face placed", "Expected profit", "Gain over the lowest rating"}
	for month := first; month <= last; month++ {
		one := byMonth.inMonth(month)
		shopped := one.all(activity.Shopped).count()
		placed := one.all(activity.WithAutomatic(activity.Placed)...).count()
		notTaken := one.all(activity.NotTaken).count()
		business := one.all(activity.Business...)
		profit := business.centsAsDollars(business.ProfitCents)
		gain := business.centsAsDollars(business.GainCents)
		cases.Add(month.Short(), shopped, placed)
		profits.Add(month.Short(), profit, gain)
		table.Add(render.Text(month.Short()), shopped, placed, notTaken, business.dollars(business.Face), profit, gain)
	}
	return cases, profits, table
}

// markTrend says again which charts are over time, since a frozen report holds their figures and not how to draw them.
func markTrend(d *render.Document) {
	for _, section := range d.Sections {
		for _, chart := range section.Charts {
			chart.OverTime = len(section.Tables) > 0 && section.Tables[0].Name == trendTable
		}
	}
}

// inMonth takes one part of sums that are by month, as if that month alone had been asked for.
func (s sums) inMonth(month civil.Month) sums {
	one := sums{query: activity.Query{From: month, To: month}}
	for _, total := range s.totals {
		if total.Key == strconv.Itoa(int(month)) {
			one.totals = append(one.totals, total)
		}
	}
	return one
}
