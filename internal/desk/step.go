package desk

import (
	"maps"
	"slices"
)

// Step is something that a case waits for. The API gives its code, and it is stored with the case.
type Step string

// The steps.
const (
	StepAnswerBreach     Step = "answer_breach"
	StepCheckReading     Step = "check_reading"
	StepCheckOffer       Step = "check_offer"
	StepCheckCover       Step = "check_automatic_cover"
	StepCorrect          Step = "finish_correction"
	StepShop             Step = "shop"
	StepSendRequirements Step = "send_requirements"
	StepSendPapers       Step = "send_papers"
	StepReconfirm        Step = "reconfirm"
	StepChoose           Step = "choose_alternative"
	StepDecide           Step = "decide"
	StepDecideAgain      Step = "decide_again"
	StepAwaitReply       Step = "await_reply"
	StepAwaitFinal       Step = "await_final_offer"
	StepAwaitDate        Step = "await_postponement"
	StepExtend           Step = "get_extension"
	StepShopOrClose      Step = "shop_or_close"
	StepApprove          Step = "approve"
	StepConsent          Step = "record_consent"
	StepAccept           Step = "accept"
	StepPlace            Step = "put_in_force"
	// StepDiary comes with the date, so it is never stored.
	StepDiary Step = "diary_date"
)

var stepWords = map[Step]string{
	StepAnswerBreach:     "Retention is breached: an actuary or a manager must answer",
	StepCheckReading:     "Check a reply whose words now read differently",
	StepCheckOffer:       "An accepted offer has changed: check it",
	StepCheckCover:       "It may not qualify for its automatic cover: check it",
	StepCorrect:          "The policy is in force but being corrected: decide again, and mark it in force",
	StepShop:             "Shop it, or keep it all",
	StepSendRequirements: "Send what a reinsurer asked for",
	StepSendPapers:       "Send the papers that were added after shopping",
	StepReconfirm:        "Get an offer reconfirmed on the changed case",
	StepChoose:           "Say which of a reinsurer's two alternatives the customer would take",
	StepDecide:           "Decide",
	StepDecideAgain:      "Decide again",
	StepAwaitReply:       "Wait for a reply, or chase it",
	StepAwaitFinal:       "Meet an offer's conditions, and get it made final",
	StepAwaitDate:        "Wait for the postponement to end",
	StepExtend:           "The last offer has expired: get it extended, or let the case go",
	StepShopOrClose:      "No offer to take: shop further, keep it all, or close it",
	StepApprove:          "An actuary or a manager must approve",
	StepConsent:          "Get the reinsurer's consent to the issue rating, and record it",
	StepAccept:           "Accept",
	StepPlace:            "Mark in force once the policy is placed",
	StepDiary:            "A diary date has come: go back to the reinsurer",
}

// Steps lists them all.
var Steps = slices.Sorted(maps.Keys(stepWords))

// Words says what to do.
func (s Step) Words() string { return stepWords[s] }

// Steps lists what the case waits for, the most pressing first. An open case always has one.
func (c *Case) Steps(act Act) []Step {
	var steps []Step
	if c.OpenBreach() != nil {
		steps = append(steps, StepAnswerBreach)
	}
	if len(c.DoubtedReplies()) > 0 {
		steps = append(steps, StepCheckReading)
	}
	if c.Correcting != 0 && c.Decision() == nil {
		steps = append(steps, StepCorrect)
	}
	cautions := c.Cautions(act.Today(), nil)
	cautioned := func(code CautionCode) bool {
		return c.State.In(Open...) && slices.ContainsFunc(cautions, func(caution Caution) bool { return caution.Code == code })
	}
	if cautioned(OfferChanged) || cautioned(OfferStruckOut) {
		steps = append(steps, StepCheckOffer)
	}
	if cautioned(CoverInDoubt) {
		steps = append(steps, StepCheckCover)
	}
	if cautioned(OfferOutdated) {
		steps = append(steps, StepReconfirm)
	}
	if c.State != AwaitingApproval && len(c.MissingConsents()) > 0 {
		steps = append(steps, StepConsent)
	}
	switch {
	case c.State == Draft:
		steps = append(steps, StepShop)
	case c.State == Shopped:
		steps = append(steps, c.shoppingSteps(act)...)
	case c.State == AwaitingApproval:
		steps = append(steps, StepApprove)
	case c.State == Decided && WhyUnacceptable(cautions) == "" && !cautioned(ConsentMissing):
		steps = append(steps, StepAccept)
	case c.State == Decided && len(steps) == 0: // an offer has run out, and the desk has yet to note it
		steps = append(steps, StepExtend)
	case c.State.In(Settled...):
		steps = append(steps, StepPlace)
	case c.inDiary(act, CaseExpired):
		steps = append(steps, StepExtend)
	}
	if len(c.paperCautions(act.Today())) > 0 {
		steps = append(steps, StepSendPapers)
	}
	return steps
}

func (c *Case) shoppingSteps(act Act) []Step {
	var steps []Step
	add := func(step Step, applies bool) {
		if applies {
			steps = append(steps, step)
		}
	}
	some := func(statuses ...OfferStatus) bool { return len(c.WithStatus(act.Today(), statuses...)) > 0 }
	final := c.WithStatus(act.Today(), FinalOffer)
	decidedBefore := len(c.Decisions) > 0

	add(StepReconfirm, slices.ContainsFunc(final, c.NeedsReconfirming))
	choosing := len(c.AwaitingChoice(act.Today())) > 0
	add(StepChoose, choosing)
	add(StepDecideAgain, len(final) > 0 && decidedBefore && !choosing)
	add(StepSendRequirements, some(NeedsEvidence))
	add(StepDecide, len(final) > 0 && !decidedBefore && !choosing && !some(Waiting, ConditionalOffer))
	add(StepAwaitReply, some(Waiting))
	add(StepAwaitFinal, some(ConditionalOffer))
	add(StepExtend, len(final) == 0 && some(ExpiredOffer))
	if len(steps) > 0 {
		return steps
	}
	if c.inDiary(act, PostponementEnds) {
		return []Step{StepAwaitDate}
	}
	return []Step{StepShopOrClose}
}
