package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
)

// ChangeByUpgrade says how today's rules change what the first release would recommend on the case as it stands. It is empty
// unless they do, and the case dates from then and has accepted nothing. Live is the case priced today, or nil.
func (c *Case) ChangeByUpgrade(lib *library.Library, today civil.Date, live *Pricing) string {
	if !c.BeforeUpgrade || !c.State.In(Unsettled...) || c.SecondLife != nil || live == nil || live.Result == nil {
		return ""
	}
	if live.Origin.Pool != nil {
		return "" // the first release had none
	}
	if len(live.Origin.Held) == 0 && len(live.Worksheet.Basis.Classes) == 0 && len(live.Origin.Unpriced) == 0 {
		return "" // nothing that the rules differ on
	}
	application := c.application(PriorOf(live.Origin))
	application.AsFirstRelease = true
	earlier, err := c.priceAs(lib, application, c.WithStatus(today, FinalOffer))
	if err != nil || earlier == nil {
		return ""
	}
	was := earlier.namedRecommendation()
	now := live.namedRecommendation()
	if was == now || was != nil && was.Same(now) {
		return ""
	}
	text := "The upgrade changed this case's recommendation, since an offer's class now counts, and so does what its reinsurer " +
		"already holds on the life. Under the earlier rules: " + describeOrNone(was) + " Now: " + describeOrNone(now)
	if c.Decision() != nil {
		text += " The recorded decision stands unless you reopen the case."
	}
	return text
}

// namedRecommendation is a copy that can be compared with another worksheet's. It may be nil.
func (p *Pricing) namedRecommendation() *placement.Placement {
	if p.Result.Recommendation == nil {
		return nil
	}
	best := *p.Result.Recommendation
	best.IssueRating = withClassesNamed(best.IssueRating, p.appliedClass)
	best.Cessions = slices.Clone(best.Cessions)
	for i := range best.Cessions {
		best.Cessions[i].NeedsConsent = false
	}
	return &best
}

func describeOrNone(p *placement.Placement) string {
	if p == nil {
		return "No placement."
	}
	return DescribePlacement(p)
}
