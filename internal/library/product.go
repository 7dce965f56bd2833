package library

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Plan is the form of a product.
type Plan string

// The plans.
const (
	LevelTerm Plan = "level_term"
	WholeLife Plan = "whole_life"
	// UniversalLife also stands for indexed and variable plans, at an assumed crediting rate.
	UniversalLife Plan = "universal_life"
	// LastSurvivor is universal life that pays on the second of two deaths.
	LastSurvivor Plan = "last_survivor"
)

// Plans lists them all.
var Plans = []Plan{LevelTerm, WholeLife, UniversalLife, LastSurvivor}

// HasAccount says whether the plan's premium is solved to fund an account.
func (p Plan) HasAccount() bool { return p == UniversalLife || p == LastSurvivor }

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
	ExtraRatedMortality  ExtraMethod = "rated_mortality"   // (A' - A)/ä', loaded: the paper's, which charges too little at high ages
	ExtraEquivalence     ExtraMethod = "equivalence"       // A'/ä' - A/ä, loaded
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
	ExtraPremium     ExtraPremium          `json:"extra_premium,omitzero"`
	// PremiumYears makes the plan limited pay. With 0, premiums run throughout.
	PremiumYears int `json:"premium_years,omitzero"`
	// UnisexMaleShare gives both sexes one rate book: this share of the men's figures, and the rest of the women's.
	UnisexMaleShare *float64       `json:"unisex_male_share,omitzero"`
	Renewal         Renewal        `json:"renewal,omitzero"`
	UniversalLife   UniversalTerms `json:"universal_life,omitzero"`
	ClassOrder      []ClassRank    `json:"class_order,omitempty"`
	Classes         []ProductClass `json:"class"`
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
	Bands            []FaceBand     `json:"band,omitempty"`
	// RenewalPremiums is by attained age, for term after its level period.
	RenewalPremiums Key `json:"renewal_premiums,omitzero"`
	// The rest are for universal life. ChargeFactors scales the table of charges, by policy year.
	Charges          Key            `json:"charges,omitzero"`
	ChargeFactors    pricing.Series `json:"charge_factors,omitzero"`
	TargetPremiums   Key            `json:"target_premiums,omitzero"`
	SurrenderCharges Key            `json:"surrender_charges,omitzero"`
}

// FaceBand is a class's price from some face up to the next band: its own table of premiums, or a percent of the class's
// premiums or charges.
type FaceBand struct {
	FromFace money.Dollars `json:"from_face"`
	Premiums Key           `json:"premiums,omitzero"`
	Percent  float64       `json:"percent,omitzero"`
}

// Band is the one that holds a face. Below the first it changes nothing.
func (c *ProductClass) Band(face money.Dollars) FaceBand {
	var found FaceBand
	for _, band := range c.Bands {
		if face >= band.FromFace {
			found = band
		}
	}
	return found
}

func (b FaceBand) factor() float64 { return cmp.Or(b.Percent, 100) / 100 }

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
	for _, rank := range p.ClassOrder {
		names = append(names, rank.Class)
	}
	for _, c := range p.Classes {
		if !slices.Contains(names, c.Class) {
			names = append(names, c.Class)
		}
	}
	return names
}

// computed names the first thing for which a class has no table.
func (p *Product) computed(c *ProductClass) string {
	switch {
	case p.Plan.HasAccount():
		return ""
	case c.Premiums == "":
		return "premiums"
	case c.Reserves == "":
		return "reserves"
	case c.CashValues == "" && p.Plan == WholeLife:
		return "cash values"
	case c.TaxReserves == "" && p.Valuation.TaxInterest != nil:
		return "tax reserves"
	case p.ExtraPremium.Method == ExtraRatedMortality || p.ExtraPremium.Method == ExtraEquivalence || p.ExtraPremium.Reserve:
		return "extra premiums and reserves"
	case p.Renews() && c.RenewalPremiums == "":
		return "renewal premiums"
	}
	return ""
}

func (p *Product) references() []reference {
	refs := []reference{tableReference("lapse_table", p.LapseTable, ratetable.Lapses)}
	for i := range p.Classes {
		refs = append(refs, p.Classes[i].references(field.At("class", i)+".")...)
	}
	return refs
}

// references puts a prefix before each field's name.
func (c *ProductClass) references(at string) []reference {
	refs := []reference{
		tableReference(at+"mortality", c.Mortality, ratetable.Mortality),
		tableReference(at+"extra_mortality", c.ExtraMortality, ratetable.Mortality),
		tableReference(at+"valuation_table", c.ValuationTable, ratetable.Mortality),
		tableReference(at+"premiums", c.Premiums, ratetable.Premiums),
		tableReference(at+"cash_values", c.CashValues, ratetable.CashValues),
		tableReference(at+"dividends", c.Dividends, ratetable.Dividends),
		tableReference(at+"reserves", c.Reserves, ratetable.Reserves),
		tableReference(at+"tax_reserves", c.TaxReserves, ratetable.Reserves),
		tableReference(at+"renewal_premiums", c.RenewalPremiums, ratetable.Premiums),
		tableReference(at+"charges", c.Charges, ratetable.CostOfInsurance, ratetable.Mortality),
		tableReference(at+"target_premiums", c.TargetPremiums, ratetable.Premiums),
		tableReference(at+"surrender_charges", c.SurrenderCharges, ratetable.SurrenderCharges),
	}
	for j, band := range c.Bands {
		refs = append(refs, tableReference(at+field.At("band", j)+".premiums", band.Premiums, ratetable.Premiums))
	}
	for j, rated := range c.Rated {
		within := fmt.Sprintf("%srated[%d].", at, j)
		refs = append(refs,
			tableReference(within+"extra_premiums", rated.ExtraPremiums, ratetable.Premiums),
			tableReference(within+"extra_reserves", rated.ExtraReserves, ratetable.Reserves),
			tableReference(within+"extra_tax_reserves", rated.ExtraTaxReserves, ratetable.Reserves))
	}
	return refs
}
