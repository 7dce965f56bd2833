package testdesk

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/testkit/testoffers"
)

// FillOfferHistory imports simulated past offers on some cases, over the two years before this month, from all of the library's
// reinsurers, which differ by impairment. 100,000 cases take some seconds.
func (d *Desk) FillOfferHistory(cases int) {
	d.ImportSimulated(testoffers.Desk{Seed: 1, Cases: cases, Months: 24, Leanings: 1.5})
}

// ImportSimulated gives a simulated desk the library's reinsurers and impairments, and imports its answers.
func (d *Desk) ImportSimulated(simulated testoffers.Desk) {
	today := civil.Of(d.Now())
	versions, err := d.AllVersions(d.t.Context(), d.Uma)
	require.NoError(d.t, err)
	for _, reinsurer := range versions.Reinsurers {
		simulated.Reinsurers = append(simulated.Reinsurers, string(reinsurer.Key))
	}
	lib, err := d.LibraryFor(d.t.Context(), d.Uma, today)
	require.NoError(d.t, err)
	for _, impairment := range lib.Impairments().List {
		simulated.Impairments = append(simulated.Impairments, string(impairment.Code))
	}
	words := func(percent float64) string {
		if percent == 0 {
			return "Decline"
		}
		return fmt.Sprintf("%.0f%%", percent)
	}
	var rows []casefile.PastOfferRow
	for _, o := range simulated.Answers() {
		rows = append(rows, casefile.PastOfferRow{
			Case: strconv.FormatInt(o.Case, 10), On: (today.Month() + civil.Month(o.Month-simulated.Months)).First(),
			Impairment: o.Impairment, OwnRating: words(o.OwnPercent), Reinsurer: o.Reinsurer, Reply: words(o.Percent),
		})
	}
	for part := range slices.Chunk(rows, casefile.MaxPastOffers) {
		_, err := d.ImportPastOffers(d.t.Context(), d.Uma, part)
		require.NoError(d.t, err)
	}
}
