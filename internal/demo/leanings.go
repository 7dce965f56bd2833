package demo

import (
	"slices"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
)

// temper is how a reinsurer underwrites. Every one is invented, so that forecasts have a pattern to find.
type temper struct {
	// usualTables is how far above the market it tends to offer.
	usualTables     int
	lenient, strict []library.Key
}

var tempers = map[library.Key]temper{
	"alder": {0, []library.Key{"diabetes", "lung"}, []library.Key{"cancer", "neurological"}},
	"birch": {0, []library.Key{"build", "cancer"}, []library.Key{"coronary", "digestive"}},
	"cedar": {-2, []library.Key{"neurological"}, []library.Key{"diabetes", "build"}},
	"elm":   {1, []library.Key{"coronary", "other-heart"}, []library.Key{"lung", "activity"}},
	"hazel": {-1, []library.Key{"digestive", "activity"}, []library.Key{"other-heart", "diabetes"}},
	"rowan": {-1, []library.Key{"cancer"}, []library.Key{"coronary"}},
}

// leaningTables is how far a reinsurer moves from its usual on an impairment that it is lenient or strict on.
const leaningTables = 2

// answer draws how many tables above the market a reinsurer rates a life, and whether it would sooner decline.
func (s *seeder) answer(reinsurer, impairment library.Key) (tablesAbove int, declines bool) {
	temper := tempers[reinsurer]
	tablesAbove = temper.usualTables + s.random.IntN(3) - 1
	switch {
	case slices.Contains(temper.lenient, impairment):
		return tablesAbove - leaningTables, s.chance(0.02)
	case slices.Contains(temper.strict, impairment):
		return tablesAbove + leaningTables, s.chance(0.25)
	}
	return tablesAbove, s.chance(0.07)
}

const tobacco library.Key = "tobacco"

// listTobacco adds an impairment of the company's own to the shipped list, before its last entry, which is "Other".
func (s *seeder) listTobacco() {
	shipped := library.On(s.today(), nil).Impairments().List
	own := library.Impairment{Code: tobacco, Name: "Occasional tobacco", Words: []string{"cigar", "cigars", "pipe"}}
	list := &library.Impairments{List: slices.Insert(slices.Clone(shipped), len(shipped)-1, own)}
	_, err := s.app.SaveDrafts(s.ctx, s.actuary, app.Edit{Entry: library.Entry{Key: library.SoleKey, Effective: s.today(), Item: list}})
	s.check(err)
	s.approveDrafts()
}
