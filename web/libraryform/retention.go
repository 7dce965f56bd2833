package libraryform

import (
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/grid"
	"github.com/facdesk/facdesk/web/form"
)

const pasteHint = "Paste the grid from a spreadsheet with its headings, or type it with a | between the cells. "

func limits(g *form.Group, name, label string, target *library.Limits) *form.Field {
	return form.BindGrid(g, name, label, target, form.GridCodec[library.Limits]{Read: grid.ReadLimits, Table: grid.LimitsTable}).
		Help(pasteHint + "Head it with issue ages, and with ratings such as Std-T4, Tables 5 to 8 or A-D.").
		Like("Such as:\nIssue age | Std-T4 | Tables 5 to 8\n18-65 | $2M | $1M")
}

func retention(f *form.Form, s *library.Retention) {
	g := f.Group("Limits", "The most kept on one life, by the higher of the own rating and the assumed mortality. "+
		"Above the highest rating listed, nothing is kept.")
	if f.SentRows("limit") {
		limitRows(g, &s.Limits)
	} else {
		limits(g, "limit", "Limits", &s.Limits).Required()
	}
	g = f.Group("Limits on two lives", "For a last-survivor policy on two insurable lives. Each life is looked up, and the higher "+
		"limit applies. If this is blank, the limits above are used in the same way.").Fold()
	limits(g, "two_life_limit", g.Title, &s.TwoLifeLimits)

	g = f.Group("What counts", "")
	g.Number("flat_extra_per_table", "Flat extra that counts as a table", "per 1,000", &s.FlatExtraPerTable).
		Help("For this look-up alone, such as 2.50. If blank, flat extras do not count.")
	g.Check("counts_ultimate", "Hold an increasing death benefit to the limit at its highest", &s.CountsUltimate).Wide()
}
