package study

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/render"
)

func ageCell(age int) render.Cell { return either(age == noAge, render.Dash, render.Count(age)) }
func ageWords(age int) string     { return either(age == noAge, "no age", fmt.Sprint("age ", age)) }

func (in *Charges) conclude(r *run, scales chargeScales) {
	annualPart := in.ageWhenRulesPart(scales.annual)
	monthlyPart := in.ageWhenRulesPart(scales.monthly)
	annualCap := in.ageWhenCapBinds(scales.annual)
	monthlyCap := in.ageWhenCapBinds(scales.monthly)
	r.measure("Age at which annual rates part", ageCell(annualPart))
	r.measure("Age at which monthly charges part", ageCell(monthlyPart))
	r.measure("Age at which the annual cap binds", ageCell(annualCap))
	r.measure("Age at which the monthly cap binds", ageCell(monthlyCap))

	rules := "At " + money.Plain(in.Rating) + "% of standard, the multiplicative and exponential rules"
	gap := money.Plain(100*in.Gap) + "%"
	if annualPart == noAge && monthlyPart == noAge {
		r.say("%s stay within %s of each other at every age.", rules, gap)
	} else {
		r.say("%s part by more than %s at %s for annual rates, and at %s for monthly charges.",
			rules, gap, ageWords(annualPart), ageWords(monthlyPart))
	}
	if annualCap != noAge {
		r.say("From age %d the multiplicative rate passes 1, which no probability can.", annualCap)
	}
	if monthlyCap != noAge {
		r.say("The monthly cap binds from age %d.", monthlyCap)
	}
	if age := in.ageWhenNegative(scales.monthly); age != noAge {
		r.say("The adjustment is too large: it makes the exponential charge negative at age %d.", age)
	}
}

func (p wholeLifePremiums) gap() render.Cell {
	return render.Ratio(p.multiplicative-p.exponential, p.exponential)
}

func concludePremiums(r *run, premiums []wholeLifePremiums) {
	youngest := premiums[0]
	oldest := premiums[len(premiums)-1]
	changes := fmt.Sprintf("by %s at age %d", youngest.gap(), youngest.age)
	if len(premiums) > 1 {
		changes += fmt.Sprintf(", and by %s at age %d", oldest.gap(), oldest.age)
	}
	r.say("Against the exponential rule, the multiplicative one changes a whole life premium %s.", changes)
	r.measure("Premium gap at the oldest age", oldest.gap())
}

func (in *Charges) tabulate(r *run, scales chargeScales, premiums []wholeLifePremiums) {
	s := r.section("Whole life premiums", "Net level whole life premium per 1,000",
		"Issue age", "Standard", "Multiplicative, capped", "Exponential", "Multiplicative over exponential")
	for _, p := range premiums {
		s.Add(render.Count(p.age), twoPlaces(p.standard), twoPlaces(p.multiplicative), twoPlaces(p.exponential), p.gap())
	}

	columns := []string{"Age", "Standard", "Multiplicative", "Capped", "Exponential"}
	s = r.section("Annual rates", "Annual rates of death", columns...)
	s.plot(Plot{Axis: "Probability of death"})
	s.Note = "The cap is 1."
	s.byYear(in.IssueAge, 6, scales.standardAnnual, scales.annual.Multiplicative, scales.annual.Capped, scales.annual.Exponential)

	s = r.section("Monthly charges", "Monthly charges", columns...)
	s.plot(Plot{Axis: "Per 1,000 at risk", Log: true})
	s.Note = "The cap is a twelfth of 1,000."
	s.byYear(in.IssueAge, 4, scales.standardMonthly, scales.monthly.Multiplicative, scales.monthly.Capped, scales.monthly.Exponential)
}
