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

// ClassWarning is empty unless a placement issues a life in a class that is in neither the own rating's chain nor a winner's.
func (p *Pricing) ClassWarning(chosen *placement.Placement) string {
	var sentences []string
	for index := range chosen.IssueRating.LifeCount() {
		issued := chosen.IssueRating.Life(index).Class
		if issued == "" || p.isBackedClass(chosen, index, issued) {
			continue
		}
		subject := "The policy"
		if chosen.IssueRating.LifeCount() == 2 {
			subject = "The " + ordinalOfLife(index) + " life"
		}
		sentences = append(sentences, fmt.Sprintf(
			"%s is issued as %s, a class that neither our own rating nor any offer that is used supports.",
			subject, strings.ToLower(issued.Words())))
	}
	return strings.Join(sentences, " ")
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
