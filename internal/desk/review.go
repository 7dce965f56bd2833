package desk

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/trail"
)

// Flag is a reason for an actuary to look at a decision.
type Flag string

// The flags.
const (
	FlagOverride     Flag = "override"
	FlagFallback     Flag = "fallback_goal"
	FlagReduced      Flag = "reduced_commission"
	FlagActualRating Flag = "changed_actual_rating"
	FlagSample       Flag = "routine_sample"
)

// Flags lists them all.
var Flags = []Flag{FlagOverride, FlagFallback, FlagReduced, FlagActualRating, FlagSample}

// sampleOneIn ordinary decisions are reviewed.
const sampleOneIn = 10

func (c *Case) flag(act Act, record *DecisionRecord) []Flag {
	flags := []Flag{}
	add := func(flag Flag, applies bool) {
		if applies {
			flags = append(flags, flag)
		}
	}
	add(FlagOverride, record.Override)
	add(FlagFallback, record.Choice.Goal == nil && !record.Override || record.Choice.Goal != nil && *record.Choice.Goal > 0)
	add(FlagReduced, record.Choice.ReducedCommission)
	add(FlagActualRating, c.ActualRating != nil)
	// The microsecond of deciding picks the sample, so that nobody can know beforehand.
	draw := sha256.Sum256(fmt.Append(nil, c.Ref, act.At.UnixMicro()))
	add(FlagSample, len(flags) == 0 && (int(draw[0])<<8|int(draw[1]))%sampleOneIn == 0)
	return flags
}

// FlagNames lists flags in words.
func FlagNames(flags []Flag) string {
	names := make([]string, len(flags))
	for i, flag := range flags {
		names[i] = strings.ToLower(prose.Words(flag))
	}
	return prose.Join(names)
}

// FlagNames lists the decision's flags in words.
func (d *Decision) FlagNames() string { return FlagNames(d.Flags) }

// ReviewStep is a turn in the review of a decision, and also where the review stands.
type ReviewStep string

// The steps. Unreviewed and QueryClosed are only ever standings.
const (
	Unreviewed ReviewStep = "unreviewed"
	Queried    ReviewStep = "queried"
	Answered   ReviewStep = "answered"
	SignedOff  ReviewStep = "signed_off"
	// QueryClosed is a query whose words were erased with the life.
	QueryClosed ReviewStep = "closed"
)

// Title is the step as people say it.
func (s ReviewStep) Title() string { return prose.Words(s) }

// Review is one turn.
type Review struct {
	Step ReviewStep
	By   access.Person
	At   time.Time
	Text string
}

// ReviewOf is where a decision's review stands. It is empty for one that needs none, or that never took effect.
func (c *Case) ReviewOf(d *Decision) ReviewStep {
	turns := len(d.Reviews)
	endedUnused := d.EndedAt != nil && d.AcceptedOn == 0 && !d.KeptInFull
	switch {
	case turns == 0 && (len(d.Flags) == 0 || endedUnused || d.EndedAt == nil && c.State == AwaitingApproval):
		return ""
	case turns == 0:
		return Unreviewed
	}
	last := d.Reviews[turns-1]
	if last.Step == Queried && last.Text == "" && c.Life.Erased() {
		return QueryClosed
	}
	// An answer that comes late is kept, and does not undo a sign-off.
	for _, turn := range slices.Backward(d.Reviews) {
		if turn.Step == SignedOff {
			return SignedOff
		} else if turn.Step == Queried {
			break
		}
	}
	return last.Step
}

// WasQueried says whether the decision has a query that an answer could belong to.
func (d *Decision) WasQueried() bool {
	return slices.ContainsFunc(d.Reviews, func(r Review) bool { return r.Step == Queried && r.Text != "" })
}

// WhyNotReviewer says why someone may not sign a decision off, or is empty. Reviewers is everyone who could.
func (d *Decision) WhyNotReviewer(who access.Person, reviewers []access.Person) string {
	another := slices.ContainsFunc(reviewers, func(p access.Person) bool { return p.ID != who.ID && p.ID != d.DecidedBy.ID })
	switch {
	case d.DecidedBy.ID == who.ID:
		return "You made this decision, so someone else must review it."
	case d.ApprovedAt != nil && d.ApprovedBy.ID == who.ID && another:
		return "You approved this override, so another actuary must sign it off."
	}
	return ""
}

// Queries lists the decisions whose underwriter owes an answer.
func (c *Case) Queries() (queried []*Decision) {
	for _, d := range c.Decisions {
		if c.ReviewOf(d) == Queried {
			queried = append(queried, d)
		}
	}
	return queried
}

// Review takes a turn on a numbered decision. Turns is how many the user saw.
func (c *Case) Review(act Act, number, turns int, step ReviewStep, text string, reviewers []access.Person) error {
	if number < 1 || number > len(c.Decisions) {
		return refuse("The case has no decision %d.", number)
	}
	d := c.Decisions[number-1]
	var ps field.Problems
	field.OneOf(&ps, "step", step, SignedOff, Queried, Answered)
	if ps.Text("text", text, MaxText); text == "" && step != SignedOff {
		ps.Add("text", "is required")
	}
	barred := d.WhyNotReviewer(act.By, reviewers)
	switch standing := c.ReviewOf(d); {
	case turns != len(d.Reviews):
		return ErrStale
	case barred != "" && (step == SignedOff || step == Queried && d.DecidedBy.ID == act.By.ID):
		return refuse("%s", barred)
	case step == Answered && !d.WasQueried():
		return refuse("There is no query to answer.")
	case step == SignedOff && standing == SignedOff:
		return refuse("It is already signed off.")
	case len(ps) > 0:
		return ps
	}
	d.Reviews = append(d.Reviews, Review{Step: step, By: act.By, At: act.At, Text: text})
	verb := map[ReviewStep]string{SignedOff: "Signed off", Queried: "Raised a query on", Answered: "Answered the query on"}[step]
	c.log(trail.Kind("review."+string(step)), "%s decision %d", verb, number).Private = private("Remarks", text)
	return nil
}

// ForReview is a decision in the review queue.
type ForReview struct {
	Ref       Ref
	Life      string
	Number    int
	Flags     []Flag
	DecidedBy access.Person
	DecidedAt time.Time
	Standing  ReviewStep
}
