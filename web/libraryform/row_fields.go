package libraryform

import (
	"errors"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/web/form"
)

// In v1.0.0 pay percentages and limits were posted a row of fields at a time, and a script may still send them so.

func (c choices) payRows(g *form.Group, rows *[]library.PayRow) {
	products := []form.Option{form.None("Any")}
	for _, p := range c.products() {
		products = append(products, form.Opt(p.Key, p.Name))
	}
	form.Rows(g, "pay", "Pay percentages", rows, func(row *form.Group, r *library.PayRow) {
		form.Pick(row, "product", "Product", &r.Product, products...).Like("any")
		form.Pick(row, "sex", "Sex", &r.Sex, sexes("Any")...).Like("any")
		form.Bind(row, "class", "Class", &r.Class, form.ClassName).Like("any")
		form.Bind(row, "issue_ages", "Issue ages", &r.IssueAges, form.Band)
		form.Bind(row, "years", "Policy years", &r.Years, form.Band)
		form.Bind(row, "percent", "Pay", &r.Percent, form.Optional(form.Number.In("%")))
	})
}

func limitRows(g *form.Group, limits *library.Limits) {
	form.Rows(g, "limit", "Limits", (*[]library.LimitRow)(limits), func(row *form.Group, r *library.LimitRow) {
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
}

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
