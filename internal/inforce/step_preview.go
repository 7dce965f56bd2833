package inforce

import (
	"fmt"
	"slices"
	"time"

	"github.com/go-json-experiment/json"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/trail"
)

// StepPreview is all that a step does.
type StepPreview struct {
	// Event is nil for a reported account.
	Event   *Event
	Account *Account
	Changes []trail.Change
	// Lines go on the statements of Month. A corrected life has those of its other policies too.
	Lines    []Line
	Month    civil.Month
	Warnings []string
}

// Hash covers everything but the moment of entry, so that what is confirmed can be held to what was shown.
func (p *StepPreview) Hash() (string, error) {
	shown := *p
	if p.Event != nil {
		shown.Event = new(*p.Event)
		shown.Event.EnteredAt = time.Time{}
	}
	text, err := json.Marshal(shown)
	return checksum.SHA256(text), err
}

// PreviewStep compares a policy before and after a step that books some lines.
func PreviewStep(before, after *Overview, account *Account, lines []Line, today civil.Date) *StepPreview {
	p := &StepPreview{Account: account, Lines: lines, Month: today.Month()}
	p.Changes = slices.Concat(after.ChangesBetween(before.Particulars(), after.Particulars()), courseChanges(before, after))
	if account != nil {
		p.warnOfAccount(before)
	} else {
		p.Event = after.Events.Find(len(before.Events) + 1)
		p.warnOfEvent(before, after, today)
	}
	p.warnOfLines(after, today)
	p.Warnings = append(p.Warnings, after.UnrecordedDeaths.Warnings(after.Policy.ID)...)
	return p
}

// Warn adds a sentence, unless it is there already.
func (p *StepPreview) Warn(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(p.Warnings, warning) {
		p.Warnings = append(p.Warnings, warning)
	}
}

// StatusWords says whether the policy is in force, or how and when it ended.
func (c *Course) StatusWords() string {
	if c.InForce() {
		return "In force"
	}
	return "Ended with the " + c.Ending.Words()
}

func courseChanges(before, after *Overview) []trail.Change {
	was, now := before.Now, after.Now
	changes := []trail.Change{
		{Field: "Status", Before: was.StatusWords(), After: now.StatusWords()},
		{Field: "Face", Before: was.Face.String(), After: now.Face.String()},
		{Field: "Kept", Before: was.Retained.String(), After: now.Retained.String()},
		{Field: "Customer's rating", Before: was.IssueRating.String(), After: now.IssueRating.String()},
	}
	for i := range now.Cessions {
		cession := &now.Cessions[i]
		if earlier := was.Cession(cession.CessionKey); earlier != nil {
			label := "Ceded to " + after.CessionName(cession.CessionKey)
			changes = append(changes, trail.Change{Field: label, Before: earlier.coverWords(), After: cession.coverWords()})
		}
	}
	return trail.Changed(changes...)
}

func (c *CessionInForce) coverWords() string {
	if c.Until != 0 {
		return "nothing from " + c.Until.String()
	}
	return c.Ceded.String() + " at " + c.Rating.String()
}

func (p *StepPreview) warnOfAccount(before *Overview) {
	if kept := before.accountOfYear(p.Account.On); kept != nil && *kept != *p.Account {
		p.Warn("This replaces the account of %s on %s, which is in the same policy year.", money.Exact(float64(kept.Cents)/100), kept.On)
	}
	if p.Account.Cents > int64(before.Now.Face)*100 {
		p.Warn("The account is more than the face, %s. Check the amount.", before.Now.Face)
	}
}

func (p *StepPreview) warnOfEvent(before, after *Overview, today civil.Date) {
	e := p.Event
	if e.On < today.AddMonths(-12) {
		p.Warn("%s is more than a year ago. Check the year.", e.On)
	}
	p.warnOfNewAges(before, after)
	switch e.Kind {
	case Surrender:
		p.warnOfCashValue(before)
	case Expiry:
		p.warnOfEarlyExpiry(before)
	case Reduction:
		if e.Face < before.Now.Face/10 {
			p.Warn("That leaves under a tenth of the face, %s. Check the amount.", before.Now.Face)
		}
		p.warnOfEndedCessions(before, after, "This leaves %s nothing, or less than its treaty's trivial amount, so its cession of %s ends.")
	case Conversion:
		p.warnOfEndedCessions(before, after, "The treaty with %s ends its cession on a conversion, so you keep its %s from then on.")
		if !before.isTerm() {
			p.Warn("The policy's plan lasts for life already, and it is term insurance that is converted. Check the policy.")
		}
		if e.Converted == nil {
			p.Warn("No product is named, so from the next anniversary the whole face counts as at risk.")
		}
	case Death:
		if len(after.Now.Deaths) < len(after.Lives) {
			p.Warn("This is the first of the two deaths, so it is only noted. There is no claim until the second.")
		}
	case Reversal:
		p.warnOfReversal(after, after.Events.Find(e.Reverses))
	}
}

func (o *Overview) isTerm() bool {
	product := o.Product()
	return product != nil && product.Plan == library.LevelTerm
}

func (p *StepPreview) warnOfCashValue(before *Overview) {
	switch paidCents := p.Event.CashValueCents; {
	case paidCents == nil:
	case *paidCents > int64(before.Now.Face)*100:
		p.Warn("The cash value is more than the face, %s. Check the amount.", before.Now.Face)
	case *paidCents > 0 && before.isTerm():
		p.Warn("The policy is term insurance, which seldom has a cash value. Check the amount, since a coinsurer is billed its share.")
	}
}

func (p *StepPreview) warnOfNewAges(before, after *Overview) {
	if slices.Equal(before.Library().IssueAges(before.Terms.Risk), after.Library().IssueAges(after.Terms.Risk)) {
		return
	}
	for _, warning := range after.Library().IssueAgeWarnings(after.Terms.Risk) {
		p.Warn("%s", warning)
	}
	if p.Event.Kind == Correction && slices.ContainsFunc(after.Terms.Cessions, func(c CessionTerms) bool { return c.Automatic }) {
		p.Warn("The policy was ceded automatically at another age. Check that the treaty's limits would have bound it at this one.")
	}
}

func (p *StepPreview) warnOfEarlyExpiry(before *Overview) {
	years := before.Library().CoverYears(before.Terms.Risk)
	if years == 0 || before.Now.Conversion != nil {
		p.Warn("The policy's plan lasts for life. If it ended for want of premiums, record a lapse, which can be reinstated.")
	} else if end := before.Terms.Anniversary(years); p.Event.On < end {
		p.Warn("The policy's term runs until %s. If it ended for want of premiums, record a lapse, which can be reinstated.", end)
	}
}

// warnOfEndedCessions takes a sentence with a place for the reinsurer's name, and one for what it had.
func (p *StepPreview) warnOfEndedCessions(before, after *Overview, sentence string) {
	for _, cession := range after.Now.Cessions {
		if was := before.Now.Cession(cession.CessionKey); was != nil && cession.Until == p.Event.On && was.Until != cession.Until {
			p.Warn(sentence, after.CessionName(cession.CessionKey), cession.Ceded)
		}
	}
}

func (p *StepPreview) warnOfReversal(after *Overview, reversed *Event) {
	if reversed.Extract != 0 {
		p.Warn("That event came from an extract. Correct the policy system too, or its next extract will list the row as a problem.")
	}
	if reversed.Before == nil {
		if reversed.NewNumber != "" && after.Policy.Number != reversed.FormerNumber {
			p.Warn("The policy number has been changed again since, so it stays %s.", after.Policy.Number)
		}
		return
	}
	unrestored := after.ChangesBetween(*reversed.Before, after.Particulars())
	for _, corrected := range after.ChangesBetween(*reversed.Before, *reversed.After) {
		if slices.ContainsFunc(unrestored, func(c trail.Change) bool { return c.Field == corrected.Field }) {
			p.Warn("%s has been changed again since, so it stays as it is.", corrected.Field)
		}
	}
}

func (p *StepPreview) warnOfLines(after *Overview, today civil.Date) {
	var others []int64
	for _, line := range p.Lines {
		if line.Unpriced() {
			p.Warn("A line for %s cannot be priced, and is listed with its cause: %s.", after.NameOf(line.Reinsurer), line.Problem)
		}
		if line.Basis.TabularCashValue && !line.Reversal {
			p.Warn("No cash value is given, so %s shares the product's at the last anniversary.", after.NameOf(line.Reinsurer))
		}
		if line.PolicyID != after.Policy.ID && !slices.Contains(others, line.PolicyID) {
			others = append(others, line.PolicyID)
		}
	}
	if len(others) > 0 {
		p.Warn("This also books lines on %d more of the life's policies.", len(others))
	}
	switch takeover := after.Terms.Takeover; {
	case takeover.Waiting:
		p.Warn("No manager has chosen the first month to bill yet, so nothing is booked. Settle this where the policy is billed now.")
	case today < takeover.BillFrom:
		p.Warn("The desk bills this policy from %s, so nothing is booked now.", takeover.BillFrom)
	}
	if after.Erased() && len(p.Lines) > 0 {
		p.Warn("The life has been erased, so these lines have no name or policy number.")
	}
}
