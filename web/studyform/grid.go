package studyform

import (
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/libraryform"
)

func grid(f *form.Form, source *study.Source, in *study.Grid) {
	g := f.Group("Model cases", "Every class is priced at every age and rating, up to "+prose.Count(study.MaxCases, "case")+
		". Put a comma and a space between figures.")
	product(g, source, &in.Product).Required()
	form.Bind(g, "ages", "Issue ages", &in.Ages, numbers).Required()
	form.Bind(g, "ratings", "Actual ratings", &in.Ratings, numbers.In("%")).Required().Help("Table 4 is 200.")
	form.Bind(g, "faces", "Face amounts", &in.Faces, amounts).Required()
	pickSome(g, "cohorts", "Classes", &in.Cohorts, cohorts(source)).
		Help("A preferred class takes no tables. Above 100%, its cases are priced in the last class of its chain.")
	panel(g, source, in)
	partner(f, source, in.Product, &in.Partner)
}

// panel offers the reinsurers that cover the product. One that is ticked stays, so that it can be unticked.
func panel(g *form.Group, source *study.Source, in *study.Grid) {
	var options []form.Option
	for _, reinsurer := range source.Panel() {
		options = append(options, form.Opt(reinsurer.Key, reinsurer.Name))
	}
	f := pickSome(g, "reinsurers", "Reinsurers", &in.Reinsurers, options)
	chosen := source.Product(in.Product)
	if chosen == nil {
		return
	}
	f.Options = slices.DeleteFunc(slices.Clone(options), func(o form.Option) bool {
		return !f.IsTicked(o) && !source.TakesCases(library.Key(o.Value), in.Product)
	})
	if len(f.Options) < len(options) {
		f.Help("A reinsurer with no treaty for " + chosen.Name + " is not listed.")
	}
}

// partner is asked for wherever the library has a product on two lives, since the product can be changed on the same form.
func partner(f *form.Form, source *study.Source, product library.Key, in *study.Partner) {
	onTwoLives := func(key library.Key) bool {
		p := source.Product(key)
		return p != nil && p.Plan == library.LastSurvivor
	}
	if !slices.ContainsFunc(source.Open(library.KindProduct), func(v *library.Version) bool { return onTwoLives(v.Key) }) {
		return
	}
	g := f.Group("The second life", "On a last-survivor product, each case has a partner of the other sex and the same class. "+
		"Other products ignore this.")
	g.Whole("partner_years_younger", "Partner is younger by, in years", &in.YearsYounger).
		Help("Blank for the same age, and below zero for an older partner.")
	g.Check("partner_rated_alike", "The partner is rated alike, and not standard", &in.RatedAlike)
	if !onTwoLives(product) {
		g.Fold()
	}
}

func reinsurers(f *form.Form, source *study.Source, in *study.Reinsurers) {
	grid(f, source, &in.Grid)
	g := f.Group("High rates",
		"A reinsurer is flagged when its rates are this far above the median reinsurer's, and absorb at least one table.")
	share(g, "dear_above", "Above the median by more than", &in.DearAbove)
}

func methods(f *form.Form, source *study.Source, in *study.Methods) {
	grid(f, source, &in.Grid)
	libraryform.Goals(f, &in.Goals)
	g := f.Group("Placing", "The rest of the placement policy is the library's.")
	libraryform.Commission(g, &in.Commission)
	share(g, "max_retention", "Most kept of a ceded case", &in.MaxRetention)
	g = f.Group("What to vary", "")
	form.Bind(g, "retentions", "Shares kept", &in.Retentions, percents).Required()
	form.Bind(g, "offer_shifts", "Tables added to every offer", &in.OfferShifts, numbers).Help("Below zero for keener offers.")
	form.Bind(g, "mortality_multiples", "Mortality, of that assumed", &in.MortalityMultiples, percents).
		Help("At 110, a life rated 200% dies at 220%.")
}

func treaties(f *form.Form, source *study.Source, in *study.Treaties) {
	grid(f, source, &in.Grid)
	g := f.Group("Treaty terms",
		"Automatic treaties use each reinsurer's terms in the library. Coinsurance gives back a share of the premium ceded, "+
			"and is not priced on universal life.")
	share(g, "kept_share", "Share kept", &in.KeptShare)
	share(g, "first_year_allowance", "First-year allowance", &in.FirstYearAllowance)
	share(g, "renewal_allowance", "Renewal allowance", &in.RenewalAllowance)
}
