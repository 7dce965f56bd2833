package libraryform

import (
	"errors"
	"strconv"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
)

func (c choices) pool(f *form.Form, p *library.Pool) {
	g := f.Group("The pool", "")
	g.Text("name", "Name", &p.Name).Required()
	form.Pick(g, "basis", "Basis", &p.Basis,
		form.Opt(library.ExcessOfRetention, "Excess of retention"),
		form.Opt(library.FirstDollar, "First dollar share"),
	)
	g.Number("kept_percent", "Share that you keep", "%", &p.KeptPercent).
		Help("For a first dollar pool alone. You keep this much of the face, up to your retention.")
	g.Date("closes", "Last application date", &p.Closes).Like("").Help("Blank while the pool is open.")
	c.pickProducts(g, &p.Products).Help("With none ticked it covers all.")

	c.members(f, &p.Members)

	g = f.Group("Binding limits", "The most that the pool holds on one life, with what it has already. "+
		"It takes nothing at an age or a rating that is left out.")
	limits(g, "binding_limit", g.Title, &p.BindingLimits).Required()
	g = f.Group("Jumbo limits", "The most cover that the life may have, in force and applied for, with all companies.")
	limits(g, "jumbo_limit", g.Title, &p.JumboLimits).Required()

	g = f.Group("What qualifies", "")
	g.Number("flat_extra_per_table", "Flat extra that counts as a table", "per 1,000", &p.FlatExtraPerTable).Required().
		Help("For both grids, such as 2.50.")
	form.Bind(g, "look_back_years", "Years for which shopping bars a life", &p.LookBackYears, lookBackYears).Like("For good")
	g.Check("shops_excess", "The pool takes a case up to its binding limit, while the rest is shopped", &p.ShopsExcess).Wide()

	shaving(f, &p.Shaving)
}

func (c choices) members(f *form.Form, members *[]library.PoolMember) {
	reinsurers := []form.Option{form.None("Choose")}
	for _, reinsurer := range c.versions.Reinsurers {
		reinsurers = append(reinsurers, form.Opt(reinsurer.Key, reinsurer.Name))
	}
	g := f.Group("Members", "The shares are of what the pool takes, and add up to 100%. Each member is paid on its treaty for the product.")
	form.Rows(g, "member", g.Title, members, func(row *form.Group, member *library.PoolMember) {
		form.Pick(row, "reinsurer", "Reinsurer", &member.Reinsurer, reinsurers...)
		row.Number("percent", "Share", "%", &member.Percent)
	})
}

func shaving(f *form.Form, s *library.Shaving) {
	g := f.Group("Table shaving", "A life within these terms is issued at standard. Leave them blank if the pool does not shave.").Fold()
	form.Bind(g, "shaving.up_to_tables", "Up to table", &s.UpToTables, form.Blank(tablesOfRating))
	form.Bind(g, "shaving.issue_ages", "Issue ages", &s.IssueAges, form.Band)
	g.Dollars("shaving.max_face", "Largest face", &s.MaxFace).Like("The binding limit").
		Help("With what the pool already holds on the life.")
	g.Number("shaving.rate_percent", "The members charge", "%", &s.RatePercent).Help("Of their standard rates, such as 115.")
}

// lookBackYears refuses a typed 0, which reads as no look-back but is stored as one without end.
var lookBackYears = form.Blank(form.Codec[int]{Write: strconv.Itoa, Number: true, Read: func(text string) (int, error) {
	years, err := typed.Whole(text)
	if err == nil && years == 0 {
		return 0, errors.New("must be at least 1, or blank if any earlier shopping bars a life")
	}
	return years, err
}})
