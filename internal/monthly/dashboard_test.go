package monthly

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
)

// sold is a policy of March whose premiums would have been $1,000 at the lowest rating.
func sold(profit, gain, extraPremium int64) stored {
	row := event(march, activity.Placed, "").with(activity.Amounts{Face: 1000, ProfitCents: 100 * profit, GainCents: 100 * gain})
	row.Terms = &activity.LineTerms{LowestPremiumCents: 1000_00, ExtraPremiumCents: 100 * extraPremium}
	return row
}

func dashboardOf(t *testing.T, rows ...stored) *Dashboard {
	dashboard, err := booksOf(rows...).Dashboard()
	require.NoError(t, err)
	return dashboard
}

func TestTheGainIsSetBesideWhatCustomersPayAndItsBreakEven(t *testing.T) {
	reversal := sold(900, 800, 700)
	reversal.Kind = activity.Reversed
	reversal.Amounts = reversal.Negated()
	earlier := event(february, activity.Placed, "").with(gainful)
	pooled := event(march, activity.Placed.AutomaticIf(true), "").with(activity.Amounts{Face: 1000, ProfitCents: 500_00})
	mixed := []stored{sold(300, 100, 200), sold(100, 40, 100), sold(50, 20, 0), sold(50, -60, -80), sold(900, 800, 700), reversal, pooled}

	gain := dashboardOf(t, mixed...).Gain
	assert.Equal(t, "$100", gain.Size().String())
	assert.Equal(t, "That is on 4 policies with $4,000 of face. At the lowest rating it would have been $400.", gain.profit().Words)
	assert.Equal(t, []string{
		"Customers pay $300 for it, also as a present value. " +
			"Premiums on 2 policies are 15% above the lowest rating's. Premiums on 1 policy are $80 below it.",
		"If a tenth of those who pay more walked away, $40 would go. The gain would be gone if 25% of those who pay more did so.",
	}, gain.points()[1:])
	assert.Equal(t, gain.points(), reportOf(t, "2026-03", mixed...).Document.Sections[0].Points)
	assert.Contains(t, dashboardOf(t, sold(300, 100, 200), reversal).Gain.points()[1], "What customers pay for it fell by $500,")
	assert.Contains(t, dashboardOf(t, append(mixed, earlier)...).Gain.Omission(), "their $30 of the gain")

	for want, rows := range map[string][]stored{
		"$130 | $300 | -$40":                append(mixed, earlier),
		"$30 | Not recorded | Not recorded": {earlier},
		"$20 | $0 | $0":                     {sold(50, 20, 0)},
		"$150 | $10 | -$10":                 {sold(100, 150, 10)},
		"$60 | $0 | $0":                     {sold(50, -60, -80)},
	} {
		gain := dashboardOf(t, rows...).Gain
		assert.Equal(t, want, gain.Size().String()+" | "+gain.price().Figure.String()+" | "+gain.lostSales().Figure.String())
	}
	assert.Contains(t, dashboardOf(t, sold(100, 150, 10)).Gain.lostSales().Words, "$50 of the gain would still be left")
	assert.Contains(t, dashboardOf(t, sold(100, -5, 10)).Gain.lostSales().Words, "no gain to cover")
	assert.False(t, dashboardOf(t, pooled).Gain.Exists(), "nothing was shopped")
}

func TestTheDashboardsReinsurersAndNotTakenRates(t *testing.T) {
	times := func(count int, kind activity.Kind, reinsurer library.Key) []stored {
		return slices.Repeat([]stored{event(march, kind, reinsurer)}, count)
	}
	few := slices.Concat(times(2, activity.Sent, "cedar"), times(2, activity.Won, "cedar"), times(10, activity.Sent, "elm"))
	assert.Contains(t, dashboardOf(t, few...).ReinsurerVerdict(), "too early")

	wins := slices.Concat(times(4, activity.Won, "elm"), times(20, activity.Sent, "alder"), times(5, activity.Won, "alder"))
	undecided := event(march, activity.NotTaken, "").rated(activity.Undecided)
	dashboard := dashboardOf(t, slices.Concat(few, wins, business[:4], business[5:], []stored{undecided})...)
	assert.Equal(t, "For the cases sent, Elm wins most often and Alder least.", dashboard.ReinsurerVerdict())
	assert.Equal(t, "Alder", dashboard.Reinsurers[0].Name)
	require.Len(t, dashboard.NotTaken, 2)
	assert.Equal(t, "Standard 25%", dashboard.NotTaken[0].Band+" "+dashboard.NotTaken[0].Rate.String())
}
