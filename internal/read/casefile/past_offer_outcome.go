package casefile

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// LeftOut is the status of a sound past offer that the history has no use for.
const LeftOut Status = "Left out"

// PastOfferOutcome is what importing does, or would do, with a PastOfferRow.
type PastOfferOutcome struct {
	Place    string
	Status   Status
	Problems field.Problems
	Notes    []string
	Offer    desk.PastOffer
	// These are for showing the row back, and are not stored.
	Label, Impairment, Reinsurer string
	Kind                         desk.ReplyKind
}

// Refuse makes the row a Problem.
func (o *PastOfferOutcome) Refuse(problems field.Problems) {
	o.Status = Problem
	o.Problems = problems
}

// LeaveOut says why the row adds nothing.
func (o *PastOfferOutcome) LeaveOut(why string) {
	o.Status = LeftOut
	o.Notes = append(slices.Clip(o.Notes), why)
}

// Text is how the row was read, or what is wrong with it.
func (o *PastOfferOutcome) Text() string {
	if o.Status == Problem {
		return ExplainPastOffer(o.Problems)
	}
	impairment := o.Impairment
	if impairment == "" {
		impairment = "No impairment"
	}
	reply := ratingOrDecline(o.Offer.Offered)
	switch {
	case o.Kind == desk.Postponement:
		reply = "Postponed, which counts as a decline"
	case !desk.IsOpinion(o.Kind):
		reply = desk.Quote{Kind: o.Kind}.String()
	}
	return fmt.Sprintf("Case %s, %s. %s. Own rating: %s. %s: %s.",
		o.Label, o.Offer.On, impairment, ratingOrDecline(o.Offer.Own), o.Reinsurer, reply)
}

func ratingOrDecline(rating *pricing.Rating) string {
	if rating == nil {
		return "Decline"
	}
	return shorthand.Describe(*rating)
}

// PastOfferOutcomes has one for each row, in the order of the rows.
type PastOfferOutcomes []PastOfferOutcome

// Count says how many rows have a status.
func (os PastOfferOutcomes) Count(status Status) (count int) {
	for i := range os {
		if os[i].Status == status {
			count++
		}
	}
	return count
}

// rowsRefused bounds how many rows' problems one error has.
const rowsRefused = 100

// Problems names the fields as the API does.
func (os PastOfferOutcomes) Problems() (all field.Problems) {
	rows := 0
	for i := range os {
		if os[i].Status == Problem && rows < rowsRefused {
			all.NestAt("offers", i, os[i].Problems)
			rows++
		}
	}
	return all
}

// NewOffers lists those that importing would add.
func (os PastOfferOutcomes) NewOffers() (offers []desk.PastOffer) {
	for i := range os {
		if os[i].Status == New {
			offers = append(offers, os[i].Offer)
		}
	}
	return offers
}

// ByNeed lists, up to a limit, first the problems, then the rows that are left out, then the new ones.
func (os PastOfferOutcomes) ByNeed(limit int) (listed Outcomes) {
	for _, status := range []Status{Problem, LeftOut, New, Unchanged} {
		for _, noted := range []bool{true, false} {
			for i := range os {
				if o := &os[i]; o.Status == status && noted == (len(o.Notes) > 0) && len(listed) < limit {
					listed = append(listed, Outcome{Place: o.Place, Status: status, Text: o.Text(), Notes: o.Notes})
				}
			}
		}
	}
	return listed
}

// KeepOneAnswerEach leaves each reinsurer its last answer on a case, and refuses a row that sees the life otherwise than the first did.
func (os PastOfferOutcomes) KeepOneAnswerEach() {
	type answerKey struct {
		number    int
		reinsurer library.Key
	}
	firsts := map[int]*PastOfferOutcome{}
	answers := map[answerKey]*PastOfferOutcome{}
	for i := range os {
		o := &os[i]
		if o.Status != New {
			continue
		}
		first := firsts[o.Offer.Case]
		if first == nil {
			firsts[o.Offer.Case] = o
		} else if !o.Offer.SameLifeAs(first.Offer) {
			var ps field.Problems
			ps.Add("case", "is that of %s, which has another own rating or impairment. Make them agree, or number the cases apart",
				first.Place)
			o.Refuse(ps)
			continue
		}
		key := answerKey{o.Offer.Case, o.Offer.Reinsurer}
		earlier, later := answers[key], o
		if earlier != nil && earlier.Offer.On > later.Offer.On {
			earlier, later = later, earlier
		}
		if earlier != nil {
			earlier.LeaveOut("This reinsurer's answer in " + later.Place + " takes its place.")
		}
		answers[key] = later
	}
}

// sameCaseDays is how far apart two files may date one reinsurer's answers on one case. Further apart, a number has been used again.
const sameCaseDays = 90

func near(a, b civil.Date) bool { return max(a-b, b-a) <= sameCaseDays }

// MayRepeat says whether any new row is near enough in time to an import to be in it.
func (os PastOfferOutcomes) MayRepeat(imported desk.PastOfferImport) bool {
	for i := range os {
		if on := os[i].Offer.On; os[i].Status == New && near(on, min(max(on, imported.FirstOn), imported.LastOn)) {
			return true
		}
	}
	return false
}

// CompareWith finds the new rows that an import has already, and those that contradict it.
func (os PastOfferOutcomes) CompareWith(importID int64, offers []desk.PastOffer) {
	type answerKey struct {
		label     uint32
		reinsurer library.Key
	}
	imported := make(map[answerKey]*desk.PastOffer, len(offers))
	for i, offer := range offers {
		imported[answerKey{offer.Label, offer.Reinsurer}] = &offers[i]
	}
	for i := range os {
		o := &os[i]
		switch old := imported[answerKey{o.Offer.Label, o.Offer.Reinsurer}]; {
		case old == nil || o.Status != New:
		case old.On == o.Offer.On && old.SaysTheSameAs(o.Offer):
			o.Status = Unchanged
		case old.On == o.Offer.On:
			var ps field.Problems
			ps.Add("", "Import %d has this case, date and reinsurer, with other ratings or another impairment. "+
				"To correct it, take that import back first.", importID)
			o.Refuse(ps)
		case near(old.On, o.Offer.On) && old.SameLifeAs(o.Offer):
			o.LeaveOut(fmt.Sprintf("Import %d has this reinsurer's answer on this case, dated %s.", importID, old.On))
		}
	}
}
