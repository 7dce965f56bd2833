package libraryform

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/ratetable"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/web/form"
)

// Description adds what a table's figures mean.
func Description(g *form.Group, d *ratetable.Description) {
	form.Pick(g, "content", "Content", &d.Content, form.Codes("Choose", ratetable.Contents...)...).Required()
	form.Pick(g, "unit", "Unit", &d.Unit, form.None("Choose"),
		form.Opt(ratetable.Probability, "Out of 1, as 0.0035"), form.Opt(ratetable.PerThousand, "Per 1,000, as 3.50"), form.Opt(ratetable.Percent, "Percent, as 0.35")).Required()
	form.Pick(g, "age_basis", "Age basis", &d.AgeBasis, form.Codes("Choose", ratetable.NearestBirthday, ratetable.LastBirthday)...).Help("Not needed for a table by year alone.")
	g.Text("source", "Source", &d.Source).Wide()
}

const changedRatesListed = 12

func compareRates(before, after *ratetable.Rates) []trail.Change {
	var listed []trail.Change
	changed, added, removed := 0, 0, 0
	note := func(count *int, cell ratetable.Cell, was, now string) {
		if *count++; len(listed) < changedRatesListed {
			listed = append(listed, trail.Change{Field: form.Sentence(cell.Place()), Before: was, After: now})
		}
	}
	for cell := range after.Cells() {
		if was := before.Get(cell); !was.Given {
			note(&added, cell, "", money.Plain(cell.Rate))
		} else if was.Value != cell.Rate {
			note(&changed, cell, money.Plain(was.Value), money.Plain(cell.Rate))
		}
	}
	for cell := range before.Cells() {
		if !after.Get(cell).Given {
			note(&removed, cell, money.Plain(cell.Rate), "")
		}
	}
	if listed == nil {
		return nil
	}
	summary := fmt.Sprintf("%d changed, %d added and %d removed; the first are below", changed, added, removed)
	return append([]trail.Change{{Field: "Rates", After: summary}}, listed...)
}
