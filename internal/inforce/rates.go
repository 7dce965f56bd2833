package inforce

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// rates reads one policy's values and its treaties' rates from the library. It keeps the values, which take long to work out.
type rates struct {
	terms     *Terms
	accounts  []Account
	catalogue library.Catalogue
	pinned    *library.Library
	// lastYear is as far as anything will be asked for, so that values are worked out once.
	lastYear int
	known    []knownValues
}

type knownValues struct {
	converted *Converted
	rating    pricing.Rating
	values    pricing.Values
}

func newRates(terms *Terms, accounts []Account, catalogue library.Catalogue, through civil.Date) *rates {
	pinned := catalogue.Pinned(terms.Versions)
	return &rates{terms: terms, accounts: accounts, catalogue: catalogue, pinned: pinned, lastYear: terms.YearOn(through)}
}

// treatyOn is the library that a cession is billed from on a date, and its treaty there. That is nil if the library lacks it.
func (r *rates) treatyOn(key library.Key, date civil.Date) (*library.Library, *library.Treaty) {
	lib := r.catalogue.Amended(r.pinned, key, date)
	return lib, lib.TreatyByKey(key)
}

func (r *rates) clausesOn(key library.Key, date civil.Date) library.InForceClauses {
	if _, treaty := r.treatyOn(key, date); treaty != nil {
		return treaty.InForce
	}
	return library.InForceClauses{}
}

// values is one year of the policy as issued, or of the one that it was converted to, at a rating.
func (r *rates) values(converted *Converted, rating pricing.Rating, year int) (*pricing.PolicyYear, error) {
	for _, known := range r.known {
		if known.converted == converted && known.rating.Equal(rating) && year <= len(known.values) {
			return known.values.In(year), nil
		}
	}
	lib := r.pinned
	risk := r.terms.Risk
	if converted != nil {
		lib = r.catalogue.Pinned(converted.Versions)
		risk = converted.Risk
	}
	values, err := lib.ValuesTo(max(year, r.lastYear), risk, rating)
	if err != nil && year < r.lastYear { // a table that ends later must not spoil this year
		values, err = lib.ValuesTo(year, risk, rating)
	}
	if err != nil {
		return r.valuesOnLaterTables(lib, risk, rating, year, err)
	}
	r.known = append(r.known, knownValues{converted: converted, rating: rating, values: values})
	return values.In(year), nil
}

// valuesOnLaterTables serves a year that the product's tables did not reach at issue. The first later ones that do are used, so
// that further versions move nothing.
func (r *rates) valuesOnLaterTables(
	pinned *library.Library, risk library.Risk, rating pricing.Rating, year int, missing error,
) (*pricing.PolicyYear, error) {
	for _, lib := range r.catalogue.WithLaterTables(pinned, risk.Product) {
		if values, err := lib.ValuesTo(year, risk, rating); err == nil {
			return values.In(year), nil
		}
	}
	return nil, missing
}

// yearAtRisk is the policy's amount at risk in one year. It is set at the anniversary, and holds until the next.
type yearAtRisk struct {
	perThousand float64
	source      AtRiskSource
	accountOn   civil.Date
	// err says why it is not known. The year before's then stands in, for the policy exhibit alone.
	err error
}

// atRisk takes the face at the anniversary, and the policy's conversion if it has had one.
func (r *rates) atRisk(year int, face money.Dollars, conversion *Event) yearAtRisk {
	if conversion == nil {
		return r.atRiskOf(r.pinned, r.terms.Risk, nil, year, r.accountBefore(year, r.terms.PolicyDate), face)
	}
	if conversion.Converted == nil {
		return yearAtRisk{perThousand: 1000, source: FromFace}
	}
	// The new policy's years are counted from the first anniversary that it sees.
	newYear := max(1, year-r.terms.YearOn(conversion.On.AddDays(-1)))
	converted := conversion.Converted
	account := r.accountBefore(year, conversion.On)
	return r.atRiskOf(r.catalogue.Pinned(converted.Versions), converted.Risk, converted, newYear, account, face)
}

func (r *rates) atRiskOf(
	lib *library.Library, risk library.Risk, converted *Converted, year int, account *Account, face money.Dollars,
) yearAtRisk {
	product := lib.Product(risk.Product)
	if product == nil {
		return yearAtRisk{err: fmt.Errorf("the library has no product %q", risk.Product)}
	}
	if product.Plan.HasAccount() && account != nil {
		perThousand := float64(account.Cents) / 100 / float64(face) * 1000
		return yearAtRisk{perThousand: lib.AtRiskOnAccount(risk, year, perThousand), source: FromReportedAccount, accountOn: account.On}
	}
	atRisk := yearAtRisk{perThousand: r.terms.DecidedAtRisk.At(year), source: FromCashValue}
	if converted != nil || year > r.terms.DecidedYears {
		values, err := r.values(converted, r.terms.IssueRating, year)
		if err != nil {
			return yearAtRisk{err: err}
		}
		atRisk.perThousand = values.AtRisk
	}
	if product.Plan.HasAccount() {
		atRisk.source = FromProjectedAccount
	} else if atRisk.perThousand == 1000 {
		atRisk.source = FromFace
	}
	return atRisk
}

// accountBefore is the latest reported before a policy year began, and not before some day. It is nil if there is none.
func (r *rates) accountBefore(year int, notBefore civil.Date) *Account {
	for i, account := range slices.Backward(r.accounts) {
		if account.On < r.terms.Anniversary(year-1) && account.On >= notBefore {
			return &r.accounts[i]
		}
	}
	return nil
}

// price is a year's premium for a cession as it stands. Where rates are missing it still has the amount at risk.
func (r *rates) price(c *CessionTerms, year int, face, retained money.Dollars, atRisk yearAtRisk) (Premium, error) {
	billing := BillingTerms{Rating: c.Rating, Face: face, Retained: retained, Ceded: c.Ceded}
	billing.Issued = pricing.Values{{AtRisk: atRisk.perThousand}}
	lib, treaty := r.treatyOn(c.Treaty, r.terms.Anniversary(year-1))
	err := atRisk.err
	if treaty == nil {
		err = fmt.Errorf("the library has no treaty %q", c.Treaty)
	} else {
		billing.Cover.AtRisk = treaty.AtRisk
	}
	if err == nil {
		err = r.quote(&billing, lib, c, year)
	}
	if err != nil {
		return Premium{AtRisk: billing.dollarsAtRisk(atRisk.perThousand)}, err
	}
	return billing.Premium(year), nil
}

func (r *rates) quote(billing *BillingTerms, lib *library.Library, c *CessionTerms, year int) error {
	treaty := lib.TreatyByKey(c.Treaty)
	paid := lib.InClassesOf(c.Rating, r.terms.Risk)
	ratePercent := cmp.Or(c.RatePercent, 100)
	quoted, err := lib.Quote(c.Treaty, paid, c.Rating, ratePercent, year, year)
	if err != nil {
		return err
	}
	billing.Cover = treaty.Cover(quoted)
	if product := lib.Product(paid.Product); product != nil {
		billing.PremiumTax = product.PremiumTax
	}
	if treaty.Form == library.Coinsurance {
		return r.sharePremium(billing, year)
	}
	unrated, err := lib.Quote(c.Treaty, paid, c.Rating.Unrated(), ratePercent, year, year)
	if err != nil {
		return err
	}
	billing.StandardRates = treaty.Cover(unrated).Rates
	return nil
}

func (r *rates) sharePremium(billing *BillingTerms, year int) error {
	if last := r.pinned.CoverYears(r.terms.Risk); last != 0 && year > last {
		return fmt.Errorf("coinsurance shares the premium of the policy as issued, whose term ended with year %d", last)
	}
	offered, err := r.values(nil, billing.Rating, year)
	if err != nil {
		return err
	}
	billing.Offered = pricing.Values{*offered}
	return nil
}
