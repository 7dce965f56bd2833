package ratetable

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
)

// Content is what a table's figures are.
type Content string

// The contents.
const (
	Mortality        Content = "mortality"
	ReinsuranceRates Content = "reinsurance_rates"
	Premiums         Content = "premiums"
	CashValues       Content = "cash_values"
	Dividends        Content = "dividends"
	Reserves         Content = "reserves"
	Lapses           Content = "lapses"
	// These two are for universal life.
	CostOfInsurance  Content = "cost_of_insurance"
	SurrenderCharges Content = "surrender_charges"
)

// Contents lists every content.
var Contents = []Content{Mortality, ReinsuranceRates, Premiums, CashValues, Dividends, Reserves, Lapses, CostOfInsurance, SurrenderCharges}

// Unit is what one of a table's figures is out of.
type Unit string

// The units.
const (
	Probability Unit = "probability"
	PerThousand Unit = "per_thousand"
	Percent     Unit = "percent"
)

// Units lists every unit.
var Units = []Unit{Probability, PerThousand, Percent}

// Whole is the figure that stands for certainty, or for the whole face.
func (u Unit) Whole() float64 {
	switch u {
	case PerThousand:
		return 1000
	case Percent:
		return 100
	}
	return 1
}

// AgeBasis is how a date of birth becomes an age.
type AgeBasis string

// The age bases.
const (
	NearestBirthday AgeBasis = "nearest_birthday"
	LastBirthday    AgeBasis = "last_birthday"
)

// Description is what a file says of its rates. Any part may be empty.
type Description struct {
	Name     string   `json:"name"`
	Source   string   `json:"source,omitzero"`
	Content  Content  `json:"content"`
	Unit     Unit     `json:"unit"`
	AgeBasis AgeBasis `json:"age_basis,omitzero"`
}

var (
	saysNearest     = regexp.MustCompile(`(?i)(^|[^a-z])ANB($|[^a-z])|age[ _(]+nearest|nearest[ _](birthday|age)`)
	saysLast        = regexp.MustCompile(`(?i)(^|[^a-z])ALB($|[^a-z])|age[ _(]+last|last[ _]birthday`)
	saysNext        = regexp.MustCompile(`(?i)age[ _(]+next|next[ _]birthday`)
	saysFactors     = regexp.MustCompile(`(?i)\bfactors\b|\b(improvement|projection) scale`)
	saysMonthly     = regexp.MustCompile(`(?i)\bmonthly\b|per month`)
	saysPerThousand = regexp.MustCompile(`(?i)per\s*\$?\s*(1[,. ]?000|thousand|mille)|‰|\b1,?000\s*q`)
)

// ageBasisIn is empty for a text that names neither basis, or both.
func ageBasisIn(text string) AgeBasis {
	switch nearest, last := saysNearest.MatchString(text), saysLast.MatchString(text); {
	case nearest == last:
		return ""
	case nearest:
		return NearestBirthday
	}
	return LastBirthday
}

// learnFrom fills in what titles state outright.
func (d *Description) learnFrom(text string) {
	d.AgeBasis = cmp.Or(d.AgeBasis, ageBasisIn(text))
	if d.Unit == "" && saysPerThousand.MatchString(text) {
		d.Unit = PerThousand
	}
}

// classify reads the Society of Actuaries' content type, and refuses tables that only look like mortality.
func (d *Description) classify(contentType, description string) error {
	kind := strings.ToLower(contentType)
	has := func(words ...string) bool {
		for _, word := range words {
			if strings.Contains(kind, word) {
				return true
			}
		}
		return false
	}
	const unusable = "not yearly rates that a life policy can be priced on"
	switch {
	case strings.Contains(strings.ToLower(d.Name+" "+description), "abridged"):
		return field.Refuse("", "%q is an abridged life table, whose rates each span several years of age: %s", d.Name, unusable)
	case has("projection scale"):
		return field.Refuse("", "%q is a mortality improvement (projection) scale, %s", d.Name, unusable)
	case has("claim", "recovery", "remarriage", "selection factor"):
		return field.Refuse("", "%q is a %s table, %s", d.Name, kind, unusable)
	case has("termination voluntary", "persistency", "lapse"):
		d.Content = Lapses
	case has("mortality", "cso", "life table"):
		d.Content = Mortality
	}
	d.learnFrom(d.Name + " " + description)
	return nil
}
