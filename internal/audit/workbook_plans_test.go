package audit

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

func (s shelf) plan(name string) *placement.Worksheet { return readWorksheet(s.t, "plans/"+name) }

func (s shelf) addPlans() {
	paths, err := filepath.Glob("../placement/testdata/plans/*.json")
	require.NoError(s.t, err)
	require.NotEmpty(s.t, paths)
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".json")
		s.add(name, s.plan(name), nil)
	}
}

var someFlatExtras = []pricing.FlatExtra{{PerThousand: 5, Years: 3}, {PerThousand: 2.5}}

// addVariedPlans has the terms that no recommendation among the plans reaches.
func (s shelf) addVariedPlans() {
	s.addEightReinsurers()

	w := s.plan("universal-level")
	u := w.Basis.UniversalLife
	u.Method = pricing.Exponential
	u.PremiumYears = 5
	u.Corridor = append(slices.Repeat(pricing.Series{2.5}, 15), 1.5, 1.2, 1)
	u.TargetPremium = new(10.0)
	u.TaxShare = new(0.9)
	w.Basis.Expenses.OfExcess = pricing.Series{0.04, 0.02}
	w.Basis.Classes = pricing.Classes{{Class: "nonsmoker"}, {Class: "smoker", COI: scaled(u.COI, 1.1), TargetPremium: new(12.0)}}
	inClass(w, "nonsmoker")
	terms := cededToFirst(w, pricing.Rating{Percent: 175, Class: "smoker", FlatExtras: someFlatExtras})
	s.add("universal-corridor", w, &terms)
	values, _, err := w.Prepare(pricing.NewModel(&w.Basis, w.Face, w.ActualRating), s.want["universal-corridor"].trial)
	require.NoError(s.t, err)
	require.Greater(s.t, values.In(15).DeathBenefit, 1000.0, "the corridor must bind")
	require.Less(s.t, values[0].TargetShare, 1.0)

	w = s.plan("two-lives")
	w.Basis.UniversalLife.Method = pricing.Exponential
	w.Basis.UniversalLife.Option = pricing.IncreasingBenefit
	second := w.Basis.SecondLife
	second.Mortality.Method = pricing.Exponential
	second.MinimumDeaths = 2
	second.MinimumCharge = 3
	w.ActualRating.Second = &pricing.Rating{Percent: 150, FlatExtras: someFlatExtras}
	terms = cededToFirst(w, pricing.Rating{Percent: 150, Second: &pricing.Rating{Percent: 125, FlatExtras: someFlatExtras}})
	s.add("two-lives-exponential", w, &terms)
}

// addEightReinsurers mixes coinsurance with YRT on a limited-pay policy, which is issued in another class than was offered.
func (s shelf) addEightReinsurers() {
	w := s.plan("coinsurance-whole-life")
	b := &w.Basis
	b.PremiumYears = 10
	b.RefundAtDeath = pricing.Series{0.5}
	b.TargetSurplus = pricing.TargetSurplus{OfReserve: 0.03, PerThousandAtRisk: 1.5}
	dearer := []pricing.RatedPoint{{Percent: 200, ExtraPremium: pricing.Series{9}, ExtraReserve: pricing.Series{4}}}
	b.Classes = pricing.Classes{{Class: "nonsmoker"}, {Class: "smoker", Premium: scaled(b.Premium, 1.4), Rated: dearer}}
	terms := placement.Terms{IssueRating: pricing.Rating{Percent: 175, Class: "smoker", FlatExtras: someFlatExtras}, Retained: w.Face}
	w.Offers = nil
	for i := range placement.MaxReinsurers {
		offer := placement.Offer{Reinsurer: fmt.Sprint("Re ", i), Rating: pricing.Rating{Percent: 125 + 25*float64(i)}}
		offer.Rating.FlatExtras = someFlatExtras[:i%3]
		offer.PremiumTaxRefunded = i < 4
		if i%2 == 0 {
			offer.Coinsurance = &pricing.Coinsurance{Allowance: pricing.Series{1, 0.15}, FlatExtraAllowance: pricing.Series{0.1}}
		} else {
			offer.Rates = scaled(b.Mortality.Standard, 1500)
			offer.AtRisk = pricing.LevelRetention
		}
		w.Offers = append(w.Offers, offer)
		ceded := w.Face / money.Dollars(10+i)
		terms.Reinsurers = append(terms.Reinsurers, offer.Reinsurer)
		terms.Ceded = append(terms.Ceded, ceded)
		terms.Retained -= ceded
	}
	inClass(w, "nonsmoker")
	w.Offers[2].Rating.Class = "smoker"
	s.add("eight-reinsurers", w, &terms)
}

// addEditedPlans changes inputs by hand, as an actuary would, so that a stored result cannot pass for a formula.
func (s shelf) addEditedPlans() {
	// These premiums are more than enough, so 0.001 less funds the policy too.
	s.addEdited("universal-level", map[string]float64{"issue_percent": 300, "solved_premium": 60}, func(l *laidOut) {
		l.trial.IssueRating.Percent = 300
		l.trial.Premium = new(60.0)
		l.funds = []string{"yes", "yes", "yes", "no"}
	})
	s.addEdited("two-lives", map[string]float64{"second_actual_percent": 400, "second_issue_percent": 250, "solved_premium": 70},
		func(l *laidOut) {
			l.w.ActualRating.Second.Percent = 400
			l.trial.IssueRating.Second = &pricing.Rating{Percent: 250, FlatExtras: l.trial.IssueRating.Second.FlatExtras}
			l.trial.Premium = new(70.0)
			l.funds = []string{"yes", "yes", "yes", "no"}
		})
	s.addEdited("coinsurance-whole-life", map[string]float64{"retained": 1000, "offer_1_percent": 212}, func(l *laidOut) {
		l.trial.KeptShare = 1000 / float64(l.w.Face)
		l.w.Offers[l.w.OfferIndex(l.trial.Parts[0].Reinsurer)].Rating.Percent = 212
	})
}

func (s shelf) addEdited(name string, inputs map[string]float64, likewise func(*laidOut)) {
	book := open(s.t, s.books[name])
	for input, value := range inputs {
		cell, _ := named(s.t, book, input)
		require.NoError(s.t, book.SetCellValue(sheetInputs, cell, value))
	}
	edited, err := book.WriteToBuffer()
	require.NoError(s.t, err)
	want := laidOut{w: s.plan(name), trial: s.want[name].trial, edited: true}
	likewise(&want)
	s.books[name+"-edited"] = edited.Bytes()
	s.want[name+"-edited"] = want
}

func scaled(series pricing.Series, by float64) pricing.Series {
	series = slices.Clone(series)
	for i := range series {
		series[i] *= by
	}
	return series
}

func inClass(w *placement.Worksheet, class pricing.Class) {
	w.OwnRating.Class = class
	for i := range w.Offers {
		w.Offers[i].Rating.Class = class
	}
}

func cededToFirst(w *placement.Worksheet, issue pricing.Rating) placement.Terms {
	return placement.Terms{IssueRating: issue, ReducedCommission: true, Reinsurers: []string{w.Offers[0].Reinsurer}, Retained: w.Face / 4}
}

// addPools has a case that a pool takes whole, and one with a part left for an offer.
func (s shelf) addPools() {
	for name, toShop := range map[string]money.Dollars{"pool-whole": 0, "pool-part": 50_001} {
		w := readWorksheet(s.t, "worksheets/reynolds")
		w.Rules.Method = placement.Conservative
		w.Pool = &placement.Pool{Name: "Pool", Retained: 30_000, IssueRating: *w.OwnRating}
		for i, ceded := range []money.Dollars{33_333, w.Face - 63_333 - toShop} {
			member := placement.Offer{Reinsurer: fmt.Sprint("Member ", i), Rating: *w.OwnRating, Cover: w.Offers[i].Cover, Automatic: ceded}
			w.Offers = append(w.Offers, member)
		}
		s.add(name, w, nil)
		require.Len(s.t, s.want[name].trial.Parts, 2+int(min(1, toShop)))
	}
}
