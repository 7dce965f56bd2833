package study

import (
	"fmt"
	"math"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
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

// chargeScales is the rates from the issue age on, standard and under each rule.
type chargeScales struct {
	standardAnnual, standardMonthly []float64
	annual, monthly                 charges.Rated
}

func (in *Charges) scales(q []float64) chargeScales {
	monthly := charges.Monthly{ExtraMortality: in.extraMortality(), AdjustmentPerUnit: in.AdjustmentPerThousand / 1000}
	for _, annual := range q {
		rate := either(in.Twelfths, annual/12, 1-math.Pow(1-annual, 1.0/12))
		monthly.StandardPerThousand = append(monthly.StandardPerThousand, 1000*rate)
	}
	return chargeScales{
		standardAnnual:  q,
		standardMonthly: monthly.StandardPerThousand,
		annual:          charges.Annual(q, in.extraMortality()),
		monthly:         monthly.Charges(),
	}
}

// noAge is the age at which something holds, if it never does.
const noAge = -1

func (in *Charges) firstAge(rates charges.Rated, holds func(i int) bool) int {
	for i := range rates.Capped {
		if holds(i) {
			return in.IssueAge + i
		}
	}
	return noAge
}

func (in *Charges) ageWhenRulesPart(rates charges.Rated) int {
	return in.firstAge(rates, func(i int) bool {
		return math.Abs(rates.Multiplicative[i]-rates.Exponential[i]) > in.Gap*math.Abs(rates.Exponential[i])
	})
}

func (in *Charges) ageWhenCapBinds(rates charges.Rated) int {
	return in.firstAge(rates, func(i int) bool { return rates.Multiplicative[i] > rates.Capped[i]+1e-12 })
}

func (in *Charges) ageWhenNegative(rates charges.Rated) int {
	return in.firstAge(rates, func(i int) bool { return rates.Exponential[i] < 0 })
}

// wholeLifePremiums are net level premiums per 1,000 at one issue age.
type wholeLifePremiums struct {
	age                                   int
	standard, multiplicative, exponential float64
}

// premiums run from the youngest age.
func (in *Charges) premiums(source *Source) ([]wholeLifePremiums, error) {
	var premiums []wholeLifePremiums
	for _, i := range rising(in.PremiumAges) {
		age := int(in.PremiumAges[i])
		q, _, err := in.rates(source, age)
		if err != nil {
			return nil, fmt.Errorf("pricing the premium at age %d: %w", age, err)
		}
		premiums = append(premiums, wholeLifePremiums{
			age:            age,
			standard:       charges.WholeLifePremium(q, 0, in.Interest, pricing.Linear),
			multiplicative: charges.WholeLifePremium(q, in.extraMortality(), in.Interest, pricing.Linear),
			exponential:    charges.WholeLifePremium(q, in.extraMortality(), in.Interest, pricing.Exponential),
		})
	}
	return premiums, nil
}

func (in *Charges) run(r *run) error {
	q, versions, err := in.rates(r.source, in.IssueAge)
	if err != nil {
		return err
	}
	r.use(versions)
	scales := in.scales(q[:min(len(q), lastChargedAge-in.IssueAge+1)])
	premiums, err := in.premiums(r.source)
	if err != nil {
		return err
	}
	in.conclude(r, scales)
	concludePremiums(r, premiums)
	in.tabulate(r, scales, premiums)
	return nil
}
