package desk

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// ReplyKind is the sort of reply.
type ReplyKind = shorthand.Kind

// The kinds of reply.
const (
	Offer        = shorthand.Offer
	Decline      = shorthand.Decline
	Postponement = shorthand.Postpone
	Requirements = shorthand.Requirements
	NoCapacity   = shorthand.NoCapacity
	// StruckOut is never stored. It stands in for an accepted offer that has been struck out.
	StruckOut ReplyKind = "struck_out"
)

// Quote is what a reply says, apart from its words, its time and its expiry.
type Quote struct {
	Kind        ReplyKind
	Rating      pricing.Rating
	Conditional bool
	// These three are in place of the first life's class applied for, the treaty's rates in full, and the treaty's capacity.
	Class       library.Class
	RatePercent float64
	Capacity    *money.Dollars
	// A postponement, and a reconsideration, is for some months or until a date.
	PostponeMonths   int
	PostponeUntil    civil.Date
	ReconsiderMonths int
	ReconsiderOn     civil.Date
	// Conditions and Exclusions are typed text, so they stay out of the chain and of mail.
	Conditions []string
	Exclusions []string
}

const (
	maxDiaryMonths = 120
	maxListed      = 20 // conditions, or exclusions
)

// String holds no typed text.
func (q Quote) String() string {
	switch {
	case q.Kind == Decline:
		return "Declined"
	case q.Kind == StruckOut:
		return "Struck out, as entered by mistake"
	case q.Kind == NoCapacity:
		return "No capacity on this life"
	case q.Kind == Requirements:
		return "Needs more before it will quote"
	case q.Kind == Postponement && q.PostponeUntil != 0:
		return "Postponed until " + q.PostponeUntil.String()
	case q.Kind == Postponement:
		return fmt.Sprintf("Postponed for %d months", q.PostponeMonths)
	case q.Rating.Second != nil:
		return shorthand.Describe(q.RatingAndClass()) + q.TermsBeyondClass()
	}
	return shorthand.Describe(q.Rating) + q.OtherTerms()
}

// OtherTerms is the terms of an offer beyond its rating, each after a comma.
func (q Quote) OtherTerms() string {
	text := ""
	leads := []string{", as "}
	if q.Rating.Second != nil {
		leads = []string{", the first life as ", ", the second life as "}
	}
	for index, lead := range leads {
		if class := q.classOfLife(index); class != "" {
			text += lead + class.Words()
		}
	}
	return text + q.TermsBeyondClass()
}

// TermsBeyondClass is OtherTerms for a rating that is shown with its classes.
func (q Quote) TermsBeyondClass() string {
	text := ""
	if q.RatePercent != 0 {
		text += ", at " + money.Plain(q.RatePercent) + "% of the treaty's rates"
	}
	if q.Capacity != nil {
		text += ", up to " + q.Capacity.String()
	}
	if q.Conditional {
		text += ", subject to requirements"
	}
	return text
}

// Provisos words what is not priced, a sentence each.
func (q Quote) Provisos() []string {
	var lines []string
	if len(q.Exclusions) > 0 {
		lines = append(lines, "Restrictions: "+strings.Join(q.Exclusions, "; ")+".")
	}
	if len(q.Conditions) > 0 {
		lines = append(lines, "Needs: "+strings.Join(q.Conditions, "; ")+".")
	}
	if when := q.reconsideration(); when != "" {
		lines = append(lines, "Will reconsider "+when+".")
	}
	return lines
}

func (q Quote) reconsideration() string {
	switch {
	case q.ReconsiderOn != 0:
		return "on " + q.ReconsiderOn.String()
	case q.ReconsiderMonths != 0:
		return fmt.Sprintf("after %d months", q.ReconsiderMonths)
	}
	return ""
}

// InFull is the quote with its provisos.
func (q Quote) InFull() string {
	provisos := q.Provisos()
	if len(provisos) == 0 {
		return q.String()
	}
	return q.String() + ". " + strings.TrimSuffix(strings.Join(provisos, " "), ".")
}

// SameAs says whether a decision made on one quote holds on the other.
func (q Quote) SameAs(other Quote) bool {
	switch {
	case q.Kind != other.Kind:
		return false
	case q.Kind != Offer:
		return q.PostponeMonths == other.PostponeMonths && q.PostponeUntil == other.PostponeUntil
	}
	sameCapacity := q.Capacity == other.Capacity || q.Capacity != nil && other.Capacity != nil && *q.Capacity == *other.Capacity
	samePrice := q.RatingAndClass().Equal(other.RatingAndClass()) && q.RatePercent == other.RatePercent
	return samePrice && sameCapacity && q.Conditional == other.Conditional && sameItems(q.Exclusions, other.Exclusions)
}

// LimitsMoreThan says whether an offer has a term that a later one would have carried over, had they been entered in order.
func (q Quote) LimitsMoreThan(later Quote) bool {
	laterExclusions := foldedItems(later.Exclusions)
	laterLacks := func(exclusion string) bool { return !slices.Contains(laterExclusions, exclusion) }
	excludesMore := slices.ContainsFunc(foldedItems(q.Exclusions), laterLacks)
	namesMore := func(life int) bool { return q.classOfLife(life) != "" && later.classOfLife(life) == "" }
	pricesMore := namesMore(0) || namesMore(1) || q.RatePercent != 0 && later.RatePercent == 0
	return later.Kind == Offer && (excludesMore || pricesMore || q.Capacity != nil && later.Capacity == nil)
}

// Equal says whether two quotes agree in everything.
func (q Quote) Equal(other Quote) bool {
	sameDiary := q.ReconsiderMonths == other.ReconsiderMonths && q.ReconsiderOn == other.ReconsiderOn
	return q.SameAs(other) && sameDiary && sameItems(q.Conditions, other.Conditions)
}

func sameItems(a, b []string) bool { return slices.Equal(foldedItems(a), foldedItems(b)) }

func foldedItems(items []string) []string {
	folded := make([]string, len(items))
	for i, item := range items {
		folded[i] = typed.Folded(item)
	}
	slices.Sort(folded)
	return slices.Compact(folded)
}

func (q Quote) problems(receivedOn civil.Date) field.Problems {
	var ps field.Problems
	field.OneOf(&ps, "kind", q.Kind, Offer, Decline, Postponement, Requirements, NoCapacity)
	if q.Kind == Postponement {
		checkDiary(&ps, "postpone_months", q.PostponeMonths, "postpone_until", q.PostponeUntil, receivedOn)
	}
	if q.ReconsiderMonths != 0 || q.ReconsiderOn != 0 {
		checkDiary(&ps, "reconsider_months", q.ReconsiderMonths, "reconsider_on", q.ReconsiderOn, receivedOn)
	}
	checkList(&ps, "conditions", q.Conditions)
	checkList(&ps, "exclusions", q.Exclusions)
	if q.Kind != Offer {
		return ps
	}
	ps.Nest("rating", q.Rating.Problems())
	if len(q.Conditions) > 0 && !q.Conditional {
		ps.Add("conditions", "are listed, but the offer is not marked as subject to requirements. Mark it so, or clear them")
	}
	if q.RatePercent != 0 {
		ps.Within("rate_percent", q.RatePercent, 10, 500)
	}
	if q.Capacity != nil {
		ps.Within("capacity", float64(*q.Capacity), 1000, float64(money.Max))
	}
	return ps
}

func checkDiary(ps *field.Problems, monthsField string, months int, dateField string, date, receivedOn civil.Date) {
	switch {
	case date == 0:
		ps.Within(monthsField, float64(months), 1, maxDiaryMonths)
	case months != 0:
		ps.Add(dateField, "is given as well as a number of months. Give one or the other")
	case date <= receivedOn || date > receivedOn.AddMonths(maxDiaryMonths):
		ps.Add(dateField, "reads as %s, but must be within ten years after the reply came in on %s", date, receivedOn)
	}
}

func checkList(ps *field.Problems, name string, items []string) {
	ps.Count(name, len(items), 0, maxListed)
	for _, item := range items[:min(len(items), maxListed)] {
		ps.RequiredText(name, item, shorthand.MaxLength)
	}
}
