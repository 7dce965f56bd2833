package templates

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/web/form"
)

// CasePage is a case with one of its tabs open.
type CasePage struct {
	*desk.CaseView
	Tab   Tab
	Panel templ.Component
	// Refused is a form on the page that came back with problems, and QuickFor the reinsurer whose box it was.
	Refused  *form.Form
	QuickFor library.Key
}

// Tab is a part of the case page, named as in its address.
type Tab string

// The tabs.
const (
	TabChosen  Tab = ""
	TabMethods Tab = "methods"
	TabSurplus Tab = "surplus"
	TabWhatIf  Tab = "what-if"
	TabNotices Tab = "notices"
	TabHistory Tab = "history"
)

func (c CasePage) tabs() (links []Link, open string) {
	for _, tab := range []struct {
		tab        Tab
		label, key string
	}{
		{TabChosen, "How it was chosen", ""}, {TabMethods, "Three methods", ""}, {TabSurplus, "Surplus by year", ""},
		{TabWhatIf, "Retention and what if", "w"}, {TabNotices, "Notices", ""}, {TabHistory, "History and notes", "h"},
	} {
		links = append(links, Link{tab.label, strings.TrimSuffix(CaseURL(c.Ref, string(tab.tab)), "/") + "#detail", tab.key})
		if tab.tab == c.Tab {
			open = tab.label
		}
	}
	return links, open
}

// Headline sums a case up in one line.
func Headline(f *desk.CaseView) string {
	if f.Life.Erased() {
		return fmt.Sprintf("%s · %s · own rating %s", f.ProductName(), f.Face, f.OwnRatingName())
	}
	return fmt.Sprintf("%s, %d, %s · %s · %s · own rating %s",
		prose.Words(f.Life.Sex), f.Limits.IssueAge, strings.ToLower(prose.Words(f.Class)), f.ProductName(), f.Face, f.OwnRatingName())
}

// nextStep is the one thing that the user would most likely do now.
func nextStep(p Page, f *desk.CaseView) Link {
	step := func(label, below string) Link { return Link{Label: label, URL: CaseURL(f.Ref, below)} }
	switch {
	case f.State == desk.AwaitingApproval && p.Can(access.ApproveOverrides) && f.Decision().DecidedBy.ID != p.User.ID:
		return step("Approve or reject", "approve")
	case f.OpenBreach() != nil && p.Can(access.ApproveOverrides):
		return step("Answer the breach", "breach")
	case !p.Can(access.WorkCases):
	case len(f.DoubtedReplies()) > 0:
		return step("Check the reply", "offers/"+string(f.DoubtedReplies()[0].Reinsurer)+"/reading")
	case len(f.Queries()) > 0:
		return step("Answer the query", fmt.Sprint("decisions/", f.Queries()[0].Number))
	case f.State == desk.Draft && len(f.Unshopped()) > 0:
		return step("Choose whom to shop", "shop")
	case f.State.In(desk.Draft, desk.Shopped) && f.Placement() != nil:
		return step("Review and decide", "decide")
	case f.State == desk.Shopped && len(f.WithStatus(p.Today(), desk.NeedsEvidence)) > 0:
		return step("Record it as sent", "offers/"+string(f.WithStatus(p.Today(), desk.NeedsEvidence)[0].Reinsurer)+"/follow-up")
	case slices.Contains(f.Steps(p.Act), desk.StepAwaitDate):
	case f.State == desk.Shopped && !slices.ContainsFunc(f.Submissions, func(s *desk.Submission) bool { return s.Alive(p.Today()) }):
		return step("Close the case", "close")
	case f.State == desk.Decided:
		return step(when(len(f.Decision().Cessions) > 1, "Accept the offers", "Accept the offer"), "accept")
	case len(f.ByHand()) > 0:
		return step("Send "+Count(len(f.ByHand()), "notice"), "notices#detail")
	case f.State.In(desk.Settled...):
		return step("Mark in force", "in-force")
	}
	return Link{}
}

func goalBadge(p *placement.Placement) templ.Component {
	switch {
	case p.Goal == nil:
		return badge(Bad, "Missed")
	case *p.Goal == 0:
		return badge(Good, "Met")
	}
	return badge(Warn, "Fallback met")
}

func breakEven(p *placement.Placement) string {
	if p.BreakEvenYear == nil {
		return "never breaking even"
	}
	return fmt.Sprintf("breaking even in year %d", *p.BreakEvenYear)
}

// returnWords gives no figure where several rates fit, since the first may flatter a placement that loses money.
func returnWords(p *placement.Placement) (figure, note string) {
	if p.ROI == nil {
		return "None", "No rate fits its cash flows"
	} else if len(p.OtherROIRoots) == 0 {
		return percent(*p.ROI), ""
	}
	note = "No single rate: " + percent(*p.ROI)
	for _, root := range p.OtherROIRoots {
		note += " or " + percent(root)
	}
	return "Unclear", note
}

// lowestRatingWords says what taking the lowest rating would have done, where that is something else.
func lowestRatingWords(pricing *desk.Pricing, chosen *placement.Placement) string {
	lowest := pricing.Result.Methods.Aggressive
	if lowest == nil || lowest.Reinsurer == nil || lowest.IssueRating.Equal(chosen.IssueRating) && slices.Contains(chosen.Reinsurers(), *lowest.Reinsurer) {
		return ""
	}
	alone := slices.ContainsFunc(pricing.Result.Offers, func(o placement.OfferResult) bool { return o.Allowed == nil })
	text := fmt.Sprintf("Taking the lowest rating%s, %s's %s, would ", when(alone, " that can take the case alone", ""), *lowest.Reinsurer, lowest.IssueRating)
	if len(pricing.Result.Offers) == 1 {
		text = fmt.Sprintf("Issuing at the %s offered would ", lowest.IssueRating)
	}
	switch gap := chosen.PVProfit - lowest.PVProfit; {
	case lowest.PVProfit < 0:
		text += "lose " + money.Whole(-lowest.PVProfit)
	case gap > 0:
		text += "earn " + money.Whole(gap) + " less"
	case lowest.Goal == nil:
		text += "earn " + money.Whole(lowest.PVProfit) + " but miss the goal"
	default:
		text += "earn " + money.Whole(lowest.PVProfit)
	}
	if offer := pricing.Result.Offers[pricing.Worksheet.OfferIndex(*lowest.Reinsurer)]; offer.TablesAbsorbed != nil && *offer.TablesAbsorbed >= 1 {
		text += ": its rates are those of " + nearestTable(*offer.ImpliedPercent)
	}
	return text + "."
}

// reasonWords names the goal when it is not the first, which is the one that an offer's needs are for.
func reasonWords(pricing *desk.Pricing, result *placement.OfferResult) string {
	if len(pricing.Result.Search) > 1 && pricing.Result.Method == placement.Compromise && result.Verdict != placement.Unusable && result.Verdict != placement.Recommended {
		return "On the fallback goal, " + strings.ToLower(result.Reason[:1]) + result.Reason[1:]
	}
	return result.Why()
}

func counterWords(counter desk.Counter) string {
	var ways []string
	if counter.RatePercent != 0 {
		ways = append(ways, fmt.Sprintf("with a rate cut of %s%% (to %s%% of rates)", money.Plain(math.Ceil(counter.Cut-1e-9)), money.Plain(counter.RatePercent)))
	}
	if counter.Rating != nil {
		ways = append(ways, "at "+counter.Rating.String())
	}
	if ways == nil {
		return "No rate cut or rating would win."
	}
	return "Wins " + strings.Join(ways, ", or ") + "."
}

func ifFinalWords(f *desk.CaseView, s *desk.Submission, ifFinal *desk.Pricing) string {
	if result := ifFinal.ResultOf(s.Reinsurer); result.Verdict != placement.Recommended {
		return "If it were final: " + result.Why()
	}
	best := ifFinal.Result.Recommendation
	return fmt.Sprintf("If it were final it would win, at %s with a profit of %s.", best.IssueRating, money.Whole(best.PVProfit)) +
		when(f.Record != nil, " The case is already decided.", "")
}

func unpricedReason(pricing *desk.Pricing, name string) string {
	if pricing != nil {
		for _, unpriced := range pricing.Origin.Unpriced {
			if unpriced.Reinsurer == name {
				return unpriced.Reason
			}
		}
	}
	return ""
}

func actualRatingSource(f *desk.CaseView) string {
	switch pricing := f.Pricing(); {
	case f.ActualRating != nil:
		return "Changed: " + f.ActualReason
	case f.OwnRating != nil:
		return "The own rating"
	case pricing != nil:
		return "Implied by the median offer, " + pricing.Origin.MedianOffer + "'s"
	}
	return "Will follow the offer of median cost"
}

// offerOrder puts those in the placement first, then priced offers by cost, then the rest as sent.
func offerOrder(f *desk.CaseView) []*desk.Submission {
	rank := func(s *desk.Submission) float64 {
		switch result := f.Pricing().ResultOf(s.Reinsurer); {
		case placed(f, s):
			return -1
		case result != nil:
			return result.Cost
		case s.Alive(f.Act.Today()):
			return math.MaxFloat32
		}
		return math.MaxFloat64
	}
	return slices.SortedStableFunc(slices.Values(f.Submissions), func(a, b *desk.Submission) int {
		return when(rank(a) < rank(b), -1, when(rank(a) > rank(b), 1, 0))
	})
}

func placed(f *desk.CaseView, s *desk.Submission) bool {
	if f.Record != nil {
		return f.Decision().Uses(s.Reinsurer)
	}
	result := f.Live.ResultOf(s.Reinsurer)
	return result != nil && result.Verdict == placement.Recommended && f.State.In(desk.Unsettled...)
}

// pricedAsShown says whether the figures on the page are for a reinsurer's latest terms.
func pricedAsShown(f *desk.CaseView, s *desk.Submission) bool {
	pricing := f.Pricing()
	return pricing != nil && slices.ContainsFunc(pricing.Offers, func(o desk.OfferRef) bool {
		return o.Reinsurer == s.Reinsurer && s.Replies[o.Reply-1].SameAs(s.Latest().Quote)
	})
}
