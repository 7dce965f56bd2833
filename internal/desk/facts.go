package desk

import (
	"fmt"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Facts hashes what the live tables say of a case, leaving out what can be erased. Each command puts it in the trail,
// so that a change made behind the desk's back shows. The text below is part of the trail's format: never change it.
func (c *Case) Facts() string {
	var text strings.Builder
	line := func(values ...any) { _, _ = fmt.Fprintln(&text, values...) }
	rating := func(r *pricing.Rating) string {
		if r == nil {
			return "-"
		}
		text := fmt.Sprint(r.Percent)
		for _, extra := range r.FlatExtras {
			text += fmt.Sprint("+", extra.PerThousand, "x", extra.Years)
		}
		return text
	}
	instant := func(t *time.Time) int64 {
		if t == nil {
			return 0
		}
		return t.UnixMicro()
	}
	line("case", c.Ref, c.Life.ID, c.State, c.Product, c.Class, int64(c.Face), c.AppliedOn.ISO(), c.PolicyDate.ISO(), rating(c.OwnRating),
		rating(c.ActualRating), int64(c.OtherCover), c.Underwriter.ID, instant(&c.OpenedAt), c.IssuedOn.ISO(), c.EndedOn.ISO())
	for _, s := range c.Submissions {
		line("submission", s.Reinsurer, instant(&s.SentAt), int64(s.Face), s.Outdated)
		for _, r := range s.Replies {
			capacity, letter := int64(-1), "-"
			if r.Capacity != nil {
				capacity = int64(*r.Capacity)
			}
			if r.Letter != nil {
				letter = r.Letter.Hash
			}
			line("reply", r.Kind, rating(&r.Rating), r.Conditional, r.Class, r.RatePercent, capacity, r.PostponeMonths,
				instant(&r.ReceivedAt), r.Expires.ISO(), r.EnteredBy.ID, instant(&r.EnteredAt), letter)
		}
	}
	for _, d := range c.Decisions {
		line("decision", rating(&d.IssueRating), d.ReducedCommission, int64(d.Retained), d.ProfitCents, d.Worksheet, d.Override, d.DecidedBy.ID,
			instant(&d.DecidedAt), d.ApprovedBy.ID, instant(d.ApprovedAt), d.AcceptedOn.ISO(), d.PlaceBy.ISO(), instant(d.EndedAt), d.Flags)
		for _, r := range d.Reviews {
			line("review", r.Step, r.By.ID, instant(&r.At))
		}
		for _, cession := range d.Cessions {
			line("cession", cession.Reinsurer, cession.Reply, int64(cession.Ceded))
		}
	}
	for _, n := range c.Notices {
		line("notice", n.Kind, n.Reinsurer, n.SentOn.ISO(), n.Cancelled)
	}
	return library.Hash([]byte(text.String()))
}

// Facts is what a user may do.
func (u *User) Facts() string { return fmt.Sprint(u.Roles, " disabled:", u.Disabled) }

// Facts is the settings that are controls.
func (s Settings) Facts() string {
	return fmt.Sprint("library_approval:", s.LibraryApproval, " override_approval:", s.OverrideApproval, " sample:", s.Sample)
}
