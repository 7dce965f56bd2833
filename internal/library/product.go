package library

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Plan is the form of a product.
type Plan string

// The plans.
const (
	LevelTerm Plan = "level_term"
	WholeLife Plan = "whole_life"
)

// ReserveMethod is how reserves are computed where there is no table of them.
type ReserveMethod string

// The reserve methods. An empty one is full preliminary term.
const (
	PreliminaryTerm ReserveMethod = "full_preliminary_term"
	NetLevel        ReserveMethod = "net_level"
)

// ExtraMethod is how a rated policy's extra premium is set.
type ExtraMethod string

// The extra-premium methods.
const (
	ExtraPercentPerTable ExtraMethod = "percent_per_table" // of the standard premium
	ExtraRateBook        ExtraMethod = "rate_book"         // each class's rated tables
	ExtraRatedMortality  ExtraMethod = "rated_mortality"   // (A' - A)/ä', loaded
)

// Product is a plan of insurance with its pricing assumptions.
type Product struct {
	Name      string     `json:"name"`
	Plan      Plan       `json:"plan"`
	TermYears int        `json:"term_years,omitzero"`
	Years     int        `json:"years"` // the pricing horizon
	IssueAges Band       `json:"issue_ages"`
	Closes    civil.Date `json:"closes,omitzero"` // the last application date
	pricing.Economics
	MortalityMethod pricing.MortalityMethod `json:"mortality_method,omitzero"`
	Lapse           pricing.Series          `json:"lapse,omitzero"`
	LapseTable      Key                     `json:"lapse_table,omitzero"`
	PolicyFee       float64                 `json:"policy_fee,omitzero"` // dollars
	RefundAtDeath   float64                 `json:"refund_at_death,omitzero"`
	// The dollars that shopping a case adds to its first year, and the less that it adds when sent only to an automatic reinsurer.
	ShoppingExpense  float64               `json:"shopping_expense,omitzero"`
	AutomaticExpense float64               `json:"automatic_expense,omitzero"`
	Expenses         pricing.Expenses      `json:"expenses,omitzero"`
	TargetSurplus    pricing.TargetSurplus `json:"target_surplus,omitzero"`
	Valuation        Valuation             `json:"valuation,omitzero"`
	ExtraPremium     ExtraPremium          `json:"extra_premium"`
	Classes          []ProductClass        `json:"class"`
}

// Valuation computes what a class has no rate-book table for.
type Valuation struct {
	Interest float64       `json:"interest,omitzero"`
	Reserve  ReserveMethod `json:"reserve,omitzero"`
	// PremiumLoad is the share of a computed premium that is not the net level premium.
	PremiumLoad float64 `json:"premium_load,omitzero"`
	// CashValueInterest defaults to Interest.
	CashValueInterest *float64 `json:"cash_value_interest,omitzero"`
	// The tax reserve is the reserve at TaxInterest if that is given, times TaxShare if that is.
	TaxShare    *float64 `json:"tax_share,omitzero"`
	TaxInterest *float64 `json:"tax_interest,omitzero"`
}

// ExtraPremium is what a rated policy pays and holds on top.
type ExtraPremium struct {
	Method          ExtraMethod `json:"method"`
	PercentPerTable float64     `json:"percent_per_table,omitzero"`
	Load            float64     `json:"load,omitzero"`
	// Reserve holds an extra reserve, computed on rated mortality.
	Reserve bool `json:"reserve,omitzero"`
}

// ProductClass names the tables for one sex and class.
type ProductClass struct {
	Sex              Sex            `json:"sex"`
	Class            Class          `json:"class"`
	Mortality        Key            `json:"mortality"`
	MortalityFactors pricing.Series `json:"mortality_factors,omitzero"`
	ExtraMortality   Key            `json:"extra_mortality,omitzero"`
	ValuationTable   Key            `json:"valuation_table,omitzero"`
	Premiums         Key            `json:"premiums,omitzero"`
	CashValues       Key            `json:"cash_values,omitzero"`
	Dividends        Key            `json:"dividends,omitzero"`
	Reserves         Key            `json:"reserves,omitzero"`
	TaxReserves      Key            `json:"tax_reserves,omitzero"`
	Rated            []RatedTables  `json:"rated,omitempty"`
}

// RatedTables is the rate book at one rating.
type RatedTables struct {
	Percent          float64 `json:"percent"`
	ExtraPremiums    Key     `json:"extra_premiums"`
	ExtraReserves    Key     `json:"extra_reserves,omitzero"`
	ExtraTaxReserves Key     `json:"extra_tax_reserves,omitzero"`
}

// MaxRows bounds each list in an item.
const MaxRows = 500

// Kind is KindProduct.
func (*Product) Kind() Kind { return KindProduct }

// Class finds the tables for a sex and class, or gives nil.
func (p *Product) Class(sex Sex, class Class) *ProductClass {
	if i := slices.IndexFunc(p.Classes, func(c ProductClass) bool { return c.Sex == sex && c.Class == class }); i >= 0 {
		return &p.Classes[i]
	}
	return nil
}

// ClassNames lists each class once, in the product's order.
func (p *Product) ClassNames() []Class {
	var names []Class
	for _, c := range p.Classes {
		if !slices.Contains(names, c.Class) {
			names = append(names, c.Class)
		}
	}
	return names
}

// Problems lists what is wrong with the product.
func (p *Product) Problems() field.Problems {
	ps := p.Economics.Problems()
	ps.RequiredText("name", p.Name, 200)
	field.OneOf(&ps, "plan", p.Plan, LevelTerm, WholeLife)
	if p.Plan == LevelTerm {
		ps.Within("term_years", float64(p.TermYears), 1, pricing.MaxYears)
	} else if p.TermYears != 0 {
		ps.Add("term_years", "is only for level term")
	}
	ps.Within("years", float64(p.Years), 1, pricing.MaxYears)
	p.IssueAges.check(&ps, "issue_ages")
	if p.IssueAges.To == nil || *p.IssueAges.To > ratetable.MaxAge {
		ps.Add("issue_ages", "needs a highest age, of at most %d", ratetable.MaxAge)
	}
	field.OneOf(&ps, "mortality_method", p.MortalityMethod, "", pricing.Linear, pricing.Exponential)
	p.Lapse.Check(&ps, "lapse", 0, 1)
	if p.Lapse != nil && p.LapseTable != "" {
		ps.Add("lapse_table", "give lapse rates or a table of them, not both")
	}
	ps.Within("policy_fee", p.PolicyFee, 0, 100_000)
	ps.Within("refund_at_death", p.RefundAtDeath, 0, 1)
	ps.Within("shopping_expense", p.ShoppingExpense, 0, 100_000)
	ps.Within("automatic_expense", p.AutomaticExpense, 0, 100_000)
	ps.Nest("expenses", p.Expenses.Problems())
	ps.Nest("target_surplus", p.TargetSurplus.Problems())
	ps.Nest("valuation", p.Valuation.problems())
	field.OneOf(&ps, "extra_premium.method", p.ExtraPremium.Method, ExtraPercentPerTable, ExtraRatedMortality, ExtraRateBook)
	if p.ExtraPremium.Method == ExtraPercentPerTable {
		ps.Within("extra_premium.percent_per_table", p.ExtraPremium.PercentPerTable, 1, 100)
	}
	ps.Within("extra_premium.load", p.ExtraPremium.Load, 0, 0.9)
	ps.Count("class", len(p.Classes), 1, MaxRows)
	for i := range min(len(p.Classes), MaxRows) {
		ps.NestAt("class", i, p.classProblems(&p.Classes[i]))
	}
	return ps
}

func (v Valuation) problems() field.Problems {
	var ps field.Problems
	ps.Within("interest", v.Interest, 0, 0.5)
	field.OneOf(&ps, "reserve", v.Reserve, "", PreliminaryTerm, NetLevel)
	ps.Within("premium_load", v.PremiumLoad, -1, 0.9)
	optional := func(name string, value *float64, high float64) {
		if value != nil {
			ps.Within(name, *value, 0, high)
		}
	}
	optional("cash_value_interest", v.CashValueInterest, 0.5)
	optional("tax_share", v.TaxShare, 1)
	optional("tax_interest", v.TaxInterest, 0.5)
	return ps
}

func (p *Product) classProblems(c *ProductClass) field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "sex", c.Sex, Male, Female)
	CheckKey(&ps, "class", c.Class)
	if p.Class(c.Sex, c.Class) != c {
		ps.Add("class", "%s %s is given twice", c.Sex, c.Class)
	}
	CheckKey(&ps, "mortality", c.Mortality)
	c.MortalityFactors.Check(&ps, "mortality_factors", 0, 10)
	if computed := p.computed(c); c.ValuationTable == "" && computed != "" {
		ps.Add("valuation_table", "is required, to compute the %s", computed)
	}
	if p.ExtraPremium.Method != ExtraRateBook {
		if len(c.Rated) > 0 {
			ps.Add("rated", "is only used when the extra premium comes from the rate book")
		}
		return ps
	}
	ps.Count("rated", len(c.Rated), 1, pricing.MaxRatedPoints)
	below := float64(pricing.StandardPercent)
	for i, rated := range c.Rated {
		var inner field.Problems
		inner.Within("percent", rated.Percent, below+1, pricing.MaxPercent)
		CheckKey(&inner, "extra_premiums", rated.ExtraPremiums)
		ps.NestAt("rated", i, inner)
		below = rated.Percent
	}
	return ps
}

// computed names the first thing for which a class has no table.
func (p *Product) computed(c *ProductClass) string {
	switch {
	case c.Premiums == "":
		return "premiums"
	case c.Reserves == "":
		return "reserves"
	case c.CashValues == "" && p.Plan == WholeLife:
		return "cash values"
	case c.TaxReserves == "" && p.Valuation.TaxInterest != nil:
		return "tax reserves"
	case p.ExtraPremium.Method == ExtraRatedMortality || p.ExtraPremium.Reserve:
		return "extra premiums and reserves"
	}
	return ""
}

func (p *Product) references() []reference {
	refs := []reference{tableReference("lapse_table", p.LapseTable, ratetable.Lapses)}
	for i, c := range p.Classes {
		at := field.At("class", i) + "."
		refs = append(refs,
			tableReference(at+"mortality", c.Mortality, ratetable.Mortality),
			tableReference(at+"extra_mortality", c.ExtraMortality, ratetable.Mortality),
			tableReference(at+"valuation_table", c.ValuationTable, ratetable.Mortality),
			tableReference(at+"premiums", c.Premiums, ratetable.Premiums),
			tableReference(at+"cash_values", c.CashValues, ratetable.CashValues),
			tableReference(at+"dividends", c.Dividends, ratetable.Dividends),
			tableReference(at+"reserves", c.Reserves, ratetable.Reserves),
			tableReference(at+"tax_reserves", c.TaxReserves, ratetable.Reserves))
		for j, rated := range c.Rated {
			within := fmt.Sprintf("%srated[%d].", at, j)
			refs = append(refs,
				tableReference(within+"extra_premiums", rated.ExtraPremiums, ratetable.Premiums),
				tableReference(within+"extra_reserves", rated.ExtraReserves, ratetable.Reserves),
				tableReference(within+"extra_tax_reserves", rated.ExtraTaxReserves, ratetable.Reserves))
		}
	}
	return refs
}
