package desk

import (
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
)

// Overview is what every tab of a case's page shows, worked out for one user.
// Some fields hold what the CaseView's methods of the same name give.
type Overview struct {
	*CaseView
	// Answer is the placement decided on or recommended, or nil.
	Answer *PlacementView
	Next   Action
	// Deadline is the next expiry that matters, or the last day to place.
	Deadline civil.Date
	// Awaited have given no final reply. Asking are those of them that wait for evidence from us.
	Awaited, Asking []*Submission
	// Choosing have two alternatives, of which neither is chosen.
	Choosing  []*Submission
	Unshopped []library.Reinsurer

	Warnings []string
	Outbid   *placement.Placement
	Queries  []*Decision
	DiaryDue []DiaryDate
	ByHand   []*Notice
	// HasOutdatedOffer says that an offer which is priced must be reconfirmed before it can be accepted.
	HasOutdatedOffer bool
	// ChangedOffers no longer give the terms that were accepted.
	ChangedOffers []*Submission
	// NeedsPoolsWord says that automatic cover which has been bound is in doubt.
	NeedsPoolsWord bool
	// Ended is the last decision, on a case that must be decided again.
	Ended *Decision
}

// Overview works out the case's page.
func (v *CaseView) Overview(user *access.User) *Overview {
	today := v.Act.Today()
	overview := &Overview{
		CaseView:         v,
		Next:             v.NextAction(user),
		Deadline:         v.Progress(v.Act).Deadline,
		Awaited:          v.Awaited(),
		Choosing:         v.AwaitingChoice(today),
		Asking:           v.WithStatus(today, NeedsEvidence),
		Unshopped:        v.Unshopped(),
		Warnings:         v.Warnings(),
		Outbid:           v.Outbid(),
		Queries:          v.Queries(),
		DiaryDue:         v.DiaryDue(v.Act),
		ByHand:           v.ByHand(),
		HasOutdatedOffer: v.State == Shopped && slices.ContainsFunc(v.WithStatus(today, FinalOffer), v.NeedsReconfirming),
	}
	for _, s := range v.Submissions {
		if v.ChangedSinceAccepted(s) {
			overview.ChangedOffers = append(overview.ChangedOffers, s)
		}
	}
	overview.NeedsPoolsWord = len(v.CoverDoubts) > 0 && v.State.In(Accepted, InForce)
	if chosen := v.Placement(); chosen != nil {
		overview.Answer = v.ViewOf(chosen)
	}
	if len(v.Decisions) > 0 && v.Decision() == nil && v.State.In(Unsettled...) {
		overview.Ended = v.Decisions[len(v.Decisions)-1]
	}
	return overview
}

// Awaited lists the reinsurers that have given no final reply.
func (v *CaseView) Awaited() []*Submission {
	return v.WithStatus(v.Act.Today(), Waiting, NeedsEvidence, ConditionalOffer)
}

// PlacementView is a placement with what is said beside it.
type PlacementView struct {
	*placement.Placement
	Worksheet  *placement.Worksheet
	Exclusions []string
	// Lowest is nil unless taking the lowest rating would give something else.
	Lowest *LowestRating
}

// LowestRating is what taking the lowest rating offered would do.
type LowestRating struct {
	*placement.Placement
	// Shortfall is how much less it earns than the placement beside it, in dollars.
	Shortfall float64
	// OnlyOffer says that there is no other, and SomeUnusable that some offer cannot take the case alone.
	OnlyOffer, SomeUnusable bool
	// TiedWith names the other reinsurers that offered the same rating.
	TiedWith []string
	// ImpliedPercent is the rating that its rates imply on one life, if that is a table or more above the one offered.
	ImpliedPercent *float64
}

// ViewOf sets out a placement on the case's pricing.
func (v *CaseView) ViewOf(chosen *placement.Placement) *PlacementView {
	priced := v.Pricing()
	return &PlacementView{
		Placement:  v.withoutConsentsGiven(chosen),
		Worksheet:  priced.Worksheet,
		Exclusions: v.Exclusions(chosen),
		Lowest:     priced.lowestRatingBeside(chosen),
	}
}

// withoutConsentsGiven drops the engine's call for each consent that the standing decision has. The record keeps its own warnings.
func (v *CaseView) withoutConsentsGiven(chosen *placement.Placement) *placement.Placement {
	d := v.Decision()
	if v.Record == nil || chosen != v.Record.Choice || len(d.Consents) == 0 {
		return chosen
	}
	shown := *chosen
	shown.Warnings = slices.DeleteFunc(slices.Clone(chosen.Warnings), func(warning string) bool {
		return strings.HasSuffix(warning, "must consent.") && slices.ContainsFunc(d.Cessions, func(cession Cession) bool {
			return strings.HasPrefix(warning, cession.Name+" offered ") && d.ConsentOf(cession.Reinsurer) != nil
		})
	})
	return &shown
}

func (p *Pricing) lowestRatingBeside(chosen *placement.Placement) *LowestRating {
	if p.Result == nil {
		return nil
	}
	taken := p.Result.Methods.Aggressive
	if taken == nil || taken.Reinsurer == nil || len(taken.Facultative()) == 0 {
		return nil
	}
	name := taken.Facultative()[0].Reinsurer
	if taken.IssueRating.Equal(chosen.IssueRating) && slices.Contains(chosen.Reinsurers(), name) {
		return nil
	}
	offers := slices.DeleteFunc(slices.Clone(p.Result.Offers), func(offer placement.OfferResult) bool {
		return p.Worksheet.Offers[p.Worksheet.OfferIndex(offer.Reinsurer)].Automatic != 0
	})
	lowest := &LowestRating{
		Placement:    taken,
		Shortfall:    chosen.PVProfit - taken.PVProfit,
		OnlyOffer:    len(offers) == 1,
		SomeUnusable: slices.ContainsFunc(offers, func(offer placement.OfferResult) bool { return offer.Allowed == nil }),
	}
	offer := p.Result.Offers[p.Worksheet.OfferIndex(name)]
	for _, other := range offers {
		if other.Reinsurer != name && other.Rating.Equal(offer.Rating) {
			lowest.TiedWith = append(lowest.TiedWith, other.Reinsurer)
		}
	}
	if absorbs(&offer, 1) {
		lowest.ImpliedPercent = offer.ImpliedPercent
	}
	return lowest
}
