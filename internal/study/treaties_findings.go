package study

import (
	"slices"

	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

func (in *Treaties) concludeAutomatic(r *run, t *treatyTotals) {
	nameAt := func(place int) string { return r.source.nameOf(in.Reinsurers[place-firstAutomatic]) }
	best, richest := t.bestAutomatic()
	automatic := &t.sums[best]
	coinsuredMargin := t.sums[coinsured].margin()
	switch {
	case automatic.cases == 0 && !t.coinsures():
		r.say("No automatic treaty could be priced.")
	case automatic.cases == 0:
		r.say("Coinsurance has a margin of %s, and no automatic treaty could be priced.", coinsuredMargin)
	case !t.coinsures():
		r.say("The best automatic treaty, with %s, has a margin of %s.", nameAt(best), automatic.margin())
	default:
		r.say("The best automatic treaty, with %s, has a margin of %s, against %s for coinsurance.",
			nameAt(best), automatic.margin(), coinsuredMargin)
	}
	switch {
	case automatic.overLimit > 0:
		r.say("As it stands, that treaty's automatic limit leaves out %s of %s.",
			whole(automatic.overLimit), prose.Count(automatic.cases, "case"))
	case richest != best:
		other := &t.sums[richest]
		bound := other.cases - other.overLimit
		r.say("The rates of %s would give %s, but its treaty binds %s of the %s automatically.",
			nameAt(richest), other.margin(), either(bound == 0, "none", "only "+whole(bound)), prose.Count(t.cases, "case"))
	}
	r.measure("Margin: no reinsurance", t.sums[unreinsured].margin())
	r.measure("Margin: facultative", t.sums[facultative].margin())
	r.measure("Margin: best automatic", automatic.margin())
	if t.coinsures() {
		r.measure("Margin: coinsurance", coinsuredMargin)
	}
}

func (in *Treaties) concludeShopping(r *run, t *treatyTotals) {
	shopped := &t.sums[facultative]
	if shopped.cases == 0 {
		r.say("Shopping under the placement policy places no case.")
		return
	}
	r.say("Shopping places %s of %s at a margin of %s. Its mean issue rating is %s, where the treaties issue at %s.",
		whole(shopped.cases), prose.Count(t.cases, "case"), shopped.margin(), shopped.issueRating(), t.sums[unreinsured].issueRating())
	if !t.coinsures() {
		return
	}
	needed, found := in.allowanceToMatch(t)
	switch {
	case !found:
		r.say("No renewal allowance up to 100%% would bring coinsurance to the margin of shopping.")
	case needed <= 0:
		r.say("Coinsurance would pass the margin of shopping with no renewal allowance at all.")
	default:
		r.say("Coinsurance would match the margin of shopping with a renewal allowance of %s.", percent(needed))
		r.measure("Renewal allowance to match shopping", render.Share(needed))
	}
}

func (in *Treaties) tabulate(r *run, m *market, t *treatyTotals, cases []arrangedCase) {
	names := []string{"No reinsurance", "Facultative", "Coinsurance"}
	for i, key := range in.Reinsurers {
		names = append(names, either(m.coinsures(i), "Automatic coinsurance, ", "Automatic, ")+r.source.nameOf(key))
	}
	columns := slices.Concat([]string{"Arrangement"}, tallyColumns, []string{"Margin at reduced commission", "Over the automatic limit"})
	summary := r.section("Arrangements", "Each arrangement, over "+prose.Count(t.cases, "model case"), columns...)
	summary.Note = "The goal is the placement policy's first. " +
		"A treaty that is facultative only is priced as if it were automatic, with every case over its limit."
	var tallies []tally
	for i, sum := range t.sums {
		overLimit := either(i < firstAutomatic, render.Dash, render.Count(sum.overLimit))
		row := append([]render.Cell{render.Text(names[i])}, sum.cells()...)
		if i != coinsured || t.coinsures() {
			summary.Add(append(row, sum.reducedCommission.margin(), overLimit)...)
		}
		tallies = append(tallies, sum.tally)
	}
	best, _ := t.bestAutomatic()
	surplus := r.surplusByYear(names, tallies)
	surplus.Plot.Columns = []int{1 + unreinsured, 1 + facultative, 1 + coinsured, 1 + best}

	each := r.section("Cases", "Margin on each model case", slices.Concat(caseColumns, names)...)
	each.Detail = true
	for _, c := range cases {
		for _, a := range c.arrangements {
			c.cells = append(c.cells, a.margin())
		}
		each.Add(c.cells...)
	}
}
