package monthly

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/render"
)

const (
	breachesTitle = "Unanswered breaches of retention"
	excessColumn  = "Kept above the limit"
)

var breachDefinition = definition{breachesTitle, "Accepted or in-force cases on a life that keeps more than its limit, " +
	"which nobody had answered by the period's end, whenever they were found. Two cases on one life may show the same excess."}

func breachesAt(month civil.Month) activity.Query {
	return activity.Query{Kinds: []activity.Kind{activity.Breach}, To: month, Ongoing: true}
}

func (b *Books) breachCount(month civil.Month) figure {
	return b.sums(breachesAt(month)).all(activity.Breach)
}

// breaches lists those unanswered at a month's end, and gives a sentence for the summary if there are any.
func (b *Books) breaches(month civil.Month) (table *render.Table, warning []string) {
	table = &render.Table{Name: breachesTable, Title: breachesTitle, Columns: []string{"Case", "Found in", "Face", excessColumn}}
	rows := b.rows(breachesAt(month), 0, maxListed)
	for _, row := range rows {
		table.Add(caseCell(row.Ref), render.Text(row.Month.Short()), render.Dollars(row.Face), render.Dollars(row.Kept))
	}
	count := b.breachCount(month).Count
	if count > maxListed {
		table.Note = fmt.Sprintf("These are the first %d of %d.", maxListed, count)
	}
	switch len(rows) {
	case 0:
		return table, nil
	case 1:
		return table, []string{fmt.Sprintf("A breach of retention on %s is unanswered.", rows[0].Ref)}
	}
	return table, []string{fmt.Sprintf("%d breaches of retention are unanswered. They are listed after the bordereau totals.", count)}
}
