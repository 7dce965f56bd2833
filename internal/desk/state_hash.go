package desk

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// StateHash hashes the figures and dates that a case's rules act on, and nothing that can be erased. Each command puts it
// in the trail, so that a change which was undone after a command had acted on it still shows.
// The text that is hashed may change only with the schema, since an upgrade starts the comparing afresh.
func (c *Case) StateHash() string {
	var text strings.Builder
	fmt.Fprintln(&text, "case", c.Ref, c.Life.ID, c.State, c.Underwriter.ID, microseconds(&c.OpenedAt))
	fmt.Fprintln(&text, "terms", c.Product, c.Class, int64(c.Face), int64(c.OtherCover), c.AppliedOn.ISO(), c.PolicyDate.ISO())
	fmt.Fprintln(&text, "ratings", ratingState(c.OwnRating), ratingState(c.ActualRating))
	fmt.Fprintln(&text, "since", c.Correcting, microseconds(c.RiskChangedAt), microseconds(c.DiaryClearedAt))
	fmt.Fprintln(&text, "policy", c.Policy.IssuedOn.ISO(), c.Policy.EndedOn.ISO())
	if c.HasResizedPolicy() {
		fmt.Fprintln(&text, "amounts", int64(c.Policy.Face), int64(c.Policy.Retained))
	}
	if c.HasNoOtherCover() {
		fmt.Fprintln(&text, "no other cover")
	}
	if c.SecondLife != nil {
		fmt.Fprintln(&text, "second", c.SecondLife.ID, c.SecondClass)
	}
	if f := c.Funding; f != (library.Funding{}) {
		fmt.Fprintln(&text, "funding", f.Option, f.PremiumYears, f.FundedToAge)
	}
	if c.Pool != "" {
		fmt.Fprintln(&text, "pool", c.Pool, microseconds(c.PoolTakenAt))
	}
	for _, doubt := range c.CoverDoubts {
		fmt.Fprintln(&text, "doubt", doubt.Code, doubt.Outcome)
	}
	for _, s := range c.Submissions {
		fmt.Fprintln(&text, "submission", s.Reinsurer, microseconds(&s.SentAt), int64(s.Face), s.Outdated, microseconds(s.ChangedAt))
		for _, r := range slices.Concat(s.Replies, s.Earlier) {
			r.writeState(&text)
		}
		for _, m := range s.Marks {
			fmt.Fprintln(&text, "mark", m.Kind, m.Reply, m.Condition, m.Beside, m.By.ID, microseconds(&m.At))
		}
	}
	for _, d := range c.Decisions {
		d.writeState(&text)
	}
	for _, n := range c.Notices {
		fmt.Fprintln(&text, "notice", n.Kind, n.Reinsurer, n.SentOn.ISO(), n.Cancelled)
	}
	for _, b := range c.Breaches {
		fmt.Fprintln(&text, "breach", microseconds(&b.FoundAt), int64(b.Limit), int64(b.Kept), microseconds(b.AnsweredAt), b.AnsweredBy.ID)
	}
	return checksum.SHA256([]byte(text.String()))
}

func (r *Reply) writeState(text *strings.Builder) {
	fmt.Fprintln(text, "reply", r.Kind, ratingState(&r.Rating), r.Conditional, r.Class, r.RatePercent, r.Expires.ISO())
	fmt.Fprintln(text, "diary", r.PostponeMonths, r.PostponeUntil.ISO(), r.ReconsiderMonths, r.ReconsiderOn.ISO())
	fmt.Fprintln(text, "times", microseconds(&r.ReceivedAt), microseconds(&r.EnteredAt), r.EnteredBy.ID, microseconds(r.FollowedUpAt))
	if r.Capacity != nil {
		fmt.Fprintln(text, "capacity", int64(*r.Capacity))
	}
	if r.Letter != nil {
		fmt.Fprintln(text, "letter", r.Letter.Hash)
	}
}

func (d *Decision) writeState(text *strings.Builder) {
	fmt.Fprintln(text, "decision", ratingState(&d.IssueRating), d.ReducedCommission, int64(d.Retained), d.ProfitCents, d.Worksheet, d.Flags)
	fmt.Fprintln(text, "made", d.Override, d.DecidedBy.ID, microseconds(&d.DecidedAt), d.ApprovedBy.ID, microseconds(d.ApprovedAt))
	fmt.Fprintln(text, "since", d.AcceptedOn.ISO(), d.PlaceBy.ISO(), microseconds(d.KeptSince), microseconds(d.EndedAt), d.Rejected)
	for _, r := range d.Reviews {
		fmt.Fprintln(text, "review", r.Step, r.By.ID, microseconds(&r.At))
	}
	for _, cession := range d.Cessions {
		fmt.Fprintln(text, "cession", cession.Reinsurer, cession.Reply, int64(cession.Ceded))
		if cession.Automatic {
			fmt.Fprintln(text, "automatic", d.Pool)
		}
		if cession.NeedsConsent {
			fmt.Fprintln(text, "needs consent")
		}
		if consent := d.ConsentOf(cession.Reinsurer); consent != nil {
			fmt.Fprintln(text, "consent", consent.On.ISO(), consent.By.ID, microseconds(&consent.At))
		}
	}
	if d.UltimateMultiple != 0 {
		fmt.Fprintln(text, "multiples", d.KeptMultiple, d.UltimateMultiple)
	}
}

func ratingState(r *pricing.Rating) string {
	if r == nil {
		return "-"
	}
	text := fmt.Sprint(r.Percent)
	for _, extra := range r.FlatExtras {
		text += fmt.Sprint("+", extra.PerThousand, "x", extra.Years)
	}
	if r.Class != "" {
		text += fmt.Sprintf("@%q", string(r.Class))
	}
	if r.Uninsurable {
		text += "uninsurable"
	}
	if r.Second != nil {
		text += "/" + ratingState(r.Second)
	}
	return text
}

func microseconds(t *time.Time) int64 {
	if t == nil {
		return 0
	}
	return t.UnixMicro()
}
