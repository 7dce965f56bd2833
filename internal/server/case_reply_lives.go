package server

import (
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/web/form"
)

// offeredRating is one life's rating without its class, which has a field of its own. On two lives, a decline is an uninsurable life.
func offeredRating(lives int) form.Codec[*pricing.Rating] {
	codec := form.Rating
	codec.Read = func(text string) (*pricing.Rating, error) {
		rating, err := shorthand.ReadRating(text)
		if err == nil && rating == nil && lives == 2 {
			return &pricing.Rating{Uninsurable: true}, nil
		}
		return rating, err
	}
	if lives == 2 {
		codec.Live = "" // that reader would say Decline
		codec.Example = "T4, Std or uninsurable"
	}
	return codec
}

// bindOfferedLives adds a rating and a class for each life, and gives the first rating's field.
func bindOfferedLives(g *form.Group, view *desk.CaseView, s *desk.Submission, q *desk.Quote, used bool) *form.Field {
	lives := view.Lives()
	offered := q.RatingAndClass()
	switch { // the last reply may be from before the case's lives changed
	case len(lives) == 1:
		offered.Second = nil
	case offered.Second == nil:
		offered.Second = &pricing.Rating{}
	}
	var ratingFields []*form.Field
	for index, unnamed := range view.UnnamedClasses(view.Library) {
		prefix := []string{"", "second_"}[index]
		ratingLabel, classLabel, hint := "Rating", "Class", ""
		if len(lives) == 2 {
			whose := []string{"First life's ", "Second life's "}[index]
			ratingLabel = whose + "rating"
			classLabel = whose + "class"
			hint = lives[index].Name + ", " + string(lives[index].Sex) + "."
		}
		life := offered.Life(index)
		class := life.Class
		var rating *pricing.Rating
		if life.Rank() != 0 {
			rating = new(life.WithoutClasses())
		}
		ratingField := form.Bind(g, prefix+"rating", ratingLabel, &rating, offeredRating(len(lives))).Help(hint)
		ratingField.Check(rating != nil || q.Kind != desk.Offer || !used, "is required for an offer")
		ratingFields = append(ratingFields, ratingField)
		classes := form.Codes("None named", view.ClassesWith(view.Library, s.Reinsurer)...)
		form.Pick(g, prefix+"class", classLabel, &class, classes...).Help("With none named, it is " + unnamed.Words() + ".")
		if rating != nil {
			life = *rating
		}
		life.Class = class
		offered = offered.WithLife(index, life)
	}
	*q = q.WithRating(offered)
	return ratingFields[0]
}
