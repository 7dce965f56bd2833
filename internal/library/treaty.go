package library

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// RatingMethod is how a treaty's rates rise with the rating.
type RatingMethod string

// The rating methods.
const (
	RatePercentPerTable RatingMethod = "percent_per_table"
	RateFactors         RatingMethod = "factors"
	RateExtraGrid       RatingMethod = "extra_grid" // a second grid, added once per table
	RateExponential     RatingMethod = "exponential"
)

// TreatyForm is the sort of reinsurance.
type TreatyForm string

// The forms. An empty one is yearly renewable term.
const (
	YearlyRenewableTerm TreatyForm = "yrt"
	Coinsurance         TreatyForm = "coinsurance"
)

// PlaceFrom is the day from which a treaty counts the days to place a policy.
type PlaceFrom string

// The days. An empty one is acceptance.
const (
	FromAcceptance PlaceFrom = "acceptance"
	FromFinalOffer PlaceFrom = "final_offer"
)

// Treaty is terms agreed with one reinsurer. The first has the reinsurer's own key. Each further one has a key and a label of its
// own, and covers some products in the first one's place.
type Treaty struct {
	// ReinsurerKey and Label are empty for a reinsurer's first treaty.
	ReinsurerKey Key        `json:"reinsurer_key,omitzero"`
	Label        string     `json:"label,omitzero"`
	Products     []Key      `json:"products,omitempty"` // with none, it covers all
	Form         TreatyForm `json:"form,omitzero"`

	Closes             civil.Date     `json:"closes,omitzero"` // the last application date
	AtRisk             pricing.AtRisk `json:"at_risk"`
	Fee                float64        `json:"fee,omitzero"` // dollars a year
	PremiumTaxRefunded bool           `json:"premium_tax_refunded,omitzero"`
	MinCession         money.Dollars  `json:"min_cession,omitzero"`
	MinRetention       float64        `json:"min_retention,omitzero"` // share of face
	Capacity           *money.Dollars `json:"capacity,omitzero"`
	DaysToAccept       int            `json:"days_to_accept"`
	DaysToPlace        int            `json:"days_to_place"`
	AutomaticLimit     money.Dollars  `json:"automatic_limit,omitzero"` // 0 for a treaty that is facultative only
	JumboLimit         money.Dollars  `json:"jumbo_limit,omitzero"`
	Rating             RatingTerms    `json:"rating"`
	FlatExtra          Allowances     `json:"flat_extra"`
	Rates              []TreatyRates  `json:"rates,omitempty"`
	Pay                []PayRow       `json:"pay,omitempty"` // with none, 100% throughout
	// Allowance is for coinsurance, in place of Rates and Pay: the percent of the premium ceded that is given back.
	Allowance []PayRow `json:"allowance,omitempty"`
	// CapacityLimits is capacity by age and rating. Where Capacity is given too, the lower holds.
	CapacityLimits Limits `json:"capacity_limit,omitempty"`
	// CountsUltimate holds an increasing death benefit to the capacity at its highest, and not only at issue.
	CountsUltimate              bool      `json:"counts_ultimate,omitzero"`
	PlaceFrom                   PlaceFrom `json:"place_from,omitzero"`
	RecaptureNeedsFullRetention bool      `json:"recapture_needs_full_retention,omitzero"`
	// LastSurvivor is empty for a treaty that does not cover two lives.
	LastSurvivor JointTerms     `json:"last_survivor,omitzero"`
	InForce      InForceClauses `json:"in_force,omitzero"`
}

// PlaceBy is the last day to put a policy in force.
func (t *Treaty) PlaceBy(finalOfferOn, acceptedOn civil.Date) civil.Date {
	if t.PlaceFrom == FromFinalOffer {
		return finalOfferOn.AddDays(t.DaysToPlace)
	}
	return acceptedOn.AddDays(t.DaysToPlace)
}

// CapacityFor is the most that the treaty takes on some lives, or nil for no limit.
func (t *Treaty) CapacityFor(lives ...RatedLife) *money.Dollars {
	if len(t.CapacityLimits) == 0 {
		return t.Capacity
	}
	limit := t.CapacityLimits.Highest(lives...)
	if t.Capacity != nil {
		limit = min(limit, *t.Capacity)
	}
	return &limit
}

// TreatyRates names the rate table for a sex and class.
type TreatyRates struct {
	Sex        Sex   `json:"sex,omitzero"`
	Class      Class `json:"class,omitzero"`
	Table      Key   `json:"table"`
	ExtraTable Key   `json:"extra_table,omitzero"`
}

// RatingTerms is what a table rating costs.
type RatingTerms struct {
	Method          RatingMethod `json:"method"`
	PercentPerTable float64      `json:"percent_per_table"`
	Years           int          `json:"years,omitzero"` // 0 for life
	// UntilAge keeps the rating on until the life is that old, if that comes after Years.
	UntilAge       int         `json:"until_age,omitzero"`
	CapPerThousand float64     `json:"cap_per_thousand"`
	Scale          []ScaleStep `json:"scale,omitempty"`
}

// RatesIn says whether the table rating is still charged in a policy year.
func (r RatingTerms) RatesIn(year, issueAge int) bool {
	return r.Years == 0 || year <= r.Years || issueAge+year <= r.UntilAge
}

// ScaleStep gives a number of tables the treaty's own letter, its own factor, or both.
type ScaleStep struct {
	Tables float64 `json:"tables"`
	Letter string  `json:"letter,omitzero"`
	Factor float64 `json:"factor,omitzero"`
}

// Allowances are the percents of a flat extra that the reinsurer gives back.
type Allowances struct {
	TemporaryYears   int     `json:"temporary_years"` // the longest term that counts as temporary
	TemporaryFirst   float64 `json:"temporary_first_percent,omitzero"`
	TemporaryRenewal float64 `json:"temporary_renewal_percent,omitzero"`
	PermanentFirst   float64 `json:"permanent_first_percent,omitzero"`
	PermanentRenewal float64 `json:"permanent_renewal_percent,omitzero"`
}

func newTreaty() *Treaty {
	return &Treaty{
		AtRisk: pricing.Proportional, DaysToAccept: 120, DaysToPlace: 120,
		Rating:    RatingTerms{Method: RatePercentPerTable, PercentPerTable: 25, CapPerThousand: 1000},
		FlatExtra: Allowances{TemporaryYears: 5},
	}
}

// Kind is KindTreaty.
func (*Treaty) Kind() Kind { return KindTreaty }

func (t *Treaty) references() []reference {
	var refs []reference
	for i, row := range t.Rates {
		at := field.At("rates", i)
		refs = append(refs,
			tableReference(at+".table", row.Table, ratetable.ReinsuranceRates, ratetable.Mortality),
			tableReference(at+".extra_table", row.ExtraTable, ratetable.ReinsuranceRates, ratetable.Mortality))
	}
	for i, row := range t.Pay {
		refs = append(refs, reference{field: field.At("pay", i) + ".product", kind: KindProduct, key: row.Product})
	}
	for i, row := range t.Allowance {
		refs = append(refs, reference{field: field.At("allowance", i) + ".product", kind: KindProduct, key: row.Product})
	}
	for _, product := range t.Products {
		refs = append(refs, reference{field: "products", kind: KindProduct, key: product})
	}
	return refs
}
