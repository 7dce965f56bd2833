package shorthand

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/facdesk/facdesk/internal/pricing"
)

// conclude checks what was said as a whole, and gives the reading or the first question.
func (d *draft) conclude(l *line) (Reading, error) {
	d.Kind = d.kind(l)
	d.Class = d.class.String()
	words := d.classWords(l)
	if d.Kind == Offer {
		d.Classes = []ClassWords{words}
		d.concludeOffer(l)
	} else {
		d.concludeNoOffer()
	}
	d.questionRemarks(l)
	if d.question != "" {
		return Reading{}, d.question
	}
	d.fileRemarks(l)
	return d.Reading, nil
}

func (d *draft) kind(l *line) Kind {
	waits := d.hasRemark(conditionRole, ifRole, requestRole)
	switch {
	case d.isOneOfTwo && (d.refusal == declined || d.refusal == noQuote && !waits):
		return Offer // on the policy, with this life uninsurable
	case d.postponed && (d.refusal == declined || d.noCapacity):
		d.ask("That both declines and postpones. Which is it?")
	case d.postponed && d.hasRemark(ifRole):
		d.ask("That postpones only if something holds. Is it postponed now? If so, leave out the if.")
	case d.postponed:
		return Postpone
	case d.noCapacity && (d.awaitsEvidence || waits):
		d.ask("That both has no capacity and waits for something. Which is it?")
	case d.noCapacity:
		if d.refusal == declined && d.givesImpairment(l) {
			d.ask("Is that declined for the risk, or only for lack of capacity? Write decline, or no capacity.")
		}
		return NoCapacity
	case d.refusal == declined && (d.awaitsEvidence || d.asksForEvidence(l)):
		d.ask("That both declines and asks for evidence. Which is it? Write decline, or need APS.")
	case d.awaitsEvidence, d.refusal != notRefused && d.asksForEvidence(l):
		return Requirements
	case d.refusal == notYet:
		d.ask("Is there no offer yet because it needs something? Write it like need APS, or wait for its answer.")
	case d.refusal == noShare && !d.givesImpairment(l):
		d.ask("Is that a decline, or a lack of capacity? Write decline, or no capacity.")
	case d.refusal != notRefused:
		return Decline
	case d.offered():
		return Offer
	case d.hasRemark(requestRole) && d.asksForEvidence(l), d.unknown == "" && d.asksForSomething(l):
		return Requirements
	case d.unknown != "":
		d.ask(unknownWords, d.unknown)
	}
	d.ask("No rating is given. Is it like Std, Table 4, 200%% or T2 + $5/M x 3?")
	return ""
}

func (d *draft) givesImpairment(l *line) bool {
	return slices.ContainsFunc(d.remarks, func(m remark) bool { return l.holds(m.words, namesImpairment) })
}

func (d *draft) asksForEvidence(l *line) bool {
	return slices.ContainsFunc(d.remarks, func(m remark) bool {
		return m.role.isCondition() && (l.holds(m.words, namesEvidence) || m.role != requestRole)
	})
}

var asksUs = phrase(`(?:would )?(?:needs?|requires?)(?: to see)? [^,;.]+|(?:please|send|submit|obtain) [^,;.]+`)

var noPaper = anywhere(`time|days|weeks|months|surgery|treatment|else|elsewhere`)

// asksForSomething is false of "pending review", where the next move may be the reinsurer's own.
func (d *draft) asksForSomething(l *line) bool {
	return slices.ContainsFunc(d.remarks, func(m remark) bool {
		return m.role == requestRole && cursor{l, m.words.from}.sees(asksUs) && !l.holds(m.words, noPaper)
	})
}

func (d *draft) classWords(l *line) ClassWords {
	words := ClassWords{Tier: d.class.tier, Smoking: d.class.smoking}
	if d.named == nil {
		words.Named = l.tradeClassNamed(d.class)
		return words
	}
	words.Named = d.named.key
	words.IsOwnName = true
	if d.class.smoking != d.named.class.smoking && d.named.class.smoking == "" {
		d.ask("Which class is %s %s? Write its whole name, as the library has it.", d.named.name, d.class.smoking)
	}
	if d.class.tier != d.named.class.tier && d.class.tier != standard {
		d.ask("That names more than one class: %s and %s. Which is it?", d.named.name, d.class.tier)
	}
	return words
}

func (d *draft) concludeOffer(l *line) {
	d.question = cmp.Or(d.question, d.questionIfOffer)
	d.Rating = &pricing.Rating{Percent: cmp.Or(d.percent, pricing.StandardPercent), FlatExtras: d.extras}
	d.Conditional = d.Conditional || d.hasRemark(conditionRole, ifRole, requestRole)
	if d.refusal != notRefused {
		d.Rating = &pricing.Rating{Uninsurable: true}
		d.Class = ""
	}
	switch {
	case d.Rating.Uninsurable && d.offered():
		d.ask("Is that life rated or uninsurable, by %q? It reads as both.", l.typed)
	case d.Rating.Uninsurable:
	case len(d.extras) > pricing.MaxFlatExtras:
		d.ask("That has more than %s flat extras. Can some be added together?", strconv.Itoa(pricing.MaxFlatExtras))
	case d.smokingMention != "" && d.class.smoking == "":
		d.ask("Is this offer at smoker rates? It says %q; add smoker or nonsmoker.", d.smokingMention)
	case d.laterPercent > d.Rating.Percent:
		d.ask("That also names a worse rating. Is the offer final, or does it depend on something? Write it like T4 subj to EKG.")
	case d.mayBeTwoOffers(l):
		d.ask("Is that one offer or two? Record the one that the customer would take, like Std NT T4, aviation exclusion.")
	}
}

// mayBeTwoOffers is true of "Std if the EKG is normal, T2 if not", where standard is no mere class beside the table,
// and of a risk that is both excluded and charged for.
func (d *draft) mayBeTwoOffers(l *line) bool {
	clauseOf := func(at int) int { return cursor{l, at}.clauseOrBracketStart() }
	for _, m := range d.remarks {
		excludesRisk := m.role == exclusionRole && !l.holds(m.words, namesRider)
		if excludesRisk && (d.percent != 0 || d.extras != nil) && d.givesAsReason(l, l, m.words) {
			return true
		}
		if len(d.tiersAt) == 0 || (m.role != ifRole && !excludesRisk) {
			continue
		}
		own := clauseOf(m.words.from)
		tier := clauseOf(d.tiersAt[0])
		apart := d.percent != 0 && tier != clauseOf(d.ratingAt)
		if len(d.tiersAt) > 1 || apart && (own == tier || m.role == ifRole && own == clauseOf(d.ratingAt)) {
			return true
		}
	}
	return false
}

var namesRider = anywhere(rider, `life only`)

// givesAsReason says whether an impairment among some words of a line is also the reason for the rating.
func (d *draft) givesAsReason(l, of *line, words span) bool {
	for at := words.from; at < words.to; at++ {
		isSame := func(other word) bool { return other.text == of.words[at].text }
		isReason := func(m remark) bool {
			return m.role == reasonRole && slices.ContainsFunc(l.words[m.words.from:m.words.to], isSame)
		}
		if of.holds(span{at, at + 1}, namesImpairment) && slices.ContainsFunc(d.remarks, isReason) {
			return true
		}
	}
	return false
}

func (d *draft) concludeNoOffer() {
	if d.offered() || d.Capacity != nil || d.RatePercent != 0 {
		d.ask("That reads as both an offer and %s. Which is it?", d.Kind.inWords())
	}
	if d.hedge != "" {
		d.ask("Is %q the reinsurer's answer? Record it once it is sure.", d.hedge)
	}
	d.Conditional = false
	if d.Kind != Postpone || d.PostponeMonths != 0 || d.PostponeUntil != "" {
		return
	}
	d.PostponeMonths = d.ReconsiderMonths
	d.PostponeUntil = d.ReconsiderOn
	if d.PostponeMonths == 0 && d.PostponeUntil == "" {
		d.ask("Postponed for how long? Write it like PP 6 mos, or PP until 1 Jun 2027. If it only waits for evidence, write need APS.")
	}
}

func (k Kind) inWords() string {
	switch k {
	case Postpone:
		return "a postponement"
	case Requirements:
		return "a request for evidence before any offer"
	case NoCapacity:
		return "a lack of capacity"
	}
	return "a decline"
}
