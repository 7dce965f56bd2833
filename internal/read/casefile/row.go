package casefile

import (
	"fmt"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Row is one line. Its Layout says which fields it fills. Ratings, and names of products, classes and people, are as typed.
type Row struct {
	Layout   *Layout
	Place    string
	Problems field.Problems
	// Notes say how something was read that the person importing may not expect.
	Notes []string

	Life desk.Life
	// SecondLife is nil when all of its cells are blank.
	SecondLife *desk.Life
	Policy     inforce.Policy
	Terms      desk.Terms

	Product, Class, Underwriter string
	SecondClass                 string
	// ImpairmentCode may be a code, a name or a word from the library's list.
	ImpairmentCode string
	// ZeroOtherCover marks a 0 in that column, which extracts write where they have no figure. Only the word None confirms it.
	ZeroOtherCover bool
	// OwnRating may be for both lives, unless there is a SecondRating.
	OwnRating, SecondRating string
	Reinsurer, Words        string
	SentAt, ReceivedAt      time.Time
	Expires                 civil.Date
}

// Lives lists the one or two people that the row is on.
func (r *Row) Lives() []desk.Life {
	if r.SecondLife == nil {
		return []desk.Life{r.Life}
	}
	return []desk.Life{r.Life, *r.SecondLife}
}

func sex(c cell) (library.Sex, error) {
	switch Squeezed(c.Value) {
	case "m", "male":
		return library.Male, nil
	case "f", "female":
		return library.Female, nil
	}
	return "", fmt.Errorf("must be M or F, not %.30q", c.Value)
}

func (r *cellReader) read() {
	if r.cells.Hidden {
		r.note("This row is hidden in the workbook, and is imported all the same.")
	}
	switch r.Layout {
	case InForce:
		r.readLife()
		r.readPolicy()
		r.noteSecondLife()
	case Cases:
		r.readLife()
		r.readSecondLife()
		r.readCase()
		r.readRatings()
		r.readFunding()
	case Offers:
		r.readOffer()
	}
}

func (r *cellReader) readLife() {
	r.Life.Name = required(r, "name", r.words)
	r.Life.Birth = required(r, "birth", r.birth)
	r.Life.Sex = required(r, "sex", sex)
}

func (r *cellReader) readSecondLife() {
	if r.blank("second_name") && r.blank("second_birth") && r.blank("second_sex") {
		return
	}
	r.SecondLife = &desk.Life{
		Name:  required(r, "second_name", r.words),
		Birth: required(r, "second_birth", r.birth),
		Sex:   required(r, "second_sex", sex),
	}
}

func (r *cellReader) readPolicy() {
	r.Policy.Number = required(r, "policy", r.identifier)
	r.Policy.Face = required(r, "face", r.amount)
	r.Policy.Retained = required(r, "kept", r.amount)
	r.Policy.EndedOn = optional(r, "ended", r.end)
	switch ended := r.Policy.EndedOn; {
	case ended == 0:
	case ended < r.Life.Birth:
		r.Problems.Add("ended", "%s is before the date of birth, %s. Leave it blank if the policy is in force", ended, r.Life.Birth)
	case ended > r.act.Today():
		r.Problems.Add("ended", "%s is in the future. Leave it blank while the policy is in force", ended)
	}
}

// noteSecondLife looks outside the layout, since the desk holds a policy from elsewhere on one life.
func (r *cellReader) noteSecondLife() {
	for _, column := range r.table.secondNameAt {
		if name := typed.Line(ownText(r.cells.Cell(column))); name != "" {
			r.note("What is kept counts against %s alone. To count it against %.200s too, add a row for that life, "+
				"with a number of its own such as %s/2.", r.Life.Name, name, r.Policy.Number)
		}
	}
}

func (r *cellReader) readCase() {
	r.Terms.Application = required(r, "application", r.identifier)
	r.Product = required(r, "product", r.words)
	r.Class = required(r, "class", r.words)
	r.SecondClass = optional(r, "second_class", r.words)
	r.Terms.Face = required(r, "face", r.amount)
	r.Terms.AppliedOn = required(r, "applied_on", r.date)
	r.Terms.PolicyDate = optional(r, "policy_date", r.date)
	r.Terms.Impairment = optional(r, "impairment", r.words)
	r.Terms.Agent = optional(r, "agent", r.words)
	r.Underwriter = optional(r, "underwriter", r.words)
	r.ImpairmentCode = optional(r, "impairment_code", r.words)
	r.Terms.OtherCover = optional(r, "other_cover", r.otherCover)
}

func (r *cellReader) otherCover(c cell) (money.Dollars, error) {
	if word := Squeezed(c.Value); word == "none" || word == "nil" {
		r.Terms.OtherCoverKnown = true
		return 0, nil
	}
	cover, err := r.amount(c)
	r.Terms.OtherCoverKnown = cover > 0
	r.ZeroOtherCover = err == nil && cover == 0
	return cover, err
}

func (r *cellReader) readRatings() {
	r.OwnRating = optional(r, "own_rating", r.rating)
	r.SecondRating = optional(r, "second_rating", r.rating)
	switch {
	case !r.blank("own_rating"):
	case r.blank("second_rating"):
		r.note("Own rating is blank, which means that we would decline the case.")
	default:
		r.Problems.Add("own_rating", "is required, since the second life has one. Write a rating, or Uninsurable")
	}
}

func (r *cellReader) readOffer() {
	r.Terms.Application = required(r, "application", r.identifier)
	r.Reinsurer = required(r, "reinsurer", r.words)
	r.Words = optional(r, "words", r.reply)
	r.SentAt = optional(r, "sent_at", r.moment)
	r.ReceivedAt = optional(r, "received_at", r.moment)
	r.Expires = optional(r, "expires", r.date)
}
