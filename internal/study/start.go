package study

import (
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// FromLibrary gives a study's first inputs, from a product of the company's: the one named, or else the first. What
// the library cannot say is the paper's. It is nil for a kind that does not exist.
func FromLibrary(kind Kind, source *Source, key library.Key) Inputs {
	switch kind {
	case KindProjection:
		return &Projection{Years: usualProjectedYears}
	case KindExperience:
		return &Experience{End: source.Date}
	}
	if open := source.Open(library.KindProduct); source.Product(key) == nil && len(open) > 0 {
		// A premium is tested as whole life, so it starts from such a product if there is one. The rest start on one life.
		suits := func(v *library.Version) bool {
			product := source.Product(v.Key)
			return either(kind == KindPremium, product.Plan == library.WholeLife, !coversTwoLives(product))
		}
		key = open[max(0, slices.IndexFunc(open, suits))].Key
	}
	product := source.Product(key)
	if product == nil {
		// The form still opens, and says what the library lacks when it is sent.
		key = ""
		product = &library.Product{
			IssueAges: library.Band{To: new(100)},
			Classes:   []library.ProductClass{{Sex: library.Male, Class: "nonsmoker"}},
		}
	}
	within := func(age int) int { return min(max(age, product.IssueAges.From), *product.IssueAges.To) }
	grid := Grid{
		Product:    key,
		Cohorts:    ratedCohorts(product),
		Ages:       slices.Compact(pricing.Series{float64(within(35)), float64(within(45)), float64(within(55)), float64(within(65))}),
		Ratings:    pricing.Series{150, 200, 300},
		Faces:      pricing.Series{500_000},
		Reinsurers: source.PanelFor(key),
	}
	table := product.Classes[0].Mortality
	interest := product.Interest.At(1)
	switch kind {
	case KindReinsurers, KindMethods, KindTreaties:
		return onGrid(kind, source, grid)
	case KindMacro:
		return macroOn(product, AverageCase{Product: key, Age: within(45), Rating: 200, Face: 500_000, KeptShare: 0.5})
	case KindPremium:
		in := jiHuang()
		e := product.Expenses
		in.Table = table
		in.IssueAge = within(45)
		in.SumInsured = 250_000
		in.Interest = interest
		in.Deaths = nil
		in.Actual = Actual{}
		in.FirstYearShare = e.OfPremium.At(1)
		in.RenewalShare = e.OfPremium.At(2)
		in.FirstYearFee = e.PerPolicy.At(1)
		in.RenewalFee = e.PerPolicy.At(2)
		if product.Lapse != nil {
			in.SurrenderRate = slices.Clone(product.Lapse)
		}
		return in
	case KindCreditLife:
		in := adelsky()
		in.Table = table
		in.Interest = interest
		in.TaxRate = product.TaxRate
		in.Groups = in.Groups[:4]
		in.InterestMix = nil
		for i := range in.Groups {
			in.Groups[i].DeathsPerThousand = nil
		}
		return in
	case KindCharges:
		in := lotter()
		in.Table = table
		in.Interest = interest
		return in
	}
	return nil
}

func onGrid(kind Kind, source *Source, grid Grid) Inputs {
	switch kind {
	case KindReinsurers:
		return &Reinsurers{Grid: grid, DearAbove: 0.15}
	case KindTreaties:
		return &Treaties{Grid: grid, KeptShare: 0.5, FirstYearAllowance: 0.85, RenewalAllowance: 0.15}
	}
	in := &Methods{
		Grid: grid, Commission: placement.ReduceCommission, MaxRetention: 0.5,
		Retentions:         pricing.Series{0, 0.25, 0.5, 0.75},
		OfferShifts:        pricing.Series{-1, 1},
		MortalityMultiples: pricing.Series{0.9, 1.1, 1.25},
	}
	if rules := source.PlacementRules(); rules != nil {
		in.Goals = slices.Clone(rules.Goals)
		in.Commission = rules.Commission
		in.MaxRetention = rules.MaxRetention
	}
	return in
}

func macroOn(product *library.Product, average AverageCase) *Macro {
	in := reynoldsMacro()
	in.Paper = false
	in.Typed = nil
	in.Classes = nil
	in.AverageCase = average
	in.DiscountRate = math.Round(1e6*product.Interest.At(1)*(1-product.TaxRate)) / 1e6
	cohorts := ratedCohorts(product)
	left := 10_000
	for i, cohort := range cohorts {
		basisPoints := left / (len(cohorts) - i)
		in.Classes = append(in.Classes, MacroClass{Cohort: cohort, Share: float64(basisPoints) / 10_000})
		left -= basisPoints
	}
	compromise := func(name string) Venture { return Venture{Name: name, NewStartUp: 175_000, ReplacementStartUp: 75_000} }
	in.Projected = []Projected{
		{Venture: Venture{Name: "Aggressive", NewStartUp: 100_000}, Method: placement.Aggressive},
		{Venture: compromise("Compromise"), Method: placement.Compromise},
		{Venture: compromise("Compromise, reduced commission"), Method: placement.Compromise, ReducedCommission: true},
		{Venture: Venture{Name: "Conservative", NewStartUp: 100_000}, Method: placement.Conservative},
		{Venture: Venture{Name: "No reinsurance"}, Method: NoReinsurance},
	}
	return in
}

// FromPaper gives the inputs of the paper's own example. They are nil for a kind that does not exist.
func FromPaper(kind Kind) (Inputs, error) {
	switch kind {
	case KindReinsurers, KindMethods, KindTreaties:
		source, err := paperSource()
		if err != nil {
			return nil, err
		}
		return onGrid(kind, source, Grid{
			Paper:      true,
			Product:    reynoldsProduct,
			Cohorts:    []Cohort{"male nonsmoker"},
			Ages:       pricing.Series{45},
			Ratings:    pricing.Series{200},
			Faces:      pricing.Series{200_000},
			Reinsurers: []library.Key{"1994-a", "1994-b", "1994-c", "1994-d", "1994-e"},
		}), nil
	case KindMacro:
		return reynoldsMacro(), nil
	case KindPremium:
		return jiHuang(), nil
	case KindCreditLife:
		return adelsky(), nil
	case KindCharges:
		return lotter(), nil
	}
	return nil, nil
}
