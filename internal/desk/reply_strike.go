package desk

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/trail"
)

// StrikeReply takes a version that was entered by mistake out of the reckoning. It stays on record.
// An offer that counts again and has run out is left for Expire.
func (c *Case) StrikeReply(act Act, seen int, reinsurer library.Key, number int, reason string) error {
	s, err := c.submissionToMark(reinsurer)
	if err != nil {
		return err
	}
	reply := s.Reply(number)
	switch {
	case reply == nil:
		return field.Refuse("reply", "is %d, but %s's reply has no such version", number, s.Name)
	case reply.Struck != nil:
		return nil
	case c.Revision > seen:
		return ErrStale
	}
	var ps field.Problems
	ps.RequiredText("reason", reason, MaxText)
	if len(ps) > 0 {
		return ps
	}
	counted := s.Counting()
	entry := c.logAbout(s, "offer.struck", "Struck out %s of %s's reply", VersionName(number), s.Name)
	entry.Private = private("Reason", reason)
	c.mark(act, s, Mark{Kind: MarkStruck, Reply: number, Reason: reason})
	entry.Changes = []trail.Change{{Field: "Struck out", After: reply.String()}}
	if s.Counting() != counted {
		entry.Changes = append(entry.Changes, trail.Change{Field: "Now counts", After: s.countingTerms()})
		c.cancelDue(s.Reinsurer, Chaser) // it may quote the terms that are struck out
	}
	s.Outdated = s.Outdated || c.strikeOutdates(act, s, number)
	if c.State == Expired && s.Alive(act.Today()) {
		c.move(entry, Shopped)
	}
	c.recount(act, s, counted, s.Name+"'s reply was struck out")
	return nil
}

// VersionName names a version in a sentence.
func VersionName(number int) string {
	if number < 0 {
		return fmt.Sprintf("filed version %d", -number)
	}
	return fmt.Sprintf("version %d", number)
}

// countingTerms holds no typed text.
func (s *Submission) countingTerms() string {
	switch {
	case s.Counting() == 0:
		return "No reply"
	case s.AwaitsChoice():
		return "Two alternatives"
	}
	return s.Reply(s.Counting()).String()
}

// strikeOutdates says whether a version that has been struck out may have been all that reconfirmed the offer.
func (c *Case) strikeOutdates(act Act, s *Submission, number int) bool {
	if number < 0 {
		return false
	}
	enteredAt := s.Reply(number).EnteredAt
	if closeOut := c.LastNotice(s.Reinsurer, CloseOut); closeOut != nil && closeOut.SentOn != 0 && enteredAt.After(closeOut.WrittenAt) {
		return true
	}
	counting := s.Reply(s.Counting())
	stillAnswered := counting != nil && c.answersRevisedSheet(act, s, counting.ReceivedAt)
	return s.ChangedAt != nil && !enteredAt.Before(*s.ChangedAt) && !stillAnswered
}

// StrikeEffects says, a sentence each, what striking out a version would do.
func (c *Case) StrikeEffects(act Act, s *Submission, number int) []string {
	after := *s
	after.Replies = slices.Clone(s.Replies)
	after.Earlier = slices.Clone(s.Earlier)
	after.Marks = slices.Clone(s.Marks)
	after.AddMark(Mark{Kind: MarkStruck, Reply: number})

	effects := []string{after.whatWouldCount(act, s.Counting())}
	if after.followsOn(number) {
		effects = append(effects, "Later revisions keep any terms that they took from it, the expiry too.")
	}
	if kept := after.termsKeptFrom(number); kept != "" {
		effects = append(effects, "The offer "+kept)
	}
	if after.Counting() == 0 && len(after.Received()) > 0 {
		effects = append(effects, "A reply that was only filed does not count. Enter it again if it should.")
	}
	if !c.NeedsReconfirming(s) && c.strikeOutdates(act, &after, number) {
		effects = append(effects, s.Name+" will have to reconfirm on the case as it now stands.")
	}
	switch upset := c.upsets(&after); {
	case upset && c.State.In(AwaitingApproval, Decided):
		effects = append(effects, "The decision rests on it, and will be void.")
	case upset:
		effects = append(effects, "The offer has been accepted. The accepted terms stand until the case is reopened, with a warning.")
	case c.State.In(Exits...) && c.State != Expired:
		effects = append(effects, "The case stays closed until you reopen it.")
	}
	return append(effects, "The reports stop counting it from the open month on. A closed month does not move.")
}

func (s *Submission) whatWouldCount(act Act, counted int) string {
	number := s.Counting()
	reply := s.Reply(number)
	switch {
	case reply == nil:
		return "No reply from " + s.Name + " will count, so it is awaited again."
	case s.AwaitsChoice():
		return "Two alternatives will stand, and neither is priced until you say which the customer would take."
	case number == counted:
		return fmt.Sprintf("Version %d still counts: %s.", number, reply.InFull())
	case reply.Kind == Offer && reply.Expires < act.Today():
		return fmt.Sprintf("Version %d will count again, but expired after %s: %s.", number, reply.Expires, reply.InFull())
	}
	return fmt.Sprintf("Version %d will count again: %s.", number, reply.InFull())
}
