package desk

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// ClassWarning is empty unless a placement issues a life in a class that is in neither the own rating's chain nor a winner's,
// or as insurable when none of them finds it so.
func (p *Pricing) ClassWarning(chosen *placement.Placement) string {
	var sentences []string
	for index := range chosen.IssueRating.LifeCount() {
		issued := chosen.IssueRating.Life(index)
		subject := "The policy"
		if chosen.IssueRating.LifeCount() == 2 {
			subject = "The " + ordinalOfLife(index) + " life"
		}
		const unsupported = "neither our own rating nor any offer that is used supports."
		switch {
		case issued.Uninsurable:
		case p.isHeldUninsurable(chosen, index):
			sentences = append(sentences, fmt.Sprintf("%s is issued as insurable, which %s", subject, unsupported))
		case issued.Class != "" && !p.isBackedClass(chosen, index, issued.Class):
			class := strings.ToLower(issued.Class.Words())
			sentences = append(sentences, fmt.Sprintf("%s is issued as %s, a class that %s", subject, class, unsupported))
		}
	}
	return strings.Join(sentences, " ")
}

// isHeldUninsurable says whether a life is uninsurable to every winner, and to the insurer unless it would decline the case.
func (p *Pricing) isHeldUninsurable(chosen *placement.Placement, life int) bool {
	w := p.Worksheet
	var opinions []pricing.Rating
	if w.OwnRating != nil {
		opinions = append(opinions, *w.OwnRating)
	}
	for _, name := range chosen.Reinsurers() {
		opinions = append(opinions, w.Offers[w.OfferIndex(name)].Rating)
	}
	insures := func(rating pricing.Rating) bool { return !rating.Life(life).Uninsurable }
	return len(opinions) > 0 && !slices.ContainsFunc(opinions, insures)
}

func (p *Pricing) isBackedClass(chosen *placement.Placement, life int, issued library.Class) bool {
	w := p.Worksheet
	own := p.appliedClass(life) // a life that we would decline stays in the chain applied for
	if w.OwnRating != nil {
		own = cmp.Or(w.OwnRating.Life(life).Class, own)
	}
	backed := []library.Class{own}
	for _, name := range chosen.Reinsurers() {
		backed = append(backed, w.Offers[w.OfferIndex(name)].Rating.Life(life).Class)
	}
	classes := w.Basis.ClassesOf(life)
	return slices.ContainsFunc(backed, func(class library.Class) bool { return classes.Last(class) == classes.Last(issued) })
}

func (p *Pricing) appliedClass(life int) library.Class {
	if life == 1 {
		return p.Origin.Second.Class
	}
	return p.Origin.Class
}

// withClassesNamed names the class of each insurable life. A rating leaves it out where only the one applied for was in play.
func withClassesNamed(rating pricing.Rating, applied func(life int) library.Class) pricing.Rating {
	return rating.EachLife(func(index int, life pricing.Rating) pricing.Rating {
		if !life.Uninsurable {
			life.Class = cmp.Or(life.Class, applied(index))
		}
		return life
	})
}

func (t Terms) appliedClass(life int) library.Class {
	if life == 1 {
		return t.SecondClass
	}
	return t.Class
}

func ordinalOfLife(index int) string {
	if index == 1 {
		return "second"
	}
	return "first"
}

// AssumedRating is the actual rating, with each insurable life's class named where it is not the one applied for.
func (p *Pricing) AssumedRating() pricing.Rating {
	return p.Worksheet.ActualRating.EachLife(func(index int, life pricing.Rating) pricing.Rating {
		if class := p.AssumedClass(index); !life.Uninsurable && class != p.appliedClass(index) {
			life.Class = class
		}
		return life
	})
}
