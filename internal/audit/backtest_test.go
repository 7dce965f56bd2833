package audit

import (
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// firstReleaseCatalogue is the sample library of v1.0.0, all approved.
func firstReleaseCatalogue(t *testing.T) (catalogue library.Catalogue) {
	contents, err := libraryfile.Read(os.DirFS("../../cmd/web/testdata/releases/v1.0.0/library"), libraryfile.Name)
	require.NoError(t, err)
	for i, entry := range contents.Entries {
		ref := library.Ref{ID: int64(i + 1), Kind: entry.Item.Kind(), Key: entry.Key}
		catalogue = append(catalogue, &library.Version{Ref: ref, Effective: entry.Effective, Status: library.Approved, Item: entry.Item})
	}
	return catalogue
}

func TestADraftIsNotBlamedForWhatTheUpgradeChanged(t *testing.T) {
	catalogue := firstReleaseCatalogue(t)
	today := civil.On(2026, time.March, 2)
	c := &desk.Case{Life: desk.Life{Birth: today.AddMonths(-12 * 45), Sex: library.Male}}
	c.Terms = desk.Terms{Product: "term-20", Class: "nonsmoker", Face: 2_000_000, AppliedOn: today, PolicyDate: today}
	c.OwnRating = &pricing.Rating{Percent: 200}
	application := library.Application{Risk: c.Risk(), OwnRating: c.OwnRating, AsFirstRelease: true}
	record := &desk.DecisionRecord{}
	for _, offer := range []library.Offer{
		{Reinsurer: "elm", Name: "Elm", Rating: pricing.Rating{Percent: 200}},
		{Reinsurer: "alder", Name: "Alder", Rating: pricing.Rating{Percent: 150}, Class: "smoker"},
	} {
		application.Offers = append(application.Offers, offer)
		record.Offers = append(record.Offers, desk.OfferRef{Reinsurer: offer.Reinsurer, Name: offer.Name, Reply: 1})
		reply := desk.Reply{Quote: desk.Quote{Kind: desk.Offer, Rating: offer.Rating, Class: offer.Class}}
		c.Submissions = append(c.Submissions, &desk.Submission{Reinsurer: offer.Reinsurer, Name: offer.Name, Replies: []desk.Reply{reply}})
	}
	built, err := catalogue.On(today).Build(application)
	require.NoError(t, err)
	record.Origin = built.Origin
	record.Result, err = placement.Place(built.Worksheet)
	require.NoError(t, err)
	on := &desk.RecordedDecision{Record: record}
	on.Pricing = &desk.Pricing{Worksheet: built.Worksheet, Origin: built.Origin, Result: record.Result, Offers: record.Offers}

	live, err := c.PriceWith(catalogue.On(today), c.Submissions, desk.Prior{})
	require.NoError(t, err)
	require.NotEqual(t, record.Result.Recommendation.PVProfit, live.Result.Recommendation.PVProfit, "the upgrade must change this case")

	withFee := func(fee float64) Rerun {
		draft := *catalogue.On(today).Find(library.KindTreaty, "elm")
		treaty := *catalogue.On(today).TreatyByKey("elm")
		treaty.Fee += fee
		draft.Item = &treaty
		run := BackTest{}.Rerun(c, on, catalogue, library.Catalogue{&draft}, desk.Prior{})
		require.Empty(t, run.Fault)
		return run
	}
	assert.False(t, withFee(0).changes())
	assert.True(t, withFee(10).changes())
}
