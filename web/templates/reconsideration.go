package templates

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/reconsider"
	"github.com/facdesk/facdesk/internal/render"
)

// ToReconsideration leads to a policy's reconsiderations.
func ToReconsideration(policyID int64) Link {
	return Link{Label: "The reconsideration", URL: PolicyURL(policyID, "reconsideration")}
}

// AskedURL is the page of the request, or of the reply, on one cession.
func AskedURL(policyID int64, part string, cession inforce.CessionKey, below ...string) string {
	path := PolicyURL(policyID, append([]string{"reconsideration", part, string(cession.Reinsurer)}, below...)...)
	return withQuery(path, nil, "automatic", when(cession.Automatic, "yes", ""))
}

var reconsiderationBadges = map[reconsider.Status]Badge{
	reconsider.Open:        {Plain, "Open"},
	reconsider.PolicyEnded: {Warn, "Cannot go on"},
	reconsider.Rerated:     {Good, "Rating changed"},
	reconsider.NoChange:    {Plain, "No change"},
	reconsider.Reversed:    {Warn, "Reversed"},
	reconsider.Withdrawn:   {Plain, "Withdrawn"},
}

// reconsiderationTask says where a policy's stand, and what to do.
func reconsiderationTask(f *reconsider.File) string {
	last := f.Last()
	decided := f.LastDecided()
	switch {
	case f.Current() != nil && f.WhyNot() != "":
		return f.WhyNot() + " Withdraw the reconsideration, or leave it open in case the policy comes back into force."
	case f.WhyNot() != "":
		return f.WhyNot()
	case f.Current() != nil && f.Awaited() > 0:
		return fmt.Sprintf("Open since %s, and waiting on %d of %d replies.", last.OpenedOn, f.Awaited(), len(f.Course.Covering()))
	case f.Current() != nil:
		return "Open since " + last.OpenedOn.String() + ", and ready for an underwriter to decide."
	case decided != nil && f.StatusOf(decided) == reconsider.Reversed:
		return "The change of rating decided on " + decided.ClosedOn.String() + " was reversed. Open a reconsideration to decide again."
	case f.DiaryOn != 0 && f.DiaryOn <= f.Today:
		return "The rating has been due for reconsideration since " + f.DiaryOn.String() + "."
	case f.DiaryOn != 0:
		return "The rating is due for reconsideration on " + f.DiaryOn.String() + "."
	}
	return "No date is set to reconsider the rating. The insured may ask at any time."
}

func recommendationHeadline(p *reconsider.Pricing) string {
	switch {
	case p.Recommended == nil:
		return "The years that remain cannot be priced"
	case p.Recommended.Equal(p.Had):
		return "Keep the customer at " + p.Had.String()
	}
	return "Lower the customer's rating from " + p.Had.String() + " to " + p.Recommended.String()
}

func recommendationReason(p *reconsider.Pricing) string {
	switch {
	case p.Recommended == nil:
		return "That is because " + p.Unpriced + ". An underwriter may still decide, and needs a reason to change the customer's rating."
	case !p.Recommended.Equal(p.Had):
		return "Of the ratings below, that is the lowest that meets the goal: " + p.Goal.String() + ". " +
			"They go down as far as the assumed mortality, or the best rating that a reinsurer gives."
	case len(p.Candidates) == 1:
		return "Neither the assumed mortality nor any reinsurer's rating is better than that, so no lower rating was tried."
	}
	return "None of the lower ratings below meets the goal: " + p.Goal.String() + "."
}

// remainingYears has a row for the present terms, one for each candidate, and one for a chosen rating that is none of those.
func remainingYears(p *reconsider.Pricing, chosen *reconsider.Figures) *render.Table {
	t := &render.Table{
		Title: "The years that remain",
		Columns: []string{
			"Customer's rating", "Reinsurance", fmt.Sprint("Premium in year ", p.FromYear), "Remaining profit", "Lifetime margin",
			"Breaks even", "Goal",
		},
		Note: fmt.Sprintf("Remaining profit is the value of policy year %d onwards, for one policy in force when that year begins, "+
			"at an assumed mortality of %s. The goal is tested on the policy's whole life, with the past years as they were priced.",
			p.FromYear, p.Assumed),
	}
	add := func(f reconsider.Figures, terms, mark string) {
		breaksEven := when(f.BreakEvenYear == 0, "Never", fmt.Sprint("Year ", f.BreakEvenYear))
		t.Add(render.Text(f.Rating.String()+mark), render.Text(terms), render.Dollars(f.Premium), render.Dollars(f.RemainingProfit),
			render.Share(f.Margin), render.Text(breaksEven), render.Text(when(f.MeetsGoal, "Met", "Missed")))
	}
	terms := "As it is"
	if len(p.Ratings) > 0 {
		add(*p.Present, terms, " (present)")
		terms = "As replied"
	}
	isListed := chosen == nil
	for _, f := range slices.Backward(p.Candidates) {
		isListed = isListed || f.Rating.Equal(chosen.Rating)
		add(f, terms, when(f.Rating.Equal(*p.Recommended), " (recommended)", when(f.Rating.Equal(p.Had), " (present)", "")))
	}
	if !isListed {
		add(*chosen, terms, " (chosen)")
	}
	return t
}
