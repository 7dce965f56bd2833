package api

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Application is one or two lives, and what they applied for.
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

	// OtherCoverKnown is nil unless the client gives it. A client of v1.0.0 sends a 0 for a figure that it does not have.
	OtherCoverKnown *bool       `json:"other_cover_known"`
	ImpairmentCode  library.Key `json:"impairment_code"`

	SecondInsured
	Funding
}

// SecondInsured is the second of two lives, with the class that it applied for.
type SecondInsured struct {
	SecondName  Line          `json:"second_name"`
	SecondBirth civil.Date    `json:"second_birth"`
	SecondSex   library.Sex   `json:"second_sex"`
	SecondClass library.Class `json:"second_class"`
	// SecondLifeID says which life on file the second is.
	SecondLifeID int64 `json:"second_life_id"`
}

// secondInsuredOf leaves out the ID, so that nulls in the other fields take the life off.
func secondInsuredOf(c *desk.Case) SecondInsured {
	life := orZero(c.SecondLife)
	return SecondInsured{SecondName: Line(life.Name), SecondBirth: life.Birth, SecondSex: life.Sex, SecondClass: c.SecondClass}
}

// Funding is the choices of universal life. Each is null where none has been made.
type Funding struct {
	Option       *pricing.BenefitOption `json:"option"`
	PremiumYears *int                   `json:"premium_years"`
	FundedToAge  *int                   `json:"funded_to_age"`
}

func fundingOf(f library.Funding) Funding {
	return Funding{Option: orNull(f.Option), PremiumYears: orNull(f.PremiumYears), FundedToAge: orNull(f.FundedToAge)}
}

func (f Funding) choices() library.Funding {
	return library.Funding{Option: orZero(f.Option), PremiumYears: orZero(f.PremiumYears), FundedToAge: orZero(f.FundedToAge)}
}

// ApplicationOf is what an amendment starts from.
func ApplicationOf(c *desk.Case) Application {
	return Application{
		Name:           Line(c.Life.Name),
		Birth:          c.Life.Birth,
		Sex:            c.Life.Sex,
		Application:    Line(c.Application),
		Product:        c.Product,
		Class:          c.Class,
		Face:           c.Face,
		AppliedOn:      c.AppliedOn,
		PolicyDate:     c.PolicyDate,
		OwnRating:      ratingOf(c.OwnRating),
		ActualRating:   ratingOf(c.ActualRating),
		ActualReason:   Lines(c.ActualReason),
		OtherCover:     c.OtherCover,
		Impairment:     Line(c.Impairment),
		ImpairmentCode: c.ImpairmentCode,
		Agent:          Line(c.Agent),
		SecondInsured:  secondInsuredOf(c),
		Funding:        fundingOf(c.Funding),
	}
}

// Applied is an application as the desk takes it.
type Applied struct {
	Life       desk.Life
	SecondLife *desk.Life
	Terms      desk.Terms
}

// read takes shorthand in the classes of the library that is in effect on the application date.
func (a Application) read(lib *library.Library) (Applied, field.Problems) {
	applied := Applied{
		Life:       desk.Life{Name: string(a.Name), Birth: a.Birth, Sex: a.Sex},
		SecondLife: orNull(desk.Life{ID: a.SecondLifeID, Name: string(a.SecondName), Birth: a.SecondBirth, Sex: a.SecondSex}),
		Terms: desk.Terms{
			Application:     string(a.Application),
			Product:         a.Product,
			Class:           a.Class,
			SecondClass:     a.SecondClass,
			Face:            a.Face,
			Funding:         a.choices(),
			AppliedOn:       a.AppliedOn,
			PolicyDate:      a.PolicyDate,
			ActualReason:    string(a.ActualReason),
			OtherCover:      a.OtherCover,
			Impairment:      string(a.Impairment),
			OtherCoverKnown: a.OtherCover > 0 || orZero(a.OtherCoverKnown),
			ImpairmentCode:  a.ImpairmentCode,
			Agent:           string(a.Agent),
		},
	}
	trial := desk.Case{Life: applied.Life, SecondLife: applied.SecondLife, Terms: applied.Terms}
	lives := trial.Risk().Lives()
	var ps field.Problems
	own := a.OwnRating.read(&ps, "own_rating", lib, a.Product, lives)
	applied.Terms.OwnRating = own
	applied.Terms.ActualRating = a.ActualRating.read(&ps, "actual_rating", lib, a.Product, desk.InOwnClasses(own, lives))
	if len(ps) > 0 { // the fault may lie with the lives
		ps = append(trial.SecondLifeProblems(lib), ps...)
	}
	if a.OtherCover > 0 && a.OtherCoverKnown != nil && !*a.OtherCoverKnown {
		ps.Add("other_cover_known", "cannot be false while other_cover is above 0. Send an other_cover of 0 with it, or leave it out")
	}
	return applied, ps
}

// NewCase opens a case.
type NewCase struct {
	Application
	Namesake bool `json:"namesake"`
	// LifeID says which life it is for, where two have the same name, birth date and sex.
	LifeID         int64 `json:"life_id"`
	SecondNamesake bool  `json:"second_namesake"`
	// Underwriter is an email.
	Underwriter Line          `json:"underwriter"`
	Reinsurers  []library.Key `json:"reinsurers"`
}

// BlankCase is what a new case is decoded over. A null own rating is a decline, which is too grave to be what a forgotten field means.
func BlankCase() NewCase { return NewCase{Application: Application{OwnRating: &Rating{}}} }

// Read gives the lives and the terms.
func (n NewCase) Read(lib *library.Library) (Applied, error) {
	applied, ps := n.read(lib)
	if n.OwnRating != nil && *n.OwnRating == (Rating{}) {
		ps.Add("own_rating", "is required: a rating, or null if you would decline")
	}
	applied.Life.ID = n.LifeID
	if n.SecondNamesake && applied.SecondLife == nil {
		ps.Add("second_namesake", "is only for a case with a second life")
	}
	return applied, ps.Err()
}

// Amendment changes the fields that it gives.
type Amendment struct {
	Application
	// These two do what a null rating does, for a client that cannot send a null.
	WouldDecline        bool `json:"would_decline"`
	DefaultActualRating bool `json:"default_actual_rating"`
	// RemoveSecondLife does what a null in each of the second life's fields does.
	RemoveSecondLife bool `json:"remove_second_life"`
	// SecondNamesake puts a new person on the case as its second life, whoever is on file.
	SecondNamesake bool `json:"second_namesake"`
	Seen
}

// Changed gives the lives and the terms. Stored is what the amendment started from.
func (a Amendment) Changed(lib *library.Library, stored *desk.Case) (Applied, error) {
	if a.RemoveSecondLife {
		if a.SecondInsured != (SecondInsured{}) && a.SecondInsured != secondInsuredOf(stored) {
			return Applied{}, field.Refuse("remove_second_life", "cannot go with a change to the second life")
		}
		a.SecondInsured = SecondInsured{}
	}
	applied, ps := a.read(lib)
	if a.OtherCoverKnown == nil && stored.HasNoOtherCover() { // a 0 that was confirmed stays so
		applied.Terms.OtherCoverKnown = true
	}
	switch {
	case !a.SecondNamesake:
	case applied.SecondLife == nil:
		ps.Add("second_namesake", "is only for a case with a second life")
	case a.SecondLifeID == secondInsuredOf(stored).SecondLifeID:
		applied.SecondLife.ID = 0
	}
	remove := func(name string, rating **pricing.Rating, was *pricing.Rating) {
		if *rating != nil && (was == nil || !was.Equal(**rating)) {
			ps.Add(name, "cannot go with a new rating")
		}
		*rating = nil
	}
	if a.WouldDecline {
		remove("would_decline", &applied.Terms.OwnRating, stored.OwnRating)
	}
	if a.DefaultActualRating {
		remove("default_actual_rating", &applied.Terms.ActualRating, stored.ActualRating)
	}
	return applied, ps.Err()
}
