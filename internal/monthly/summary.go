package monthly

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// measure is one line of the summary, with its definition.
type measure struct {
	name, definition string
	cell             func(sums) render.Cell
}

func counting(name string, kind activity.Kind, definition string) measure {
	return measure{name, definition, func(s sums) render.Cell { return s.of("", kind).count() }}
}

func ofBusiness(name, definition string, cell func(figure) render.Cell) measure {
	return measure{name, definition + " On policies placed or placed again, less those reversed.", func(s sums) render.Cell {
		f := s.of("", activity.Business...)
		return cell(f).To(f.link)
	}}
}

var summaryMeasures = []measure{
	counting("Cases shopped", activity.Shopped, "Cases sent to their first reinsurer."),
	counting("Decisions", activity.Decided, "Decisions that took effect, an override once it is approved. A case decided twice counts twice."),
	counting("Policies placed", activity.Placed,
		"Cases first marked in force, whether ceded or kept in full. One that is reversed and placed again does not count again."),
	counting("Not taken", activity.NotTaken, "Cases closed as not taken."),
	counting("Placements reversed", activity.Reversed,
		"Policies marked in force, and later found not taken or reopened to correct their terms. Only the first count as not taken."),
	ofBusiness("Face placed", "The sum insured: kept plus ceded.", func(f figure) render.Cell { return render.Dollars(f.Face) }),
	ofBusiness("Face kept", "The face retained.", func(f figure) render.Cell { return render.Dollars(f.Kept) }),
	ofBusiness("Face ceded", "The face reinsured.", func(f figure) render.Cell { return render.Dollars(f.Ceded) }),
	ofBusiness("Expected profit", "The present value of profit, as decided.", func(f figure) render.Cell { return f.dollars(f.ProfitCents) }),
	ofBusiness("Profit goal", "The first goal's margin times the present value of premiums; nothing where that goal has no margin.",
		func(f figure) render.Cell { return f.dollars(f.GoalCents) }),
	ofBusiness("Profit against goal", "Expected profit divided by the profit goal.", func(f figure) render.Cell { return render.Ratio(f.ProfitCents, f.GoalCents) }),
	ofBusiness("Gain over the lowest rating", "Expected profit, less that of issuing at the lowest rating that could take the case alone.",
		func(f figure) render.Cell { return f.dollars(f.GainCents) }),
	ofBusiness("Tables saved for customers", "The own rating, or the actual rating of a declined life, less the issue rating. Flat extras are left out.",
		func(f figure) render.Cell { return render.Number(float64(f.Saved)/hundredthsPerTable, 1) }),
	// New figures go last, since programs may read the others by position.
	counting("Placed again", activity.PlacedAgain,
		"Policies marked in force once more after a reversal, as when their terms were corrected."),
}

var exceptionMeasures = []measure{
	counting("Overrides", activity.Override, "Decisions on other terms than those recommended."),
	counting("Fallback goals", activity.FallbackGoal, "Decisions that miss the first goal, other than overrides that meet none."),
	counting("Reduced commissions", activity.ReducedCommission, "Decisions that give up the commission on the extra premium."),
	counting("Late acceptances", activity.AcceptedLate, "Offers accepted under an extension: more than the treaty's days after the first final offer."),
	counting("Placed late", activity.PlacedLate, "Policies marked in force after the treaty's last day to place."),
	counting("Reopened cases", activity.Reopened, "Times that a decided or closed case was reopened."),
}

// span is some months, with a heading for their column.
type span struct {
	title string
	sums
}

// spans gives a period, the one before, and the year so far. Last is the period's last month that has begun.
func (b *Books) spans(p Period, last civil.Month) []span {
	over := func(title string, from, to civil.Month) span {
		return span{title, b.sums(activity.Query{From: from, To: to})}
	}
	spans := []span{over(p.String(), p.First, last), over(p.Previous().String(), p.Previous().First, p.First-1)}
	if p.Months < 12 {
		spans = append(spans, over(fmt.Sprint(p.First.Year(), " so far"), p.Within(12).First, last))
	}
	return spans
}

func measured(name string, measures []measure, spans []span) *render.Table {
	table := &render.Table{Name: name, Title: name, Columns: []string{"Figure"}}
	for _, s := range spans {
		table.Columns = append(table.Columns, s.title)
	}
	for _, m := range measures {
		row := []render.Cell{render.Text(m.name)}
		for _, s := range spans {
			row = append(row, m.cell(s.sums))
		}
		table.Add(row...)
	}
	return table
}

// verdict says in a sentence or two whether shopping paid.
func verdict(s span) string {
	if len(s.totals) == 0 {
		return "No case was opened or moved in " + s.title + "."
	}
	placed, business := s.of("", activity.Placed), s.of("", activity.Business...)
	if business.Count == 0 {
		return "No policy was placed in " + s.title + "."
	}
	events := []string{fmt.Sprint(placed.Count, " policies were placed")}
	if placed.Count == 1 {
		events[0] = "1 policy was placed"
	}
	if reversed := s.of("", activity.Reversed).Count; reversed > 0 {
		events = append(events, fmt.Sprint(reversed, " reversed"))
	}
	if again := s.of("", activity.PlacedAgain).Count; again > 0 {
		events = append(events, fmt.Sprint(again, " placed again"))
	}
	leadIn := ", for"
	if len(events) > 1 {
		leadIn = ". The net is"
	}
	than := "more"
	if business.GainCents < 0 {
		than = "less"
	}
	return fmt.Sprintf("In %s, %s%s %s of face and an expected profit of %s. That is %s %s than taking the lowest rating would have earned.",
		s.title, prose.Join(events), leadIn, business.Face, money.Whole(float64(business.ProfitCents)/100),
		money.Whole(float64(max(business.GainCents, -business.GainCents))/100), than)
}

// trends charts the twelve months to one.
func (b *Books) trends(last civil.Month) (charts []*render.Bars, table *render.Table) {
	kinds := append([]activity.Kind{activity.Shopped, activity.NotTaken}, activity.Business...)
	all := b.sums(activity.Query{Kinds: kinds, From: last - 11, To: last, By: activity.ByMonth})
	cases := &render.Bars{Title: "Cases by month", Series: []string{"Shopped", "Placed"}}
	profit := &render.Bars{Title: "Profit by month", Series: []string{"Expected profit", "Gain over the lowest rating"}}
	table = &render.Table{Name: "Trend", Title: "The last twelve months", Columns: []string{"Month", "Shopped", "Placed", "Not taken", "Face placed", "Expected profit", "Gain over the lowest rating"}}
	for month := last - 11; month <= last; month++ {
		one := sums{activity.Query{From: month, To: month}, slices.DeleteFunc(slices.Clone(all.totals), func(t activity.Total) bool { return t.Key != fmt.Sprint(int(month)) })}
		shopped, placed, business := one.of("", activity.Shopped).count(), one.of("", activity.Placed).count(), one.of("", activity.Business...)
		earned, gained := business.dollars(business.ProfitCents), business.dollars(business.GainCents)
		cases.Rows = append(cases.Rows, render.BarRow{Label: month.Short(), Values: []render.Cell{shopped, placed}})
		profit.Rows = append(profit.Rows, render.BarRow{Label: month.Short(), Values: []render.Cell{earned, gained}})
		table.Add(render.Text(month.Short()), shopped, placed, one.of("", activity.NotTaken).count(), render.Dollars(business.Face).To(business.link), earned, gained)
	}
	return []*render.Bars{cases, profit}, table
}
