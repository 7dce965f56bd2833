package study

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/study/exposure"
)

// exposedPolicy turns what was observed of a policy into exposure, and that into deaths and lapses expected.
type exposedPolicy struct {
	observed
	policyRates
	policyDate civil.Date
	// parts has each spell's.
	parts [][]exposedPart
}

// exposedPart lies within one policy year and one spell.
type exposedPart struct {
	exposure.Year
	// ends says that the policy's ending is counted here. afterLapse is the rest of a lapse's year, which is exposed to lapses alone.
	ends, afterLapse bool
}

// cutIntoYears exposes an ending to its own cause for the rest of its policy year. A lapse on an anniversary belongs to the year before.
func (e *exposedPolicy) cutIntoYears() {
	e.parts = make([][]exposedPart, len(e.spells))
	for i, s := range e.spells {
		isLast := i == len(e.spells)-1 && e.ending != ""
		span := s.Span
		if isLast && e.ending == inforce.Death {
			span.Until = exposure.YearEnd(e.policyDate, e.lastDay)
		}
		parts := make([]exposedPart, 0, len(e.assumed)+1)
		for year := range span.Years(e.policyDate) {
			parts = append(parts, exposedPart{Year: year, ends: isLast && year.Until == span.Until})
		}
		if isLast && e.ending == inforce.Lapse {
			rest := exposure.Span{From: span.Until, Until: exposure.YearEnd(e.policyDate, e.lastDay)}
			for year := range rest.Years(e.policyDate) {
				parts = append(parts, exposedPart{Year: year, afterLapse: true})
			}
		}
		e.parts[i] = parts
	}
}

// add compares the three ratings only if it is given the reinsurers' rates.
func (e *exposedPolicy) add(g *groupExperience, part exposedPart, amount float64, reinsurers pricing.Series) {
	share := part.Share()
	g.lapses.expose(share, e.lapses.At(part.Number), amount)
	if part.ends && e.ending == inforce.Lapse {
		g.lapses.happen(amount)
	}
	if part.afterLapse {
		return
	}
	addDeaths := func(o *incidence, rates pricing.Series) {
		o.expose(share, rates[part.Number-1], amount)
		if part.ends && e.ending == inforce.Death {
			o.happen(amount)
		}
	}
	addDeaths(&g.deaths, e.assumed)
	if reinsurers != nil {
		addDeaths(&g.judged[ownRating], e.own)
		addDeaths(&g.judged[assumedRating], e.assumed)
		addDeaths(&g.judged[reinsurersRating], reinsurers)
	}
}

// addCession counts the policy under one of its reinsurers, at the amount ceded and at that reinsurer's own rating.
func (e *exposedPolicy) addCession(index int, key inforce.CessionKey, byReinsurer grouped[inforce.CessionKey]) {
	var rates pricing.Series
	if e.hasAllThree() {
		rates = e.ofCession[index]
	}
	for i, s := range e.spells {
		if s.ceded[index] == 0 {
			continue
		}
		group := byReinsurer.of(key)
		for _, part := range e.parts[i] {
			e.add(group, part, float64(s.ceded[index]), rates)
		}
	}
}
