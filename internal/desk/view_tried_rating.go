package desk

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/prose"
)

// FitIssueRating puts a typed rating in the worksheet's classes, which are only those that someone has named on the case.
func (p *Pricing) FitIssueRating(rating pricing.Rating) (pricing.Rating, error) {
	for index := range rating.LifeCount() {
		life := rating.Life(index)
		inPlay := p.Worksheet.Basis.ClassesOf(index)
		switch {
		case life.Class == "" || inPlay.Find(life.Class) != nil:
		case len(inPlay) == 0 && life.Class == p.appliedClass(index):
			life.Class = "" // a worksheet with one class names none
			rating = rating.WithLife(index, life)
		case len(inPlay) == 0:
			return rating, classNotInPlay(life.Class, p.appliedClass(index))
		default:
			return rating, classNotInPlay(life.Class, inPlay.Names()...)
		}
	}
	return p.Worksheet.InClasses(rating), nil
}

func classNotInPlay(class library.Class, inPlay ...library.Class) error {
	names := make([]string, len(inPlay))
	for i, name := range inPlay {
		names[i] = name.Words()
	}
	return fmt.Errorf("is in the class %s, which neither the case nor any offer names. It is priced as %s. "+
		"To issue in another class, change the own rating", class.Words(), prose.Join(names))
}

// FitAssumedRating takes the classes off a typed rating, since the worksheet holds the mortality of the assumed ones alone.
func (p *Pricing) FitAssumedRating(rating pricing.Rating) (pricing.Rating, error) {
	for index := range rating.LifeCount() {
		if class, assumed := rating.Life(index).Class, p.AssumedClass(index); class != "" && class != assumed {
			return rating, fmt.Errorf("is in the class %s, but mortality is assumed as %s. Edit the case to change that class",
				class.Words(), assumed.Words())
		}
	}
	return rating.WithoutClasses(), nil
}
