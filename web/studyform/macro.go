package studyform

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/web/form"
)

func macro(f *form.Form, source *study.Source, in *study.Macro) {
	g := f.Group("The project", "Production is first-year premium. Each factor of a sales pattern multiplies the year before.")
	share(g, "discount_rate", "Discount rate", &in.DiscountRate)
	form.Bind(g, "profit_target", "Profit target", &in.ProfitTarget, form.Dollars).Required()
	form.Bind(g, "new_pattern", "Sales pattern, new product", &in.NewPattern, numbers).Required()
	form.Bind(g, "replacement_pattern", "Sales pattern, replacement", &in.ReplacementPattern, numbers).Required()
	form.Bind(g, "production_levels", "Levels of production", &in.ProductionLevels, amounts).Required().Wide().
		Help("A structure with no expected production is judged at the highest.")

	g = f.Group("Classes", "The shares add up to 100. A blank annuity comes from the projection.")
	form.Rows(g, "classes", g.Title, &in.Classes, func(row *form.Group, c *study.MacroClass) {
		form.Bind(row, "cohort", "Sex and class", &c.Cohort, cohortInWords(source))
		row.Share("share", "Share of sales", &c.Share)
		row.Number("annuity", "Annuity", "", &c.Annuity)
	})

	costs := func(row *form.Group, v *study.Venture) {
		row.Dollars("new_start_up", "Start-up, new", &v.NewStartUp)
		row.Dollars("replacement_start_up", "Start-up, replacement", &v.ReplacementStartUp)
		row.Dollars("production", "Expected production", &v.Production)
	}
	g = f.Group("Structures with projected margins",
		"Name the reinsurers that the method may choose from, or fix their shares of the cases, as in “Alder 60%, Elm 40%”.")
	form.Rows(g, "projected", g.Title, &in.Projected, func(row *form.Group, s *study.Projected) {
		row.Text("name", "Name", &s.Name)
		methods := form.Codes("Choose one", placement.Aggressive, placement.Compromise, placement.Conservative)
		form.Pick(row, "method", "Method", &s.Method, append(methods, form.Opt(study.NoReinsurance, "No reinsurance"))...)
		form.Bind(row, "spread", "Reinsurers", &s.Spread, spread(source.Panel()))
		row.Check("reduced_commission", "Reduced commission", &s.ReducedCommission)
		costs(row, &s.Venture)
	})
	g = f.Group("Structures with typed margins", "Give one margin for each class, in the order above.")
	form.Rows(g, "typed", g.Title, &in.Typed, func(row *form.Group, s *study.Typed) {
		row.Text("name", "Name", &s.Name)
		form.Bind(row, "margins", "Margins", &s.Margins, percents)
		costs(row, &s.Venture)
	})

	g = f.Group("The average case", "Margins are projected on this case, with equivalent ratings for offers. "+
		"Overhead comes off the product's expenses, to leave marginal costs.")
	product(g, source, &in.Product)
	whole(g, "age", "Issue age", &in.Age)
	g.Number("rating", "Actual rating", "%", &in.Rating)
	g.Dollars("face", "Face amount", &in.Face)
	share(g, "kept_share", "Share kept", &in.KeptShare)
	g.Share("overhead_of_premium", "Overhead on premium", &in.OverheadOfPremium)
	form.Bind(g, "overhead_per_policy", "Overhead per policy, by year", &in.OverheadPerPolicy, form.Series(inMoney))
	form.Bind(g, "overhead_per_thousand", "Overhead per 1,000, by year", &in.OverheadPerThousand, form.Series(inMoney))
	partner(f, source, in.Product, &in.Partner)
}

// cohortInWords keeps any text that is not a class of the library's, since typed margins may be for any.
func cohortInWords(source *study.Source) form.Codec[study.Cohort] {
	known := cohorts(source)
	return form.Codec[study.Cohort]{
		Write: study.Cohort.Words,
		Read: func(text string) (study.Cohort, error) {
			cohort := study.Cohort(strings.ToLower(typed.Line(text)))
			if i := slices.IndexFunc(known, func(o form.Option) bool { return study.Cohort(o.Value).Words() == cohort.Words() }); i >= 0 {
				return study.Cohort(known[i].Value), nil
			}
			return cohort, nil
		},
	}
}
