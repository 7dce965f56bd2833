package study

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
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
			ps.Add(at+".cohort", "must be a class of %s, such as %s", product.Name, Cohorts(product)[0].Words())
		}
	}
	macro.CheckWhole(&ps, "classes", in.classShares())
	ps.Count(either(len(in.Typed) > 0, "typed", "projected"), len(in.Typed)+len(in.Projected), 1, macro.MaxStructures)

	in.checkStructures(&ps, source)
	if in.projects() {
		in.checkAverageCase(&ps, source)
	}
	return ps
}

func (in *Macro) checkStructures(ps *field.Problems, source *Source) {
	var names []string
	venture := func(at string, v Venture) {
		ps.RequiredText(at+".name", v.Name, 200)
		if slices.Contains(names, v.Name) {
			ps.Add(at+".name", "is already the name of another structure")
		}
		names = append(names, v.Name)
		checkNumber(ps, at+".new_start_up", float64(v.NewStartUp), 0, macro.MaxDollars)
		checkNumber(ps, at+".replacement_start_up", float64(v.ReplacementStartUp), 0, macro.MaxDollars)
		checkNumber(ps, at+".production", float64(v.Production), 0, macro.MaxDollars)
	}
	for i, s := range in.Projected {
		venture(field.At("projected", i), s.Venture)
		ps.NestAt("projected", i, s.problems(source, in.Product))
	}
	for i, s := range in.Typed {
		at := field.At("typed", i)
		venture(at, s.Venture)
		if len(s.Margins) != len(in.Classes) {
			ps.Add(at+".margins", "must have one figure for each class: %d, not %d", len(in.Classes), len(s.Margins))
		} else {
			checkList(ps, at+".margins", s.Margins, 0, macro.MaxClasses, checkShare, -1, 1)
		}
	}
}

func (in *Macro) checkAverageCase(ps *field.Problems, source *Source) {
	checkProduct(ps, source, in.Product)
	checkNumber(ps, "age", float64(in.Age), 0, ratetable.MaxAge)
	checkIssueAge(ps, "age", source.Product(in.Product), in.Age)
	in.check(ps, source.Product(in.Product), float64(in.Age))
	checkNumber(ps, "rating", in.Rating, pricing.StandardPercent, maxActualPercent)
	checkNumber(ps, "face", float64(in.Face), 1000, macro.MaxDollars)
	checkShare(ps, "kept_share", in.KeptShare, 0, 0.99)
	checkShare(ps, "overhead_of_premium", in.OverheadOfPremium, 0, 1)
	checkList(ps, "overhead_per_policy", in.OverheadPerPolicy, 0, pricing.MaxYears, checkNumber, 0, 100_000)
	checkList(ps, "overhead_per_thousand", in.OverheadPerThousand, 0, pricing.MaxYears, checkNumber, 0, 1000)
	usesWholePanel := func(s Projected) bool { return s.Method != NoReinsurance && len(s.Spread) == 0 }
	if len(source.PanelFor(in.Product)) > placement.MaxOffers && slices.ContainsFunc(in.Projected, usesWholePanel) {
		ps.Add("projected", "the library has more than %d reinsurers, so each structure must name its own", placement.MaxOffers)
	}
}

// launch is every price structure, sold as a new product or as a replacement.
type launch struct {
	replacement bool
	project     macro.Project
	values      macro.Values
	structures  []judgedStructure
}

// judgedStructure is a price structure at the production expected of it. Amounts are in dollars.
type judgedStructure struct {
	name                        string
	startUp, production, profit float64
	productionNeeded            *float64 // nil when none is enough
	verdict                     structureVerdict
}

type structureVerdict int

const (
	acceptable structureVerdict = iota
	sellsTooLittle
	neverEnough
)

func (in *Macro) launch(replacement bool, structures []Typed, annuities []float64) *launch {
	l := &launch{replacement: replacement}
	l.project = macro.Project{
		DiscountRate:      in.DiscountRate,
		ProductionPattern: either(replacement, in.ReplacementPattern, in.NewPattern),
		ClassShares:       in.classShares(),
		ClassAnnuities:    annuities,
		ProfitTarget:      float64(in.ProfitTarget),
		ProductionLevels:  slices.Compact(slices.Sorted(slices.Values(in.ProductionLevels))),
	}
	for _, s := range structures {
		startUp := float64(either(replacement, s.ReplacementStartUp, s.NewStartUp))
		l.project.Structures = append(l.project.Structures, macro.Structure{Name: s.Name, Margins: s.Margins, StartUpCost: startUp})
	}
	l.values = l.project.Values()
	for i, s := range structures {
		judged := judgedStructure{
			name:             s.Name,
			startUp:          l.project.Structures[i].StartUpCost,
			production:       either(s.Production > 0, float64(s.Production), slices.Max(in.ProductionLevels)),
			productionNeeded: l.values.RequiredProduction[i],
		}
		judged.profit = l.values.ProfitPerPremium[i]*judged.production - judged.startUp
		switch {
		case judged.productionNeeded == nil:
			judged.verdict = neverEnough
		case money.ToCent(judged.profit) < l.project.ProfitTarget:
			judged.verdict = sellsTooLittle
		}
		l.structures = append(l.structures, judged)
	}
	return l
}

func (l *launch) count(verdict structureVerdict) int {
	n := 0
	for _, s := range l.structures {
		if s.verdict == verdict {
			n++
		}
	}
	return n
}

func (l *launch) mostProfitable() judgedStructure {
	return slices.MaxFunc(l.structures, func(a, b judgedStructure) int { return cmp.Compare(a.profit, b.profit) })
}

func (in *Macro) run(r *run) error {
	projected, annuities := in.margins(r)
	structures := slices.Concat(projected, in.Typed)
	if len(structures) == 0 || slices.Contains(annuities, 0) {
		r.say("No price structure could be priced.")
		return nil
	}
	launches := []*launch{in.launch(false, structures, annuities), in.launch(true, structures, annuities)}
	for _, l := range launches {
		in.conclude(r, l)
		in.tabulateChoices(r, l)
		tabulateProfitByProduction(r, l)
	}
	in.cautions(r, structures, launches[1])
	if in.projects() {
		in.explainAverageCase(r)
	}
	in.tabulateMargins(r, structures, annuities)
	tabulateSales(r, launches)
	return nil
}
