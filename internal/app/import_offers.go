package app

import (
	"cmp"
	"fmt"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

// importOffers compares every row before it applies any, so that each row's difference is with the desk and not with the file.
func (ci *caseImport) importOffers() error {
	if ci.c == nil {
		for _, offer := range ci.group.offers {
			var ps field.Problems
			ps.Add("application", "no case has the number %.60q, on the desk or in a sound row of this file", ci.group.number)
			ci.outcomes[offer.index] = offer.Refused(ps)
		}
		return nil
	}
	unmatched := ci.storedReplies()
	plans := make([]offerPlan, len(ci.group.offers))
	for i, offer := range ci.group.offers {
		plans[i] = ci.plan(offer, unmatched)
	}
	noteOvertaken(plans, ci.c)
	shopErrs := ci.shop()
	for _, plan := range plans {
		outcome, err := ci.offerOutcome(plan, shopErrs[plan.reinsurer.Key])
		if err := ci.setOutcome(plan.index, outcome, err); err != nil {
			return err
		}
	}
	return nil
}

// shop sends the case to the reinsurers that lack it, in the order of their dates, and gives any refusals.
func (ci *caseImport) shop() map[library.Key]error {
	refusals := map[library.Key]error{}
	for _, sent := range ci.group.sent {
		if ci.c.Submission(sent.reinsurer.Key) == nil && !ci.maybeOtherLife {
			refusals[sent.reinsurer.Key] = ci.c.Shop(ci.Act, ci.lib, []library.Reinsurer{sent.reinsurer}, sent.at)
		}
	}
	return refusals
}

func (ci *caseImport) offerOutcome(plan offerPlan, shopErr error) (outcome casefile.Outcome, err error) {
	heading := fmt.Sprintf("Application %s, %s: ", plan.Terms.Application, plan.reinsurer.Name)
	// The tick is for what the row says, since the reading of a revision depends on which other rows are taken.
	outcome = plan.Compared(heading+cmp.Or(plan.Words, "no reply yet"), plan.changes)
	if outcome.Status == casefile.Unchanged && (plan.sends || plan.records) {
		outcome.Status = casefile.New
	}
	if plan.overtakenBy != "" {
		outcome.Notes = append(outcome.Notes, "The desk has this reply, but another now counts: "+plan.overtakenBy+".")
	}
	switch {
	case outcome.Status == casefile.Unchanged:
		return outcome, nil
	case ci.maybeOtherLife:
		return outcome, field.Refuse("application", "is that of %s, on %s, but this file has it for someone else",
			ci.c.Ref, ci.c.Life.Name)
	case shopErr != nil:
		return outcome, shopErr
	case plan.unordered && plan.stored == nil:
		return outcome, field.Refuse("received_at", "must show which of this reinsurer's replies came last. "+
			"Give each its own date or time")
	case !ci.applies(outcome):
		return outcome, nil
	}
	if plan.sends && ci.group.sentTo(plan.reinsurer).at.IsZero() {
		outcome.Notes = append(outcome.Notes, "It has no dates, so it is dated today. A later file with the true dates can correct that.")
	}
	err = ci.changeAndNoteVoiding(&outcome, func() error { return ci.applyOffer(plan, heading, &outcome) })
	return outcome, noteRefusal(&outcome, plan.Row, err)
}

func (ci *caseImport) applyOffer(plan offerPlan, heading string, outcome *casefile.Outcome) error {
	key := plan.reinsurer.Key
	var incoming desk.Incoming
	if plan.records {
		reply, shown, err := ci.readOffer(plan)
		if err != nil {
			return err
		}
		outcome.Text = heading + shown
		incoming = desk.Incoming{Reinsurer: key, Reply: reply, Late: plan.late}
	}
	if plan.redates {
		if err := ci.c.CorrectSent(ci.Act, ci.lib, key, ci.group.sentTo(plan.reinsurer).at); err != nil {
			return err
		}
	}
	if !plan.records {
		return nil
	}
	if err := ci.c.RecordReply(ci.Act, Latest, ci.lib, incoming); err != nil {
		return err
	}
	if s := ci.c.Submission(key); plan.late == desk.ForTheRecord {
		outcome.Notes = append(outcome.Notes, filedNotes(incoming.Reply, s.Latest())...)
	} else if s.Status(ci.Today()) == desk.ExpiredOffer {
		outcome.Notes = append(outcome.Notes, "This offer expired after "+s.Latest().Expires.String()+".")
	}
	return nil
}

func filedNotes(filed desk.Reply, counts *desk.Reply) []string {
	notes := []string{"The desk has a later reply, which still counts: " + counts.InFull() + ". This one is only filed."}
	if filed.Words == counts.Words {
		notes = append(notes, "If this row is meant to correct that reply's date, do that on the reinsurer's page of the case instead.")
	}
	if filed.LimitsMoreThan(counts.Quote) {
		notes = append(notes, "It has terms that the later reply lacks. Check whether they still apply.")
	}
	return notes
}

func (ci *caseImport) readOffer(plan offerPlan) (desk.Reply, string, error) {
	receivedOn := ci.Settings.DateOf(cmp.Or(plan.ReceivedAt, ci.At))
	incoming := desk.Incoming{Reinsurer: plan.reinsurer.Key, Reply: desk.Reply{Words: plan.Words}, Late: plan.late}
	reply, shown, err := ci.c.ReadIncoming(ci.Act, ci.lib, incoming, receivedOn)
	if err != nil {
		return reply, "", field.Refuse("words", "%v", err)
	}
	if reply.Expires != 0 && plan.Expires != 0 && reply.Expires != plan.Expires {
		return reply, "", field.Refuse("expires", "differs from the reply, which says %s", reply.Expires)
	}
	reply.ReceivedAt = plan.ReceivedAt
	reply.Expires = cmp.Or(plan.Expires, reply.Expires)
	return reply, shown + ". Received " + receivedOn.String(), nil
}
