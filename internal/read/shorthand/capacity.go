package shorthand

import (
	"math"

	"github.com/facdesk/facdesk/internal/money"
)

const (
	minCapacity  = 1000
	minRateShare = 10
	maxRateShare = 500
	// The trade also writes M for a thousand, as in $5/M, and 250M is likelier to mean that.
	leastThousandsAsM = 100

	limitWord = `(?:up to|max|capacity|cap|capped|limit|limited|not to exceed|not exceeding|no more than|` +
		`no capacity (?:above|over|beyond)|our (?:share|line|participation)|(?:can|will) (?:only )?(?:take|participate))`
)

var (
	limitLead = phrase(`(?:for )?` + limitWord + `(?: (?:of|to|at|is|for|only|a|:|=|face|amount|capacity|max|limited|up to|available|` +
		`sum assured|line|share|` +
		`our (?:retention|capacity|limit)))*`)
	amountLead  = phrase(`(?:for|on)(?: the first| the full| a face(?: amount)? of)?`)
	amountWords = phrase(`(?:([$£€]) )?(?:\$ )?` + number + `(?: (million|mil|mm|m|k|thousand))?`)
	limitTail   = phrase(`(?:of )?(?:max|capacity|cap|limit)(?: capacity| face| available)?|only|is our (?:max|limit|capacity|share)`)
	amountTail  = phrase(`(?:of )?(?:face(?: amount)?|coverage|cover|sum assured)`)
	notAnAmount = phrase(`/|%|per|x|years|months|days|tables?|debits|flat|fe|perm`)
	rateShare   = phrase(number+` % (?:of )?(?:the |our )?(?:treaty(?: rates)?|(?:yrt |usual )?rates)`,
		`(?:treaty )?rates at `+number+` % of treaty`)
)

func findCapacity(start cursor) *term {
	c := start
	saysLimit := c.take(limitLead)
	saysFor := !saysLimit && c.take(amountLead)
	amount := c.capture(amountWords)
	if amount == nil || c.sees(notAnAmount) {
		return nil
	}
	dollars := inDollars(value(amount[2]), amount[3])
	c.take(amountTail)
	// In "$2M max $1M", the word belongs to what follows.
	ahead := c
	if ahead.take(limitTail) && !ahead.sees(bigAmount) {
		c = ahead
		saysLimit = true
	}
	looksLikeMoney := amount[1] != "" || amount[3] != "" || dollars >= 10*minCapacity
	if !saysLimit && (!saysFor || !looksLikeMoney) {
		return nil
	}
	found := capacityTerm(c, dollars)
	if !looksLikeMoney && start.to(c.at-1).sees(aYear) {
		found = doubt(capacityTopic, c, "Is %q an amount or a year? Write it like up to $5M.", start.quote())
	}
	if amount[3] == "m" && value(amount[2]) >= leastThousandsAsM {
		found = doubt(capacityTopic, c, "Is %q in thousands or millions? Write it like up to $500k, or up to $500 million.",
			start.asTyped(c.since(start)))
	}
	if amount[1] != "" && amount[1] != "$" {
		found = doubt(capacityTopic, c, "What is %q in dollars? The desk keeps amounts in no other currency.",
			start.asTyped(c.since(start)))
	}
	found.firm = saysLimit && looksLikeMoney
	return found
}

func inDollars(count float64, unit string) float64 {
	switch unit {
	case "":
		return count
	case "k", "thousand":
		return count * 1e3
	}
	return count * 1e6
}

func capacityTerm(end cursor, dollars float64) *term {
	if dollars < minCapacity || dollars > float64(money.Max) {
		return doubt(capacityTopic, end, "Is the capacity really %s? Write it like up to $5M.", money.Whole(dollars))
	}
	capacity := money.Dollars(math.Round(dollars))
	return &term{topic: capacityTopic, end: end, record: func(d *draft) {
		if d.Capacity != nil && *d.Capacity != capacity {
			d.ask("That gives two capacities, %s and %s. Which is it?", d.Capacity.String(), capacity.String())
		}
		d.Capacity = &capacity
	}}
}

func findRateShare(c cursor) *term {
	groups := c.capture(rateShare)
	if groups == nil {
		return nil
	}
	percent := value(groups[1] + groups[2])
	return &term{topic: rateShareTopic, end: c, firm: true, record: func(d *draft) {
		if percent < minRateShare || percent > maxRateShare || d.RatePercent != 0 && d.RatePercent != percent {
			d.ask("Is it %s%% of the treaty's rates? Give one figure, from %s%% to %s%%.",
				money.Plain(percent), money.Plain(minRateShare), money.Plain(maxRateShare))
		}
		d.RatePercent = percent
	}}
}
