package study

import (
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/study/macro"
)

// Macro sets price structures against production, for a new product and for a replacement.
type Macro struct {
	Paper              bool           `json:"paper,omitzero"`
	DiscountRate       float64        `json:"discount_rate"`
	ProfitTarget       money.Dollars  `json:"profit_target"`
	ProductionLevels   pricing.Series `json:"production_levels"`
	NewPattern         pricing.Series `json:"new_pattern"`
	ReplacementPattern pricing.Series `json:"replacement_pattern"`
	Classes            []MacroClass   `json:"classes"`
	Typed              []Typed        `json:"typed"`
	Projected          []Projected    `json:"projected"`
	AverageCase
}

// MacroClass is a class's part of sales.
type MacroClass struct {
	Cohort Cohort  `json:"cohort"`
	Share  float64 `json:"share"`
	// Annuity is PV premiums per dollar of the first. With 0 it comes from the projection.
	Annuity float64 `json:"annuity"`
}

// Venture is what any price structure has.
type Venture struct {
	Name               string        `json:"name"`
	NewStartUp         money.Dollars `json:"new_start_up"`
	ReplacementStartUp money.Dollars `json:"replacement_start_up"`
	// Production is what it is expected to sell. With 0 it is judged at the highest level.
	Production money.Dollars `json:"production"`
}

// Typed is a price structure whose margins, one for each class, are given.
type Typed struct {
	Venture
	Margins pricing.Series `json:"margins"`
}

// Kind is KindMacro.
func (*Macro) Kind() Kind { return KindMacro }

// OnPaper is part of Inputs.
func (in *Macro) OnPaper() bool { return in.Paper }

func (in *Macro) projects() bool {
	return len(in.Projected) > 0 || slices.ContainsFunc(in.Classes, func(c MacroClass) bool { return c.Annuity == 0 })
}

func (in *Macro) classShares() (shares []float64) {
	for _, c := range in.Classes {
		shares = append(shares, c.Share)
	}
	return shares
}

// Problems is part of Inputs.
func (in *Macro) Problems(source *Source) field.Problems {
	var ps field.Problems
	checkShare(&ps, "discount_rate", in.DiscountRate, 0, 1)
	checkNumber(&ps, "profit_target", float64(in.ProfitTarget), 0, macro.MaxDollars)
	checkList(&ps, "production_levels", in.ProductionLevels, 1, macro.MaxLevels, checkNumber, 1, macro.MaxDollars)
	checkList(&ps, "new_pattern", in.NewPattern, 1, macro.MaxSalesYears, checkNumber, 0, 100)
	checkList(&ps, "replacement_pattern", in.ReplacementPattern, 1, macro.MaxSalesYears, checkNumber, 0, 100)
	ps.Count("classes", len(in.Classes), 1, macro.MaxClasses)
	for i, c := range in.Classes {
		at := field.At("classes", i)
		ps.RequiredText(at+".cohort", string(c.Cohort), 100)
		checkShare(&ps, at+".share", c.Share, 0, 1)
		checkNumber(&ps, at+".annuity", c.Annuity, 0, pricing.MaxYears)
		if product := source.Product(in.Product); in.projects() && product != nil && !slices.Contains(Cohorts(product), c.Cohort) {
			ps.Add(at+".cohort", "must be a class of %s, such as %s", product.Name, Cohorts(product)[0])
		}
	}
	macro.CheckWhole(&ps, "classes", in.classShares())
	ps.Count(either(len(in.Typed) > 0, "typed", "projected"), len(in.Typed)+len(in.Projected), 1, macro.MaxStructures)

	var names []string
	venture := func(at string, v Venture) {
		if ps.RequiredText(at+".name", v.Name, 200); slices.Contains(names, v.Name) {
			ps.Add(at+".name", "is already the name of another structure")
		}
		names = append(names, v.Name)
		checkNumber(&ps, at+".new_start_up", float64(v.NewStartUp), 0, macro.MaxDollars)
		checkNumber(&ps, at+".replacement_start_up", float64(v.ReplacementStartUp), 0, macro.MaxDollars)
		checkNumber(&ps, at+".production", float64(v.Production), 0, macro.MaxDollars)
	}
	for i, s := range in.Projected {
		venture(field.At("projected", i), s.Venture)
		ps.NestAt("projected", i, s.problems(source))
	}
	for i, s := range in.Typed {
		at := field.At("typed", i)
		if venture(at, s.Venture); len(s.Margins) != len(in.Classes) {
			ps.Add(at+".margins", "must have one figure for each class: %d, not %d", len(in.Classes), len(s.Margins))
		} else {
			checkList(&ps, at+".margins", s.Margins, 0, macro.MaxClasses, checkShare, -1, 1)
		}
	}
	if in.projects() {
		checkProduct(&ps, source, in.Product)
		checkNumber(&ps, "age", float64(in.Age), 0, ratetable.MaxAge)
		checkIssueAge(&ps, "age", source.Product(in.Product), in.Age)
		checkNumber(&ps, "rating", in.Rating, pricing.StandardPercent, maxActualPercent)
		checkNumber(&ps, "face", float64(in.Face), 1000, macro.MaxDollars)
		checkShare(&ps, "kept_share", in.KeptShare, 0, 0.99)
		checkShare(&ps, "overhead_of_premium", in.OverheadOfPremium, 0, 1)
		checkList(&ps, "overhead_per_policy", in.OverheadPerPolicy, 0, pricing.MaxYears, checkNumber, 0, 100_000)
		checkList(&ps, "overhead_per_thousand", in.OverheadPerThousand, 0, pricing.MaxYears, checkNumber, 0, 1000)
		if len(source.Panel()) > placement.MaxOffers && slices.ContainsFunc(in.Projected, func(s Projected) bool { return s.Method != NoReinsurance && len(s.Spread) == 0 }) {
			ps.Add("projected", "the library has more than %d reinsurers, so each structure must name its own", placement.MaxOffers)
		}
	}
	return ps
}

func (in *Macro) run(r *run) error {
	structures, annuities := in.margins(r)
	if structures = append(structures, in.Typed...); len(structures) == 0 || slices.Contains(annuities, 0) {
		r.say("No price structure could be priced.")
		return nil
	}
	levels := slices.Compact(slices.Sorted(slices.Values(in.ProductionLevels)))
	yearly := make([][]float64, 0, 4)
	for _, replacement := range []bool{false, true} {
		project := macro.Project{
			DiscountRate: in.DiscountRate, ProductionPattern: either(replacement, in.ReplacementPattern, in.NewPattern),
			ClassShares: in.classShares(), ClassAnnuities: annuities, ProfitTarget: float64(in.ProfitTarget), ProductionLevels: levels,
		}
		for _, s := range structures {
			project.Structures = append(project.Structures, macro.Structure{Name: s.Name, Margins: s.Margins, StartUpCost: float64(either(replacement, s.ReplacementStartUp, s.NewStartUp))})
		}
		in.decide(r, either(replacement, "replacement", "new"), &project, structures)
		sales, discounted := project.Sales()
		yearly = append(yearly, sales, discounted)
	}

	if len(in.Typed) > 0 {
		r.say("Margins are typed for %s, so the average case does not move them.", counted(len(in.Typed), "price structure"))
	}

	margins := r.section("Margins", "Margins by class", "Price structure")
	margins.Detail, margins.Total = len(in.Projected) == 0, []render.Cell{render.Text("Annuity")}
	for class, c := range in.Classes {
		margins.Columns, margins.Total = append(margins.Columns, prose.Words(c.Cohort)), append(margins.Total, twoPlaces(annuities[class]))
	}
	for _, s := range structures {
		row := []render.Cell{render.Text(s.Name)}
		for _, margin := range s.Margins {
			cell := render.Share(margin)
			cell.Decimals = 2
			row = append(row, cell)
		}
		margins.Add(row...)
	}
	sales := r.section("Sales by year", "Sales by year, per dollar of production", "Year", "New product", "New, present value", "Replacement", "Replacement, present value")
	sales.Detail = true
	sales.byYear(1, 3, yearly...)
	return nil
}

// mostPlotted is as many structures as a chart can tell apart.
const mostPlotted = 5

// decide finds the structures that reach the target at the production expected of them.
func (in *Macro) decide(r *run, product string, project *macro.Project, structures []Typed) {
	values, highest, title := project.Values(), slices.Max(project.ProductionLevels), prose.Words(product)+" product"
	choices := r.section(title, title+": what each structure must sell",
		"Price structure", "Profit per $1 of production", "Start-up cost", "Production needed", "Judged at", "Project profit", "Finding")
	choices.Note = "Production is first-year premium. A structure is acceptable if it reaches the target of " + in.ProfitTarget.String() + "."
	acceptable, hopeless, best, profits := 0, 0, 0, make([]float64, len(structures))
	for i, s := range structures {
		production, cost := either(s.Production > 0, float64(s.Production), highest), project.Structures[i].StartUpCost
		profits[i] = values.ProfitPerPremium[i]*production - cost
		needed, finding := render.Dash, "No production is enough"
		if required := values.RequiredProduction[i]; required == nil {
			hopeless++
		} else if needed, finding = render.Dollars(*required), "Sells too little"; money.ToCent(profits[i]) >= project.ProfitTarget {
			acceptable, finding = acceptable+1, "Acceptable"
		}
		if profits[i] > profits[best] {
			best = i
		}
		choices.Add(render.Text(s.Name), render.Number(values.ProfitPerPremium[i], 4), render.Dollars(cost), needed, render.Dollars(production), render.Dollars(profits[i]), render.Text(finding))
	}
	if acceptable == 0 {
		r.say("For a %s product, no price structure reaches the target of %s: the best, “%s”, makes %s.", product, in.ProfitTarget, structures[best].Name, money.Whole(profits[best]))
	} else {
		r.say("For a %s product, %d of %s %s acceptable, and “%s” earns most: %s.",
			product, acceptable, counted(len(structures), "price structure"), either(acceptable == 1, "is", "are"), structures[best].Name, money.Whole(profits[best]))
	}
	if needed := values.RequiredProduction[best]; needed != nil {
		r.say("It needs %s of production to reach the target.", money.Whole(*needed))
	}
	if product == "replacement" && !slices.ContainsFunc(structures, func(s Typed) bool { return s.Production > 0 }) {
		r.say("Every structure is judged at %s of production, which favours the dearest. Give each the production that you expect of it.", money.Whole(highest))
	}
	if hopeless > 0 && product == "replacement" {
		r.say("For %s, no production can reach the target, because sales bring no profit.", counted(hopeless, "structure"))
	}
	r.measure("Acceptable structures: "+product, render.Count(acceptable))
	r.measure("Best project profit: "+product, render.Dollars(profits[best]))

	against := r.section(title+" profit", title+": profit against production", append([]string{"Production"}, values.Structures...)...)
	against.Plot, against.Detail = &Plot{Axis: "Project profit"}, true
	against.Note = either(len(structures) > mostPlotted, "The chart has five structures, spread from the least profitable to the most.", "")
	ranked := rising(values.ProfitPerPremium)
	for n := range min(len(ranked), mostPlotted) {
		against.Plot.Columns = append(against.Plot.Columns, 1+ranked[either(len(ranked) > mostPlotted, n*(len(ranked)-1)/(mostPlotted-1), n)])
	}
	for level, production := range project.ProductionLevels {
		row := []render.Cell{render.Dollars(production)}
		for i := range structures {
			row = append(row, render.Dollars(values.ProjectProfit[i][level]))
		}
		against.Add(row...)
	}
}
