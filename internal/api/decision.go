package api

import (
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Decision is how a case is to be issued and reinsured.
type Decision struct {
	Number            int            `json:"number"`
	Status            Status         `json:"status"`
	IssueRating       pricing.Rating `json:"issue_rating"`
	ReducedCommission bool           `json:"reduced_commission"`
	Retained          money.Dollars  `json:"retained"`
	Cessions          []Cession      `json:"cessions"`
	ProfitCents       int64          `json:"profit_cents"`
	Worksheet         string         `json:"worksheet"`
	Override          bool           `json:"override"`
	Reason            string         `json:"reason"`
	DecidedBy         Person         `json:"decided_by"`
	DecidedAt         time.Time      `json:"decided_at"`
	ApprovedBy        *Person        `json:"approved_by"`
	ApprovedAt        *time.Time     `json:"approved_at"`
	AcceptedOn        *civil.Date    `json:"accepted_on"`
	PlaceBy           *civil.Date    `json:"place_by"`
	EndedAt           *time.Time     `json:"ended_at"`
	EndCause          string         `json:"end_cause"`
	Consents          []Consent      `json:"consents"`
	// Pool is that of the automatic cessions, if there are any.
	Pool library.Key `json:"pool,omitzero"`
	// Record is given only when the decision is asked for by itself.
	Record *Record `json:"record,omitzero"`
}

// Cession is the face given to one reinsurer, on one version of its reply.
type Cession struct {
	Reinsurer  library.Key   `json:"reinsurer"`
	Name       string        `json:"name"`
	Reply      int           `json:"reply"`
	Ceded      money.Dollars `json:"ceded"`
	Reference  string        `json:"reference"`
	Exclusions []string      `json:"exclusions,omitempty"`
	// Automatic marks a share in a pool, whose Reply is 0.
	Automatic bool `json:"automatic,omitzero"`
}

// Consent is a reinsurer's to an issue rating above its offer.
type Consent struct {
	Reinsurer  library.Key `json:"reinsurer"`
	On         civil.Date  `json:"on"`
	Note       string      `json:"note"`
	RecordedBy Person      `json:"recorded_by"`
}

func consentOf(c desk.Consent) Consent {
	return Consent{Reinsurer: c.Reinsurer, On: c.On, Note: c.Note, RecordedBy: personOf(c.By)}
}

// Status is where a decision stands.
type Status string

func statusOf(c *desk.Case, d *desk.Decision) Status {
	switch {
	case d.Rejected:
		return "rejected"
	case d.EndedAt != nil:
		return "ended"
	case c.State == desk.AwaitingApproval:
		return "awaiting_approval"
	}
	return "standing"
}

func inUTC(t *time.Time) *time.Time {
	if t == nil {
		return nil
	}
	return new(t.UTC())
}

// DecisionOf leaves out the record.
func DecisionOf(c *desk.Case, d *desk.Decision) Decision {
	return Decision{
		Number:            d.Number,
		Status:            statusOf(c, d),
		IssueRating:       d.IssueRating,
		ReducedCommission: d.ReducedCommission,
		Retained:          d.Retained,
		ProfitCents:       d.ProfitCents,
		Worksheet:         d.Worksheet,
		Override:          d.Override,
		Reason:            d.Reason,
		DecidedBy:         personOf(d.DecidedBy),
		DecidedAt:         d.DecidedAt.UTC(),
		ApprovedBy:        orNull(personOf(d.ApprovedBy)),
		ApprovedAt:        inUTC(d.ApprovedAt),
		AcceptedOn:        orNull(d.AcceptedOn),
		PlaceBy:           orNull(d.PlaceBy),
		EndedAt:           inUTC(d.EndedAt),
		EndCause:          d.EndCause,
		Consents:          each(d.Consents, consentOf),
		Pool:              d.Pool,
		Cessions: each(d.Cessions, func(x desk.Cession) Cession {
			return Cession{
				Reinsurer:  x.Reinsurer,
				Name:       x.Name,
				Reply:      x.Reply,
				Ceded:      x.Ceded,
				Reference:  c.ReferenceOf(d.Number, x.OfferRef),
				Automatic:  x.Automatic,
				Exclusions: orZero(c.ReplyOf(x.OfferRef)).Exclusions,
			}
		}),
	}
}

// Record is why a decision was made, as the trail has it.
type Record struct {
	TrailSeq int64 `json:"trail_seq"`
	Choice
	Offers    []desk.OfferRef   `json:"offers"`
	Result    *placement.Result `json:"result"`
	Judgement *Judgement        `json:"judgement"`
	// ClassConfirmed says that the decision answered its class warning.
	ClassConfirmed bool `json:"class_confirmed"`
	// CoverTests are those that an automatic decision passed.
	CoverTests []desk.CoverTest `json:"cover_tests,omitempty"`
}

// Judgement is who approved or rejected an override, and in what words.
type Judgement struct {
	Approved bool      `json:"approved"`
	By       string    `json:"by"`
	At       time.Time `json:"at"`
	Reason   string    `json:"reason"`
}

// Trial is how terms fare that are only tried, with what anyone who decides on them should know.
type Trial struct {
	Choice
	Warnings []string `json:"warnings"`
	// Exclusions are those of the offers that the terms use.
	Exclusions []string `json:"exclusions"`
	Revision   int      `json:"revision"`
}

// TrialOf gives terms that were reviewed on the case as it stands.
func TrialOf(view *desk.CaseView, record *desk.DecisionRecord) Trial {
	return Trial{
		Choice:     ChoiceOf(record),
		Warnings:   view.WarningsOn(record),
		Exclusions: view.ExclusionsIn(view.Live, record.Choice),
		Revision:   view.Revision,
	}
}

// RecordOf reads a decision's entry.
func RecordOf(on *desk.RecordedDecision) *Record {
	record := &Record{TrailSeq: on.Event.Seq, Choice: ChoiceOf(on.Record), Offers: on.Record.Offers, Result: on.Record.Result}
	record.ClassConfirmed = on.Record.ClassConfirmed
	record.CoverTests = on.Record.CoverTests
	if judged := on.Resolution; judged != nil {
		record.Judgement = &Judgement{
			Approved: judged.Kind == desk.KindApproved,
			By:       judged.Who,
			At:       judged.At.UTC(),
			Reason:   judged.Words(),
		}
	}
	return record
}

// Choice is how some terms fare.
type Choice struct {
	Worksheet     string                `json:"worksheet"`
	Summary       string                `json:"summary"`
	Placement     *placement.Placement  `json:"placement"`
	Override      bool                  `json:"override"`
	Cost          *float64              `json:"cost"`
	Breaches      []string              `json:"breaches"`
	BreachCodes   []placement.LimitCode `json:"breach_codes"`
	NeedsApproval bool                  `json:"needs_approval"`
	// ClassWarning says that the issue class is in neither the own rating's chain nor a winner's.
	ClassWarning *string `json:"class_warning"`
}

// ChoiceOf gives what a decision puts on record.
func ChoiceOf(r *desk.DecisionRecord) Choice {
	return Choice{
		Worksheet:     r.Worksheet,
		Summary:       desk.DescribePlacement(r.Choice),
		Placement:     r.Choice,
		Override:      r.Override,
		Cost:          r.Cost,
		Breaches:      r.Breaches,
		BreachCodes:   r.BreachCodes,
		NeedsApproval: r.NeedsApproval,
		ClassWarning:  orNull(r.ClassWarning),
	}
}

// Recommendation is a case priced as it stands.
type Recommendation struct {
	// Worksheet is the hash that a decision must name.
	Worksheet    *string           `json:"worksheet"`
	Summary      string            `json:"summary"`
	Terms        *Terms            `json:"terms"`
	Warnings     []string          `json:"warnings"`
	Offers       []desk.OfferRef   `json:"offers"`
	Result       *placement.Result `json:"result"`
	ClassWarning *string           `json:"class_warning"`
	// UpgradeChange says how the upgrade from the first release changed what is recommended.
	UpgradeChange *string `json:"upgrade_change"`
	// Exclusions are those of the offers that are recommended.
	Exclusions   []string             `json:"exclusions"`
	Alternatives []AlternativeOutcome `json:"alternatives"`
	// Revision is the case's. A decision that names it is refused if the exclusions have changed since.
	Revision int `json:"revision"`
}

// RecommendationOf says why, when there is none.
func RecommendationOf(view *desk.CaseView) Recommendation {
	out := Recommendation{Warnings: view.RecommendationWarnings(), UpgradeChange: orNull(view.UpgradeChange), Revision: view.Revision}
	out.Alternatives = alternativeOutcomes(view)
	live := view.Live
	if live == nil {
		out.Summary = WhyUnpriced(view)
		return out
	}
	out.Worksheet = new(live.Hash())
	out.Offers = live.Offers
	out.Result = live.Result
	out.Summary = "There is no placement to recommend. Wait for more offers, or choose terms as an override."
	if best := live.Result.Recommendation; best != nil {
		out.Summary = desk.DescribePlacement(best)
		out.Exclusions = view.ExclusionsIn(live, best)
		out.Terms = termsOf(live.KeyedTermsOf(best))
		out.ClassWarning = orNull(live.ClassWarning(best))
	}
	return out
}

// WhyUnpriced explains a case that has no pricing as it stands.
func WhyUnpriced(view *desk.CaseView) string {
	if view.Fault != "" {
		return "The case cannot be priced: " + view.Fault
	}
	return "There is no own rating and no final offer to price on."
}
