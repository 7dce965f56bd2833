package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// MinFace catches a face typed in thousands or millions.
const MinFace money.Dollars = 10_000

// Problems lists what is wrong with the lives and the terms applied for, and what the library cannot price. Second is nil on one life.
func (t Terms) Problems(life Life, second *Life, today civil.Date, lib *library.Library) field.Problems {
	ps := life.Problems(today)
	if second != nil {
		ps = append(ps, OfSecondLife(second.Problems(today))...)
		if len(ps) == 0 && life.SameAs(*second) {
			ps = append(ps, SamePersonTwice()...)
		}
	}
	ps = append(ps, t.ownProblems(today)...)
	trial := &Case{Life: life, SecondLife: second, Terms: t}
	product := lib.Product(t.Product)
	if product != nil {
		ps = append(ps, trial.planProblems(product)...)
	}
	if len(ps) == 0 && product != nil { // the library is asked only about sound terms
		ps = trial.classProblems(product)
	}
	if len(ps) == 0 {
		ps = trial.pricingProblems(lib)
	}
	return ps
}

// ownProblems are those that need neither the lives nor the library.
func (t Terms) ownProblems(today civil.Date) field.Problems {
	var ps field.Problems
	if t.Face < MinFace || t.Face > money.Max {
		ps.Add("face", "must be from %s to %s, in dollars and not thousands or millions", MinFace, money.Max)
	}
	ps.Within("other_cover", float64(t.OtherCover), 0, float64(money.Max))
	switch {
	case t.AppliedOn == 0:
		ps.Add("applied_on", "is required")
	case t.AppliedOn > today:
		ps.Add("applied_on", "reads as %s, which is in the future", t.AppliedOn)
	case t.PolicyDate < t.AppliedOn.AddMonths(-12) || t.PolicyDate > t.AppliedOn.AddMonths(24):
		ps.Add("policy_date", "reads as %s, but must be from a year before the application to two years after", t.PolicyDate)
	}
	ps.Text("application", t.Application, 50)
	ps.Text("impairment", t.Impairment, 1000)
	ps.Text("agent", t.Agent, 200)
	if t.OwnRating != nil {
		ps.Nest("own_rating", t.OwnRating.Problems())
	}
	if t.ActualRating != nil {
		ps.Nest("actual_rating", t.ActualRating.Problems())
		ps.RequiredText("actual_reason", t.ActualReason, MaxText)
	}
	switch {
	case t.Product == "":
		ps.Add("product", "is required")
	case t.Class == "":
		ps.Add("class", "is required")
	}
	return append(ps, t.Funding.Problems()...)
}

// OwnRatingName is the own rating in words.
func (t Terms) OwnRatingName() string { return t.OwnRating.Or("Decline") }

// HasNoOtherCover says that someone has given the cover with other companies as 0.
func (t Terms) HasNoOtherCover() bool { return t.OtherCoverKnown && t.OtherCover == 0 }

// OtherCoverName is the cover with other companies in words.
func (t Terms) OtherCoverName() string {
	switch {
	case t.OtherCover > 0:
		return t.OtherCover.String()
	case t.OtherCoverKnown:
		return "None"
	}
	return "Not known"
}

// withCoverSettled makes a figure above 0 known, whoever gave it.
func (t Terms) withCoverSettled() Terms {
	t.OtherCoverKnown = t.OtherCoverKnown || t.OtherCover > 0
	return t
}

// pricedFields lists the terms that a decision rests on.
func (t Terms) pricedFields() []trail.Change {
	return []trail.Change{
		{Field: "Product", After: string(t.Product)},
		{Field: "Class", After: prose.Words(t.Class)},
		{Field: "Second life's class", After: prose.Words(t.SecondClass)},
		{Field: "Death benefit", After: prose.Words(t.Funding.Option)},
		{Field: "Premiums paid", After: premiumYearsWords(t.Funding.PremiumYears)},
		{Field: "Funded to", After: fundedToWords(t.Funding.FundedToAge)},
		{Field: "Face", After: t.Face.String()},
		{Field: "Application date", After: t.AppliedOn.String()},
		{Field: "Policy date", After: t.PolicyDate.String()},
		{Field: "Own rating", After: t.OwnRatingName()},
		{Field: "Actual rating", After: t.ActualRating.Or("The default")},
	}
}

// textFields lists the terms that go in the trail's private part, which an erasure removes.
func (t Terms) textFields() []trail.Change {
	return []trail.Change{
		{Field: "Application number", After: t.Application},
		{Field: "Impairment", After: t.Impairment},
		{Field: impairmentCodeField, After: string(t.ImpairmentCode)},
		{Field: "Agent", After: t.Agent},
		{Field: "Reason for the actual rating", After: t.ActualReason},
	}
}

func changesBetween(before, after []trail.Change) []trail.Change {
	for i := range after {
		after[i].Before = before[i].After
	}
	return trail.Changed(after...)
}

// ChangesTo lists how other terms differ.
func (t Terms) ChangesTo(after Terms) []trail.Change {
	priced := changesBetween(t.pricedFields(), after.pricedFields())
	texts := changesBetween(t.textFields(), after.textFields())
	return slices.Concat(priced, t.coverChange(after), texts)
}

const (
	otherCoverField     = "Cover with other companies"
	impairmentCodeField = "Impairment code"
)

func (t Terms) coverChange(after Terms) []trail.Change {
	change := trail.Change{Field: otherCoverField, Before: t.OtherCoverName(), After: after.OtherCoverName()}
	return trail.Changed(change)
}

// NewCase opens a draft on terms that have no Problems. Second is nil on one life.
func NewCase(act Act, ref Ref, life Life, second *Life, terms Terms, underwriter access.Person) *Case {
	terms = terms.withCoverSettled()
	c := &Case{Ref: ref, Life: life, SecondLife: second, Terms: terms, Underwriter: underwriter, State: Draft, OpenedAt: act.At}
	entry := c.log("case.opened", "Opened the case")
	entry.Changes = trail.Changed(append(terms.pricedFields(), secondLifeChange(nil, second)...)...)
	if terms.OtherCoverKnown {
		entry.Changes = append(entry.Changes, trail.Change{Field: otherCoverField, After: terms.OtherCoverName()})
	}
	entry.Private = slices.Concat(Life{}.ChangesTo(life), secondIdentityChanges(nil, second), trail.Changed(terms.textFields()...))
	c.TermsRevision = c.Revision
	return c
}
