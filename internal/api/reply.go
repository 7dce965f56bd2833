package api

import (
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
	Words            Line                  `json:"words"`
	Kind             desk.ReplyKind        `json:"kind"`
	Rating           *Rating               `json:"rating"`
	Conditional      bool                  `json:"conditional"`
	Class            library.Class         `json:"class"`
	RatePercent      float64               `json:"rate_percent"`
	Capacity         *money.Dollars        `json:"capacity"`
	PostponeMonths   int                   `json:"postpone_months"`
	PostponeUntil    civil.Date            `json:"postpone_until"`
	ReconsiderMonths int                   `json:"reconsider_months"`
	ReconsiderOn     civil.Date            `json:"reconsider_on"`
	Conditions       []Line                `json:"conditions"`
	Exclusions       []Line                `json:"exclusions"`
	ReceivedAt       Instant               `json:"received_at"`
	Expires          civil.Date            `json:"expires"`
	Reconfirms       bool                  `json:"reconfirms"`
	Late             desk.LateEntry        `json:"late"`
	Alternative      desk.AlternativeEntry `json:"alternative"`
	Seen
}

func (n NewReply) hasOfferFields() bool {
	return n.Rating != nil || n.Conditional || n.Class != "" || n.RatePercent != 0 || n.Capacity != nil || len(n.Exclusions) > 0
}

// Read gives the reply. With a kind, the words are stored but not read.
func (n NewReply) Read(view *desk.CaseView, reinsurer library.Key) (desk.Reply, error) {
	var ps field.Problems
	field.OneOf(&ps, "late", n.Late, "", desk.ForTheRecord, desk.Correction)
	if len(ps) > 0 {
		return desk.Reply{}, ps
	}
	lives := desk.InOwnClasses(view.OwnRating, view.Risk().Lives())
	if n.Class != "" { // then a bare Standard is only a percent
		lives[0].Class = ""
	}
	rating := n.Rating.read(&ps, "rating", view.Library, view.Product, lives)
	if len(ps) > 0 {
		return desk.Reply{}, ps
	}
	quote := n.quote(orZero(rating))
	source := desk.FromWords
	if n.Kind != "" {
		source = desk.FromFields
		ps = append(n.classProblems(orZero(rating), view.ClassesWith(view.Library, reinsurer)), n.fieldProblems(quote)...)
	} else if !n.isWordsAlone() {
		ps.Add("kind", "is required, unless the reply is given as words alone")
	}
	if len(ps) > 0 {
		return desk.Reply{}, ps
	}

	given := desk.Reply{Quote: quote, Words: string(n.Words), ReceivedAt: time.Time(n.ReceivedAt), Expires: n.Expires}
	incoming := desk.Incoming{Reinsurer: reinsurer, Reply: given, Late: n.Late, Alternative: n.Alternative}
	merged, err := view.MergeReply(view.Act, view.Library, incoming, source)
	if err != nil {
		return desk.Reply{}, field.Refuse("words", "%v", err)
	}
	if merged.OtherExpiry != 0 {
		return desk.Reply{}, field.Refuse("expires", "differs from the words, which say %s", merged.OtherExpiry.ISO())
	}
	return merged.Reply, nil
}

func (n NewReply) isWordsAlone() bool {
	hasDiary := n.PostponeMonths != 0 || n.PostponeUntil != 0 || n.ReconsiderMonths != 0 || n.ReconsiderOn != 0
	return n.Words != "" && !n.hasOfferFields() && !hasDiary && len(n.Conditions) == 0
}

func (n NewReply) classProblems(rating pricing.Rating, classes []library.Class) field.Problems {
	var ps field.Problems
	classes = append(classes, "")
	field.OneOf(&ps, "class", n.Class, classes...)
	field.OneOf(&ps, "rating.class", rating.Class, classes...)
	field.OneOf(&ps, "rating.second.class", orZero(rating.Second).Class, classes...)
	return ps
}

func (n NewReply) fieldProblems(quote desk.Quote) field.Problems {
	var ps field.Problems
	stray := quote.StrayFields(desk.Quote{})
	switch {
	case n.Kind == desk.Offer && n.Rating == nil:
		ps.Add("rating", "is required for an offer")
	case n.Kind != desk.Offer && n.hasOfferFields():
		ps.Add("kind", "must be offer, since the reply has an offer's fields")
	case stray.PostponeMonths:
		ps.Add("postpone_months", "is only for a postponement")
	case stray.PostponeUntil:
		ps.Add("postpone_until", "is only for a postponement")
	}
	return ps
}

func (n NewReply) quote(rating pricing.Rating) desk.Quote {
	text := func(line Line) string { return string(line) }
	return desk.Quote{
		Kind:             n.Kind,
		Conditional:      n.Conditional,
		Rating:           rating,
		Class:            n.Class,
		RatePercent:      n.RatePercent,
		Capacity:         n.Capacity,
		PostponeMonths:   n.PostponeMonths,
		PostponeUntil:    n.PostponeUntil,
		ReconsiderMonths: n.ReconsiderMonths,
		ReconsiderOn:     n.ReconsiderOn,
		Conditions:       each(n.Conditions, text),
		Exclusions:       each(n.Exclusions, text),
	}
}
