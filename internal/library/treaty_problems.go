package library

import (
	"regexp"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Problems lists what is wrong with the treaty. Rows that overlap are a fault; a gap is only shown.
func (t *Treaty) Problems() field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "at_risk", t.AtRisk, pricing.Proportional, pricing.LevelRetention, pricing.FaceLessRetention)
	ps.Within("fee", t.Fee, 0, 100_000)
	ps.Within("min_retention", t.MinRetention, 0, 1)
	ps.Within("min_cession", float64(t.MinCession), 0, float64(money.Max))
	if t.Capacity != nil {
		ps.Within("capacity", float64(*t.Capacity), max(1, float64(t.MinCession)), float64(money.Max))
	}
	ps.Within("automatic_limit", float64(t.AutomaticLimit), 0, float64(money.Max))
	ps.Within("jumbo_limit", float64(t.JumboLimit), 0, float64(money.Max))
	ps.Within("days_to_accept", float64(t.DaysToAccept), 1, 730)
	ps.Within("days_to_place", float64(t.DaysToPlace), 1, 730)
	ps.Nest("rating", t.Rating.problems())
	ps.Nest("flat_extra", t.FlatExtra.problems())
	field.OneOf(&ps, "place_from", t.PlaceFrom, "", FromAcceptance, FromFinalOffer)
	t.CapacityLimits.check(&ps, "capacity_limit", 0)
	ps.Nest("in_force", t.InForce.problems())
	ps = append(ps, t.scopeProblems()...)
	field.OneOf(&ps, "form", t.Form, "", YearlyRenewableTerm, Coinsurance)
	if t.Form == Coinsurance {
		return append(ps, t.coinsuranceProblems()...)
	}
	ps.Count("rates", len(t.Rates), 1, MaxRows)
	for i := range min(len(t.Rates), MaxRows) {
		ps.NestAt("rates", i, t.ratesProblems(i))
	}
	checkScale(&ps, "pay", t.Pay, 0, MaxPayPercent)
	unused(&ps, "allowance", len(t.Allowance) > 0, "is only for coinsurance")
	ps.Nest("last_survivor", t.LastSurvivor.problems())
	return ps
}

func (t *Treaty) scopeProblems() field.Problems {
	var ps field.Problems
	ps.Count("products", len(t.Products), 0, MaxRows)
	for _, product := range t.Products[:min(len(t.Products), MaxRows)] {
		CheckKey(&ps, "products", product)
	}
	if t.ReinsurerKey == "" {
		unused(&ps, "label", t.Label != "", "is only for a further treaty with a reinsurer, which has a key of its own")
		return ps
	}
	CheckKey(&ps, "reinsurer", t.ReinsurerKey)
	ps.RequiredText("label", t.Label, 80)
	if len(t.Products) == 0 {
		ps.Add("products", "is required for a further treaty with a reinsurer, to say what it covers")
	}
	return ps
}

func (t *Treaty) coinsuranceProblems() field.Problems {
	var ps field.Problems
	const paysPremium = "is not for coinsurance, where the reinsurer is paid its share of the policy's premium"
	checkScale(&ps, "allowance", t.Allowance, 1, MaxAllowancePercent)
	unused(&ps, "rates", len(t.Rates) > 0, paysPremium)
	unused(&ps, "pay", len(t.Pay) > 0, paysPremium)
	unused(&ps, "rating.years", t.Rating.Years != 0 || t.Rating.UntilAge != 0, paysPremium)
	unused(&ps, "at_risk", t.AtRisk != pricing.Proportional, "must be proportional under coinsurance, which shares the whole policy")
	unused(&ps, "last_survivor", t.LastSurvivor != JointTerms{}, "is not for coinsurance, which is not priced on universal life")
	return ps
}

func (t *Treaty) ratesProblems(index int) field.Problems {
	var ps field.Problems
	row := t.Rates[index]
	checkSexAndClass(&ps, row.Sex, row.Class)
	CheckKey(&ps, "table", row.Table)
	if t.Rating.Method == RateExtraGrid {
		CheckKey(&ps, "extra_table", row.ExtraTable)
	}
	clashes := func(other TreatyRates) bool { return overlap(row.Sex, other.Sex) && overlap(row.Class, other.Class) }
	if earlier := slices.IndexFunc(t.Rates[:index], clashes); earlier >= 0 {
		ps.Add("class", "overlaps row %d: a life may have one table only", earlier+1)
	}
	return ps
}

func checkSexAndClass(ps *field.Problems, sex Sex, class Class) {
	field.OneOf(ps, "sex", sex, "", Male, Female)
	if class != "" {
		CheckKey(ps, "class", class)
	}
}

var letterPattern = regexp.MustCompile(`^[A-Z]{0,3}$`)

func (r RatingTerms) problems() field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "method", r.Method, RatePercentPerTable, RateFactors, RateExtraGrid, RateExponential)
	ps.Within("percent_per_table", r.PercentPerTable, 1, 100)
	ps.Within("years", float64(r.Years), 0, pricing.MaxYears)
	ps.Within("until_age", float64(r.UntilAge), 0, ratetable.MaxAge)
	if r.UntilAge != 0 && r.Years == 0 {
		ps.Add("until_age", "needs a number of years too, as the rating ends at the later of the two. For the age alone, give 1 year")
	}
	ps.Within("cap_per_thousand", r.CapPerThousand, 1, 1000)
	if r.Method == RateFactors {
		ps.Count("scale", len(r.Scale), 1, MaxRows)
	}
	for i, step := range r.Scale[:min(len(r.Scale), MaxRows)] {
		var inner field.Problems
		inner.Within("tables", step.Tables, 0.5, 40)
		if r.Method == RateFactors {
			inner.Within("factor", step.Factor, 1, 50)
		}
		if !letterPattern.MatchString(step.Letter) {
			inner.Add("letter", "must be one to three capital letters")
		}
		repeats := func(s ScaleStep) bool { return s.Tables == step.Tables || (s.Letter != "" && s.Letter == step.Letter) }
		if slices.ContainsFunc(r.Scale[:i], repeats) {
			inner.Add("tables", "repeats an earlier row's tables or letter")
		}
		ps.NestAt("scale", i, inner)
	}
	return ps
}

func (a Allowances) problems() field.Problems {
	var ps field.Problems
	ps.Within("temporary_years", float64(a.TemporaryYears), 0, pricing.MaxYears)
	ps.Within("temporary_first_percent", a.TemporaryFirst, 0, 100)
	ps.Within("temporary_renewal_percent", a.TemporaryRenewal, 0, 100)
	ps.Within("permanent_first_percent", a.PermanentFirst, 0, 100)
	ps.Within("permanent_renewal_percent", a.PermanentRenewal, 0, 100)
	return ps
}
