package api

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/monthly/activity"
)

// Bordereau is one reinsurer's new business.
type Bordereau struct {
	Period    string          `json:"period"`
	Final     bool            `json:"final"`
	Reinsurer Reinsurer       `json:"reinsurer"`
	Lines     []BordereauLine `json:"lines"`
	Total     Billed          `json:"total"`
}

// BordereauLine is a cession, or with negative amounts its reversal.
type BordereauLine struct {
	Case         desk.Ref      `json:"case"`
	Kind         string        `json:"kind"`
	Name         string        `json:"name"`
	Birth        *civil.Date   `json:"birth"`
	Sex          library.Sex   `json:"sex"`
	IssueAge     int           `json:"issue_age"`
	PolicyNumber string        `json:"policy_number"`
	Reference    string        `json:"reference"`
	ProductName  string        `json:"product_name"`
	Class        library.Class `json:"class"`
	AppliedOn    civil.Date    `json:"applied_on"`
	AcceptedOn   civil.Date    `json:"accepted_on"`
	PolicyDate   civil.Date    `json:"policy_date"`
	IssuedOn     civil.Date    `json:"issued_on"`
	IssuedAs     string        `json:"issued_as"`
	Percent      float64       `json:"offered_percent"`
	FlatExtra    float64       `json:"first_year_flat_extra"`
	Billed

	// A line that v1.0.0 booked has none of the rest, so that a closed month's answer stays as it was.
	Plan        library.Plan       `json:"plan,omitzero"`
	IssueClass  string             `json:"issue_class,omitzero"`
	Form        library.TreatyForm `json:"form,omitzero"`
	Allowances  *Allowances        `json:"allowances,omitzero"`
	Uninsurable bool               `json:"uninsurable,omitzero"`
	Second      *BilledLife        `json:"second_life,omitzero"`
	Exclusions  string             `json:"exclusions,omitzero"`
	Automatic   bool               `json:"automatic,omitzero"`
}

// Allowances are those of coinsurance, as shares of the premium ceded.
type Allowances struct {
	FirstYear  float64 `json:"first_year"`
	SecondYear float64 `json:"second_year"`
}

// BilledLife is the second of two lives, with the reinsurer's own offer on it.
type BilledLife struct {
	Name        string        `json:"name"`
	Birth       *civil.Date   `json:"birth"`
	Sex         library.Sex   `json:"sex"`
	IssueAge    int           `json:"issue_age"`
	Class       library.Class `json:"class"`
	Percent     float64       `json:"offered_percent"`
	FlatExtra   float64       `json:"first_year_flat_extra"`
	Uninsurable bool          `json:"uninsurable,omitzero"`
}

func billedLifeOf(second *activity.SecondLife, who activity.Identity) *BilledLife {
	if second == nil {
		return nil
	}
	return &BilledLife{
		Name:        who.SecondName,
		Birth:       orNull(who.SecondBirth),
		Sex:         second.Sex,
		IssueAge:    second.IssueAge,
		Class:       second.Class,
		Percent:     second.Percent,
		FlatExtra:   second.FlatExtra,
		Uninsurable: second.Uninsurable,
	}
}

// Billed is a line's amounts, or their sum.
type Billed struct {
	Face           money.Dollars `json:"face"`
	Kept           money.Dollars `json:"kept"`
	Ceded          money.Dollars `json:"ceded"`
	AtRiskCents    int64         `json:"at_risk_cents"`
	PremiumCents   int64         `json:"premium_cents"`
	AllowanceCents int64         `json:"allowance_cents"`
	NetDueCents    int64         `json:"net_due_cents"`
}

func billedOf(a activity.Amounts) Billed {
	return Billed{
		Face:           a.Face,
		Kept:           a.Kept,
		Ceded:          a.Ceded,
		AtRiskCents:    a.AtRiskCents,
		PremiumCents:   a.PremiumCents,
		AllowanceCents: a.AllowanceCents,
		NetDueCents:    a.NetDueCents(),
	}
}

var lineKinds = map[activity.Kind]string{
	activity.Ceded:    "new",
	activity.Unceded:  "not_taken",
	activity.Unbooked: "reversed_to_correct",
	activity.Rebooked: "corrected",
}

func bordereauLineOf(line activity.Booked) BordereauLine {
	who := line.ShownIdentity()
	terms := line.Terms
	return BordereauLine{
		Case:         line.Ref,
		Kind:         lineKinds[line.Kind.Event()],
		Name:         who.Name,
		Birth:        orNull(who.Birth),
		Sex:          terms.Sex,
		IssueAge:     line.Age,
		PolicyNumber: who.PolicyNumber,
		Reference:    who.Reference,
		ProductName:  terms.Product,
		Class:        terms.Class,
		AppliedOn:    terms.AppliedOn,
		AcceptedOn:   terms.AcceptedOn,
		PolicyDate:   terms.PolicyDate,
		IssuedOn:     terms.IssuedOn,
		IssuedAs:     terms.IssueRating,
		Percent:      terms.Percent,
		FlatExtra:    terms.FlatExtra,
		Billed:       billedOf(line.Amounts),
		Plan:         terms.Plan,
		IssueClass:   terms.IssueClass,
		Form:         terms.Form,
		Allowances:   (*Allowances)(terms.Allowances),
		Uninsurable:  terms.Uninsurable,
		Second:       billedLifeOf(terms.Second, who),
		Exclusions:   who.Exclusions,
		Automatic:    line.Kind.IsAutomatic(),
	}
}

// BordereauOf has the lines of the file that the reinsurer gets.
func BordereauOf(file *monthly.BordereauFile, final bool) Bordereau {
	return Bordereau{
		Period:    file.Period.ISO(),
		Final:     final,
		Reinsurer: Reinsurer{Key: file.Reinsurer, Name: file.Name},
		Lines:     each(file.Lines, bordereauLineOf),
		Total:     billedOf(file.Total()),
	}
}
