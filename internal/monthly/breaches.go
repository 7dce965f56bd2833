package monthly

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

// BreachesTitle heads the part of a report that lists them.
const BreachesTitle = "Unanswered breaches of retention"

const excessColumn = "Kept above the limit"

var breachDefinition = [2]string{BreachesTitle, "Accepted or in-force cases on a life that keeps more than its limit, " +
	"which nobody had answered by the period's end, whenever they were found. Two cases on one life may show the same excess."}

func breachesAt(month civil.Month) activity.Query {
	return activity.Query{Kinds: []activity.Kind{activity.Breach}, To: month, Standing: true}
}

func (b *Books) breachCount(month civil.Month) figure {
	return b.sums(breachesAt(month)).of("", activity.Breach)
}

// breaches lists those that stood at a month's end, and gives a sentence for the summary if there are any.
func (b *Books) breaches(month civil.Month) (table *render.Table, warning []string) {
	table = &render.Table{Name: "Retention breaches", Title: BreachesTitle}
	table.Columns = []string{"Case", "Found in", "Face", excessColumn}
	for _, row := range b.rows(breachesAt(month), exceptionsListed) {
		ref := render.Text(row.Ref).To("/cases/" + string(row.Ref))
		table.Add(ref, render.Text(row.Month.Short()), render.Dollars(row.Face), render.Dollars(row.Kept))
	}
	count := b.breachCount(month).Count
	if count > exceptionsListed {
		table.Note = fmt.Sprintf("These are the first %d of %d.", exceptionsListed, count)
	}
	switch count {
	case 0:
		return table, nil
	case 1:
		return table, []string{fmt.Sprintf("A breach of retention on %s is unanswered.", table.Rows[0][0])}
	}
	return table, []string{fmt.Sprintf("%d breaches of retention are unanswered. They are listed after the bordereau totals.", count)}
}
