package library

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Pinned is the library of some versions alone. It has no date, since a product or treaty that has closed still serves its policies.
func (c Catalogue) Pinned(ids []int64) *Library {
	versions := make([]*Version, 0, len(ids))
	for _, v := range c {
		if slices.Contains(ids, v.ID) {
			versions = append(versions, v)
		}
	}
	return On(0, versions)
}

// Pins lists the versions of a product, of some treaties, and of all the tables that those name.
func (l *Library) Pins(product Key, treaties ...Key) []int64 {
	owners := []*Version{l.Find(KindProduct, product)}
	for _, key := range treaties {
		owners = append(owners, l.Find(KindTreaty, key))
	}
	var ids []int64
	for _, owner := range owners {
		if owner == nil {
			continue
		}
		ids = append(ids, owner.ID)
		for _, r := range owner.Item.references() {
			if table := l.Find(KindTable, r.key); r.kind == KindTable && table != nil {
				ids = append(ids, table.ID)
			}
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// WithLaterTables gives a pinned library with each later set of a product's tables in turn, from the earliest.
func (c Catalogue) WithLaterTables(pinned *Library, product Key) []*Library {
	item := pinned.Product(product)
	if item == nil {
		return nil
	}
	var libraries []*Library
	later := c.laterTables(pinned, item)
	for _, date := range later.Dates() {
		libraries = append(libraries, pinned.With(later.On(date).versions...))
	}
	return libraries
}

func (c Catalogue) laterTables(pinned *Library, user Item) Catalogue {
	return c.Approved().where(func(v *Version) bool {
		if v.Kind != KindTable || !Uses(user, KindTable, v.Key) {
			return false
		}
		own := pinned.Find(KindTable, v.Key)
		return own == nil || slices.Index(c, v) > slices.Index(c, own)
	})
}

// InClassesOf is the risk in the classes that a rating names. A life that names none, as an uninsurable one, is on tables.
func (l *Library) InClassesOf(rating pricing.Rating, applied Risk) Risk {
	product := l.Product(applied.Product)
	risk := applied
	for index, life := range applied.Lives()[:min(len(applied.Lives()), rating.LifeCount())] {
		onTables := life.Class
		if product != nil {
			onTables = product.LastClass(life.Class)
		}
		risk = risk.WithClass(index, cmp.Or(rating.Life(index).Class, onTables))
	}
	return risk
}

// IssueAges has each life's, on the basis of the product's mortality table.
func (l *Library) IssueAges(risk Risk) []int {
	product := l.Product(risk.Product)
	var ages []int
	for _, life := range risk.Lives() {
		age := life.Age.Nearest
		if product != nil {
			if class := product.Class(life.Sex, life.Class); class != nil && l.Table(class.Mortality) != nil {
				age = life.Age.On(l.Table(class.Mortality).AgeBasis)
			}
		}
		ages = append(ages, age)
	}
	return ages
}

// IssueAgeWarnings words each age at which the product is not issued. A policy in force is billed at it all the same.
func (l *Library) IssueAgeWarnings(risk Risk) []string {
	product := l.Product(risk.Product)
	var warnings []string
	for _, age := range l.IssueAges(risk) {
		if product != nil && !product.IssueAges.has(age) {
			const text = "The issue age is %d, and %s is issued at ages %s. Check the date of birth."
			warnings = append(warnings, fmt.Sprintf(text, age, product.Name, product.IssueAges))
		}
	}
	return warnings
}

// CoverYears is how long a policy lasts, with any renewal of its term. It is 0 for one that lasts for life.
func (l *Library) CoverYears(risk Risk) int {
	product := l.Product(risk.Product)
	if product == nil || product.Plan != LevelTerm {
		return 0
	}
	return max(product.TermYears, product.Renewal.ToAge-l.IssueAges(risk)[0])
}

// ValuesTo works out a policy at a rating that names its classes, for at least some years: past the pricing horizon too. A class
// that the product lacks gives way to its nearest. The values end early only where the cover or the funding does.
func (l *Library) ValuesTo(years int, applied Risk, rating pricing.Rating) (pricing.Values, error) {
	basis, err := l.basisTo(years, applied, rating, false)
	if err != nil {
		return nil, err
	}
	rating = rating.WithoutClasses()
	return pricing.NewModel(basis, applied.Face, rating.Unrated()).Values(rating)
}

// DecrementsTo is a basis with only its years, mortality and lapses, for the classes that ValuesTo would take.
func (l *Library) DecrementsTo(years int, applied Risk, rating pricing.Rating) (*pricing.Basis, error) {
	b, err := l.basisTo(years, applied, rating, true)
	if err != nil {
		return nil, err
	}
	return &pricing.Basis{Years: b.Years, Mortality: b.Mortality, SecondLife: b.SecondLife, Lapse: b.Lapse}, nil
}

func (l *Library) basisTo(years int, applied Risk, rating pricing.Rating, ratesOnly bool) (*pricing.Basis, error) {
	version := l.Find(KindProduct, applied.Product)
	if version == nil {
		return nil, field.Refuse("", "the library has no product %q", applied.Product)
	}
	product := *l.Product(applied.Product)
	product.Years = min(max(product.Years, years), pricing.MaxYears)
	product.IssueAges = Band{} // the policy has been issued, whatever its age proves to be
	longer := *version
	longer.Item = &product

	r := &reader{Library: l.With(&longer), checksOnly: ratesOnly}
	risk := l.InClassesOf(rating, applied)
	for index, life := range risk.Lives() {
		if product.Class(life.Sex, life.Class) == nil {
			nearest := product.standIn(r, life.Class, applied.Lives()[index])
			risk = risk.WithClass(index, product.ClassAt(nearest, rating.Life(index).Percent))
		}
	}
	basis := r.price(risk, rating.WithoutClasses().Unrated(), false).Basis
	return &basis, r.err
}

// AtRiskOnAccount is a universal life policy's amount at risk in a policy year, given its account. Both are per 1,000 of face.
func (l *Library) AtRiskOnAccount(risk Risk, year int, account float64) float64 {
	benefit := 1000.0
	if risk.Funding.Or(l.Product(risk.Product).UniversalLife.Funding).Option == pricing.IncreasingBenefit {
		benefit += account
	}
	youngest := slices.Min(l.IssueAges(risk))
	benefit = max(benefit, corridor(youngest, year).At(year)*account)
	return benefit - account
}

// BasisInForce is what a policy is projected on, for an assumed mortality that names its classes.
func (l *Library) BasisInForce(applied Risk, assumed pricing.Rating, automatic bool) (pricing.Basis, error) {
	r := &reader{Library: l}
	priced := r.price(l.InClassesOf(assumed, applied), assumed.WithoutClasses().Unrated(), automatic)
	return priced.Basis, r.err
}

// WithLife is the risk with another sex and age for one of its lives.
func (r Risk) WithLife(index int, sex Sex, age Age) Risk {
	if index == 0 {
		r.Sex = sex
		r.Age = age
		return r
	}
	r.Second = &Insured{Sex: sex, Class: r.Second.Class, Age: age}
	return r
}
