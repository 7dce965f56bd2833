package api

import (
	"cmp"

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
		Name:         Line(c.Life.Name),
		Birth:        c.Life.Birth,
		Sex:          c.Life.Sex,
		Application:  Line(c.Application),
		Product:      c.Product,
		Class:        c.Class,
		Face:         c.Face,
		AppliedOn:    c.AppliedOn,
		PolicyDate:   c.PolicyDate,
		OwnRating:    copyOf(c.OwnRating),
		ActualRating: copyOf(c.ActualRating),
		ActualReason: Lines(c.ActualReason),
		OtherCover:   c.OtherCover,
		Impairment:   Line(c.Impairment),
		Agent:        Line(c.Agent),
	}
}

// copyOf keeps decoding from writing over the stored rating.
func copyOf(rating *pricing.Rating) *Rating {
	if rating == nil {
		return nil
	}
	return new(Rating(*rating))
}

// Parts gives the life and the terms.
func (a Application) Parts() (desk.Life, desk.Terms) {
	return desk.Life{Name: string(a.Name), Birth: a.Birth, Sex: a.Sex}, desk.Terms{
		Application:  string(a.Application),
		Product:      a.Product,
		Class:        a.Class,
		Face:         a.Face,
		AppliedOn:    a.AppliedOn,
		PolicyDate:   a.PolicyDate,
		OwnRating:    (*pricing.Rating)(a.OwnRating),
		ActualRating: (*pricing.Rating)(a.ActualRating),
		ActualReason: string(a.ActualReason),
		OtherCover:   a.OtherCover,
		Impairment:   string(a.Impairment),
		Agent:        string(a.Agent),
	}
}

// NewCase opens a case.
type NewCase struct {
	Application
	Namesake bool `json:"namesake"`
	// LifeID says which life it is for, where two have the same name, birth date and sex.
	LifeID int64 `json:"life_id"`
	// Underwriter is an email.
	Underwriter Line          `json:"underwriter"`
	Reinsurers  []library.Key `json:"reinsurers"`
}

// Amendment changes the fields that it gives.
type Amendment struct {
	Application
	// These two do what a null rating does, for a client that cannot send a null.
	WouldDecline        bool `json:"would_decline"`
	DefaultActualRating bool `json:"default_actual_rating"`
	Seen
}

// Changed gives the life and the terms. Stored is what the amendment started from.
func (a Amendment) Changed(stored desk.Terms) (desk.Life, desk.Terms, error) {
	life, terms := a.Parts()
	var ps field.Problems
	remove := func(name string, rating **pricing.Rating, was *pricing.Rating) {
		if *rating != nil && (was == nil || !was.Equal(**rating)) {
			ps.Add(name, "cannot go with a new rating")
		}
		*rating = nil
	}
	if a.WouldDecline {
		remove("would_decline", &terms.OwnRating, stored.OwnRating)
	}
	if a.DefaultActualRating {
		remove("default_actual_rating", &terms.ActualRating, stored.ActualRating)
	}
	return life, terms, ps.Err()
}

// Shopping sends a case to reinsurers.
type Shopping struct {
	Reinsurers []library.Key `json:"reinsurers"`
	SentAt     Instant       `json:"sent_at"`
}

// Terms is a placement that a person chooses.
type Terms struct {
	IssueRating       *Rating        `json:"issue_rating"`
	ReducedCommission bool           `json:"reduced_commission"`
	Reinsurers        []library.Key  `json:"reinsurers"`
	Retained          *money.Dollars `json:"retained"`
}

// On gives the terms as the engine takes them.
func (t Terms) On(c *desk.Case) (*placement.Terms, error) {
	return c.PlacementTerms(desk.KeyedTerms{
		IssueRating:       (*pricing.Rating)(t.IssueRating),
		ReducedCommission: t.ReducedCommission,
		Reinsurers:        t.Reinsurers,
		Retained:          t.Retained,
	})
}

func termsOf(t desk.KeyedTerms) *Terms {
	return &Terms{
		IssueRating:       (*Rating)(t.IssueRating),
		ReducedCommission: t.ReducedCommission,
		Reinsurers:        t.Reinsurers,
		Retained:          t.Retained,
	}
}

// NewDecision takes the recommendation, or with terms overrides it.
type NewDecision struct {
	Worksheet string                `json:"worksheet"`
	Terms     *Terms                `json:"terms"`
	Reason    Lines                 `json:"reason"`
	Breaches  []placement.LimitCode `json:"breaches"`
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

// On gives the details of a policy that is issued on a decision.
func (p Policy) On(c *desk.Case, d *desk.Decision) (desk.IssueDetails, error) {
	given := each(p.References, func(r Reference) desk.KeyedReference {
		return desk.KeyedReference{Reinsurer: r.Reinsurer, Reference: string(r.Reference)}
	})
	references, err := c.ReferencesWith(d, given)
	return desk.IssueDetails{Number: string(p.PolicyNumber), IssuedOn: p.IssuedOn, References: references}, err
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
