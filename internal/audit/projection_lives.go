package audit

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/pricing"
)

// ratedLife names the inputs that hold one life's rating.
type ratedLife struct {
	name       string
	flatExtras int
}

func (l ratedLife) percent() string { return l.name + "_percent" }

// flat is the formula for the flat extras that run in a year, which another formula gives.
func (l ratedLife) flat(year string) string {
	return sumOver(l.flatExtras, naming(l.name)("when(@_flat_years_# == 0, 1, "+year+" <= @_flat_years_#) * @_flat_#"))
}

// unlessUninsurable is for one of two lives, whose death is certain if it cannot be insured.
func (l ratedLife) unlessUninsurable(deathRate string) string {
	return "when(" + l.name + `_uninsurable == "yes", 1, ` + deathRate + ")"
}

var lifeTitles = [2]string{"First life", "Second life"}

// ofLife tells the second life's variable from the first's.
func ofLife(index int, name string) string {
	if index == 1 {
		return "second_" + name
	}
	return name
}

// rating adds the inputs of each life's rating.
func (p *projection) rating(name, label string, rating pricing.Rating) []ratedLife {
	if rating.Second == nil {
		return []ratedLife{p.lifeRating(name, label, rating)}
	}
	var lives []ratedLife
	for index, title := range lifeTitles {
		lifeLabel := title + ": " + strings.ToLower(label)
		life := p.lifeRating(ofLife(index, name), lifeLabel, rating.Life(index))
		p.flag(life.name+"_uninsurable", lifeLabel+" rating is uninsurable", rating.Life(index).Uninsurable)
		lives = append(lives, life)
	}
	return lives
}

// lifeRating leaves room for one flat extra at least.
func (p *projection) lifeRating(name, label string, rating pricing.Rating) ratedLife {
	extras := rating.FlatExtras
	if len(extras) == 0 {
		extras = []pricing.FlatExtra{{}}
	}
	life := ratedLife{name: name, flatExtras: len(extras)}
	p.input(life.percent(), label+" rating (%)", cmp.Or(rating.Percent, pricing.StandardPercent))
	for i, extra := range extras {
		p.input(fmt.Sprint(name, "_flat_", i+1), label+" flat extra per 1,000", extra.PerThousand)
		p.input(fmt.Sprint(name, "_flat_years_", i+1), "    for years (0 is for life)", float64(extra.Years))
	}
	return life
}

// deathRate is the formula for the chance of a claim.
func deathRate(actual []ratedLife) string {
	if len(actual) == 2 {
		return "max(deaths_joint, minimum_deaths/1000)"
	}
	return lifeDeathRate(0, actual[0])
}

func lifeDeathRate(index int, life ratedLife) string {
	multiple := life.percent() + "/100"
	rated := `when(@mortality_method == "exponential", 1 - pow(1 - @standard, ` + multiple + `), ` +
		`@standard + (` + multiple + ` - 1) * @extra)`
	return "max(0, min(1, " + naming(ofLife(index, ""))(rated) + " + " + life.flat("year") + "/1000))"
}

// secondDeath adds what deathRate needs for two lives.
func (p *projection) secondDeath(second *pricing.SecondLife, actual []ratedLife) {
	mortality := &second.Mortality
	p.heading("Two lives")
	p.method("second_mortality_method", "A rating raises the second life's mortality", mortality.Method)
	p.input("minimum_deaths", "Least deaths, yearly per 1,000", second.MinimumDeaths)
	p.input("minimum_charge", "Least charge, yearly per 1,000", second.MinimumCharge)
	p.series(sheetYearly, "second_standard", "Second life: standard mortality", mortality.Standard)
	p.series(sheetYearly, "second_extra", "Second life: extra mortality per 100%", mortality.Extra.Or(mortality.Standard))
	var rates [2]string
	for index, life := range actual {
		rates[index] = life.unlessUninsurable(lifeDeathRate(index, life))
	}
	p.frasier(sheetWorking, "deaths", "Actual", rates)
}

// frasier adds the columns that turn two lives' death rates into that of the second death, whose name ends in _joint.
func (p *projection) frasier(sheet, name, label string, rates [2]string) {
	named := naming(name)
	column := func(name, title, formula string) { p.column(sheet, named(name), label+": "+title, named(formula)) }
	column("@_x", "first life's death rate", rates[0])
	column("@_y", "second life's death rate", rates[1])
	column("@_a", "first life alive at the start", "last(@_a * (1 - @_x), 1)")
	column("@_b", "second life alive at the start", "last(@_b * (1 - @_y), 1)")
	column("@_either", "either alive at the start", "@_a + @_b - @_a*@_b")
	column("@_joint", "rate of the second death",
		"when(@_either <= 0, 1, min(1, (@_a*@_b*@_x*@_y + @_a*(1 - @_b)*@_x + (1 - @_a)*@_b*@_y) / @_either))")
}
