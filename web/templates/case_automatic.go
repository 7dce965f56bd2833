package templates

import (
	"fmt"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
)

// AutomaticURL is the check before a case uses a pool.
func AutomaticURL(ref desk.Ref, cover *desk.AutomaticCover) string {
	return CaseURL(ref, "automatic?") + url.Values{"pool": {string(cover.Pool)}}.Encode()
}

// automaticIsOpen says that the case could go to a pool now, which is then the first thing that its page says.
func (c CasePage) automaticIsOpen() bool {
	return c.Automatic.Available() && !c.Automatic.Taken && c.State.In(desk.Draft, desk.Shopped)
}

// showsCoverTests says that the tests bear on what to do next.
func (c CasePage) showsCoverTests() bool {
	if c.Automatic.Taken {
		return len(c.Automatic.Barring()) > 0
	}
	return c.automaticIsOpen() || c.State == desk.Draft && c.Automatic.Qualifies != desk.NothingToCede
}

// coverVerdict answers whether the case can go automatically.
func coverVerdict(cover *desk.AutomaticCover) string {
	failed := slices.ContainsFunc(cover.Tests, func(test desk.CoverTest) bool { return test.Outcome == desk.CoverFailed })
	switch {
	case cover.Qualifies == desk.QualifiesWholly:
		return "It can go automatically to " + cover.Name + "."
	case cover.Qualifies == desk.QualifiesPartly:
		return fmt.Sprintf("%s of it can go automatically to %s.", cover.Ceded, cover.Name)
	case cover.Qualifies == desk.NothingToCede:
		return "It needs no automatic cover, since it is within the retention."
	case failed:
		return "It cannot go automatically to " + cover.Name + "."
	}
	return "It cannot go automatically to " + cover.Name + " until every test can be made."
}

func (c CasePage) coverHeading() string {
	switch cover := c.Automatic; {
	case !cover.Taken:
		return coverVerdict(cover)
	case len(cover.Barring()) > 0:
		return "The cover of " + cover.Name + " is in doubt."
	case c.Decision().WhollyAutomatic():
		return "Ceded automatically to " + cover.Name + "."
	case c.Decision().Automatic():
		return "Ceded in part to " + cover.Name + "."
	}
	return c.Automatic.Name + " takes its part automatically."
}

func partWords(cover *desk.AutomaticCover) string {
	if cover.ToShop == 0 {
		return fmt.Sprintf("Keep %s, and cede %s to the pool. Nothing is left to shop.", cover.Retained, cover.Ceded)
	}
	return fmt.Sprintf("Keep %s, cede %s to the pool, and shop the %s above its limit. "+
		"The rating, premium and profit depend on the offers for that part.", cover.Retained, cover.Ceded, cover.ToShop)
}

// AutomaticButton names the step that uses a pool.
func AutomaticButton(cover *desk.AutomaticCover) string {
	return when(cover.Qualifies == desk.QualifiesWholly, "Place automatically", "Take the pool's part")
}

func coverBadge(outcome desk.CoverOutcome) templ.Component {
	switch outcome {
	case desk.CoverPassed:
		return badge(Good, "Passed")
	case desk.CoverFailed:
		return badge(Bad, "Failed")
	case desk.CoverCannotBeMade:
		return badge(Warn, "Cannot be made")
	}
	return badge(Plain, "To confirm")
}

// mendingLink leads to what a test lacks. It is empty for a test that was made, or that the user cannot mend.
func mendingLink(p Page, view *desk.CaseView, test desk.CoverTest) Link {
	switch {
	case test.Outcome != desk.CoverCannotBeMade:
		return Link{}
	case test.Code == desk.CoverBinding || test.Code == desk.CoverOwnRating:
		return Link{Label: "See the life's other cases and policies", URL: LifeURL(view.Life.ID)}
	case test.Code != desk.CoverJumbo:
		return Link{Label: "See what the library lacks", URL: "/library/coverage"}
	case p.Can(access.WorkCases):
		return Link{Label: "Give the cover with other companies", URL: CaseURL(view.Ref, "edit#f-other_cover")}
	}
	return Link{}
}

// basisWords marks a decision that cedes to a pool, and is empty for any other.
func basisWords(d *desk.Decision) string {
	switch {
	case d.WhollyAutomatic():
		return "Automatic"
	case d.Automatic():
		return "Partly automatic"
	}
	return ""
}

// facultativeResults leaves out a pool's members, who made no offer. The pricing may be nil.
func facultativeResults(pricing *desk.Pricing) []placement.OfferResult {
	if pricing == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(pricing.Result.Offers), func(offer placement.OfferResult) bool { return offer.Automatic })
}
