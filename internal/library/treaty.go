package library

import (
	"regexp"
	"slices"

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

// Treaty is one reinsurer's terms for yearly renewable term.
type Treaty struct {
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
	Rates              []TreatyRates  `json:"rates"`
	Pay                []PayRow       `json:"pay,omitempty"` // with none, 100% throughout
}

// TreatyRates names the rate table for a sex and class.
type TreatyRates struct {
	Sex        Sex   `json:"sex,omitzero"`
	Class      Class `json:"class,omitzero"`
	Table      Key   `json:"table"`
	ExtraTable Key   `json:"extra_table,omitzero"`
}

// PayRow is the percent of the table that is charged. A term left out matches any.
type PayRow struct {
	Product   Key      `json:"product,omitzero"`
	Sex       Sex      `json:"sex,omitzero"`
	Class     Class    `json:"class,omitzero"`
	IssueAges Band     `json:"issue_ages,omitzero"`
	Years     Band     `json:"years,omitzero"`
	Percent   *float64 `json:"percent"`
}

// RatingTerms is what a table rating costs.
type RatingTerms struct {
	Method          RatingMethod `json:"method"`
	PercentPerTable float64      `json:"percent_per_table"`
	Years           int          `json:"years,omitzero"` // 0 for life
	CapPerThousand  float64      `json:"cap_per_thousand"`
	Scale           []ScaleStep  `json:"scale,omitempty"`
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
	ps.Count("rates", len(t.Rates), 1, MaxRows)
	for i := range min(len(t.Rates), MaxRows) {
		ps.NestAt("rates", i, t.ratesProblems(i))
	}
	ps.Count("pay", len(t.Pay), 0, MaxRows)
	for i := range min(len(t.Pay), MaxRows) {
		ps.NestAt("pay", i, t.payProblems(i))
	}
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

func (t *Treaty) payProblems(index int) field.Problems {
	var ps field.Problems
	row := t.Pay[index]
	checkSexAndClass(&ps, row.Sex, row.Class)
	row.IssueAges.check(&ps, "issue_ages")
	row.Years.check(&ps, "years")
	if row.Percent == nil {
		ps.Add("percent", "is required; write 0 for a year that is free")
	} else {
		ps.Within("percent", *row.Percent, 0, 2000)
	}
	clashes := func(other PayRow) bool {
		return overlap(row.Product, other.Product) && overlap(row.Sex, other.Sex) && overlap(row.Class, other.Class) &&
			row.IssueAges.overlaps(other.IssueAges) && row.Years.overlaps(other.Years)
	}
	if earlier := slices.IndexFunc(t.Pay[:index], clashes); earlier >= 0 {
		ps.Add("years", "overlaps row %d: a life may have one percent in a year", earlier+1)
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
	return refs
}
