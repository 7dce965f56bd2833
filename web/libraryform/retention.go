package libraryform

import (
	"errors"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
)

// tablesOfRating reads 4 as it reads D, T4 and 200%.
var tablesOfRating = form.Codec[float64]{Write: money.Plain, Read: func(text string) (float64, error) {
	if tables, err := typed.Number(text); err == nil {
		return tables, nil
	}
	if rating, err := shorthand.ReadRating(text); err == nil && rating != nil && rating.FlatExtras == nil {
		return rating.Tables(), nil
	}
	return 0, errors.New("must be a rating such as 4, D or 200%")
}}

func retention(f *form.Form, s *library.Retention) {
	g := f.Group("Limits", "The most kept on one life, by the higher of the own and actual ratings. "+
		"Above the highest rating listed, nothing is kept. Standard is table 0.")
	form.Rows(g, "limit", g.Title, (*[]library.LimitRow)(&s.Limits), func(row *form.Group, r *library.LimitRow) {
		form.Bind(row, "issue_ages", "Issue ages", &r.IssueAges, form.Band)
		tables := &r.UpToTables
		if r.Amount == nil {
			tables = nil
		}
		form.Bind(row, "up_to_tables", "Up to table", &tables, form.Optional(tablesOfRating)).Required()
		if tables != nil {
			r.UpToTables = *tables
		}
		form.Bind(row, "amount", "Most kept", &r.Amount, form.Optional(form.Dollars))
	})
	f.Group("Flat extras", "").Number("flat_extra_per_table", "Flat extra that counts as a table", "per 1,000", &s.FlatExtraPerTable).
		Help("For this look-up alone, such as 2.50. If blank, flat extras do not count.")
}
