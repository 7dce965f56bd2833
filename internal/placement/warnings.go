package placement

import "fmt"

// warnings says what a person should know before relying on a placement.
func (e *engine) warnings(c *choice, p *Placement) []string {
	var list []string
	fullRetention := min(e.w.RetentionLimit, e.w.Face)
	for _, cession := range p.Cessions {
		offer := &e.w.Offers[e.w.OfferIndex(cession.Reinsurer)]
		if !cession.Automatic && !offer.Rating.SameFlatExtras(p.IssueRating) {
			list = append(list, "The policy's flat extras differ from those that "+offer.Reinsurer+
				" charges, so the profit leans on how long the customer stays.")
		}
		if cession.NeedsConsent {
			list = append(list, offer.Reinsurer+" offered "+offer.Rating.String()+", below the issue rating, and must consent.")
		}
		if offer.RecaptureNeedsFullRetention && p.Retained < fullRetention {
			list = append(list, fmt.Sprintf("Keeping less than the full retention of %s may forfeit the right to recapture from %s.",
				fullRetention, offer.Reinsurer))
		}
	}
	if year := e.model.YearThatSetsPremium(p.IssueRating, c.rung.values); year > 0 {
		list = append(list, fmt.Sprintf("The premium is set by the charges up to year %d, so it could fall after that.", year))
	}
	return list
}
