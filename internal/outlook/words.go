package outlook

import (
	"fmt"
	"math"
	"strings"

	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// shownPercent is a probability to the nearest 5%, since the draws can tell no more. Under 5% it is 0.
func shownPercent(probability float64) int {
	if probability < 0.05 {
		return 0
	}
	return 5 * int(math.Round(20*probability))
}

// Chance words a probability. It never says that anything is certain.
func Chance(probability float64) string {
	switch {
	case shownPercent(probability) == 0:
		return "under 5%"
	case probability > 0.95:
		return "over 95%"
	}
	return fmt.Sprintf("%d%%", shownPercent(probability))
}

// About words an amount to three figures, so that it is not taken for a price.
func About(dollars float64) string {
	unit := max(1, math.Pow(10, math.Floor(math.Log10(math.Abs(dollars)))-2))
	return money.Whole(unit * math.Round(dollars/unit))
}

// Text gives the reason in whole sentences.
func (w Withheld) Text() string {
	switch w {
	case ThinHistory:
		return fmt.Sprintf("There is too little history to forecast this case. A reinsurer is forecast once it has answered %d cases. "+
			"Lives that you would decline are counted apart from those that you rate.", forecast.EnoughAnswers)
	case BeyondHistory:
		return "There is no forecast, since the history has too few lives that were rated nearly as high as this one."
	case TwoLives:
		return "Offers on two lives are not forecast, since the history does not tell how the two ratings move together."
	case NotPriced:
		return "There is no forecast, since the library cannot price the offers that might come."
	case NothingOpen:
		return "There is nothing to forecast: the case awaits no rating, and can go to no other reinsurer."
	}
	return ""
}

// Answer is the reinsurer's likely rating with its range.
func (p *Prospect) Answer() (likely, within string) {
	name := func(percent float64) string { return pricing.Rating{Percent: percent}.String() }
	return name(p.Median), Between(name(p.Low), name(p.High))
}

// Between words a range, whose ends may be the same.
func Between(low, high string) string {
	if low == high {
		return low
	}
	return low + " to " + high
}

// Reason says why a reinsurer that could be asked is ticked, or is not.
func Reason(p *Prospect) string {
	if !p.Simulated() {
		return Addition(p)
	}
	return "Its chance of winning is " + Chance(p.Wins) + ". " + Addition(p)
}

// Addition says what asking a reinsurer adds to asking the likelier winners.
func Addition(p *Prospect) string {
	switch {
	case p.Unpriced != "":
		return "Its offer could not be priced: " + p.Unpriced + "."
	case p.Thin:
		return "It has answered " + prose.Count(p.AllCases, "such case") + ", too few to forecast. Asking is how the desk learns."
	case p.Adds.helpsPercent() == 0 && p.Ticked:
		return "It would seldom lower the rating, but would often win the case or a share of it."
	case p.Adds.helpsPercent() == 0:
		return "Asking it would seldom lower the rating."
	case shownPercent(p.Adds.Lower) == 0:
		return "Asking it brings a placement that would otherwise be missed " + Chance(p.Adds.Gained) + " of the time."
	}
	lowers := fmt.Sprintf("Asking it lowers the rating %s of the time, by about %s of premium", Chance(p.Adds.Lower), About(p.Adds.Saving))
	if shownPercent(p.Adds.Gained) == 0 {
		return lowers + "."
	}
	return lowers + ", and brings a placement that would be missed " + Chance(p.Adds.Gained) + " of the time."
}

// Names joins the reinsurers' names.
func Names(prospects []*Prospect) string {
	names := make([]string, len(prospects))
	for i, p := range prospects {
		names[i] = p.Name
	}
	return prose.Join(names)
}

// LeftOut says which of some reinsurers the figures take no account of, or is empty.
func LeftOut(prospects []*Prospect) string {
	var thin, unpriced []*Prospect
	for _, p := range prospects {
		if p.Unpriced != "" {
			unpriced = append(unpriced, p)
		} else if p.Thin {
			thin = append(thin, p)
		}
	}
	var sentences []string
	if len(thin) > 0 {
		sentences = append(sentences, "The figures leave out "+Names(thin)+", for lack of history.")
	}
	if len(unpriced) > 0 {
		sentences = append(sentences, "The figures leave out "+Names(unpriced)+", for lack of rates.")
	}
	return strings.Join(sentences, " ")
}

// Basis says what the forecast goes by.
func (o *Outlook) Basis() string {
	switch {
	case o.WouldDecline:
		return "We would decline this life, so this goes only by each reinsurer's past answers on other lives that we would decline."
	case o.Impairment == "":
		return "No main impairment is coded, so this goes by the own rating and each reinsurer's usual gap from it."
	case o.Plain:
		return "Impairments have not made this desk's forecasts better, so this goes by the own rating and each reinsurer's usual gap."
	}
	return "This goes by the own rating and each reinsurer's past answers on the impairment, and on its others where they are few."
}
