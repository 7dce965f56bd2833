package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/render"
)

// methodFindings lays out a study of methods that priced at least one case.
type methodFindings struct {
	*Methods
	run   *run
	cases []*triedCase
	sums  [approaches]outcome
}

func (f *methodFindings) verdict(approach int) string {
	sum := &f.sums[approach]
	if sum.cases == 0 {
		return "places no case"
	}
	earnsOrLoses := either(sum.profit < 0, "loses", "earns")
	perCase := money.Whole(math.Abs(sum.profit) / float64(sum.cases))
	return fmt.Sprintf("%s %s a case at a mean issue rating of %s, a margin of %s, and meets the goal in %s of %s",
		earnsOrLoses, perCase, sum.issueRating(), sum.margin(), whole(sum.meeting), prose.Count(len(f.cases), "case"))
}

func (f *methodFindings) conclude() {
	r := f.run
	best := bestApproach(&f.sums)
	switch meeting := f.sums[best].meeting; {
	case meeting == 0:
		r.say("No method can reach the goal on these rates: renegotiate the treaties, or lower the goal.")
	case !f.advisable(&f.sums[best]):
		r.say("No method can be advised: the best, %s, meets the goal in only %s of %s. Renegotiate the treaties, or lower the goal.",
			approachMethods[best], whole(meeting), prose.Count(f.size(), "case"))
	default:
		r.Method = approachMethods[best]
		r.say("Use the %s method: it %s.", r.Method, f.verdict(best))
	}
	for a := aggressive; a < approaches; a++ {
		if approachMethods[a] != r.Method {
			r.say("The %s method %s.", approachMethods[a], f.verdict(a))
		}
	}
	r.say("The goal: %s.", f.Goals[0])
	for a, name := range approachNames {
		r.measure("Margin: "+name, f.sums[a].margin())
	}
	r.measure("Issue rating: Compromise", f.sums[compromise].issueRating())
	r.measure("Meeting the goal: Compromise", render.Ratio(f.sums[compromise].meeting, len(f.cases)))
}

func (f *methodFindings) tabulate() {
	r := f.run
	title := "Each method, over " + prose.Count(len(f.cases), "model case")
	summary := r.section("Methods", title, append([]string{"Method"}, tallyColumns...)...)
	summary.Note = "The goal is the first one. Every case counts once, and is ceded under each method; " +
		"no reinsurance ignores the retention limit."
	var tallies []tally
	for a, name := range approachNames {
		summary.Add(append([]render.Cell{render.Text(name)}, f.sums[a].cells()...)...)
		tallies = append(tallies, f.sums[a].tally)
	}
	steps := r.section("Steps", "From rates to a method", "Step", "Finding")
	f.steps(steps, f.winners())
	f.byRetention()
	f.byOffers()
	f.byMortality()
	r.surplusByYear(approachNames, tallies)
	f.eachCase()
}

// winners lays out who takes the cases, and names those who take none under the compromise.
func (f *methodFindings) winners() (idle []string) {
	s := f.run.section("Reinsurers", "Cases led by each reinsurer", append([]string{"Reinsurer"}, approachNames[aggressive:]...)...)
	for _, key := range f.Reinsurers {
		name := f.run.source.nameOf(key)
		led := casesLed(f.cases, name)
		s.Add(render.Text(name), render.Count(led[aggressive]), render.Count(led[conservative]), render.Count(led[compromise]))
		if led[compromise] == 0 {
			idle = append(idle, name)
		}
	}
	return idle
}

func (f *methodFindings) steps(s *Section, idle []string) {
	step := func(title, format string, args ...any) {
		s.Add(render.Text(title), render.Text(fmt.Sprintf(format, args...)))
	}
	attainable := f.sums[conservative].cases - f.sums[conservative].losing
	step("A. Price with no reinsurance", "The product %s.", f.verdict(unreinsured))
	step("B. Obtain rates", "The study uses the treaties of %s.", prose.Count(len(f.Reinsurers), "reinsurer"))
	step("C. Find equivalent ratings", "They stand in for offers. The lowest that can be used averages %s, against an actual rating of %s.",
		f.sums[aggressive].issueRating(), f.sums[unreinsured].issueRating())
	step("D. Try the aggressive method", "It %s.", f.verdict(aggressive))
	step("E. Try the conservative method", "It %s. Reinsurance can be profitable in %s.",
		f.verdict(conservative), prose.Count(attainable, "case"))
	step("F. Try the compromise", "It %s. It reduces commission in %s.",
		f.verdict(compromise), prose.Count(f.sums[compromise].reduced, "case"))
	advice := "Not needed: the compromise meets the goal in every case."
	if missed := len(f.cases) - f.sums[compromise].meeting; missed > 0 {
		advice = "Needed: the compromise misses the goal in " + prose.Count(missed, "case") + "."
	}
	if short := len(f.cases) - attainable; short > 0 {
		advice += " Even the conservative method finds no profit in " + prose.Count(short, "case") + "."
	}
	if len(idle) > 0 {
		advice += " The compromise gives no case to " + prose.Join(idle) + "."
	}
	step("G. Renegotiate", "%s", advice)
}

func (f *methodFindings) byRetention() {
	s := f.run.section("By retention", "Margin by share kept, at full and at reduced commission", "Share kept (%)")
	s.Plot = &Plot{Axis: "Margin"}
	s.Note = "Each case keeps its issue rating and its reinsurers. Limits on what may be kept or ceded are set aside."
	for _, name := range approachNames {
		s.Columns = append(s.Columns, name+", full", name+", reduced")
	}
	for _, i := range rising(f.Retentions) {
		row := []render.Cell{render.Number(100*f.Retentions[i], 0)}
		for a := range approaches {
			row = append(row, f.sums[a].byRetention[i][0].margin(), f.sums[a].byRetention[i][1].margin())
		}
		s.Add(row...)
	}
}

func (f *methodFindings) byOffers() {
	if len(f.OfferShifts) == 0 {
		return
	}
	s := f.run.section("By offers", "Margin as offers vary", "Tables added to every offer")
	s.Plot = &Plot{Axis: "Margin", Columns: []int{1, 3, 5}}
	s.Note = "Each case is placed afresh. No offer goes below standard, so lower offers can tie there and change who leads."
	for _, name := range approachNames[aggressive:] {
		s.Columns = append(s.Columns, name+", margin", name+", cases placed")
	}
	shifts := append(slices.Clone(f.OfferShifts), 0)
	for _, i := range rising(shifts) {
		row := []render.Cell{render.Number(shifts[i], 0)}
		for a := aggressive; a < approaches; a++ {
			if sum := &f.sums[a]; i == len(f.OfferShifts) {
				row = append(row, sum.margin(), render.Count(sum.cases))
			} else {
				row = append(row, sum.byOffers[i].margin(), render.Count(sum.placedByOffers[i]))
			}
		}
		s.Add(row...)
	}
}

func (f *methodFindings) byMortality() {
	if len(f.MortalityMultiples) == 0 {
		return
	}
	columns := append([]string{"Actual rating (% of that assumed)"}, approachNames...)
	s := f.run.section("By mortality", "Margin as mortality varies", columns...)
	s.Plot = &Plot{Axis: "Margin"}
	s.Note = "Each case stays as it was placed."
	multiples := append(slices.Clone(f.MortalityMultiples), 1)
	for _, i := range rising(multiples) {
		row := []render.Cell{render.Number(100*multiples[i], 0)}
		for a := range approaches {
			if i == len(f.MortalityMultiples) {
				row = append(row, f.sums[a].margin())
			} else {
				row = append(row, f.sums[a].byMortality[i].margin())
			}
		}
		s.Add(row...)
	}
}

func (f *methodFindings) eachCase() {
	s := f.run.section("Cases", "Each model case", append(slices.Clone(caseColumns), "No reinsurance, margin")...)
	s.Detail = true
	s.Note = "A dash means that the method finds no placement."
	for _, name := range approachNames[aggressive:] {
		s.Columns = append(s.Columns, name+", reinsurer", name+", rating", name+", margin")
	}
	for _, c := range f.cases {
		row := append(slices.Grow(c.cells, len(s.Columns)-len(c.cells)), c.outcomes[unreinsured].margin())
		for a := aggressive; a < approaches; a++ {
			row = append(row, render.Text(c.leaders[a]), c.outcomes[a].issueRating(), c.outcomes[a].margin())
		}
		s.Add(row...)
	}
}
