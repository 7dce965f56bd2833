package desk

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/mail"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// QueueRow is what the queue says of a case. Nothing in it takes pricing.
type QueueRow struct {
	QueuePlace
	Case *Case
	// Product and Impairment are names.
	Product, Impairment string
	IssueAges           []int
	// Answer is the decision, or else the offers in hand.
	Answer string
	Why    string
	// MayAct says that the user can take the step.
	MayAct bool
	// Reinsurer is the one that the step is first about, if any. Decision is the number of one that has a query.
	Reinsurer library.Key
	Decision  int
	// ShouldDecide says that an offer in hand will soon expire, so it is better not to wait for the other replies.
	ShouldDecide bool
}

// QueueRow words a case's place in the queue. The library is that of its application, and the impairments are today's.
func (c *Case) QueueRow(place QueuePlace, act Act, user *access.User, lib *library.Library, impairments *library.Impairments) QueueRow {
	row := QueueRow{QueuePlace: place, Case: c, Product: string(c.Product), Answer: c.answerSoFar(act)}
	if product := lib.Product(c.Product); product != nil {
		row.Product = product.Name
	}
	row.Impairment = cmp.Or(impairments.NameOf(c.ImpairmentCode), c.Impairment)
	row.IssueAges = lib.IssueAges(c.Risk())
	row.MayAct = c.mayTake(place.Step, user)
	if about := c.submissionsAt(place.Step, act); len(about) > 0 {
		row.Reinsurer = about[0].Reinsurer
		row.Why = c.whyAbout(place.Step, about, act)
	} else {
		row.Why = cmp.Or(c.why(place, act), place.Step.Words()+".")
	}
	if queried := c.Queries(); len(queried) > 0 {
		row.Decision = queried[0].Number
	}
	waits := place.Step == StepAwaitReply || place.Step == StepAwaitFinal
	row.ShouldDecide = waits && slices.ContainsFunc(c.WithStatus(act.Today(), FinalOffer), func(s *Submission) bool {
		return IsSoon(s.Latest().Expires, act.Today())
	})
	return row
}

func (c *Case) mayTake(step Step, user *access.User) bool {
	if d := c.Decision(); step == StepApprove && d != nil && d.DecidedBy.ID == user.ID {
		return false
	}
	return step.isOpenTo(user)
}

// answerSoFar names no best offer, since the lowest rating is often not the cheapest, and only pricing can tell.
func (c *Case) answerSoFar(act Act) string {
	if d := c.Decision(); d != nil {
		return d.IssueRating.String() + d.cededWords()
	}
	var ratings []pricing.Rating
	for _, s := range c.WithStatus(act.Today(), FinalOffer) {
		ratings = append(ratings, s.Latest().Rating)
	}
	offers := prose.Count(len(ratings), "offer")
	hasParts := func(r pricing.Rating) bool { return len(r.FlatExtras) > 0 || r.Second != nil || r.Class != "" }
	switch {
	case len(c.Submissions) == 0:
		return "Not shopped"
	case len(ratings) == 0:
		return "No final offer"
	case !slices.ContainsFunc(ratings, func(r pricing.Rating) bool { return !r.Equal(ratings[0]) }):
		return offers + " at " + ratings[0].String()
	case slices.ContainsFunc(ratings, hasParts):
		return offers
	}
	slices.SortFunc(ratings, func(a, b pricing.Rating) int { return cmp.Compare(a.Percent, b.Percent) })
	return fmt.Sprintf("%s, %s to %s", offers, ratings[0], ratings[len(ratings)-1])
}

func (d *Decision) cededWords() string {
	switch {
	case len(d.Cessions) == 0:
		return ", kept in full"
	case d.WhollyAutomatic():
		return ", ceded automatically"
	case len(d.Cessions) == 1:
		return " with " + d.Cessions[0].Name
	}
	return ", split " + prose.Count(len(d.Cessions), "way")
}

// submissionsAt lists those that a step is about. It is empty for a step on the whole case.
func (c *Case) submissionsAt(step Step, act Act) []*Submission {
	today := act.Today()
	cautioned := func(codes ...CautionCode) (about []*Submission) {
		for _, caution := range c.Cautions(today, nil) {
			if s := c.Submission(caution.Reinsurer); s != nil && slices.Contains(codes, caution.Code) {
				about = append(about, s)
			}
		}
		return about
	}
	switch step {
	case StepCheckReading:
		return c.DoubtedReplies()
	case StepCheckOffer:
		return cautioned(OfferChanged, OfferStruckOut)
	case StepConsent:
		return cautioned(ConsentMissing)
	case StepSendPapers:
		return cautioned(PapersUnsent)
	case StepReconfirm:
		return slices.DeleteFunc(slices.Clone(c.Submissions), func(s *Submission) bool { return !c.AwaitsReconfirming(s) })
	case StepChoose:
		return c.AwaitingChoice(today)
	case StepSendRequirements:
		return c.WithStatus(today, NeedsEvidence)
	case StepAwaitReply:
		return c.WithStatus(today, Waiting)
	case StepAwaitFinal:
		return c.WithStatus(today, ConditionalOffer)
	case StepExtend:
		expired := c.WithStatus(today, ExpiredOffer)
		slices.SortStableFunc(expired, func(a, b *Submission) int { return cmp.Compare(b.Latest().Expires, a.Latest().Expires) })
		return expired
	}
	return nil
}

// whyAbout words a step by the first of the reinsurers that it is about.
func (c *Case) whyAbout(step Step, about []*Submission, act Act) string {
	s := about[0]
	all := s.Name
	if len(about) > 1 {
		all += " and " + prose.Count(len(about)-1, "other")
	}
	heardAt := s.SentAt
	if reply := s.Latest(); reply != nil && !reply.ReceivedAt.IsZero() {
		heardAt = reply.ReceivedAt
	}
	heardOn := act.dayOf(heardAt)
	switch step {
	case StepCheckReading:
		return fmt.Sprintf("%s's reply of %s now reads differently.", s.Name, heardOn)
	case StepCheckOffer:
		if s.Latest().EnteredAt.After(c.Decision().DecidedAt) {
			return fmt.Sprintf("%s changed its accepted offer on %s.", s.Name, heardOn)
		}
		return s.Name + "'s offer has changed since it was accepted."
	case StepConsent:
		return fmt.Sprintf("%s must consent to the rating decided on %s.", all, act.dayOf(c.Decision().DecidedAt))
	case StepSendPapers:
		addedOn := act.dayOf(c.PapersOwed(act.Today(), s)[0].AddedAt)
		return fmt.Sprintf("A paper added on %s has not gone to %s.", addedOn, all)
	case StepReconfirm:
		if s.ChangedAt == nil {
			return all + " must reconfirm on the case as it now stands."
		}
		return fmt.Sprintf("The case changed on %s, so %s must reconfirm.", act.dayOf(*s.ChangedAt), all)
	case StepChoose:
		return fmt.Sprintf("%s offered two alternatives on %s.", s.Name, heardOn)
	case StepSendRequirements:
		return fmt.Sprintf("%s asked for evidence on %s.", s.Name, heardOn)
	case StepAwaitFinal:
		return fmt.Sprintf("%s's offer of %s is not yet final.", s.Name, heardOn)
	case StepExtend:
		return fmt.Sprintf("%s's offer expired after %s.", s.Name, act.shortDate(s.Latest().Expires))
	}
	if reply := s.Latest(); reply != nil && reply.FollowedUpAt != nil {
		heardOn = act.dayOf(*reply.FollowedUpAt)
	}
	return fmt.Sprintf("No reply from %s since %s.", all, heardOn)
}

// why words a step on the whole case. It is empty if the case no longer bears the stored step out.
func (c *Case) why(place QueuePlace, act Act) string {
	switch place.Step {
	case StepAnswerBreach:
		if breach := c.OpenBreach(); breach != nil {
			return fmt.Sprintf("Retention breached on %s: %s kept, against %s.", act.dayOf(breach.FoundAt), breach.Kept, breach.Limit)
		}
	case StepCheckCover:
		return "It may not qualify for its automatic cover."
	case StepCorrect:
		return "The policy is in force, but was reopened to correct it."
	case StepConfirmMail:
		messages := prose.Count(len(place.Mail), "message")
		return fmt.Sprintf("%s waiting in the Inbox since %s.", messages, act.dayOf(place.Mail[0].AddedAt))
	case StepAnswerQuery:
		if queried := c.Queries(); len(queried) > 0 {
			query := queried[0].Reviews[len(queried[0].Reviews)-1]
			return fmt.Sprintf("%s queried the decision on %s.", query.By.Name, act.dayOf(query.At))
		}
	case StepSendNotices:
		return c.whyNotices(act)
	case StepShop:
		return cmp.Or(c.whyVoid(act), "Opened on "+act.dayOf(c.OpenedAt)+", and not yet shopped.")
	case StepDecideAgain:
		return c.whyVoid(act)
	case StepDecide:
		return "Ready to decide since " + act.dayOf(c.lastHeardAt()) + "."
	case StepShopOrClose:
		return "The replies up to " + act.dayOf(c.lastHeardAt()) + " leave no offer to take."
	case StepDiary, StepAwaitDate, StepExtend:
		if diary := c.Diary(act.Settings); len(diary) > 0 {
			return diary[0].String()
		}
	case StepApprove, StepAccept, StepPlace:
		return c.whyDecided(act)
	}
	return ""
}

func (c *Case) whyVoid(act Act) string {
	if len(c.Decisions) == 0 || c.Decision() != nil {
		return ""
	}
	last := c.Decisions[len(c.Decisions)-1]
	return fmt.Sprintf("The decision ended on %s, because %s.", act.dayOf(*last.EndedAt), last.EndCause)
}

func (c *Case) whyDecided(act Act) string {
	d := c.Decision()
	switch {
	case d == nil:
		return ""
	case c.State == AwaitingApproval:
		return fmt.Sprintf("%s's override of %s needs approval.", d.DecidedBy.Name, act.dayOf(d.DecidedAt))
	case c.State == Decided:
		return "Decided on " + act.dayOf(d.DecidedAt) + ", and not yet accepted."
	case d.AcceptedOn == 0:
		return "Decided on " + act.dayOf(d.DecidedAt) + ", and not yet in force."
	}
	return "Accepted on " + act.shortDate(d.AcceptedOn) + ", and not yet in force."
}

func (c *Case) whyNotices(act Act) string {
	due := c.DueNotices()
	if len(due) == 0 {
		return ""
	}
	how := "to send"
	if !slices.ContainsFunc(due, func(n *Notice) bool { return n.Mail != mail.Queued }) {
		how = "waiting to go by mail"
	}
	return fmt.Sprintf("%s %s, since %s.", prose.Count(len(due), "notice"), how, act.dayOf(due[0].WrittenAt))
}

func (c *Case) lastHeardAt() time.Time {
	last := c.OpenedAt
	for _, s := range c.Submissions {
		if reply := s.Latest(); reply != nil && reply.ReceivedAt.After(last) {
			last = reply.ReceivedAt
		}
	}
	return last
}

func (a Act) dayOf(at time.Time) string { return a.shortDate(a.Settings.DateOf(at)) }

// shortDate leaves out the year while it is this one.
func (a Act) shortDate(date civil.Date) string {
	if date.Time().Year() == a.Today().Time().Year() {
		return date.Time().Format("2 Jan")
	}
	return date.String()
}
