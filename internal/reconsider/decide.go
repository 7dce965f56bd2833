package reconsider

import (
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// Choice is what an underwriter decides.
type Choice struct {
	Proposal
	// Rating is the customer's. With none, the recommendation is taken.
	Rating *pricing.Rating
	Reason string
	// NextOn is the next diary date, or none.
	NextOn civil.Date
	// Seen, if it is given, is the Fingerprint of the Review that the user checked.
	Seen string
}

// Decision is all that the trail keeps of one. It has no typed text.
type Decision struct {
	Pricing
	// Cessions are those in force before the decision, and Replies those that counted.
	Cessions []inforce.CessionTerms `json:"cessions"`
	Replies  []Reply                `json:"replies"`
	Rating   pricing.Rating         `json:"rating"`
	// Chosen has the figures of Rating, unless it could not be priced.
	Chosen *Figures `json:"chosen,omitzero"`
	// Override says that the rating is not the one recommended, or was changed with none recommended.
	Override bool `json:"override"`
	// Event is the number of the policy's change of rating, or 0 if nothing changed.
	Event int               `json:"event"`
	Diary desk.Reconsidered `json:"diary"`
	// By is the ID of the user who decided.
	By int64 `json:"by"`
}

// Summary says what was decided.
func (d *Decision) Summary() string {
	switch {
	case !d.Rating.Equal(d.Had):
		return fmt.Sprintf("The customer's rating goes from %s to %s on %s.", d.Had, d.Rating, d.Effective)
	case len(d.Ratings) > 0:
		return fmt.Sprintf("The customer stays at %s, and the improved reinsurance terms apply from %s.", d.Had, d.Effective)
	}
	return fmt.Sprintf("No change: the customer stays at %s, and the reinsurance as it is.", d.Had)
}

// Review is what a choice would do.
type Review struct {
	Decision *Decision
	// Rerating is the event to be entered, and Lines are what it books. Both are nil if nothing changes.
	Rerating *inforce.Event
	Lines    []inforce.Line
	Warnings []string
	// Fingerprint changes whenever the decision or its lines would.
	Fingerprint string
}

// Review works out a choice, and changes nothing. Its error is a field.Problems.
func (f *File) Review(choice Choice) (*Review, error) {
	priced, err := f.Price(choice.Proposal)
	if err != nil {
		return nil, err
	}
	d := &Decision{Pricing: *priced, Diary: desk.Reconsidered{Through: f.Today.AddDays(NearDays), Next: choice.NextOn}}
	if ps := f.choose(d, choice); len(ps) > 0 {
		return nil, ps
	}
	for _, cession := range f.Course.Covering() {
		d.Cessions = append(d.Cessions, cession.CessionTerms)
		if reply, _ := f.Current().ReplyOn(cession.CessionKey); reply != nil {
			d.Replies = append(d.Replies, *reply)
		}
	}
	review := &Review{Decision: d}
	if err := f.rerate(review); err != nil {
		return nil, err
	}
	review.Warnings = f.warnings(review)
	document, err := strictjson.Encode(d)
	for _, line := range review.Lines {
		document = fmt.Append(document, line.LineKey, line.Amounts)
	}
	review.Fingerprint = checksum.SHA256(document)
	return review, err
}

const maxDiaryMonths = 120

func (f *File) choose(d *Decision, choice Choice) field.Problems {
	year := f.Record.Terms.YearOn(d.Effective)
	switch {
	case choice.Rating != nil:
		if ps := f.ratingProblems("rating", *choice.Rating); len(ps) > 0 {
			return ps
		}
		d.Rating = f.inClasses(*choice.Rating)
	case d.Recommended != nil:
		d.Rating = *d.Recommended
	default:
		return field.Problems{{Field: "rating", Message: "is required, since there is no recommendation: " + d.Unpriced}}
	}
	if f.isSame(d.Rating, d.Had, year) {
		d.Rating = d.Had
	}
	var ps field.Problems
	if f.isWorse(d.Rating, d.Had, year) {
		ps.Add("rating", "reads as %s, which is worse than the customer's present %s. A rating is never raised after issue",
			d.Rating, d.Had)
		return ps
	}
	if question := f.spentFlatExtra(d.Rating, d.Had); question != "" && choice.Rating != nil && year == f.Course.Year {
		ps.Add("rating", "%s", question)
	}
	d.Override = !d.Rating.Equal(d.Had)
	if d.Recommended != nil {
		d.Override = !f.isSame(d.Rating, *d.Recommended, year)
		chosen, err := d.figuresAt(d.Rating)
		if err != nil {
			ps.Add("rating", "cannot be priced: %v", err)
		}
		d.Chosen = &chosen
	}
	if d.Override && choice.Reason == "" {
		ps.Add("reason", "is required, since %s", d.whyOverride())
	}
	ps.Text("reason", choice.Reason, inforce.MaxNote)
	if on := choice.NextOn; on != 0 && (on <= f.Today || on > f.Today.AddMonths(maxDiaryMonths)) {
		ps.Add("next_on", "reads as %s, but must be after today and within ten years", on)
	}
	return ps
}

func (d *Decision) whyOverride() string {
	if d.Recommended == nil {
		return "the rating changes with no figures to support it"
	}
	return "the recommendation is " + d.Recommended.String()
}

// rerate tries the event on a copy of the policy.
func (f *File) rerate(review *Review) error {
	d := review.Decision
	event := inforce.Event{Kind: inforce.Rerating, On: d.Effective, EnteredOn: f.Today, Details: inforce.Details{Ratings: d.Ratings}}
	if !d.Rating.Equal(d.Had) {
		event.IssueRating = &d.Rating
	} else if len(d.Ratings) == 0 {
		return nil
	}
	lines, err := f.Record.LinesOf(event)
	if ps, isRefused := errors.AsType[field.Problems](err); isRefused {
		return field.Refuse("effective", "%s", ps[0].Message)
	}
	review.Rerating = &event
	review.Lines = lines
	return err
}

func (f *File) warnings(review *Review) []string {
	d := review.Decision
	var warnings []string
	warn := func(when bool, format string, args ...any) {
		if when {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	warn(d.Unpriced != "", "The years that remain are not priced, since %s.", d.Unpriced)
	warn(d.Override, "This is an override, since %s.", d.whyOverride())
	warn(d.Chosen != nil && !d.Chosen.MeetsGoal, "At %s the policy does not meet the goal: %s.", d.Rating, d.Goal)
	year := f.Record.Terms.YearOn(d.Effective)
	for _, cession := range d.Cessions {
		reply, _ := f.Current().ReplyOn(cession.CessionKey)
		name := f.Record.CessionName(cession.CessionKey)
		warn(reply == nil, "%s has not replied, so its cession stays at %s.", name, cession.Rating)
		if reply == nil {
			continue
		}
		warn(reply.AgainOn > f.Today && d.Diary.Next == 0, "%s will look again from %s, but no diary date is set.", name, reply.AgainOn)
		warn(reply.Rating != nil && f.isWorse(d.Rating, *reply.Rating, year) && !f.isWorse(*reply.Rating, d.Rating, year),
			"The customer's rating is above the %s that %s now gives. Check whether its treaty needs its consent to that.",
			reply.Rating, name)
	}
	warn(slices.ContainsFunc(review.Lines, func(l inforce.Line) bool { return l.Unpriced() }), "Some of the lines cannot be priced.")
	warn(!d.Rating.Equal(d.Had), "The desk does not change the customer's premium. Enter the new rating in the policy system too.")
	return warnings
}

// Close records a decision on the open reconsideration.
func (f *File) Close(d *Decision, reason string) *Reconsideration {
	current := f.Current()
	current.ClosedOn = f.Today
	current.Decision = d
	current.Reason = reason
	return current
}

// Changes lists what a decision alters, for the trail.
func (f *File) Changes(d *Decision) []trail.Change {
	changes := []trail.Change{
		{Field: "Customer's rating", Before: d.Had.String(), After: d.Rating.String()},
		{Field: "Assumed mortality", Before: f.Assumed().String(), After: d.Assumed.String()},
		{Field: "Next diary date", After: d.Diary.Next.String()},
	}
	for _, cession := range d.Cessions {
		if reply, _ := f.Current().ReplyOn(cession.CessionKey); reply != nil && reply.Rating != nil {
			name := f.Record.CessionName(cession.CessionKey)
			changes = append(changes, trail.Change{Field: name, Before: cession.Rating.String(), After: reply.String()})
		}
	}
	return trail.Changed(changes...)
}
