package desk

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/pricing"
)

// StateHash hashes what the live tables say of a case, leaving out what can be erased. Each command puts it in the trail,
// so that a change which was undone after a command had acted on it still shows. The text may change only with the schema.
func (c *Case) StateHash() string {
	var text strings.Builder
	line := func(values ...any) { _, _ = fmt.Fprintln(&text, values...) }
	line("case", c.Ref, c.Life.ID, c.State, c.Product, c.Class, int64(c.Face), c.AppliedOn.ISO(), c.PolicyDate.ISO(), ratingFacts(c.OwnRating),
		ratingFacts(c.ActualRating), int64(c.OtherCover), c.Underwriter.ID, microseconds(&c.OpenedAt), c.Policy.IssuedOn.ISO(), c.Policy.EndedOn.ISO())
	for _, s := range c.Submissions {
		line("submission", s.Reinsurer, microseconds(&s.SentAt), int64(s.Face), s.Outdated)
		for _, r := range s.Replies {
			line("reply", r.facts())
		}
	}
	for _, d := range c.Decisions {
		line("decision", ratingFacts(&d.IssueRating), d.ReducedCommission, int64(d.Retained), d.ProfitCents, d.Worksheet, d.Override, d.DecidedBy.ID,
			microseconds(&d.DecidedAt), d.ApprovedBy.ID, microseconds(d.ApprovedAt), d.AcceptedOn.ISO(), d.PlaceBy.ISO(), microseconds(d.EndedAt), d.Flags)
		for _, r := range d.Reviews {
			line("review", r.Step, r.By.ID, microseconds(&r.At))
		}
		for _, cession := range d.Cessions {
			line("cession", cession.Reinsurer, cession.Reply, int64(cession.Ceded))
		}
	}
	for _, n := range c.Notices {
		line("notice", n.Kind, n.Reinsurer, n.SentOn.ISO(), n.Cancelled)
	}
	c.writeLaterFacts(&text)
	return checksum.SHA256([]byte(text.String()))
}

// writeLaterFacts adds what schema 6 brought. It writes nothing for a case that has none of it, so older hashes still hold.
func (c *Case) writeLaterFacts(text *strings.Builder) {
	for _, s := range c.Submissions {
		if s.ChangedAt != nil {
			fmt.Fprintln(text, "changed", s.Reinsurer, microseconds(s.ChangedAt))
		}
		for i, r := range slices.Concat(s.Replies, s.Earlier) {
			if r.PostponeUntil != 0 || r.ReconsiderMonths != 0 || r.ReconsiderOn != 0 || r.FollowedUpAt != nil {
				fmt.Fprintln(text, "diary", s.Reinsurer, i, r.PostponeUntil.ISO(), r.ReconsiderMonths, r.ReconsiderOn.ISO(), microseconds(r.FollowedUpAt))
			}
		}
		for _, r := range s.Earlier {
			fmt.Fprintln(text, "earlier", s.Reinsurer, r.facts())
		}
	}
	for _, b := range c.Breaches {
		fmt.Fprintln(text, "breach", microseconds(&b.FoundAt), int64(b.Limit), int64(b.Kept), microseconds(b.AnsweredAt), b.AnsweredBy.ID)
	}
	if c.Correcting != 0 || c.RiskChangedAt != nil {
		fmt.Fprintln(text, "correcting", c.Correcting, "risk changed", microseconds(c.RiskChangedAt))
	}
	if c.DiaryClearedAt != nil {
		fmt.Fprintln(text, "diary cleared", microseconds(c.DiaryClearedAt))
	}
	for _, d := range c.Decisions {
		if d.KeptSince != nil {
			fmt.Fprintln(text, "kept since", d.Number, microseconds(d.KeptSince))
		}
	}
}

func (r *Reply) facts() string {
	capacity := int64(-1)
	if r.Capacity != nil {
		capacity = int64(*r.Capacity)
	}
	letter := "-"
	if r.Letter != nil {
		letter = r.Letter.Hash
	}
	facts := fmt.Sprintln(r.Kind, ratingFacts(&r.Rating), r.Conditional, r.Class, r.RatePercent, capacity, r.PostponeMonths,
		microseconds(&r.ReceivedAt), r.Expires.ISO(), r.EnteredBy.ID, microseconds(&r.EnteredAt), letter)
	return strings.TrimSuffix(facts, "\n")
}

func ratingFacts(r *pricing.Rating) string {
	if r == nil {
		return "-"
	}
	text := fmt.Sprint(r.Percent)
	for _, extra := range r.FlatExtras {
		text += fmt.Sprint("+", extra.PerThousand, "x", extra.Years)
	}
	return text
}

func microseconds(t *time.Time) int64 {
	if t == nil {
		return 0
	}
	return t.UnixMicro()
}
