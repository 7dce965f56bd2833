package study

import (
	"math"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/render"
)

const leftOutInForce = "Of those in force, the projection leaves out %s"

func (b *blockProjection) report(r *run) {
	if len(b.years) == 0 {
		r.say("There is nothing to project: no policy that the desk can price is in force.")
		b.omitted.report(r, leftOutInForce)
		return
	}
	first := b.firstDay.Time().Year()
	s := r.section("By calendar year", "The block by calendar year",
		"Year", "Premiums", "Reinsurance premiums", "Claims", "Recoveries", "Profit")
	s.Note = "The first year starts on " + b.firstDay.String() + ". Premiums fall on anniversaries. A policy year's claims and " +
		"profit are spread over its days, the first year's cost of issue included. Profit is after expenses, surrenders, reserves, " +
		"interest and tax, so the other columns do not add up to it. Treaty fees, refunds of premium tax and coinsurance " +
		"allowances are in the profit alone."
	s.Plot = &Plot{Axis: "Dollars a year"}
	s.Detail = len(b.years) > 1
	var total calendarYear
	for i, year := range b.years {
		s.Add(year.cells(render.Year(first + i))...)
		total.add(year, 1)
	}
	s.Total = total.cells(render.Text("Total"))

	r.say("%s should %s %s after tax from %s to the end of %d, on premiums of %s.", b.subject(),
		either(total.profit < 0, "lose", "earn"), money.Whole(math.Abs(total.profit)), b.firstDay,
		first+len(b.years)-1, money.Whole(total.premiums))
	r.say("Reinsurance should cost %s in premiums, and recover %s of %s in claims. No figure is discounted.",
		money.Whole(total.reinsurancePremiums), money.Whole(total.recoveries), money.Whole(total.claims))
	r.say("Each policy is on its present face, ratings and cessions, and its assumed mortality. New business, claims already " +
		"incurred and reported accounts are left out, since the ledger has none of them.")
	b.sayLimits(r)
	r.measure("Policies", render.Count(b.policies))
	r.measure("Face", render.Dollars(b.face))
	r.measure("Ceded", render.Dollars(b.face-b.retained))
	for column, title := range s.Columns[1:] {
		r.measure(title, s.Total[column+1])
	}
	b.omitted.report(r, leftOutInForce)
}

// subject claims all the policies in force only when none is left out.
func (b *blockProjection) subject() string {
	ofProduct := either(b.Product == "", "", " on this product")
	if len(b.omitted) == 0 {
		return "The " + policies(b.policies) + " in force" + ofProduct
	}
	return "Of the policies in force" + ofProduct + ", the " + whole(b.policies) + " that can be projected"
}

func (b *blockProjection) sayLimits(r *run) {
	if b.cutShort > 0 {
		r.say("A ledger ends at its product's pricing horizon, so the later years lack %s that could still be in force.",
			policies(b.cutShort))
	}
	if b.imported > 0 {
		r.say("Imported policies (%s) have no decision. They are projected on our own rating, or failing that on the customer's.",
			whole(b.imported))
	}
	if b.bereaved > 0 {
		r.say("One of two lives has died on %s. The ledger keeps the joint rate, so it understates those claims and recoveries.",
			policies(b.bereaved))
	}
}

func (y calendarYear) cells(label render.Cell) []render.Cell {
	return []render.Cell{
		label, render.Dollars(y.premiums), render.Dollars(y.reinsurancePremiums), render.Dollars(y.claims),
		render.Dollars(y.recoveries), render.Dollars(y.profit),
	}
}
