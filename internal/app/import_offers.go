package app

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/trail"
)

// offerPlan is how an offer's row stands against the case as the import found it.
type offerPlan struct {
	offerRow
	// stored is the reply that the row repeats, or nil.
	stored *desk.Reply
	// sends says that the case has not yet gone to the reinsurer, and redates that it went on another day.
	sends, redates bool
	records        bool
	late           desk.LateEntry
	changes        []trail.Change
	// overtakenBy is the reply that counts, where that is no longer the one that the row repeats.
	overtakenBy string
}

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
		if err := ci.settle(plan.index, outcome, err); err != nil {
			return err
		}
	}
	return nil
}

// noteOvertaken marks each reinsurer's last row, where the desk has that reply but has since moved on from it.
func noteOvertaken(plans []offerPlan, c *desk.Case) {
	seen := map[library.Key]bool{}
	for i, plan := range slices.Backward(plans) {
		if plan.stored != nil && !seen[plan.reinsurer.Key] {
			if latest := c.Submission(plan.reinsurer.Key).Latest(); !latest.SameAs(plan.stored.Quote) {
				plans[i].overtakenBy = latest.InFull()
			}
		}
		seen[plan.reinsurer.Key] = seen[plan.reinsurer.Key] || plan.Words != ""
	}
}

type replyKey struct {
	reinsurer library.Key
	words     string
}

func (ci *caseImport) storedReplies() map[replyKey][]desk.Reply {
	replies := map[replyKey][]desk.Reply{}
	for _, s := range ci.c.Submissions {
		for _, reply := range s.Received() {
			key := replyKey{s.Reinsurer, reply.Words}
			replies[key] = append(replies[key], reply)
		}
	}
	return replies
}

// match finds the stored reply that a row repeats, of any version, so that an old file cannot undo a revision made on the desk.
// Each reply answers for one row. Expiries may differ.
func (ci *caseImport) match(offer offerRow, unmatched map[replyKey][]desk.Reply) *desk.Reply {
	key := replyKey{offer.reinsurer.Key, offer.Words}
	candidates := unmatched[key]
	sameTime := func(r desk.Reply) bool {
		if ci.followsOwnRows(offer) {
			return r.ReceivedAt.Equal(offer.ReceivedAt) // any other is an earlier row of this file
		}
		return offer.ReceivedAt.IsZero() || desk.SameReceipt(ci.Act, r.ReceivedAt, offer.ReceivedAt)
	}
	i := slices.IndexFunc(candidates, func(r desk.Reply) bool { return !offer.redatesExpiry(&r) && sameTime(r) })
	if i < 0 {
		i = slices.IndexFunc(candidates, sameTime)
	}
	if i < 0 {
		return nil
	}
	reply := candidates[i]
	candidates[i] = candidates[0]
	unmatched[key] = candidates[1:]
	return &reply
}

// followsOwnRows says that the trial found a row new, and that earlier rows of its case have been saved since.
func (ci *caseImport) followsOwnRows(offer offerRow) bool {
	return ci.group.continued && ci.outcomes[offer.index].Status == casefile.New
}

func (o offerRow) redatesExpiry(stored *desk.Reply) bool {
	return o.Expires != 0 && stored.Kind == desk.Offer && stored.Expires != o.Expires
}

func (ci *caseImport) plan(offer offerRow, unmatched map[replyKey][]desk.Reply) offerPlan {
	plan := offerPlan{offerRow: offer}
	s := ci.c.Submission(offer.reinsurer.Key)
	if s == nil {
		plan.sends = true
		plan.records = offer.Words != ""
		return plan
	}
	plan.compareSent(ci.Settings, s, ci.group.sentTo(offer.reinsurer))
	if offer.Words == "" {
		return plan
	}
	plan.stored = ci.match(offer, unmatched)
	latest := s.Latest()
	if plan.stored == nil {
		plan.records = true
		if ci.followsOwnRows(offer) && latest != nil && !offer.ReceivedAt.Before(latest.ReceivedAt) {
			return plan
		}
		plan.compareReply(ci.Act, s, ci.c.Decision().Uses(s.Reinsurer))
	} else if offer.redatesExpiry(plan.stored) && plan.stored.Revision == latest.Revision {
		plan.records = true
		plan.late = desk.Correction
		plan.changes = append(plan.changes, trail.Change{Field: "Expires", Before: latest.Expires.String(), After: offer.Expires.String()})
	}
	return plan
}

func (p *offerPlan) compareSent(settings company.Settings, s *desk.Submission, sent sending) {
	onDesk := settings.DateOf(s.SentAt)
	stated := !p.SentAt.IsZero() && settings.DateOf(sent.at) != onDesk
	implied := !p.ReceivedAt.IsZero() && settings.DateOf(p.ReceivedAt) < onDesk
	if stated || implied {
		p.redates = true
		p.changes = append(p.changes, trail.Change{Field: "Sent", Before: onDesk.String(), After: settings.DateOf(sent.at).String()})
	}
}

// compareReply places a reply that the desk lacks. It is simply new where the dates show that it came before or after the
// one that counts. Where they cannot, or a decision rests on that one, someone must say that it is to count.
func (p *offerPlan) compareReply(act desk.Act, s *desk.Submission, decided bool) {
	latest := s.Latest()
	if latest == nil {
		return
	}
	dated := !p.ReceivedAt.IsZero()
	together := dated && desk.SameReceipt(act, p.ReceivedAt, latest.ReceivedAt)
	before := dated && !together && p.ReceivedAt.Before(latest.ReceivedAt)
	datedLater := func(r desk.Reply) bool {
		return !r.Undated() && r.ReceivedAt.After(p.ReceivedAt) && !desk.SameReceipt(act, p.ReceivedAt, r.ReceivedAt)
	}
	if before && slices.ContainsFunc(s.Received(), datedLater) {
		p.late = desk.ForTheRecord
		return
	}
	if before || together {
		p.late = desk.Correction
	}
	if before {
		stamped := act.Settings.DateOf(latest.ReceivedAt).String() + " (when it was entered)"
		p.changes = append(p.changes, trail.Change{Field: "Received", Before: stamped, After: act.Settings.DateOf(p.ReceivedAt).String()})
	}
	if before || together || !dated || decided {
		counts := trail.Change{Field: "The reply that counts", Before: cmp.Or(latest.Words, latest.String()), After: p.Words}
		p.changes = append(p.changes, trail.Changed(counts)...)
	}
}

// shop sends the case to the reinsurers that lack it, in the order of their dates, and gives any refusals.
func (ci *caseImport) shop() map[library.Key]error {
	refusals := map[library.Key]error{}
	for _, sent := range ci.group.sent {
		if ci.c.Submission(sent.reinsurer.Key) == nil && !ci.stranger {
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
	case ci.stranger:
		return outcome, field.Refuse("application", "is that of %s, on %s, but this file has it for someone else", ci.c.Ref, ci.c.Life.Name)
	case shopErr != nil:
		return outcome, shopErr
	case plan.unordered && plan.stored == nil:
		return outcome, field.Refuse("received_at", "must show which of this reinsurer's replies came last. Give each its own date or time")
	case !ci.applies(outcome):
		return outcome, nil
	}
	if plan.sends && ci.group.sentTo(plan.reinsurer).at.IsZero() {
		outcome.Notes = append(outcome.Notes, "It has no dates, so it is dated today. A later file with the true dates can correct that.")
	}
	err = ci.noting(&outcome, func() error { return ci.applyOffer(plan, heading, &outcome) })
	return outcome, barred(&outcome, plan.Row, err)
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
