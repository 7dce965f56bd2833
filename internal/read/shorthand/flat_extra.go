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
	otherFigure  = phrase(`\d+(?:\.\d+)? (?:%|per|/|x|perm|debits|tables|m|mm|k|million)`)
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
	hasCurrency bool
	hasPer      bool // per 1,000
	reason      span // where it stands between the amount and the years
}

func findFlatExtra(start cursor) *term {
	c := start
	var said flatExtraWords
	groups := c.capture(leadingYears)
	if groups != nil && c.sees(flatLabel) {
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
	said.hasCurrency = amount[1] != ""
	for said.readMore(&c) {
	}
	isSmallSum := said.hasCurrency && said.perThousand <= maxFlatExtra
	if !said.labelled && !said.hasPer && !isSmallSum && !said.hasPeriod && !said.forLife {
		return nil
	}
	found := said.term(start, c)
	words := c.since(start)
	found.firm = c.holds(words, saysFlat) || said.perThousand <= maxFlatExtra && (said.hasCurrency || said.hasPer || start.follows(addsOn))
	return found
}

// readMore reads one of the phrases that may follow the amount, which come in any order.
func (f *flatExtraWords) readMore(c *cursor) bool {
	hasTerm := f.hasPeriod || f.forLife
	switch {
	case c.take(perThousand):
		f.hasPer = true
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
		return !hasTerm && (f.hasPer || f.labelled) && f.readReason(c)
	}
	return true
}

var (
	reasonWithin = phrase(`for (?:` + impairment + `)(?: (?:` + impairment + `))?`)
	forYears     = phrase(`(?:, )?(?:(?:x|for) \d+|perm|for life)`)
)

// readReason passes over the "for aviation" of "$3/M for aviation for 5 years".
func (f *flatExtraWords) readReason(c *cursor) bool {
	ahead := *c
	if !ahead.take(reasonWithin) || !ahead.sees(forYears) {
		return false
	}
	f.reason = ahead.since(*c)
	*c = ahead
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
	case f.perThousand >= minDebits && !f.hasCurrency && !f.hasPer && !end.holds(words, saysFlat):
		return doubt(flatExtraTopic, end, "Is %q debits or a flat extra? Write it like +50, or $50/M x 3.", start.asTyped(words))
	case permanent && (f.hasPeriod || end.holds(words, saysTemp)):
		return doubt(flatExtraTopic, end, "Is the %s flat extra temporary or permanent? It reads as both.", amount)
	case end.sees(periodGoesOn) && !end.next().sees(otherFigure):
		return doubt(flatExtraTopic, end, "%q gives a range. Which flat extra is offered, and for how many years?", start.quote())
	case f.years != math.Trunc(f.years):
		return doubt(flatExtraTopic, end, "For how many whole years does the %s flat extra run? Part of a year cannot be priced.", amount)
	case !permanent && (f.years < 1 || f.years > maxFlatExtraYears):
		return doubt(flatExtraTopic, end, "For how many years does the %s flat extra run? Add x 3 for three years, or perm.", amount)
	}
	extra := pricing.FlatExtra{PerThousand: f.perThousand, Years: int(f.years)}
	return &term{topic: flatExtraTopic, end: end, record: func(d *draft) {
		d.extras = append(d.extras, extra)
		if f.reason != (span{}) {
			d.keep(remark{role: reasonRole, words: f.reason})
		}
	}}
}
