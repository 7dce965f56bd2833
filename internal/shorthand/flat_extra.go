package shorthand

import (
	"math"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

const (
	maxFlatExtra      = 100 // per 1,000; more is likelier a slip
	maxFlatExtraYears = 100

	flatWord = `flat extras?(?: premium)?|flat|extra(?: premium)?|[tp]?fe`
)

var (
	flatLabel    = phrase(flatWord, `temp|perm`)
	flatLink     = phrase(`of|:|at|=|\+`)
	flatAmount   = phrase(`(?:([$£€]) )?` + number)
	perThousand  = phrase(`(?:/|per|a) (?:[$£€] )?(?:1000|1 k|k|m|thousand|thou|mille|mil)(?: (?:of )?(?:sum assured|face))?`, `pm|ppm`)
	yearly       = phrase(`per years|/ years|per annum|p\.a|pa|annually`)
	leadingYears = phrase(number + ` (?:- )?years`)
	flatPeriod   = phrase(
		`(?:, )?(?:\( )?(?:x|\*|(?:payable )?for(?: the)?(?: first| next)?) `+number+`(?: (?:- )?(years|months|weeks|days))?`,
		`(?:[,/(] )?`+number+` (?:- )?(years|months)`,
	)
	forLife      = phrase(`(?:[,(] )?(?:perm|(?:for |x )?(?:life|lifetime)|for the life of the policy|throughout|all years)`)
	lifeAsCover  = phrase(`(?:, )?life (?:only|cover|ok|is|:)`)
	periodGoesOn = phrase(`(?:-|--|to|or|/) \d+`)
	otherUnit    = phrase(`%|m|mm|k|mil|million|thousand|debits|tables?|mortality`)
	saysPerm     = anywhere(`perm|pfe`)
	saysTemp     = anywhere(`temp|tfe`)
	saysFlat     = anywhere(`flat|[tp]?fe`)
)

// flatExtraWords is what has been said of one flat extra.
type flatExtraWords struct {
	perThousand float64
	years       float64
	hasPeriod   bool
	forLife     bool
	labelled    bool // by words such as flat extra or perm
	hasUnit     bool // a currency, or per 1,000
}

func findFlatExtra(start cursor) *term {
	c := start
	var said flatExtraWords
	if groups := c.capture(leadingYears); groups != nil && c.sees(flatLabel) {
		said.years = value(groups[1])
		said.hasPeriod = true
	} else {
		c = start
	}
	for c.take(flatLabel) {
		said.labelled = true
		c.take(flatLink)
	}
	amount := c.capture(flatAmount)
	if amount == nil || c.sees(otherUnit) {
		return nil
	}
	said.perThousand = value(amount[2])
	said.hasUnit = amount[1] != ""
	for said.readMore(&c) {
	}
	if !said.labelled && !said.hasUnit && !said.hasPeriod && !said.forLife {
		return nil
	}
	found := said.term(start, c)
	words := c.since(start)
	found.firm = c.holds(words, saysFlat) || said.perThousand <= maxFlatExtra && (said.hasUnit || start.follows(addsOn))
	return found
}

// readMore reads one of the phrases that may follow the amount, which come in any order.
func (f *flatExtraWords) readMore(c *cursor) bool {
	hasTerm := f.hasPeriod || f.forLife
	switch {
	case c.take(perThousand):
		f.hasUnit = true
	case c.take(yearly):
	case !hasTerm && !c.sees(lifeAsCover) && c.take(forLife):
		f.forLife = true
	case hasTerm && c.sees(startsFlatExtra):
		return false
	case c.take(flatLabel):
		f.labelled = true
	case !f.hasPeriod && c.sees(flatPeriod):
		groups := c.capture(flatPeriod)
		f.hasPeriod = true
		f.years = inYears(value(groups[1]+groups[3]), groups[2]+groups[4])
	default:
		return false
	}
	return true
}

var startsFlatExtra = phrase(`(?:(?:` + flatWord + `|temp|perm) )+(?:of )?(?:\$|\d+(?:\.\d+)?)`)

func inYears(count float64, unit string) float64 {
	switch unit {
	case "months":
		return count / 12
	case "weeks", "days":
		return 0
	}
	return count
}

func (f flatExtraWords) term(start, end cursor) *term {
	words := end.since(start)
	amount := money.Exact(f.perThousand)
	permanent := f.forLife || end.holds(words, saysPerm)
	switch {
	case f.perThousand == 0 || f.perThousand > maxFlatExtra:
		return doubt(flatExtraTopic, end, `Is %s a flat extra per 1,000? If it is a capacity, write "up to" before it.`, amount)
	case permanent && (f.hasPeriod || end.holds(words, saysTemp)):
		return doubt(flatExtraTopic, end, "Is the %s flat extra temporary or permanent? It reads as both.", amount)
	case end.sees(periodGoesOn) && findFlatExtra(end.next()) == nil:
		return doubt(flatExtraTopic, end, "%q gives a range. Which flat extra is offered, and for how many years?", start.quote())
	case f.years != math.Trunc(f.years):
		return doubt(flatExtraTopic, end, "For how many whole years does the %s flat extra run? Part of a year cannot be priced.", amount)
	case !permanent && (f.years < 1 || f.years > maxFlatExtraYears):
		return doubt(flatExtraTopic, end, "For how many years does the %s flat extra run? Add x 3 for three years, or perm.", amount)
	}
	extra := pricing.FlatExtra{PerThousand: f.perThousand, Years: int(f.years)}
	return &term{topic: flatExtraTopic, end: end, record: func(d *draft) { d.extras = append(d.extras, extra) }}
}
