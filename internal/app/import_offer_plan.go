package app

import (
	"cmp"
	"slices"

	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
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
	} else if latest != nil && offer.redatesExpiry(plan.stored) && plan.stored.Revision == latest.Revision {
		plan.records = true
		plan.late = desk.Correction
		expiry := trail.Change{Field: "Expires", Before: latest.Expires.String(), After: offer.Expires.String()}
		plan.changes = append(plan.changes, expiry)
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
		// A version that the desk added has the time of the one before it, which nobody may have given.
		undatedThen := func(other desk.Reply) bool { return other.Undated() && other.ReceivedAt.Equal(r.ReceivedAt) }
		undated := slices.ContainsFunc(s.Received(), undatedThen)
		return !undated && r.ReceivedAt.After(p.ReceivedAt) && !desk.SameReceipt(act, p.ReceivedAt, r.ReceivedAt)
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

// noteOvertaken marks each reinsurer's last row, where the desk has that reply but has since moved on from it.
func noteOvertaken(plans []offerPlan, c *desk.Case) {
	seen := map[library.Key]bool{}
	for i, plan := range slices.Backward(plans) {
		if plan.stored != nil && !seen[plan.reinsurer.Key] {
			latest := cmp.Or(c.Submission(plan.reinsurer.Key).Latest(), &desk.Reply{Quote: desk.Quote{Kind: desk.StruckOut}})
			if !latest.SameAs(plan.stored.Quote) {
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
		for _, reply := range s.OnRecord() {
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
