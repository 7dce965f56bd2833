package study

import (
	"fmt"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/render"
	"github.com/facdesk/facdesk/internal/study/charges"
)

// Charges sets the ways of rating a life side by side, from an issue age on.
type Charges struct {
	LifeTable
	IssueAge int     `json:"issue_age"`
	Rating   float64 `json:"rating"` // percent
	// Twelfths makes a monthly rate q/12, in place of the rate that compounds to q.
	Twelfths              bool    `json:"twelfths"`
	AdjustmentPerThousand float64 `json:"adjustment_per_thousand"`
	// Gap is the difference, as a share of the exponential figure, at which two rules have parted.
	Gap         float64        `json:"gap"`
	Interest    float64        `json:"interest"`
	PremiumAges pricing.Series `json:"premium_ages"`
}

// Kind is KindCharges.
func (*Charges) Kind() Kind { return KindCharges }

// Problems is part of Inputs.
func (in *Charges) Problems(source *Source) field.Problems {
	ps := in.problems(source)
	checkNumber(&ps, "issue_age", float64(in.IssueAge), 0, lastChargedAge)
	if len(ps) == 0 {
		if _, _, err := in.rates(source, in.IssueAge); err != nil {
			ps.Add("issue_age", "%v", err)
		}
	}
	checkNumber(&ps, "rating", in.Rating, pricing.MinPercent, pricing.MaxPercent)
	checkNumber(&ps, "adjustment_per_thousand", in.AdjustmentPerThousand, -1000, 1000)
	checkShare(&ps, "gap", in.Gap, 0.0001, 1)
	checkShare(&ps, "interest", in.Interest, 0, 0.5)
	checkList(&ps, "premium_ages", in.PremiumAges, 1, pricing.MaxYears, checkWholeNumber, 0, ratetable.MaxAge)
	for i := 0; i < len(in.PremiumAges) && len(ps) == 0; i++ {
		if _, _, err := in.rates(source, int(in.PremiumAges[i])); err != nil {
			ps.Add("premium_ages", "%v", err)
		}
	}
	return ps
}

// lastChargedAge ends the tables by age. Premiums still use the whole life table.
const lastChargedAge = 110

func (in *Charges) extraMortality() float64 { return in.Rating/100 - 1 }

func (in *Charges) run(r *run) error {
	q, versions, err := in.rates(r.source, in.IssueAge)
	if err != nil {
		return err
	}
	r.use(versions)
	q = q[:min(len(q), lastChargedAge-in.IssueAge+1)]
	scale := charges.Monthly{ExtraMortality: in.extraMortality(), AdjustmentPerUnit: in.AdjustmentPerThousand / 1000}
	for _, annual := range q {
		scale.StandardPerThousand = append(scale.StandardPerThousand, 1000*either(in.Twelfths, annual/12, 1-math.Pow(1-annual, 1.0/12)))
	}
	annual, monthly := charges.Annual(q, in.extraMortality()), scale.Charges()
	in.conclude(r, annual, monthly)
	if err := in.premiums(r); err != nil {
		return err
	}

	columns := []string{"Age", "Standard", "Multiplicative", "Capped", "Exponential"}
	s := r.section("Annual rates", "Annual rates of death", columns...)
	s.Plot, s.Detail, s.Note = &Plot{Axis: "Probability of death"}, true, "The cap is 1."
	s.byYear(in.IssueAge, 6, q, annual.Multiplicative, annual.Capped, annual.Exponential)
	s = r.section("Monthly charges", "Monthly charges", columns...)
	s.Plot, s.Detail, s.Note = &Plot{Axis: "Per 1,000 at risk", Log: true}, true, "The cap is a twelfth of 1,000."
	s.byYear(in.IssueAge, 4, scale.StandardPerThousand, monthly.Multiplicative, monthly.Capped, monthly.Exponential)
	return nil
}

func (in *Charges) conclude(r *run, annual, monthly charges.Rated) {
	// first notes the first age at which something holds.
	first := func(name string, holds func(i int) bool) (age string, found bool) {
		for i := range annual.Capped {
			if holds(i) {
				r.measure(name, render.Count(in.IssueAge+i))
				return fmt.Sprintf("age %d", in.IssueAge+i), true
			}
		}
		r.measure(name, render.Dash)
		return "no age", false
	}
	apart := func(rates charges.Rated) func(int) bool {
		return func(i int) bool {
			return math.Abs(rates.Multiplicative[i]-rates.Exponential[i]) > in.Gap*math.Abs(rates.Exponential[i])
		}
	}
	capped := func(rates charges.Rated) func(int) bool {
		return func(i int) bool { return rates.Multiplicative[i] > rates.Capped[i]+1e-12 }
	}
	annualAge, annualParts := first("Age at which annual rates part", apart(annual))
	monthlyAge, monthlyParts := first("Age at which monthly charges part", apart(monthly))
	if !annualParts && !monthlyParts {
		r.say("At %s%% of standard, the multiplicative and exponential rules stay within %s%% of each other at every age.", money.Plain(in.Rating), money.Plain(100*in.Gap))
	} else {
		r.say("At %s%% of standard, the multiplicative and exponential rules part by more than %s%% at %s for annual rates, and at %s for monthly charges.",
			money.Plain(in.Rating), money.Plain(100*in.Gap), annualAge, monthlyAge)
	}
	if age, found := first("Age at which the annual cap binds", capped(annual)); found {
		r.say("From %s the multiplicative rate passes 1, which no probability can.", age)
	}
	if age, found := first("Age at which the monthly cap binds", capped(monthly)); found {
		r.say("The monthly cap binds from %s.", age)
	}
	if i := slices.IndexFunc(monthly.Exponential, func(charge float64) bool { return charge < 0 }); i >= 0 {
		r.say("The adjustment is too large: it makes the exponential charge negative at age %d.", in.IssueAge+i)
	}
}

func (in *Charges) premiums(r *run) error {
	s := r.section("Whole life premiums", "Net level whole life premium per 1,000", "Issue age", "Standard", "Multiplicative, capped", "Exponential", "Multiplicative over exponential")
	for _, i := range rising(in.PremiumAges) {
		age := int(in.PremiumAges[i])
		q, _, err := in.rates(r.source, age)
		if err != nil {
			return fmt.Errorf("pricing the premium at age %d: %w", age, err)
		}
		multiplicative := charges.WholeLifePremium(q, in.extraMortality(), in.Interest, pricing.Linear)
		exponential := charges.WholeLifePremium(q, in.extraMortality(), in.Interest, pricing.Exponential)
		s.Add(render.Count(age), twoPlaces(charges.WholeLifePremium(q, 0, in.Interest, pricing.Linear)), twoPlaces(multiplicative), twoPlaces(exponential),
			render.Ratio(multiplicative-exponential, exponential))
	}
	youngest, oldest := s.Rows[0], s.Rows[len(s.Rows)-1]
	r.say("Against the exponential rule, the multiplicative one changes a whole life premium by %s at age %s%s.",
		youngest[4], youngest[0], either(len(s.Rows) > 1, fmt.Sprintf(", and by %s at age %s", oldest[4], oldest[0]), ""))
	r.measure("Premium gap at the oldest age", oldest[4])
	return nil
}
