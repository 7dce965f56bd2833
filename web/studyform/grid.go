package studyform

import (
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/form"
)

func grid(f *form.Form, source *study.Source, in *study.Grid, withFaces bool) {
	g := f.Group("Model cases", "Every class is priced at every age and rating, up to "+money.Grouped(study.MaxCases, 0)+" cases. Put a comma and a space between figures.")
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
	g := f.Group("High rates", "A reinsurer is flagged when its rates are this far above the median reinsurer's, and absorb at least one table.")
	share(g, "dear_above", "Above the median by more than", &in.DearAbove)
}

func methods(f *form.Form, source *study.Source, in *study.Methods) {
	grid(f, source, &in.Grid, true)
	g := f.Group("Profit goals", "Strictest first: a later row is a fallback. A goal is met when all that is filled in holds.")
	form.Rows(g, "goals", g.Title, &in.Goals, func(row *form.Group, goal *placement.Goal) {
		form.Bind(row, "margin", "Least margin on premium", &goal.Margin, form.Optional(form.Share))
		form.Bind(row, "break_even_year", "Break even by year", &goal.BreakEvenYear, form.Optional(form.Whole))
		form.Bind(row, "roi", "Least return on capital", &goal.ROI, form.Optional(form.Share))
	})
	g = f.Group("Placing", "The rest of the placement policy is the library's.")
	form.Pick(g, "commission", "Commission on the extra premium", &in.Commission, form.Opt(placement.ReduceCommission, "Reduce it when that gives a lower rating"),
		form.Opt(placement.KeepIfPossible, "Reduce it only when the goal cannot be met otherwise"), form.Opt(placement.KeepCommission, "Never reduce it")).Wide()
	share(g, "max_retention", "Most kept of a ceded case", &in.MaxRetention)
	g = f.Group("What to vary", "")
	form.Bind(g, "retentions", "Shares kept", &in.Retentions, percents).Required()
	form.Bind(g, "offer_shifts", "Tables added to every offer", &in.OfferShifts, numbers).Help("Below zero for keener offers.")
	form.Bind(g, "mortality_multiples", "Mortality, of that assumed", &in.MortalityMultiples, percents).Help("At 110, a life rated 200% dies at 220%.")
}

func treaties(f *form.Form, source *study.Source, in *study.Treaties) {
	grid(f, source, &in.Grid, true)
	g := f.Group("Treaty terms", "Automatic treaties use each reinsurer's rates in the library. Coinsurance gives back a share of the premium ceded.")
	share(g, "kept_share", "Share kept", &in.KeptShare)
	share(g, "first_year_allowance", "First-year allowance", &in.FirstYearAllowance)
	share(g, "renewal_allowance", "Renewal allowance", &in.RenewalAllowance)
}
