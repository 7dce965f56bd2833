package api

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Seen is the revision that a request was made on.
type Seen struct {
	Revision *int `json:"revision"`
}

// Or gives another when the request names none.
func (s Seen) Or(otherwise int) int { return *cmp.Or(s.Revision, &otherwise) }

// Application is a life and what it applied for.
type Application struct {
	Name         Line          `json:"name"`
	Birth        civil.Date    `json:"birth"`
	Sex          library.Sex   `json:"sex"`
	Application  Line          `json:"application"`
	Product      library.Key   `json:"product"`
	Class        library.Class `json:"class"`
	Face         money.Dollars `json:"face"`
	AppliedOn    civil.Date    `json:"applied_on"`
	PolicyDate   civil.Date    `json:"policy_date"`
	OwnRating    *Rating       `json:"own_rating"`
	ActualRating *Rating       `json:"actual_rating"`
	ActualReason Lines         `json:"actual_reason"`
	OtherCover   money.Dollars `json:"other_cover"`
	Impairment   Line          `json:"impairment"`
	Agent        Line          `json:"agent"`
}

// ApplicationOf is what an amendment starts from.
func ApplicationOf(c *desk.Case) Application {
	return Application{
		Line(c.Life.Name), c.Life.Birth, c.Life.Sex, Line(c.Application), c.Product, c.Class, c.Face, c.AppliedOn, c.PolicyDate,
		(*Rating)(c.OwnRating), (*Rating)(c.ActualRating), Lines(c.ActualReason), c.OtherCover, Line(c.Impairment), Line(c.Agent),
	}
}

// Parts gives the life and the terms.
func (a Application) Parts() (desk.Life, desk.Terms) {
	return desk.Life{Name: string(a.Name), Birth: a.Birth, Sex: a.Sex}, desk.Terms{
		Application: string(a.Application), Product: a.Product, Class: a.Class, Face: a.Face, AppliedOn: a.AppliedOn, PolicyDate: a.PolicyDate,
		OwnRating: (*pricing.Rating)(a.OwnRating), ActualRating: (*pricing.Rating)(a.ActualRating), ActualReason: string(a.ActualReason),
		OtherCover: a.OtherCover, Impairment: string(a.Impairment), Agent: string(a.Agent),
	}
}

// NewCase opens a case.
type NewCase struct {
	Application
	Namesake bool `json:"namesake"`
	// Underwriter is an email.
	Underwriter Line          `json:"underwriter"`
	Reinsurers  []library.Key `json:"reinsurers"`
}

// Amendment changes the fields that it gives.
type Amendment struct {
	Application
	Seen
}

// Shopping sends a case to reinsurers.
type Shopping struct {
	Reinsurers []library.Key `json:"reinsurers"`
	SentAt     Instant       `json:"sent_at"`
}

// NewReply is a line of shorthand, or else a kind with its fields.
type NewReply struct {
	Words          Line           `json:"words"`
	Kind           desk.ReplyKind `json:"kind"`
	Rating         *Rating        `json:"rating"`
	Conditional    bool           `json:"conditional"`
	Class          library.Class  `json:"class"`
	RatePercent    float64        `json:"rate_percent"`
	Capacity       *money.Dollars `json:"capacity"`
	PostponeMonths int            `json:"postpone_months"`
	ReceivedAt     Instant        `json:"received_at"`
	Expires        civil.Date     `json:"expires"`
	Reconfirms     bool           `json:"reconfirms"`
	Seen
}

// Read gives the reply. With a kind, the words are kept but not read.
func (n NewReply) Read(f *desk.File, reinsurer library.Key) (desk.Reply, error) {
	receivedAt := time.Time(n.ReceivedAt)
	ofOffer := n.Rating != nil || n.Conditional || n.Class != "" || n.RatePercent != 0 || n.Capacity != nil
	if n.Kind == "" {
		if ofOffer || n.PostponeMonths != 0 || n.Words == "" {
			return desk.Reply{}, field.Refuse("kind", "is required, unless the reply is given as words alone")
		}
		reply, _, err := f.ReadReply(f.Act, f.Library, reinsurer, string(n.Words), f.Act.Settings.DateOf(cmp.Or(receivedAt, f.Act.At)))
		if err != nil {
			return reply, field.Refuse("words", "%v", err)
		} else if reply.Expires != 0 && n.Expires != 0 && reply.Expires != n.Expires {
			return reply, field.Refuse("expires", "differs from the words, which say %s", reply.Expires.ISO())
		}
		reply.ReceivedAt, reply.Expires = receivedAt, cmp.Or(n.Expires, reply.Expires)
		return reply, nil
	}
	var ps field.Problems
	field.OneOf(&ps, "class", n.Class, append(f.ClassesWith(f.Library, reinsurer), "")...)
	switch {
	case n.Kind == desk.Offer && n.Rating == nil:
		ps.Add("rating", "is required for an offer")
	case n.Kind != desk.Offer && ofOffer:
		ps.Add("kind", "must be offer, since the reply has an offer's fields")
	case n.Kind != desk.Postponement && n.PostponeMonths != 0:
		ps.Add("postpone_months", "is only for a postponement")
	}
	return desk.Reply{Words: string(n.Words), ReceivedAt: receivedAt, Expires: n.Expires, Quote: desk.Quote{
		Kind: n.Kind, Rating: pricing.Rating(*cmp.Or(n.Rating, &Rating{})), Conditional: n.Conditional, Class: n.Class, RatePercent: n.RatePercent,
		Capacity: n.Capacity, PostponeMonths: n.PostponeMonths,
	}}, ps.Err()
}

// Terms is a placement that a person chooses.
type Terms struct {
	IssueRating       *Rating        `json:"issue_rating"`
	ReducedCommission bool           `json:"reduced_commission"`
	Reinsurers        []library.Key  `json:"reinsurers"`
	Retained          *money.Dollars `json:"retained"`
}

// On gives the terms as the engine takes them, which knows reinsurers by name.
func (t Terms) On(c *desk.Case) (*placement.Terms, error) {
	var ps field.Problems
	if t.IssueRating == nil {
		ps.Add("issue_rating", "is required")
	}
	terms := &placement.Terms{IssueRating: pricing.Rating(*cmp.Or(t.IssueRating, &Rating{})), ReducedCommission: t.ReducedCommission, Retained: *cmp.Or(t.Retained, &c.Face)}
	switch {
	case len(t.Reinsurers) > 0 && t.Retained == nil:
		ps.Add("retained", "is required when anything is ceded")
	case len(t.Reinsurers) == 0 && terms.Retained != c.Face:
		ps.Add("reinsurers", "is required unless the whole face is kept")
	}
	for _, key := range t.Reinsurers {
		if s := c.Submission(key); s != nil {
			terms.Reinsurers = append(terms.Reinsurers, s.Name)
		} else {
			ps.Add("reinsurers", "the case was not sent to %.80q", key)
		}
	}
	return terms, ps.Err()
}

// NewDecision takes the recommendation, or with terms overrides it.
type NewDecision struct {
	Worksheet string   `json:"worksheet"`
	Terms     *Terms   `json:"terms"`
	Reason    Lines    `json:"reason"`
	Breaches  []string `json:"breaches"`
}

// Reason goes with approving or rejecting.
type Reason struct {
	Reason Lines `json:"reason"`
}

// Reopening takes a case back to its offers.
type Reopening struct {
	Reason Lines `json:"reason"`
	Seen
}

// Acceptance binds a decision's offers.
type Acceptance struct {
	AcceptedOn civil.Date `json:"accepted_on"`
}

// Policy puts a case in force.
type Policy struct {
	PolicyNumber Line        `json:"policy_number"`
	IssuedOn     civil.Date  `json:"issued_on"`
	References   []Reference `json:"references"`
	Seen
}

// Reference is a reinsurer's own for its cession.
type Reference struct {
	Reinsurer library.Key `json:"reinsurer"`
	Reference Line        `json:"reference"`
}

// On keeps the references that it does not give.
func (p Policy) On(d *desk.Decision) (desk.Policy, error) {
	policy := desk.Policy{Number: string(p.PolicyNumber), IssuedOn: p.IssuedOn, References: each(d.Cessions, func(c desk.Cession) string { return c.Reference })}
	for _, given := range p.References {
		i := slices.IndexFunc(d.Cessions, func(c desk.Cession) bool { return c.Reinsurer == given.Reinsurer })
		if i < 0 {
			keys := each(d.Cessions, func(c desk.Cession) string { return string(c.Reinsurer) })
			return policy, field.Refuse("references", "the decision cedes nothing to %.80q, only to [%s]", given.Reinsurer, strings.Join(keys, ", "))
		}
		policy.References[i] = string(given.Reference)
	}
	return policy, nil
}

// Closing ends a case or its policy.
type Closing struct {
	Outcome desk.State `json:"outcome"`
	On      civil.Date `json:"on"`
	Reason  Lines      `json:"reason"`
	Seen
}

// Reassignment names an underwriter by email.
type Reassignment struct {
	Underwriter Line `json:"underwriter"`
}

// Note is a remark on a case.
type Note struct {
	Note Lines `json:"note"`
}

// Sending dates a notice that went by hand.
type Sending struct {
	SentOn civil.Date `json:"sent_on"`
}
