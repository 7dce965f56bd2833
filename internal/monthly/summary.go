package monthly

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

// measure is one line of the summary, with its definition.
type measure struct {
	definition
	cell func(sums) render.Cell
}

func counting(name string, kind activity.Kind, text string) measure {
	count := func(s sums) render.Cell { return s.all(activity.WithAutomatic(kind)...).count() }
	return measure{definition: definition{name, text}, cell: count}
}

func ofBusiness(name string, cell func(figure) render.Cell, text string) measure {
	text += " On policies placed or placed again, less those reversed."
	net := func(s sums) render.Cell { return cell(s.all(activity.Business...)) }
	return measure{definition: definition{name, text}, cell: net}
}

var summaryMeasures = []measure{
	counting("Cases shopped", activity.Shopped, "Cases sent to their first reinsurer."),
	counting("Decisions", activity.Decided,
		"Decisions that took effect, an override once it is approved. A case decided twice counts twice."),
	counting("Policies placed", activity.Placed,
		"Cases first marked in force, whether ceded or kept in full. One that is reversed and placed again does not count again."),
	counting("Not taken", activity.NotTaken, "Cases closed as not taken."),
	counting("Placements reversed", activity.Reversed,
		"Policies marked in force, and later found not taken or reopened to correct their terms. Only the first count as not taken."),
	ofBusiness("Face placed", func(f figure) render.Cell { return f.dollars(f.Face) }, "The sum insured: kept plus ceded."),
	ofBusiness("Face kept", func(f figure) render.Cell { return f.dollars(f.Kept) }, "The face retained."),
	ofBusiness("Face ceded", func(f figure) render.Cell { return f.dollars(f.Ceded) }, "The face reinsured."),
	ofBusiness("Expected profit", func(f figure) render.Cell { return f.centsAsDollars(f.ProfitCents) },
		"The present value of profit, as decided."),
	ofBusiness("Profit goal", func(f figure) render.Cell { return f.centsAsDollars(f.GoalCents) },
		"The first goal's margin times the present value of premiums; nothing where that goal has no margin."),
	ofBusiness("Profit against goal", func(f figure) render.Cell { return render.Ratio(f.ProfitCents, f.GoalCents).To(f.link) },
		"Expected profit divided by the profit goal."),
	ofBusiness("Gain over the lowest rating", func(f figure) render.Cell { return f.centsAsDollars(f.GainCents) },
		"Expected profit, less that of issuing at the lowest rating that could take the case alone."),
	ofBusiness("Tables saved for customers", func(f figure) render.Cell { return tablesSaved(f.Amounts).To(f.link) },
		"The own rating, or the actual rating of a declined life, less the issue rating, on each insurable life. "+
			"Classes and flat extras are left out, and so is a life issued in another chain of classes."),
	// New figures go last, since programs may read the others by position.
	counting("Placed again", activity.PlacedAgain,
		"Policies marked in force once more after a reversal, as when their terms were corrected."),
}

var exceptionMeasures = []measure{
	counting("Overrides", activity.Override, "Decisions on other terms than those recommended."),
	counting("Fallback goals", activity.FallbackGoal, "Decisions that miss the first goal, other than overrides that meet none."),
	counting("Reduced commissions", activity.ReducedCommission, "Decisions that give up the commission on the extra premium."),
	counting("Late acceptances", activity.AcceptedLate,
		"Offers accepted under an extension: more than the treaty's days after the first final offer."),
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
		return span{title: title, sums: b.sums(activity.Query{From: from, To: to})}
	}
	previous := p.Previous()
	spans := []span{over(p.String(), p.First, last), over(previous.String(), previous.First, previous.Last())}
	if p.Months < 12 {
		spans = append(spans, over(fmt.Sprint(p.First.Year(), " so far"), p.Within(12).First, last))
	}
	return spans
}

// measured has a row for each measure, and a column for each span.
func measured(name string, measures []measure, spans []span) *render.Table {
	table := newTable(name, "Figure")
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
