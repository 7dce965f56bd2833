package templates

import (
	"cmp"
	"fmt"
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
	*desk.Overview
	Tab   Tab
	Panel templ.Component
	// Refused is a form on the page that came back with problems.
	Refused *form.Form
}

// CaseOverview is a case's first tab: the answer, the chart and the offers.
type CaseOverview struct {
	CasePage
	Offers []desk.OfferView
	Costs  desk.CostComparison
	// Outlook is the forecast, or nil.
	Outlook templ.Component
	// QuickFor is the reinsurer whose box was refused.
	QuickFor library.Key
}

// Tab is a part of the case page, named as in its address.
type Tab string

// The tabs.
const (
	TabOverview Tab = ""
	TabChosen   Tab = "chosen"
	TabMethods  Tab = "methods"
	TabSurplus  Tab = "surplus"
	TabWhatIf   Tab = "what-if"
	TabPapers   Tab = "papers"
	TabNotices  Tab = "notices"
	TabHistory  Tab = "history"
)

var caseTabs = []struct {
	tab             Tab
	label, shortcut string
}{
	{TabOverview, "Overview", ""},
	{TabChosen, "How it was chosen", ""},
	{TabMethods, "Three methods", ""},
	{TabSurplus, "Surplus by year", ""},
	{TabWhatIf, "Retention and what if", "w"},
	{TabPapers, "Papers", ""},
	{TabNotices, "Notices", ""},
	{TabHistory, "History and notes", "h"},
}

func (c CasePage) tabs() (links []Link, open Link) {
	for _, part := range caseTabs {
		url := strings.TrimSuffix(CaseURL(c.Ref, string(part.tab)), "/") + "#detail"
		link := Link{Label: part.label, URL: url, Key: part.shortcut}
		if part.tab == TabOverview && c.Tab != TabOverview {
			link.Key = "o" // on that tab, the same key goes on to the next reply's box
		}
		links = append(links, link)
		if part.tab == c.Tab {
			open = link
		}
	}
	return links, open
}

// Headline sums a case up in one line.
func Headline(view *desk.CaseView) string {
	terms := fmt.Sprintf("%s · %s · own rating %s", view.ProductName(), view.Face, view.OwnRatingName())
	if lives := livesInBrief(view); lives != "" {
		return lives + " · " + terms
	}
	return terms
}

// livesInBrief is empty once the lives are erased.
func livesInBrief(view *desk.CaseView) string {
	var lives []string
	for _, insured := range view.Insureds() {
		if !insured.Erased() {
			lives = append(lives, fmt.Sprintf("%s, %d, %s", prose.Words(insured.Sex), insured.IssueAge, insured.Applied.Words()))
		}
	}
	return strings.Join(lives, " / ")
}

// impairmentInBrief is the underwriter's own words if they are few, and otherwise the main impairment.
func impairmentInBrief(view *desk.CaseView) string {
	const mostLetters = 36
	letters := []rune(view.Impairment)
	if len(letters) <= mostLetters {
		return cmp.Or(view.Impairment, view.MainImpairment)
	}
	return cmp.Or(view.MainImpairment, string(letters[:mostLetters])+"…")
}

func (c CasePage) nextLink() Link {
	to := func(label string, below ...string) Link { return Link{Label: label, URL: CaseURL(c.Ref, below...)} }
	switch c.Next.Kind {
	case desk.ActionApprove:
		return to("Approve or reject", "approve")
	case desk.ActionAnswerBreach:
		return to("Answer the breach", "breach")
	case desk.ActionCheckReading:
		return to("Check the reply", "offers", string(c.Next.Reinsurer), "reading")
	case desk.ActionAnswerQuery:
		return to("Answer the query", "decisions", fmt.Sprint(c.Next.Decision))
	case desk.ActionShop:
		return to("Choose whom to shop", "shop")
	case desk.ActionDecide:
		return to("Review and decide", "decide")
	case desk.ActionFollowUp:
		return to("Record it as sent", "offers", string(c.Next.Reinsurer), "follow-up")
	case desk.ActionClose:
		return to("Close the case", "close")
	case desk.ActionAccept:
		if c.Decision().WhollyAutomatic() {
			return to("Bind the pool", "accept")
		}
		return to(when(len(c.Placement().Facultative()) > 1, "Accept the offers", "Accept the offer"), "accept")
	case desk.ActionSendNotices:
		return to("Send "+prose.Count(len(c.ByHand), "notice"), "notices#detail")
	case desk.ActionPutInForce:
		return to("Mark in force", "in-force")
	}
	return Link{}
}

func deadlineWords(state desk.State) string {
	switch state {
	case desk.Accepted:
		return "Last day to place is"
	case desk.Shopped:
		return "First offer expires"
	}
	return "The offer expires"
}

func (c CasePage) answerLabel(p Page) string {
	if d := c.Decision(); d != nil {
		how := when(d.Override, "Decided by override", "Decided as recommended")
		if d.WhollyAutomatic() && !d.Override {
			how = "Placed automatically"
		}
		if c.State == desk.AwaitingApproval {
			how = "Override proposed"
		}
		return fmt.Sprintf("%s by %s on %s", how, d.DecidedBy.Name, p.When(d.DecidedAt))
	}
	if len(c.Awaited) > 0 {
		return "Recommended so far. No final reply yet from " + desk.Names(c.Awaited)
	}
	return when(c.State == desk.Draft, "Without shopping", "Recommended")
}

// flags are the case's warnings, and the page's own.
func (c CasePage) flags(p Page) []string {
	flags := slices.Clone(c.Warnings)
	if c.UpgradeChange != "" {
		flags = append(flags, c.UpgradeChange)
	}
	if c.Record == nil && c.Answer != nil && c.State.In(desk.Unsettled...) {
		if warning := c.Live.ClassWarning(c.Answer.Placement); warning != "" {
			flags = append(flags, warning)
		}
	}
	if c.Correcting != 0 {
		flags = append(flags, "Policy "+c.Policy.Number+" was reopened to correct its terms. "+
			"It still counts against retention, and is out of the bordereaux until it is marked in force again.")
	}
	if priced := c.Pricing(); priced != nil && priced.Origin.SplitNarrowed {
		flags = append(flags, fmt.Sprintf("With more than %d offers, a split is sought over at most %d reinsurers.",
			placement.MaxOffersInWideSplit, placement.NarrowSplit))
	}
	if c.HasOutdatedOffer {
		flags = append(flags, "Some offers were not made on the case as it now stands. "+
			"They are priced, but must be reconfirmed before they can be accepted.")
	}
	if due := len(c.ByHand); due > 0 && c.Next.Kind != desk.ActionSendNotices {
		verb := when(due == 1, "is", "are")
		flags = append(flags, prose.Count(due, "notice")+" to reinsurers "+verb+" waiting to be sent, under Notices.")
	}
	for _, d := range c.Queries {
		query := d.Reviews[len(d.Reviews)-1]
		flags = append(flags, fmt.Sprintf("%s has a query on decision %d: %s", query.By.Name, d.Number, query.Text))
	}
	if d := c.Ended; d != nil {
		flags = append(flags, fmt.Sprintf("The decision of %s no longer stands, because %s.", p.Day(d.DecidedAt), d.EndCause))
	}
	return flags
}

// compareURL leads those who may merge two lives straight to that.
func compareURL(p Page, life, other int64) string {
	if p.Can(access.WorkCases) {
		return mergeURL(life, other)
	}
	return LifeURL(life)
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
	}
	if len(p.OtherROIRoots) == 0 {
		return percent(*p.ROI), ""
	}
	note = "Its cash flows fit " + percent(*p.ROI)
	for _, root := range p.OtherROIRoots {
		note += " or " + percent(root)
	}
	return "No single rate", note
}

func lowestRatingWords(lowest *desk.LowestRating) string {
	which := when(lowest.SomeUnusable, " that can take the case alone", "")
	text := fmt.Sprintf("Taking the lowest rating%s, %s's %s, would ", which, *lowest.Reinsurer, lowest.IssueRating)
	if len(lowest.TiedWith) > 0 {
		text = fmt.Sprintf("%s tie for the lowest rating%s, %s. Issuing at that rating with %s would ",
			prose.Join(append([]string{*lowest.Reinsurer}, lowest.TiedWith...)), which, lowest.IssueRating, *lowest.Reinsurer)
	}
	if lowest.OnlyOffer {
		text = fmt.Sprintf("Issuing at the %s offered would ", lowest.IssueRating)
	}
	switch {
	case lowest.PVProfit < 0:
		text += "lose " + money.Whole(-lowest.PVProfit)
	case lowest.Shortfall > 0:
		text += "earn " + money.Whole(lowest.Shortfall) + " less"
	case lowest.Goal == nil:
		text += "earn " + money.Whole(lowest.PVProfit) + " but miss the goal"
	default:
		text += "earn " + money.Whole(lowest.PVProfit)
	}
	if lowest.ImpliedPercent != nil {
		text += ": its rates are those of " + nearestTable(*lowest.ImpliedPercent)
	}
	return text + "."
}

func actualRatingSource(view *desk.CaseView) string {
	switch pricing := view.Pricing(); {
	case view.ActualRating != nil:
		return "Changed: " + view.ActualReason
	case view.OwnRating != nil:
		return "Our own rating"
	case pricing != nil:
		return "Implied by the median offer, " + pricing.Origin.MedianOffer + "'s"
	}
	return "Will follow the offer of median cost"
}

// assessedNote names the assumed mortality only where it is not the own rating.
func assessedNote(view *desk.CaseView) string {
	if priced := view.Pricing(); priced != nil && (view.OwnRating == nil || view.ActualRating != nil) {
		return "Assumed mortality is " + priced.AssumedRating().String()
	}
	return when(view.OwnRating == nil, "We would not issue it alone", "Our own rating")
}

// answerInBrief heads each tab but the first.
func (c CasePage) answerInBrief() string {
	switch {
	case c.State.In(desk.Exits...):
		return "Closed as " + strings.ToLower(c.State.Title()) + "."
	case c.automaticIsOpen():
		return coverVerdict(c.Automatic)
	case c.Answer != nil:
		return desk.DescribePlacement(c.Answer.Placement)
	case c.Fault != "":
		return "This case cannot be priced: " + c.Fault + "."
	}
	return "There is no placement to recommend yet."
}
