package library

import (
	"cmp"
	"slices"
	"sync"

	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/classname"
)

// InClasses names the class of each insurable life: the one applied for unless it has another, and for a table rating the last
// of that chain.
func (p *Product) InClasses(rating pricing.Rating, applied Risk) pricing.Rating {
	lives := applied.Lives()
	return rating.EachLife(func(index int, life pricing.Rating) pricing.Rating {
		if life.Uninsurable || index >= len(lives) {
			life.Class = ""
			return life
		}
		life.Class = p.ClassAt(cmp.Or(life.Class, lives[index].Class), life.Percent)
		return life
	})
}

// settleClasses works out the own classes and the actual ones. A life that the insurer would decline is on tables.
func (b *Builder) settleClasses() {
	a := b.application
	b.actual = a.Risk
	b.standard = a.RatedAt(pricing.StandardPercent)
	if a.OwnRating != nil {
		b.own = new(b.product.InClasses(*a.OwnRating, a.Risk))
	}
	if actual := cmp.Or(a.ActualRating, a.OwnRating); actual != nil {
		b.standard = actual.WithoutClasses().Unrated()
	}
	for index, applied := range a.Lives() {
		class := b.product.LastClass(applied.Class)
		if b.own != nil {
			class = cmp.Or(b.own.Life(index).Class, class)
		}
		if a.ActualRating != nil {
			life := a.ActualRating.Life(index)
			class = cmp.Or(life.Class, b.product.ClassAt(class, life.Percent))
		}
		b.actual = b.actual.WithClass(index, class)
	}
}

// offeredClasses gives the classes that a reinsurer is paid on, and its rating in those that the policy would be issued in.
// They differ where a treaty has a class that the product lacks.
func (b *Builder) offeredClasses(r *reader, offer Offer) (paid Risk, inProduct pricing.Rating) {
	a := b.application
	paid = a.Risk
	named := offer.Rating
	named.Class = cmp.Or(offer.Class, named.Class)
	inProduct = b.product.InClasses(named, a.Risk)
	for index, applied := range a.Lives()[:min(len(a.Lives()), named.LifeCount())] {
		life := inProduct.Life(index)
		paid = paid.WithClass(index, cmp.Or(life.Class, b.product.LastClass(applied.Class)))
		switch {
		case life.Uninsurable:
			continue
		case a.AsFirstRelease:
			life.Class = b.actual.Lives()[index].Class
		case b.product.Class(applied.Sex, life.Class) == nil:
			life.Class = b.product.ClassAt(b.product.standIn(r, life.Class, applied), life.Percent)
		}
		b.classBasis(r, index, life.Class) // an offer in a class that cannot be priced must not spoil the others
		inProduct = inProduct.WithLife(index, life)
	}
	return paid, inProduct
}

func (p *Product) standIn(r *reader, offered Class, applied Insured) Class {
	classes := slices.DeleteFunc(p.ClassNames(), func(class Class) bool { return p.Class(applied.Sex, class) == nil })
	class, found := classname.StandIn(offered, p.LastClass(applied.Class), classes)
	if !found {
		r.fail("%s has no class like %s in which to issue it", p.Name, offered.Words())
		return applied.Class
	}
	return class
}

// listClasses puts each life's classes in play into the basis. A life with only one has no list, and its ratings name none.
func (b *Builder) listClasses(r *reader, w *placement.Worksheet) {
	for index := range b.application.Lives() {
		var classes pricing.Classes
		if inPlay := b.classesInPlay(w, index); len(inPlay) > 1 {
			for _, class := range inPlay {
				classes = append(classes, b.classBasis(r, index, class))
			}
		} else {
			clearClass(w, index)
		}
		if index == 0 {
			w.Basis.Classes = classes
			continue
		}
		second := *w.Basis.SecondLife
		second.Classes = classes
		w.Basis.SecondLife = &second
	}
}

// classesInPlay has those that anyone names for a life, and all that a ladder could climb to from them, in the product's order.
func (b *Builder) classesInPlay(w *placement.Worksheet, life int) []Class {
	named := []Class{b.application.Lives()[life].Class, b.actual.Lives()[life].Class}
	if w.OwnRating != nil {
		named = append(named, w.OwnRating.Life(life).Class)
	}
	for _, offer := range w.Offers {
		named = append(named, offer.Rating.Life(life).Class)
	}
	var inPlay []Class
	for _, class := range named {
		for ; class != "" && !slices.Contains(inPlay, class); class = b.product.NextClass(class) {
			inPlay = append(inPlay, class)
		}
	}
	order := b.product.ClassNames()
	slices.SortFunc(inPlay, func(x, y Class) int { return slices.Index(order, x) - slices.Index(order, y) })
	return inPlay
}

func clearClass(w *placement.Worksheet, index int) {
	without := func(rating pricing.Rating) pricing.Rating {
		life := rating.Life(index)
		life.Class = ""
		return rating.WithLife(index, life)
	}
	if w.OwnRating != nil {
		w.OwnRating = new(without(*w.OwnRating))
	}
	if w.Pool != nil {
		w.Pool.IssueRating = without(w.Pool.IssueRating)
	}
	for i := range w.Offers {
		w.Offers[i].Rating = without(w.Offers[i].Rating)
	}
}

// classCache saves pricing a class again for each set of offers that is tried.
type classCache struct {
	sync.Mutex
	priced []pricedClass
}

type pricedClass struct {
	life  int
	basis pricing.ClassBasis
	used  []Ref
	err   error
}

// classBasis is one life's entry for a class. The actual class's changes nothing, since the basis is in it.
func (b *Builder) classBasis(r *reader, life int, class Class) pricing.ClassBasis {
	if class == b.actual.Lives()[life].Class {
		return pricing.ClassBasis{Class: class, Next: b.product.NextClass(class)}
	}
	b.classes.Lock()
	defer b.classes.Unlock()
	index := slices.IndexFunc(b.classes.priced, func(c pricedClass) bool { return c.life == life && c.basis.Class == class })
	if index < 0 {
		index = len(b.classes.priced)
		b.classes.priced = append(b.classes.priced, b.priceClass(life, class))
	}
	found := b.classes.priced[index]
	r.include(found.used, found.err)
	return found.basis
}

func (b *Builder) priceClass(life int, class Class) pricedClass {
	r := &reader{Library: b.library}
	basis := r.price(b.actual.WithClass(life, class), b.standard, b.automatic).Basis
	entry := pricing.ClassBasis{Class: class, Next: b.product.NextClass(class)}
	switch {
	case r.err != nil:
	case life == 1:
		entry.COI = basis.SecondLife.COI
	case basis.UniversalLife != nil:
		entry.COI = basis.UniversalLife.COI
		entry.TargetPremium = basis.UniversalLife.TargetPremium
	default:
		// What an entry leaves out is the actual class's, so a class that has none of it says 0.
		orZero := func(series, actual pricing.Series) pricing.Series {
			if actual == nil {
				return series
			}
			return series.Or(pricing.Series{0})
		}
		entry.Premium = basis.Premium
		entry.CashValue = orZero(basis.CashValue, b.Basis.CashValue)
		entry.Dividend = orZero(basis.Dividend, b.Basis.Dividend)
		entry.Reserve = orZero(basis.Reserve, b.Basis.Reserve)
		entry.TaxReserve = orZero(basis.TaxReserve, b.Basis.TaxReserve)
		entry.Rated = basis.Rated
	}
	return pricedClass{life: life, basis: entry, used: r.used, err: r.err}
}
