package demo

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/read/casefile"
)

const (
	pastCases = 400
	pastDays  = 730
)

// importPastOffers brings in the answers of the two years before the desk, so that its first forecasts have something to rest on.
func (s *seeder) importPastOffers() {
	var rows []casefile.PastOfferRow
	panel := s.source.PanelFor(term)
	for i := range pastCases {
		impairment := pick(s, impairments...)
		market := impairment.tables + s.random.IntN(3) - 1
		row := casefile.PastOfferRow{
			Case:       fmt.Sprintf("SAMPLE-OLD-%04d", i+1),
			On:         s.today().AddDays(-pastDays * (pastCases - i) / pastCases),
			Impairment: string(impairment.code),
			OwnRating:  tables(market) + impairment.flatExtra,
		}
		for _, reinsurer := range panel {
			if s.chance(0.25) {
				continue
			}
			tablesAbove, declines := s.answer(reinsurer, impairment.code)
			row.Reinsurer = string(reinsurer)
			row.Reply = tables(market+tablesAbove) + impairment.flatExtra
			if declines {
				row.Reply = "Decline"
			}
			rows = append(rows, row)
		}
	}
	_, err := s.app.ImportPastOffers(s.ctx, s.underwriters[0], rows)
	s.check(err)
}
