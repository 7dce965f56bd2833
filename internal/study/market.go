package study

import (
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

// market is what all of a study's model cases share.
type market struct {
	source     *Source
	productKey library.Key
	product    *library.Product
	partner    Partner
	reinsurers []library.Key
	// bandStarts is each face at which the product's prices, or a treaty's, change.
	bandStarts []money.Dollars
}

func newMarket(source *Source, product library.Key, partner Partner, reinsurers []library.Key) *market {
	m := &market{source: source, productKey: product, product: source.Product(product), partner: partner, reinsurers: reinsurers}
	for _, class := range m.product.Classes {
		for _, band := range class.Bands {
			m.bandStarts = append(m.bandStarts, band.FromFace)
		}
	}
	for _, key := range reinsurers {
		treaty := source.Treaty(key, product)
		for _, row := range slices.Concat(treaty.Pay, treaty.Allowance) {
			m.bandStarts = append(m.bandStarts, row.Faces.From)
			if row.Faces.To != 0 {
				m.bandStarts = append(m.bandStarts, row.Faces.To+1)
			}
		}
	}
	slices.Sort(m.bandStarts)
	m.bandStarts = slices.Compact(m.bandStarts)
	return m
}

// bandStart is the least face that has the same premium rates and reinsurance rates as this one.
func (m *market) bandStart(face money.Dollars) money.Dollars {
	var found money.Dollars
	for _, start := range m.bandStarts {
		if start <= face {
			found = start
		}
	}
	return found
}

// rating is a model case's, or an offer's, with the first life at a percent.
func (m *market) rating(percent float64) pricing.Rating {
	rating := pricing.Rating{Percent: percent}
	if coversTwoLives(m.product) {
		rating.Second = m.partner.ratingBeside(percent)
	}
	return rating
}

// coinsures says whether a reinsurer, by its place in the panel, shares the premium in place of charging rates.
func (m *market) coinsures(reinsurer int) bool {
	return m.source.Treaty(m.reinsurers[reinsurer], m.productKey).Form == library.Coinsurance
}

// explain says how the model cases were made, where the inputs alone would mislead.
func (m *market) explain(r *run, cohorts []Cohort) {
	if coversTwoLives(m.product) {
		r.say("%s", m.partner.describe())
	}
	if slices.ContainsFunc(cohorts, func(c Cohort) bool { return !c.takesTables(m.product) }) {
		r.say("A preferred class takes no tables, so its rated cases are priced in the last class of its chain. " +
			"A rating shows the percent alone, and not a move to a dearer class.")
	}
}

// explainCoinsurers is for a study that shops its cases.
func (m *market) explainCoinsurers(r *run) {
	for i, key := range m.reinsurers {
		if m.coinsures(i) {
			r.say("%s coinsures, so it has no equivalent rating, and is taken to offer the actual rating.", m.source.nameOf(key))
		}
	}
}
