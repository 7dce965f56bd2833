package desk

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// PolicyTerms is what the policy of one of the case's decisions is billed on. It pins the versions that the decision was priced on,
// with those of the product's and the treaties' other tables, which a later change of class may need.
func (c *Case) PolicyTerms(recorded *RecordedDecision, catalogue library.Catalogue) (inforce.Terms, error) {
	decision := c.Decisions[recorded.Record.Number-1]
	origin := &recorded.Record.Origin
	worksheet := recorded.Pricing.Worksheet
	var pricedOn []int64
	for _, version := range origin.Versions {
		pricedOn = append(pricedOn, version.ID)
	}
	decidedOn := catalogue.Pinned(pricedOn)
	lib := catalogue.On(c.AppliedOn).With(catalogue.Among(pricedOn)...)
	product := lib.Product(c.Product)
	if product == nil {
		return inforce.Terms{}, fmt.Errorf("the library has lost the product of %s", c.Ref)
	}

	risk := c.riskAsKnown(origin)
	risk.Funding = origin.Funding
	terms := inforce.Terms{Decision: decision.Number, PolicyDate: c.PolicyDate, Risk: risk, Retained: decision.Retained}
	terms.IssueRating = product.InClasses(c.InNamedClasses(decision.IssueRating), risk)
	terms.AssumedRating = new(inActualClasses(worksheet.ActualRating, origin))
	if own := c.OwnRating; own != nil {
		terms.OwnRating = new(product.InClasses(*own, risk))
	}
	var treaties []library.Key
	for _, cession := range decision.Cessions {
		treaty := cmp.Or(decidedOn.TreatyVersion(cession.Reinsurer, c.Product), lib.TreatyVersion(cession.Reinsurer, c.Product))
		if treaty == nil {
			return terms, fmt.Errorf("the library has lost the treaty with %s on %s", cession.Name, c.Ref)
		}
		offer := c.acceptedOffer(cession, origin)
		offer.Rating.Class = cmp.Or(offer.Class, offer.Rating.Class)
		treaties = append(treaties, treaty.Key)
		terms.Cessions = append(terms.Cessions, inforce.CessionTerms{
			CessionKey:  inforce.CessionKey{Reinsurer: cession.Reinsurer, Automatic: cession.Automatic},
			Treaty:      treaty.Key,
			Ceded:       cession.Ceded,
			Rating:      product.InClasses(offer.Rating, risk),
			RatePercent: offer.RatePercent,
		})
	}
	terms.Versions = lib.Pins(c.Product, slices.Compact(treaties)...)

	model := pricing.NewModel(&worksheet.Basis, worksheet.Face, worksheet.ActualRating)
	issued, _, err := worksheet.Prepare(model, recorded.Record.Choice.Trial(worksheet))
	if err != nil {
		return terms, fmt.Errorf("working out the policy that was decided on: %w", err)
	}
	if isRiskOf(origin, risk, lib) {
		terms.KeepAtRisk(issued)
	}
	if c.Erased() {
		return c.atDecidedAges(terms, recorded, catalogue)
	}
	return terms, nil
}

func (c *Case) acceptedOffer(cession Cession, origin *library.Origin) library.Offer {
	if cession.Automatic {
		return origin.Pool.Offer(*origin.Pool.Member(cession.Reinsurer))
	}
	return c.Submission(cession.Reinsurer).offerIn(cession.Reply)
}

func inActualClasses(rating pricing.Rating, origin *library.Origin) pricing.Rating {
	return rating.EachLife(func(index int, life pricing.Rating) pricing.Rating {
		life.Class = cmp.Or(origin.ActualClass, origin.Class)
		if index == 1 {
			life.Class = cmp.Or(origin.Second.ActualClass, origin.Second.Class)
		}
		return life
	})
}
