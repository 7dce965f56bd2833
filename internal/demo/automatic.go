package demo

import (
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
)

// poolCase is opened as a draft, and shows one way in which a case can stand with the sample pool.
type poolCase struct {
	daysAgo    int
	impairment string
	code       library.Key
	product    library.Key
	age        int
	face       money.Dollars
	own        string
	// coverUnknown leaves out the figure for cover with other companies.
	coverUnknown bool
	// then is nil for a draft that waits.
	then func(sampleCase)
}

var poolCases = []poolCase{
	{
		daysAgo: 250, impairment: "Type 2 diabetes, A1c 7.2", code: "diabetes",
		product: term, age: 48, face: 3_000_000, own: "T3", then: sampleCase.placeAndIssue,
	},
	{
		daysAgo: 140, impairment: "Coronary stent, six years ago", code: "coronary",
		product: wholeLife, age: 57, face: 2_500_000, own: "T4", then: sampleCase.placeAndIssue,
	},
	{ // light and small enough to be shaved to standard
		daysAgo: 70, impairment: "Build, BMI 37", code: "build",
		product: term, age: 42, face: 2_000_000, own: "T2", then: sampleCase.placeAndIssue,
	},
	{ // above the binding limit at its age
		daysAgo: 55, impairment: "Atrial fibrillation", code: "other-heart",
		product: wholeLife, age: 68, face: 6_000_000, own: "T4", then: sampleCase.shopTheExcess,
	},
	{
		daysAgo: 15, impairment: "Prostate cancer, treated", code: "cancer",
		product: wholeLife, age: 67, face: 3_000_000, own: "T3", then: sampleCase.placeAndFindOtherCover,
	},
	{
		daysAgo: 6, impairment: "Sleep apnea, untreated", code: "lung",
		product: universalLife, age: 51, face: 4_000_000, own: "T3", then: sampleCase.placeAutomatically,
	},
	{
		daysAgo: 4, impairment: "Coronary stent, four years ago", code: "coronary",
		product: term, age: 56, face: 3_000_000, own: "T6",
	},
	{ // older than the binding grid
		daysAgo: 4, impairment: "Bypass graft and diabetes", code: "coronary",
		product: wholeLife, age: 76, face: 9_000_000, own: "T12",
	},
	{
		daysAgo: 4, impairment: "Crohn's disease", code: "digestive",
		product: universalLife, age: 45, face: 2_500_000, own: "T4", coverUnknown: true,
	},
}

func (s *seeder) planPoolCases(last civil.Date) {
	for _, script := range poolCases {
		s.on(last.AddDays(-script.daysAgo), func() {
			n := s.applicant(script.product, script.age, script.face, script.code, script.impairment)
			n.OwnRating = s.ownRating(n, script.own)
			n.SendTo = nil
			if script.coverUnknown {
				n.OtherCover = 0
				n.OtherCoverKnown = false
			}
			c := s.open(s.underwriters[0], n)
			if script.then != nil {
				script.then(c)
			}
		})
	}
}

func (c sampleCase) placeAutomatically() {
	c.when([]desk.State{desk.Draft}, func(view *desk.CaseView, at app.CaseRevision) error {
		choice := desk.AutomaticChoice{Confirmed: desk.Confirmations, Choice: desk.Choice{ConfirmsClass: true}}
		if cover := view.Automatic; cover != nil && cover.Pricing != nil {
			choice.Worksheet = cover.Pricing.Hash()
		}
		return c.app.PlaceAutomatically(c.ctx, c.by, at, choice)
	})
}

func (c sampleCase) placeAndIssue() {
	c.placeAutomatically()
	c.after(10, 25, c.putInForce)
}

// placeAndFindOtherCover learns, after the pool is bound, of cover elsewhere that takes the life above the jumbo limit.
func (c sampleCase) placeAndFindOtherCover() {
	c.placeAutomatically()
	c.after(2, 4, func() {
		c.when(desk.Settled, func(view *desk.CaseView, at app.CaseRevision) error {
			view.OtherCover = 24_000_000
			return c.app.AmendCase(c.ctx, c.by, at, view.Life, view.SecondLife, view.Terms)
		})
	})
}

// shopTheExcess gives the pool what it can take, and places the rest with the better of two offers.
func (c sampleCase) shopTheExcess() {
	c.when([]desk.State{desk.Draft}, func(_ *desk.CaseView, at app.CaseRevision) error {
		if err := c.app.TakePool(c.ctx, c.by, at, desk.AutomaticChoice{Confirmed: desk.Confirmations}); err != nil {
			return err
		}
		at.Seen = app.Latest
		return c.app.Shop(c.ctx, c.by, at, []library.Key{"cedar", "elm"}, c.now)
	})
	c.after(1, 3, func() {
		c.reply("cedar", "T3")
		c.reply("elm", "T4")
		c.decide(nil, "")
		c.followDecision(goesInForce)
	})
}
