package api

import (
	"cmp"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// NewReply is a line of shorthand, or else a kind with its fields.
type NewReply struct {
	Words            Line           `json:"words"`
	Kind             desk.ReplyKind `json:"kind"`
	Rating           *Rating        `json:"rating"`
	Conditional      bool           `json:"conditional"`
	Class            library.Class  `json:"class"`
	RatePercent      float64        `json:"rate_percent"`
	Capacity         *money.Dollars `json:"capacity"`
	PostponeMonths   int            `json:"postpone_months"`
	PostponeUntil    civil.Date     `json:"postpone_until"`
	ReconsiderMonths int            `json:"reconsider_months"`
	ReconsiderOn     civil.Date     `json:"reconsider_on"`
	Conditions       []Line         `json:"conditions"`
	Exclusions       []Line         `json:"exclusions"`
	ReceivedAt       Instant        `json:"received_at"`
	Expires          civil.Date     `json:"expires"`
	Reconfirms       bool           `json:"reconfirms"`
	Late             desk.LateEntry `json:"late"`
	Seen
}

func (n NewReply) hasOfferFields() bool {
	return n.Rating != nil || n.Conditional || n.Class != "" || n.RatePercent != 0 || n.Capacity != nil || len(n.Exclusions) > 0
}

// Read gives the reply. With a kind, the words are kept but not read.
func (n NewReply) Read(view *desk.CaseView, reinsurer library.Key) (desk.Reply, error) {
	var ps field.Problems
	field.OneOf(&ps, "late", n.Late, "", desk.ForTheRecord, desk.Correction)
	if len(ps) > 0 {
		return desk.Reply{}, ps
	} else if n.Kind == "" {
		return n.readWords(view, reinsurer)
	}
	field.OneOf(&ps, "class", n.Class, append(view.ClassesWith(view.Library, reinsurer), "")...)
	switch {
	case n.Kind == desk.Offer && n.Rating == nil:
		ps.Add("rating", "is required for an offer")
	case n.Kind != desk.Offer && n.hasOfferFields():
		ps.Add("kind", "must be offer, since the reply has an offer's fields")
	case n.Kind != desk.Postponement && n.PostponeMonths != 0:
		ps.Add("postpone_months", "is only for a postponement")
	case n.Kind != desk.Postponement && n.PostponeUntil != 0:
		ps.Add("postpone_until", "is only for a postponement")
	}
	text := func(line Line) string { return string(line) }
	quote := desk.Quote{
		Kind: n.Kind, Rating: pricing.Rating(*cmp.Or(n.Rating, &Rating{})), Conditional: n.Conditional, Class: n.Class,
		RatePercent: n.RatePercent, Capacity: n.Capacity, PostponeMonths: n.PostponeMonths, PostponeUntil: n.PostponeUntil,
		ReconsiderMonths: n.ReconsiderMonths, ReconsiderOn: n.ReconsiderOn,
		Conditions: each(n.Conditions, text), Exclusions: each(n.Exclusions, text),
	}
	return desk.Reply{Quote: quote, Words: string(n.Words), ReceivedAt: time.Time(n.ReceivedAt), Expires: n.Expires}, ps.Err()
}

func (n NewReply) readWords(view *desk.CaseView, reinsurer library.Key) (desk.Reply, error) {
	hasDiary := n.PostponeMonths != 0 || n.PostponeUntil != 0 || n.ReconsiderMonths != 0 || n.ReconsiderOn != 0
	if n.hasOfferFields() || hasDiary || len(n.Conditions) > 0 || n.Words == "" {
		return desk.Reply{}, field.Refuse("kind", "is required, unless the reply is given as words alone")
	}
	receivedAt := time.Time(n.ReceivedAt)
	incoming := desk.Incoming{Reinsurer: reinsurer, Reply: desk.Reply{Words: string(n.Words)}, Late: n.Late}
	reply, _, err := view.ReadIncoming(view.Act, view.Library, incoming, view.Act.Settings.DateOf(cmp.Or(receivedAt, view.Act.At)))
	if err != nil {
		return reply, field.Refuse("words", "%v", err)
	}
	if reply.Expires != 0 && n.Expires != 0 && reply.Expires != n.Expires {
		return reply, field.Refuse("expires", "differs from the words, which say %s", reply.Expires.ISO())
	}
	reply.ReceivedAt = receivedAt
	reply.Expires = cmp.Or(n.Expires, reply.Expires)
	return reply, nil
}
