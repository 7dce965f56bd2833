package desk

import (
	"cmp"
	"math"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
)

// OfferPart is the part that a reinsurer's latest reply plays in the pricing on show.
type OfferPart int

// The parts.
const (
	PartNoReply OfferPart = iota
	PartNotAnOffer
	// PartPriced is an offer whose latest terms are in the pricing.
	PartPriced
	// PartUnpriceable is a final offer that the library has no rates for.
	PartUnpriceable
	// PartPricedIfFinal is a conditional offer on a case that it could still win.
	PartPricedIfFinal
	PartUnpriceableIfFinal
	PartChangedSinceAccepted
	PartExpired
	PartConditional
	PartAfterDecision
	PartNotPriced
	// PartAwaitsChoice is two alternatives, of which neither is priced yet.
	PartAwaitsChoice
)

// OfferView is one reinsurer's row on a case.
type OfferView struct {
	*Submission
	Part OfferPart
	// Placed says that the decision uses it, or with no decision the recommendation. Cession is its share of that.
	Placed  bool
	Cession *placement.Cession
	// Result is the engine's finding, for PartPriced and PartPricedIfFinal.
	Result *placement.OfferResult
	// IfFinal is the case as it would be priced, for PartPricedIfFinal.
	IfFinal *Pricing
	// WhyUnpriceable is set for PartUnpriceable.
	WhyUnpriceable string
	// Counter is set for a losing offer on a case that is still to be decided.
	Counter *Counter
	// HidesHighRates says that its rates are those of a rating well above the one that it shows.
	HidesHighRates bool
	// WorkingDaysWaited, Chaser and NeedsResending are about a reply that has not come.
	WorkingDaysWaited int
	Chaser            *Notice
	NeedsResending    bool
	ExpiresSoon       bool
	WorthChasing      bool
	// Options has each of two alternatives, or is empty.
	Options []AlternativeView
}

// AlternativeView is one of two alternatives.
type AlternativeView struct {
	*Reply
	Number int
	Chosen bool
	// Outcome says what would be recommended if the customer took it. It is empty once the case is settled.
	Outcome string
}

func (v *CaseView) alternativeViews(s *Submission) []AlternativeView {
	var views []AlternativeView
	for _, number := range s.Alternatives() {
		view := AlternativeView{Reply: s.Reply(number), Number: number, Chosen: !s.AwaitsChoice() && s.Counting() == number}
		if v.State.In(Unsettled...) {
			view.Outcome = v.OutcomeWith(s, number)
		}
		views = append(views, view)
	}
	return views
}

// OutcomeWith words the recommendation as it would be if the customer took one of a reinsurer's two alternatives.
func (v *CaseView) OutcomeWith(s *Submission, number int) string {
	reply := s.Reply(number)
	if reply.Expires < v.Act.Today() {
		return "It expired after " + reply.Expires.String() + "."
	}
	chosen := *s
	chosen.Marks = append(slices.Clone(s.Marks), Mark{Kind: MarkChosen, Reply: number, Beside: s.besideOf(number)})
	var offered []*Submission
	for _, other := range v.Submissions {
		if other == s {
			offered = append(offered, &chosen)
		} else if other.Status(v.Act.Today()) == FinalOffer {
			offered = append(offered, other)
		}
	}
	lead := "With this one"
	if reply.Conditional {
		lead += ", once final"
	}
	priced, err := v.PriceWith(v.Library, offered, v.Prior)
	switch {
	case err != nil || priced.ResultOf(s.Reinsurer) == nil:
		return "The library cannot price it."
	case priced.Result.Recommendation == nil:
		return lead + ", there is no placement to recommend."
	}
	best := priced.Result.Recommendation
	return lead + ": " + DescribePlacement(best) + " Profit (PV) " + money.Whole(best.PVProfit) + "."
}

// hiddenTables is how many tables an offer's rates must absorb to be called high.
const hiddenTables = 2

// absorbs says that an offer's rates stand for a rating some tables above the one that it shows.
// It is never said of two lives, where the figure is for one of them, and so does not follow the cost.
func absorbs(offer *placement.OfferResult, tables float64) bool {
	return offer.Rating.Second == nil && offer.TablesAbsorbed != nil && *offer.TablesAbsorbed >= tables
}

// OfferViews puts those in the placement first, then priced offers by cost, then the rest as sent.
// It costs a search for each losing offer, so call it only to draw them.
func (v *CaseView) OfferViews() []OfferView {
	views := make([]OfferView, len(v.Submissions))
	for i, s := range v.Submissions {
		views[i] = v.offerView(s)
	}
	rank := func(offer OfferView) float64 {
		result := v.Pricing().ResultOf(offer.Reinsurer)
		switch {
		case offer.Placed:
			return -1
		case result != nil:
			return result.Cost
		case offer.Alive(v.Act.Today()):
			return math.MaxFloat32
		}
		return math.MaxFloat64
	}
	slices.SortStableFunc(views, func(a, b OfferView) int { return cmp.Compare(rank(a), rank(b)) })
	return views
}

func (v *CaseView) offerView(s *Submission) OfferView {
	today := v.Act.Today()
	offer := OfferView{Submission: s, Placed: v.isPlaced(s), WorthChasing: v.isWorthChasing(s), Options: v.alternativeViews(s)}
	reply := s.Latest()
	switch {
	case reply == nil:
		offer.Part = PartNoReply
		offer.WorkingDaysWaited = v.Act.Settings.WorkingDays(v.Act.Settings.DateOf(s.SentAt), today)
		offer.Chaser = v.LastNotice(s.Reinsurer, Chaser)
		offer.NeedsResending = v.NeedsReconfirming(s) && !v.Resent(s)
	case reply.Kind != Offer:
		offer.Part = PartNotAnOffer
	default:
		offer.ExpiresSoon = v.State.In(Unsettled...) && s.Alive(today) && IsSoon(reply.Expires, today)
		v.addOfferPricing(&offer)
	}
	return offer
}

// IsSoon says whether a deadline is near enough to be warned of, or has passed.
func IsSoon(deadline, today civil.Date) bool { return deadline <= today.AddDays(ExpiringDays) }

func (v *CaseView) addOfferPricing(offer *OfferView) {
	status := offer.Status(v.Act.Today())
	if status == NeedsEvidence {
		status = ConditionalOffer // its conditions are met, which does not make it final
	}
	offer.WhyUnpriceable = v.whyUnpriceable(offer.Submission)
	switch {
	case offer.AwaitsChoice() && status != ExpiredOffer && !v.Decision().Uses(offer.Reinsurer):
		offer.Part = PartAwaitsChoice
	case offer.WhyUnpriceable != "":
		offer.Part = PartUnpriceable
	case v.pricesLatestTerms(offer.Submission):
		offer.Part = PartPriced
		v.addOfferResult(offer)
	case status == ConditionalOffer && v.State.In(Unsettled...):
		offer.Part = PartUnpriceableIfFinal
		if ifFinal := v.IfFinal(offer.Submission); ifFinal != nil {
			offer.Part = PartPricedIfFinal
			offer.Result = ifFinal.ResultOf(offer.Reinsurer)
			offer.IfFinal = ifFinal
		}
	case v.Decision().Uses(offer.Reinsurer):
		offer.Part = PartChangedSinceAccepted
	case status == ExpiredOffer:
		offer.Part = PartExpired
	case status == ConditionalOffer:
		offer.Part = PartConditional
	case v.Record != nil:
		offer.Part = PartAfterDecision
	default:
		offer.Part = PartNotPriced
	}
}

func (v *CaseView) addOfferResult(offer *OfferView) {
	result := v.Pricing().ResultOf(offer.Reinsurer)
	offer.Result = result
	offer.HidesHighRates = absorbs(result, hiddenTables)
	if offer.Placed {
		for _, cession := range v.Placement().Cessions {
			if cession.Reinsurer == result.Reinsurer {
				offer.Cession = &cession
			}
		}
	} else if v.Record == nil && v.State == Shopped {
		offer.Counter = new(v.Live.Counter(offer.Reinsurer))
	}
}

func (v *CaseView) isPlaced(s *Submission) bool {
	if v.Record != nil {
		return v.Decision().Uses(s.Reinsurer)
	}
	result := v.Live.ResultOf(s.Reinsurer)
	return result != nil && result.Verdict == placement.Recommended && v.State.In(Unsettled...)
}

func (v *CaseView) isWorthChasing(s *Submission) bool {
	switch s.Status(v.Act.Today()) {
	case Waiting, ConditionalOffer:
		return true
	case FinalOffer:
		return v.NeedsReconfirming(s) || IsSoon(s.Latest().Expires, v.Act.Today())
	}
	return false
}

func (v *CaseView) whyUnpriceable(s *Submission) string {
	if v.Pricing() == nil {
		return ""
	}
	for _, unpriced := range v.Pricing().Origin.Unpriced {
		if unpriced.Reinsurer == s.Name {
			return unpriced.Reason
		}
	}
	return ""
}

func (v *CaseView) pricesLatestTerms(s *Submission) bool {
	return v.Pricing() != nil && slices.ContainsFunc(v.Pricing().Offers, func(priced OfferRef) bool {
		return priced.Reinsurer == s.Reinsurer && !priced.Automatic && s.Reply(priced.Reply).SameAs(s.Latest().Quote)
	})
}
