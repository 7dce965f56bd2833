package library

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Renewal is term's yearly renewal after its level period. Its series count from the first renewal year.
type Renewal struct {
	// ToAge is the age at which cover ends. With 0 the plan does not renew.
	ToAge int `json:"to_age,omitzero"`
	// PremiumPercent is of the valuation table's rate, for a class that has no table of renewal premiums.
	PremiumPercent float64 `json:"premium_percent,omitzero"`
	// ShockLapse is the share that leaves as the level period ends. Lapse follows it, and defaults to the product's.
	ShockLapse float64        `json:"shock_lapse,omitzero"`
	Lapse      pricing.Series `json:"lapse,omitzero"`
	// MortalityFactors says how much worse are the lives that stay.
	MortalityFactors pricing.Series `json:"mortality_factors,omitzero"`
}

// Renews says whether the cover runs on after the level period.
func (p *Product) Renews() bool { return p.Renewal.ToAge != 0 }

// HorizonNote says where the horizon is cut short, because the cover ends first. It is empty if that never happens.
func (p *Product) HorizonNote() string {
	const cut = "The horizon of %d years is past the end of cover %s, so it is cut there."
	endAge := cmp.Or(p.Renewal.ToAge, p.UniversalLife.FundedToAge)
	switch {
	case p.Plan == LevelTerm && !p.Renews() && p.Years > p.TermYears:
		return fmt.Sprintf(cut, p.Years, fmt.Sprintf("after %d years", p.TermYears))
	case endAge != 0 && p.Years > p.TermYears && p.IssueAges.To != nil && *p.IssueAges.To+p.Years > endAge:
		youngest := max(p.IssueAges.From, endAge-p.Years+1)
		return fmt.Sprintf(cut, p.Years, fmt.Sprintf("at age %d for issue ages from %d", endAge, youngest))
	}
	return ""
}

func (p *Product) renewalProblems() field.Problems {
	var ps field.Problems
	r := p.Renewal
	hasTerms := r.PremiumPercent != 0 || r.ShockLapse != 0 || r.Lapse != nil || r.MortalityFactors != nil
	switch {
	case !p.Renews() && !hasTerms:
		return nil
	case p.Plan != LevelTerm:
		ps.Add("renewal.to_age", "is only for level term")
		return ps
	case !p.Renews():
		ps.Add("renewal.to_age", "is required with the other terms of renewal: the age at which cover ends")
		return ps
	}
	ps.Within("renewal.to_age", float64(r.ToAge), 1, ratetable.MaxAge+1)
	unused(&ps, "premium_years", p.PremiumYears != 0, "cannot be given for term that renews, since each renewal is paid for")
	needsPercent := slices.ContainsFunc(p.Classes, func(c ProductClass) bool { return c.RenewalPremiums == "" })
	if needsPercent && r.PremiumPercent == 0 {
		ps.Add("renewal.premium_percent", "is required, unless every class has a table of renewal premiums")
	} else if r.PremiumPercent != 0 {
		ps.Within("renewal.premium_percent", r.PremiumPercent, 50, 2000)
	}
	ps.Within("renewal.shock_lapse", r.ShockLapse, 0, 1)
	r.Lapse.Check(&ps, "renewal.lapse", 0, 1)
	r.MortalityFactors.Check(&ps, "renewal.mortality_factors", 1, 20)
	return ps
}

// renew carries a level period's values on to the horizon. A renewal is one-year term, so it has no reserve, and its
// extra premium is in proportion to the rating.
func (b *rateBook) renew(values *pricing.ClassBasis) {
	premiums := b.byYear(b.class.RenewalPremiums, b.age, b.levelYears+1, b.years, perThousand)
	if premiums == nil {
		q := b.series(b.class.ValuationTable, b.age, b.years, perThousand)
		premiums = toRateBook(q, b.product.Renewal.PremiumPercent/100)
	}
	perTable := pricing.PercentPerTable / 100.0
	if extra := b.product.ExtraPremium; extra.Method == ExtraPercentPerTable {
		perTable = extra.PercentPerTable / 100
	}
	values.Premium = b.followed(values.Premium, premiums)
	for _, series := range []*pricing.Series{&values.CashValue, &values.Dividend, &values.Reserve, &values.TaxReserve} {
		*series = b.followed(*series, nil)
	}
	for i := range values.Rated {
		point := &values.Rated[i]
		point.ExtraPremium = b.followed(point.ExtraPremium, toRateBook(premiums, pricing.Rating{Percent: point.Percent}.Tables()*perTable))
		point.ExtraReserve = b.followed(point.ExtraReserve, nil)
		point.ExtraTaxReserve = b.followed(point.ExtraTaxReserve, nil)
	}
}

// followed is one series in the level period, and another after it. Both are by policy year.
func (b *rateBook) followed(level, after pricing.Series) pricing.Series {
	if level == nil && after == nil {
		return nil
	}
	joined := make(pricing.Series, b.years)
	for t := range joined {
		joined[t] = level.At(t + 1)
		if t >= b.levelYears {
			joined[t] = after.At(t + 1)
		}
	}
	return joined
}

// worsen has the healthy leave as the level period ends.
func (r Renewal) worsen(basis *pricing.Basis, levelYears int) {
	lapse := make(pricing.Series, basis.Years)
	for t := range lapse {
		renewalYear := t + 1 - levelYears
		switch {
		case renewalYear == 0:
			lapse[t] = max(r.ShockLapse, basis.Lapse.At(t+1))
		case renewalYear > 0 && r.Lapse != nil:
			lapse[t] = r.Lapse.At(renewalYear)
		default:
			lapse[t] = basis.Lapse.At(t + 1)
		}
	}
	basis.Lapse = lapse
	if r.MortalityFactors == nil {
		return
	}
	for _, q := range []pricing.Series{basis.Mortality.Standard, basis.Mortality.Extra} {
		for t := levelYears; t < len(q); t++ {
			q[t] = min(1, tidy(q[t]*r.MortalityFactors.At(t+1-levelYears)))
		}
	}
}
