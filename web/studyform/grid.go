package studyform

import (
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/form"
	"github.com/facdesk/facdesk/web/libraryform"
)

func grid(f *form.Form, source *study.Source, in *study.Grid, withFaces bool) {
	g := f.Group("Model cases", "Every class is priced at every age and rating, up to "+prose.Count(study.MaxCases, "case")+
		". Put a comma and a space between figures.")
	product(g, source, &in.Product).Required()
	form.Bind(g, "ages", "Issue ages", &in.Ages, numbers).Required()
	form.Bind(g, "ratings", "Actual ratings", &in.Ratings, numbers.In("%")).Required().Help("Table 4 is 200.")
	if withFaces {
		form.Bind(g, "faces", "Face amounts", &in.Faces, amounts).Required()
	}
	pickSome(g, "cohorts", "Classes", &in.Cohorts, cohorts(source))
	var panel []form.Option
	for _, reinsurer := range source.Panel() {
		panel = append(panel, form.Opt(reinsurer.Key, reinsurer.Name))
	}
	pickSome(g, "reinsurers", "Reinsurers", &in.Reinsurers, panel)
}

func reinsurers(f *form.Form, source *study.Source, in *study.Reinsurers) {
	grid(f, source, &in.Grid, false)
	g := f.Group("High rates",
		"A reinsurer is flagged when its rates are this far above the median reinsurer's, and absorb at least one table.")
	share(g, "dear_above", "Above the median by more than", &in.DearAbove)
}

func methods(f *form.Form, source *study.Source, in *study.Methods) {
	grid(f, source, &in.Grid, true)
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
	grid(f, source, &in.Grid, true)
	g := f.Group("Treaty terms",
		"Automatic treaties use each reinsurer's rates in the library. Coinsurance gives back a share of the premium ceded.")
	share(g, "kept_share", "Share kept", &in.KeptShare)
	share(g, "first_year_allowance", "First-year allowance", &in.FirstYearAllowance)
	share(g, "renewal_allowance", "Renewal allowance", &in.RenewalAllowance)
}
