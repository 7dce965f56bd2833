package desk

import (
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

const oldestQuotedAge = 120

// QuickQuote asks how a life would fare, with nothing that tells who it is.
type QuickQuote struct {
	Product library.Key
	// Age is the insurance age, on whichever basis the product uses.
	Age   int
	Sex   library.Sex
	Class library.Class
	Face  money.Dollars
	// OwnRating is nil when the insurer would decline.
	OwnRating      *pricing.Rating
	ImpairmentCode library.Key
}

// Quotable lists the open products on one life.
func Quotable(lib *library.Library) []*library.Version {
	var products []*library.Version
	for _, v := range lib.Open(library.KindProduct) {
		if lib.Product(v.Key).Plan != library.LastSurvivor {
			products = append(products, v)
		}
	}
	return products
}

// View prices the quote as a draft that is applied for today, on a life with no other cover. The draft is never stored.
func (q QuickQuote) View(act Act, lib *library.Library, reinsurers []library.Reinsurer) (*CaseView, error) {
	if product := lib.Product(q.Product); product != nil && product.Plan == library.LastSurvivor {
		return nil, field.Refuse("product", "%s covers two lives, and offers on two lives are not forecast", product.Name)
	}
	if q.Age < 0 || q.Age > oldestQuotedAge {
		return nil, field.Refuse("age", "must be from 0 to %d", oldestQuotedAge)
	}
	today := act.Today()
	c := &Case{State: Draft, OpenedAt: act.At}
	// A month after a birthday, the age is the same on both bases.
	c.Life = Life{Name: "Quick quote", Birth: today.AddMonths(-12*q.Age - 1), Sex: q.Sex}
	c.Terms = Terms{
		Product: q.Product, Class: q.Class, Face: q.Face, AppliedOn: today, PolicyDate: today,
		OwnRating: q.OwnRating, ImpairmentCode: q.ImpairmentCode, OtherCoverKnown: true,
	}
	ps := c.Terms.Problems(c.Life, nil, today, lib)
	for i := range ps {
		if ps[i].Field == "birth" {
			ps[i].Field = "age"
		}
	}
	if len(ps) > 0 {
		return nil, ps
	}
	return c.viewOnNewLife(act, lib, reinsurers)
}

func (c *Case) viewOnNewLife(act Act, lib *library.Library, reinsurers []library.Reinsurer) (_ *CaseView, err error) {
	v := &CaseView{Case: c, Act: act, Library: lib, Reinsurers: reinsurers, Prior: Prior{Reinsurers: reinsurers}}
	v.Live, err = c.Price(lib, act.Today(), v.Prior)
	if err != nil {
		return nil, err
	}
	v.Limits = c.Limits(lib, Exposure{}, v.Live)
	v.Automatic, err = c.AutomaticCover(CoverFacts{Act: act, Library: lib, Prior: v.Prior, Histories: []LifeHistory{{}}})
	return v, err
}
