package demo

import (
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/forecast"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

func open(t testing.TB, now time.Time) *app.App {
	a, err := app.Open(t.Context(), testdb.URL(t), func() time.Time { return now })
	require.NoError(t, err)
	t.Cleanup(a.Close)
	return a
}

func TestTheSampleYear(t *testing.T) {
	now := time.Now()
	ctx := t.Context()
	anyone := app.Operator("test")
	a := open(t, now)
	require.NoError(t, Seed(ctx, a, now))

	paper, err := a.CaseView(ctx, anyone, "FAC-1994-0001")
	require.NoError(t, err)
	const placed = "Issue at 130% on reduced commission. Cede $200,000 to Reinsurer E and keep nothing."
	assert.Equal(t, placed, desk.DescribePlacement(paper.Placement()))
	again94, err := paper.PriceWith(paper.Library, paper.Submissions, desk.Prior{})
	require.NoError(t, err)
	assert.Equal(t, paper.Record.Worksheet, again94.Hash(), "today's library leaves 1994 alone")
	for _, v := range paper.Record.Origin.Versions {
		assert.True(t, v.Key == "company" && v.Number == 1 || v.Key[:4] == "1994", v)
	}

	filters := []desk.Filter{{}}
	for _, tray := range desk.Trays {
		filters = append(filters, desk.Filter{Tray: tray})
	}
	listings, err := a.FindCases(ctx, anyone, filters...)
	require.NoError(t, err)
	assert.InDelta(t, 200, listings[0].Total, 10)
	for _, tray := range listings[1:] {
		assert.Positive(t, tray.Total, tray.Tray)
	}

	showsEveryPlan(t, a)
	showsLifeAfterIssue(t, a)
	forecastsBeatThePlainOnes(t, a)

	waiting, err := a.Inbox(ctx, anyone, app.InboxFilter{Limit: 50})
	require.NoError(t, err)
	require.Len(t, waiting, len(morningsMail))
	for i, item := range waiting {
		assert.Equal(t, i < 13, item.Ready(), "%s: %s", morningsMail[i].text, item.Needs())
	}

	later := waiting[5].Case
	assert.Len(t, later.PapersOwed(paper.Act.Today(), later.Submission("birch")), 1, "later evidence is flagged")

	head, err := a.VerifyTrail(ctx, anyone)
	require.NoError(t, err)
	require.NoError(t, Seed(ctx, a, now))
	again, err := a.VerifyTrail(ctx, anyone)
	require.NoError(t, err)
	assert.Equal(t, head, again, "it is not seeded twice")
}

// showsEveryPlan looks for each plan and term among the policies in force, and among the open cases.
func showsEveryPlan(t *testing.T, a *app.App) {
	anyone := app.Operator("test")
	act, err := a.CurrentAct(t.Context())
	require.NoError(t, err)
	inForce := map[string]int{}
	open := map[string]int{}
	for _, year := range []int{act.Today().Time().Year() - 1, act.Today().Time().Year()} {
		for number := 1; ; number++ {
			view, err := a.CaseView(t.Context(), anyone, desk.Ref(fmt.Sprintf("FAC-%d-%04d", year, number)))
			if errors.Is(err, app.ErrNotFound) {
				break
			}
			require.NoError(t, err)
			assert.NotEmpty(t, view.ImpairmentCode, view.Ref)
			for _, s := range view.Submissions {
				assert.True(t, view.Library.TakesCases(s.Reinsurer, view.Product), "%s, %s", view.Ref, s.Name)
			}
			for _, feature := range slices.Concat(featuresOf(view), coverOf(view)) {
				if view.State == desk.InForce {
					inForce[feature]++
				} else if view.State.In(desk.Open...) {
					open[feature]++
				}
			}
		}
	}
	for _, feature := range []string{
		"universal-life", "survivorship", "uninsurable", "preferred", "cigar", "coinsured", "coinsurer lost", "wide", "by hand", "consent",
		"papers",
	} {
		assert.Positive(t, inForce[feature], "in force: %s", feature)
		assert.Positive(t, open[feature], "open: %s", feature)
	}
	assert.Positive(t, open["consent awaited"])
	assert.Zero(t, inForce["consent awaited"])
	assert.Equal(t, 3, inForce["wholly automatic"])
	assert.Equal(t, 1, inForce["partly automatic"])
	assert.Equal(t, 1, inForce["shaved"])
	for _, feature := range []string{"wholly automatic", "draft that qualifies", "draft that fails", "draft with no other cover given"} {
		assert.Positive(t, open[feature], "open: %s", feature)
	}
}

func coverOf(view *desk.CaseView) []string {
	d := view.Decision()
	switch cover := view.Automatic; {
	case d.WhollyAutomatic() && view.Placement().IssueRating.Percent < view.OwnRating.Percent:
		return []string{"wholly automatic", "shaved"}
	case d.WhollyAutomatic():
		return []string{"wholly automatic"}
	case d.Automatic():
		return []string{"partly automatic"}
	case view.State != desk.Draft || cover == nil:
		return nil
	case cover.Qualifies == desk.QualifiesWholly:
		return []string{"draft that qualifies"}
	case len(cover.Barring()) == 1 && cover.Barring()[0].Outcome == desk.CoverCannotBeMade && !view.OtherCoverKnown:
		return []string{"draft with no other cover given"}
	case cover.Qualifies == desk.DoesNotQualify:
		return []string{"draft that fails"}
	}
	return nil
}

// forecastsBeatThePlainOnes checks that the invented pattern is strong enough, and the history long enough, to be found.
func forecastsBeatThePlainOnes(t *testing.T, a *app.App) {
	history, err := a.OfferHistory(t.Context(), app.Operator("test"), time.Time{})
	require.NoError(t, err)
	judged := history.Score().Judged
	assert.Greater(t, judged.Offers, 1000)
	assert.Less(t, judged.TablesOff(), 0.85*judged.PlainTablesOff())

	model := history.Fit()
	alder := func(impairment string) forecast.Forecast {
		return model.Forecast(forecast.Question{Impairment: impairment, OwnPercent: 200, Reinsurer: "alder"})
	}
	assert.False(t, alder("diabetes").Thin)
	assert.Less(t, alder("diabetes").Median, alder("neurological").Median)
}

func featuresOf(view *desk.CaseView) []string {
	p := view.Placement()
	if p == nil {
		return nil
	}
	features := []string{string(view.Product)}
	if len(view.Papers) > 0 && !view.AddedLate(view.Papers[0]) {
		features = append(features, "papers")
	}
	coinsured := slices.Contains(p.Reinsurers(), "Rowan Sample Re")
	for feature, holds := range map[string]bool{
		"uninsurable":     p.IssueRating.Uninsurable,
		"preferred":       p.IssueRating.Class == "preferred",
		"cigar":           view.Class == "smoker" && p.IssueRating.Class == "nonsmoker",
		"coinsured":       coinsured,
		"coinsurer lost":  !coinsured && view.Submission("rowan") != nil,
		"wide":            len(p.Cessions) > 3,
		"by hand":         p.ByHand,
		"consent":         view.Decision() != nil && len(view.Decision().Consents) > 0,
		"consent awaited": len(view.MissingConsents()) > 0,
	} {
		if holds {
			features = append(features, feature)
		}
	}
	return features
}

func TestRealDataIsLeftAlone(t *testing.T) {
	a := open(t, time.Now())
	user := access.User{Person: access.Person{Name: "Real"}, Email: "real@example.com", Roles: []access.Role{access.Administrator}}
	_, err := a.SaveUser(t.Context(), app.Operator("test"), user)
	require.NoError(t, err)
	require.ErrorIs(t, Seed(t.Context(), a, time.Now()), ErrRealData)
	_, err = a.SignInAsSample(t.Context(), access.Administrator)
	assert.ErrorIs(t, err, app.ErrNotFound)
}

func BenchmarkSeed(b *testing.B) {
	for b.Loop() {
		require.NoError(b, Seed(b.Context(), open(b, time.Now()), time.Now()))
	}
}
