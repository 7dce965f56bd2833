package activity_test

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/testkit"
)

type filedPayRow struct {
	Sex, Class, Plan string
	IssueAges        []*int `json:"issue_ages"`
	Years            []*int
	Pct              float64
}

type filedTreaty struct {
	RateTable struct {
		M, F     int
		OwnCells map[string]float64 `json:"own_cells"`
	} `json:"rate_table"`
	Pay    []filedPayRow `json:"pay_pct"`
	Rating struct {
		Kind     string
		PerTable float64            `json:"pct_per_table"`
		OwnCells map[string]float64 `json:"own_cells"`
		Factors  map[string]float64
	}
	RatingYears int `json:"rating_years"`
	FlatExtra   struct {
		TemporaryYears int                                       `json:"temporary_max_years"`
		Allowance      struct{ Temporary, Permanent [2]float64 } `json:"allowance_pct"`
	} `json:"flat_extra"`
	Fee    float64 `json:"cession_fee"`
	Cap    float64 `json:"rate_cap_per_1000"`
	AtRisk string  `json:"nar_method"`
}

type filedLife struct {
	Sex, Class, Plan string
	IssueAge         int `json:"issue_age"`
	Year             int `json:"policy_year"`
	Rating           any
	Flat             float64       `json:"flat_extra_per_1000"`
	FlatYears        int           `json:"flat_extra_years"`
	Ceded            money.Dollars `json:"ceded_amount"`
	Face             money.Dollars `json:"death_benefit"`
	CashValue        float64       `json:"cash_value"`
	AtRisk           string        `json:"nar_method"`
}

type filedCase struct {
	ID      string
	Life    filedLife `json:"inputs"`
	Working struct {
		AtRisk       float64 `json:"reinsured_nar"`
		NetFlatExtra float64 `json:"net_flat_extra"`
		Fee          float64 `json:"cession_fee"`
	}
	Premium float64 `json:"expected_premium"`
	treaty  filedTreaty
}

var (
	filedAtRisk = map[string]pricing.AtRisk{
		"proportional":        pricing.Proportional,
		"level_retention":     pricing.LevelRetention,
		"level_death_benefit": pricing.FaceLessRetention,
	}
	filedRatingMethods = map[string]library.RatingMethod{
		"step":       library.RatePercentPerTable,
		"extra_grid": library.RateExtraGrid,
		"factor_map": library.RateFactors,
	}
)

func filedCases(t *testing.T) (cases []filedCase) {
	var vectors struct {
		Treaties []struct {
			Model filedTreaty
			Cases []filedCase
		}
	}
	data, err := os.ReadFile("testdata/treaty-premiums.json")
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &vectors))
	for _, treaty := range vectors.Treaties {
		for _, filed := range treaty.Cases {
			filed.treaty = treaty.Model
			filed.Life.Face = cmp.Or(filed.Life.Face, filed.Life.Ceded)
			cases = append(cases, filed)
		}
	}
	return cases
}

func tablesOfLetter(letter string) float64 { return float64(letter[0]-'A') + 1 }

func (l filedLife) rating() pricing.Rating {
	count, _ := l.Rating.(float64)
	if letter, ok := l.Rating.(string); ok {
		count = tablesOfLetter(letter)
	}
	rating := tables(count)
	if l.Flat > 0 {
		rating.FlatExtras = []pricing.FlatExtra{{PerThousand: l.Flat, Years: l.FlatYears}}
	}
	return rating
}

// ownGrid has the one rate that the treaty prints for the life. The years before it are free.
func (l filedLife) ownGrid(cells map[string]float64) *library.Table {
	rates := make([]float64, l.Year)
	rates[l.Year-1] = cells[fmt.Sprintf("%s/%d/%d", l.Sex, l.IssueAge, l.Year)]
	return byYear(rates...)
}

func (r filedPayRow) covers(life filedLife, year int) bool {
	matches := func(term, value string) bool { return term == "" || term == value }
	within := func(band []*int, value int) bool {
		return band == nil || value >= *band[0] && (band[1] == nil || value <= *band[1])
	}
	sameRisk := matches(r.Sex, life.Sex) && matches(r.Class, life.Class) && matches(r.Plan, life.Plan)
	return sameRisk && within(r.IssueAges, life.IssueAge) && within(r.Years, year)
}

// payRows has one for each policy year, with the percent of the first filed row that covers it.
func (f filedCase) payRows() (pay []library.PayRow) {
	for year := 1; year <= f.Life.Year; year++ {
		i := slices.IndexFunc(f.treaty.Pay, func(r filedPayRow) bool { return r.covers(f.Life, year) })
		if i >= 0 {
			pay = append(pay, library.PayRow{Years: library.Band{From: year, To: new(year)}, Percent: &f.treaty.Pay[i].Pct})
		}
	}
	return pay
}

func (f filedCase) baseTable(t *testing.T) *library.Table {
	filed := f.treaty.RateTable
	if filed.OwnCells != nil {
		return f.Life.ownGrid(filed.OwnCells)
	}
	number := filed.M
	if f.Life.Sex == "F" {
		number = filed.F
	}
	found, err := ratetable.ReadTable(t.Context(), testkit.Table(t, fmt.Sprintf("t%d.xml", number)), ratetable.Choices{})
	require.NoError(t, err)
	return &library.Table{Description: found.Description, Rates: found.Rates}
}

func (f filedCase) libraryTreaty(t *testing.T) *library.Treaty {
	filed := f.treaty
	treaty := plainTreaty("base")
	treaty.Rates[0].ExtraTable = "extra"
	treaty.AtRisk = filedAtRisk[cmp.Or(f.Life.AtRisk, filed.AtRisk)]
	treaty.Fee = filed.Fee
	treaty.Pay = f.payRows()
	treaty.FlatExtra = library.Allowances{
		TemporaryYears:   filed.FlatExtra.TemporaryYears,
		TemporaryFirst:   filed.FlatExtra.Allowance.Temporary[0],
		TemporaryRenewal: filed.FlatExtra.Allowance.Temporary[1],
		PermanentFirst:   filed.FlatExtra.Allowance.Permanent[0],
		PermanentRenewal: filed.FlatExtra.Allowance.Permanent[1],
	}
	treaty.Rating = library.RatingTerms{
		Method:          filedRatingMethods[filed.Rating.Kind],
		PercentPerTable: cmp.Or(filed.Rating.PerTable, 25),
		Years:           filed.RatingYears,
		CapPerThousand:  cmp.Or(filed.Cap, 1000),
	}
	for letter, factor := range filed.Rating.Factors {
		step := library.ScaleStep{Tables: tablesOfLetter(letter), Letter: letter, Factor: factor}
		treaty.Rating.Scale = append(treaty.Rating.Scale, step)
	}
	require.Empty(t, treaty.Problems())
	return treaty
}

// shopped is the filed life's case, sent to Alder and Elm. Both have the filed treaty.
func (f filedCase) shopped(t *testing.T) *bookedCase {
	life := f.Life
	cashValues := make([]float64, life.Year)
	cashValues[life.Year-1] = 1000 * life.CashValue / float64(life.Face)
	lib := plainLibrary().With(
		version("term", plainProduct("nonsmoker", life.Year)),
		version("cash", byYear(cashValues...)),
		version("base", f.baseTable(t)),
		version("extra", life.ownGrid(f.treaty.Rating.OwnCells)),
		version("alder", f.libraryTreaty(t)),
		version("elm", f.libraryTreaty(t)),
	)
	terms := desk.Terms{Product: "term", Class: "nonsmoker", Face: life.Face, OwnRating: new(life.rating())}
	return openCase(t, lib, life.IssueAge, terms).shop("alder", "elm")
}

// issueStandard decides and accepts. The customer's rating is not the reinsurer's, so that a bill on the wrong one shows.
func (f filedCase) issueStandard(c *bookedCase, reinsurers ...string) *desk.RecordedDecision {
	c.decide(&placement.Terms{IssueRating: tables(0), Reinsurers: reinsurers, Retained: f.Life.Face - f.Life.Ceded})
	if len(reinsurers) > 0 {
		c.accept()
	}
	return c.decisions[1]
}

// startAtYear drops a worksheet's earlier years. A bordereau bills only the first, and most filed premiums are of a later one.
func startAtYear(w *placement.Worksheet, year int) {
	from := func(series pricing.Series) pricing.Series { return pricing.Series{series.At(year)} }
	w.Basis.CashValue = from(w.Basis.CashValue)
	for i := range w.Offers {
		offer := &w.Offers[i]
		offer.Rates = from(offer.Rates)
		offer.FaceRates = from(offer.FaceRates)
		offer.Fee = from(offer.Fee)
		offer.Rating.FlatExtras = []pricing.FlatExtra{{PerThousand: offer.Rating.Flat(year)}}
	}
}

func TestFiledTreatyPremiumsToTheCent(t *testing.T) {
	cases := filedCases(t)
	require.Len(t, cases, 21)
	for _, filed := range cases {
		t.Run(filed.ID, func(t *testing.T) {
			c := filed.shopped(t).offer("elm", filed.Life.rating())
			if filed.Life.Ceded == 0 {
				filed.issueStandard(c)
				assert.Equal(t, []string{"placed"}, c.putInForce().booked(), "no line, and so no fee")
				assert.Zero(t, filed.Premium)
				return
			}
			decision := filed.issueStandard(c, "elm")
			w, chosen := decision.Pricing.Worksheet, decision.Record.Choice
			year := filed.Life.Year

			terms, err := inforce.BillingTermsOf(w, chosen)
			require.NoError(t, err)
			bill := terms[0].Bill(year)
			assert.Equal(t, money.Cents(filed.Premium), bill.NetCents())
			assert.Equal(t, money.Cents(filed.Working.NetFlatExtra), bill.FlatExtraCents-bill.AllowanceCents)
			assert.Equal(t, money.Cents(filed.Working.Fee), bill.FeeCents)

			if year > 1 {
				startAtYear(w, year)
			}
			line := c.putInForce().row("ceded elm")
			assert.Equal(t, money.Cents(filed.Premium), line.NetDueCents())
			assert.Equal(t, money.Cents(filed.Working.AtRisk), line.AtRiskCents)
			assert.Equal(t, bill.AllowanceCents, line.AllowanceCents)
		})
	}
}

func TestFiledTreatyPremiumsInASplit(t *testing.T) {
	type billed struct{ atRiskCents, netCents int64 }
	cases := filedCases(t)
	for _, test := range []struct {
		id           string
		first, other billed
	}{
		// Each has a flat extra of 5 per 1,000 on its own part, and its own fee of $15.
		{"treaty-3a", billed{250_000_00, 1_265_00}, billed{150_000_00, 765_00}},
		// The cash value is a fifth of the face, and the rate is 17.136.
		{"treaty-4a", billed{200_000_00, 3_427_20}, billed{400_000_00, 6_854_40}},
		// The rate of 34.46 is on nine tenths of each part, and the flat extra of 5, less 20%, is on all of it.
		{"treaty-5b", billed{225_000_00, 8_753_50}, billed{45_000_00, 1_750_70}},
	} {
		t.Run(test.id, func(t *testing.T) {
			filed := cases[slices.IndexFunc(cases, func(c filedCase) bool { return c.ID == test.id })]
			limited := desk.Quote{Kind: desk.Offer, Rating: filed.Life.rating(), Capacity: new(money.Dollars(250_000))}
			c := filed.shopped(t).reply("alder", desk.Reply{Quote: limited}).offer("elm", filed.Life.rating())
			decision := filed.issueStandard(c, "alder", "elm")
			startAtYear(decision.Pricing.Worksheet, filed.Life.Year)
			c.putInForce()
			alder, elm := c.row("ceded alder"), c.row("ceded elm")
			assert.Equal(t, test.first, billed{alder.AtRiskCents, alder.NetDueCents()})
			assert.Equal(t, test.other, billed{elm.AtRiskCents, elm.NetDueCents()})
		})
	}
}
