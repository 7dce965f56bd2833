package desk

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// InsuredView is one of a case's lives, with each of its ratings in a named class.
type InsuredView struct {
	Life
	IssueAge int
	Applied  library.Class
	// Own is nil for a decline. Assumed and Issue are nil until the case is priced, and has a placement.
	Own, Assumed, Issue *pricing.Rating
}

// InOtherClass says whether any of the ratings is outside the class applied for.
func (i InsuredView) InOtherClass() bool {
	other := func(rating *pricing.Rating) bool {
		return rating != nil && !rating.Uninsurable && rating.Class != i.Applied
	}
	return other(i.Own) || other(i.Assumed) || other(i.Issue)
}

// Insureds sets out the one or two lives.
func (v *CaseView) Insureds() []InsuredView {
	ages := []int{v.Limits.IssueAge, v.Limits.SecondIssueAge}
	applied := []library.Class{v.Class, v.SecondClass}
	own := v.OwnRating
	if product := v.Library.Product(v.Product); product != nil && own != nil {
		own = new(product.InClasses(*own, v.Risk()))
	}
	var views []InsuredView
	for index, life := range v.Lives() {
		view := InsuredView{Life: life, IssueAge: ages[index], Applied: applied[index]}
		view.Own = lifeInClass(own, index, view.Applied)
		if priced := v.Pricing(); priced != nil {
			view.Assumed = lifeInClass(&priced.Worksheet.ActualRating, index, priced.AssumedClass(index))
		}
		if chosen := v.Placement(); chosen != nil {
			view.Issue = lifeInClass(&chosen.IssueRating, index, view.Applied)
		}
		views = append(views, view)
	}
	return views
}

// lifeInClass is one life's part of a rating, in a class unless it names its own.
func lifeInClass(rating *pricing.Rating, index int, class library.Class) *pricing.Rating {
	if rating == nil || index >= rating.LifeCount() {
		return nil
	}
	life := rating.Life(index)
	life.Class = cmp.Or(life.Class, class)
	return &life
}

// AssumedClass is the one whose mortality a life is projected on.
func (p *Pricing) AssumedClass(life int) library.Class {
	if second := p.Origin.Second; life == 1 && second != nil {
		return cmp.Or(second.ActualClass, second.Class)
	}
	return cmp.Or(p.Origin.ActualClass, p.Origin.Class)
}

// CutHorizon is the product's horizon, where this case's cover ends sooner. Otherwise it is 0.
func (v *CaseView) CutHorizon() int {
	product := v.Library.Product(v.Product)
	if product == nil || v.Pricing() == nil || v.Pricing().Worksheet.Basis.Years >= product.Years {
		return 0
	}
	return product.Years
}

// TreatyTerms is what a treaty adds to an offer on this case.
type TreatyTerms struct {
	Coinsurance bool
	// Held is what the reinsurer has on the life already. Scaled says that it counts an increasing benefit at its highest.
	Held   money.Dollars
	Scaled bool
	// CapacityLeft is nil unless one of those two has brought the treaty's capacity down.
	CapacityLeft *money.Dollars
}

// TreatyTermsOf gives those of a reinsurer's offer, as it was priced if it was.
func (v *CaseView) TreatyTermsOf(reinsurer library.Key) TreatyTerms {
	treaty := v.Library.Treaty(reinsurer, v.Product)
	terms := TreatyTerms{Coinsurance: treaty != nil && treaty.Form == library.Coinsurance}
	priced := v.Pricing()
	result := priced.ResultOf(reinsurer)
	if result == nil {
		return terms
	}
	offer := &priced.Worksheet.Offers[priced.Worksheet.OfferIndex(result.Reinsurer)]
	terms.Coinsurance = offer.Coinsurance != nil
	for _, ref := range priced.Offers {
		if reply := v.ReplyOf(ref); ref.Reinsurer == reinsurer && reply != nil && reply.Capacity != nil {
			return terms // an amount that the offer names stands as it is
		}
	}
	for _, holding := range priced.Origin.Held {
		if holding.Reinsurer == reinsurer {
			terms.Held += holding.Ceded
		}
	}
	terms.Scaled = treaty != nil && treaty.CountsUltimate && priced.Origin.Funding.Option == pricing.IncreasingBenefit
	if terms.Held > 0 || terms.Scaled {
		terms.CapacityLeft = offer.Capacity
	}
	return terms
}

// NeedsConsentOf says whether a decision, which may be nil, issues the policy above the offer of a reinsurer that it uses.
func (d *Decision) NeedsConsentOf(reinsurer library.Key) bool {
	return d != nil && slices.ContainsFunc(d.Cessions, func(c Cession) bool { return c.Reinsurer == reinsurer && c.NeedsConsent })
}
