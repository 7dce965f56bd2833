package library

import (
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
)

// Priced is what follows from a product and its lives, each in one class.
type Priced struct {
	Basis    pricing.Basis
	IssueAge int
	AgeBasis ratetable.AgeBasis
	// SecondIssueAge is 0 on one life.
	SecondIssueAge int
	// Funding has the case's choices with the product's defaults filled in. It is empty except on universal life.
	Funding Funding
}

// Price applies a product to its lives, as for a case that is shopped.
func (l *Library) Price(risk Risk) (Priced, error) {
	return l.PriceAt(risk, risk.RatedAt(pricing.StandardPercent))
}

// PriceAt is Price for lives of which one may be uninsurable.
func (l *Library) PriceAt(risk Risk, rating pricing.Rating) (Priced, error) {
	r := &reader{Library: l}
	priced := r.price(risk, rating.WithoutClasses().Unrated(), false)
	return priced, r.err
}

// price needs the standard rating only to know which of two lives is uninsurable.
func (r *reader) price(risk Risk, standard pricing.Rating, automatic bool) Priced {
	product := use[*Product](r, KindProduct, risk.Product)
	var priced Priced
	books := r.rateBooks(product, risk)
	if len(books) > 0 {
		priced.AgeBasis = books[0].ageBasis
		priced.IssueAge = books[0].issueAge
	}
	if len(books) > 1 {
		priced.SecondIssueAge = books[1].issueAge
	}
	if r.err != nil {
		return priced
	}
	if product.Plan.HasAccount() {
		priced.Funding = risk.Funding.Or(product.UniversalLife.Funding)
		priced.Basis = universalBasis(books, priced.Funding)
	} else {
		priced.Basis = books[0].fixedPremiumBasis()
	}
	if r.err != nil {
		return priced
	}
	shopping := product.ShoppingExpense
	if automatic {
		shopping = product.AutomaticExpense
	}
	if perPolicy := product.Expenses.PerPolicy; shopping > 0 {
		priced.Basis.Expenses.PerPolicy = perPolicy.WithFirstYear(perPolicy.At(1) + shopping)
	}
	if ps := priced.Basis.Problems(); len(ps) > 0 {
		r.fail("%s cannot be priced at age %d: %s", product.Name, priced.IssueAge, ps[0])
	} else if u := priced.Basis.UniversalLife; u != nil && u.TargetPremium == nil && !r.checksOnly {
		u.TargetPremium = premiumForLife(priced.Basis, risk.Face, standard)
	}
	return priced
}

// rateBooks has one for each life, as far as the first whose class the product lacks.
func (r *reader) rateBooks(product *Product, risk Risk) []*rateBook {
	var books []*rateBook
	for _, life := range risk.Lives() {
		class := product.Class(life.Sex, life.Class)
		if class == nil {
			r.fail("%s has no class %q for a %s life", product.Name, life.Class, life.Sex)
			return books
		}
		book := &rateBook{reader: r, product: product, class: class, age: life.Age, face: risk.Face, years: product.Years}
		book.ageBasis = use[*Table](r, KindTable, class.Mortality).AgeBasis
		book.issueAge = life.Age.On(book.ageBasis)
		if !product.IssueAges.has(book.issueAge) {
			r.fail("%s is issued at ages %s, not %d", product.Name, product.IssueAges, book.issueAge)
		}
		books = append(books, book)
	}
	switch {
	case product.Plan == LastSurvivor && risk.Second == nil:
		r.fail("%s covers two lives, and the second is missing", product.Name)
	case product.Plan != LastSurvivor && risk.Second != nil:
		r.fail("%s covers one life, not two", product.Name)
	}
	return books
}

// assumptions is the part of a basis that every plan has.
func (b *rateBook) assumptions() pricing.Basis {
	p := b.product
	basis := pricing.Basis{
		Years:         b.years,
		Economics:     p.Economics,
		Mortality:     b.mortality(),
		Lapse:         p.Lapse,
		Expenses:      p.Expenses,
		TargetSurplus: p.TargetSurplus,
	}
	if p.RefundAtDeath > 0 {
		basis.RefundAtDeath = pricing.Series{p.RefundAtDeath}
	}
	if p.LapseTable != "" {
		basis.Lapse = b.series(p.LapseTable, b.age, b.years, asProbability)
	}
	return basis
}

func (b *rateBook) mortality() pricing.Mortality {
	mortality := pricing.Mortality{
		Method:   b.product.MortalityMethod,
		Standard: b.deathRates(b.class.Mortality, b.years, asProbability),
		Extra:    b.deathRates(b.class.ExtraMortality, b.years, asProbability),
	}
	if factors := b.class.MortalityFactors; factors != nil {
		for t, q := range mortality.Standard {
			mortality.Standard[t] = min(1, tidy(q*factors.At(t+1)))
		}
	}
	return mortality
}

func (b *rateBook) deathRates(key Key, years int, scale float64) pricing.Series {
	if b.product.Plan == LastSurvivor {
		return b.outliving(key, b.age, years, scale)
	}
	return b.series(key, b.age, years, scale)
}
