package server

import (
	"fmt"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

// words is what a page says, without its markup.
func (r reply) words() string {
	var text strings.Builder
	for node := range must(html.Parse(strings.NewReader(r.text))).Descendants() {
		if node.Type == html.TextNode {
			text.WriteString(node.Data + " ")
		}
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

func (r reply) says(t *testing.T, phrases ...string) reply {
	t.Helper()
	words := r.words()
	for _, phrase := range phrases {
		assert.Contains(t, words, phrase)
	}
	return r
}

// follow requires a redirect, and opens where it leads.
func (c client) follow(r reply) reply {
	c.t.Helper()
	require.Equal(c.t, http.StatusSeeOther, r.StatusCode, r.words())
	return c.get(r.Header.Get("Location"))
}

// openThroughPages opens a case for a man of 45, with some of the form's fields changed, and enters pairs of reinsurer and reply.
func (c client) openThroughPages(fields []string, replies ...string) testdesk.Case {
	c.t.Helper()
	typed := c.get("/cases/new").form(c.t, slices.Concat(newCaseFields, fields)...)
	for pair := range slices.Chunk(replies, 2) {
		typed.Add("reinsurers", pair[0])
	}
	typed.Set(givesUpCoverField, "on")
	opened := c.post("/cases/new", typed)
	c.follow(opened)
	onDesk := testdesk.Case{Desk: c.Desk, Ref: desk.Ref(path.Base(opened.Header.Get("Location")))}
	for pair := range slices.Chunk(replies, 2) {
		if pair[1] != "" {
			c.enterReply(onDesk, pair[0], pair[1])
		}
	}
	return onDesk
}

func (c client) enterReply(on testdesk.Case, reinsurer, words string) reply {
	c.t.Helper()
	typed := url.Values{"words": {words}, "seen": {fmt.Sprint(on.View().Revision)}}
	return c.follow(c.post(templates.CaseURL(on.Ref, "offers", reinsurer, "quick"), typed))
}

// asFirstRelease is what v1.0.0 recommended, when an offer's class chose only the treaty's rates.
func asFirstRelease(t *testing.T, view *desk.CaseView) *placement.Placement {
	application := library.Application{Risk: view.Risk(), OwnRating: view.OwnRating, AsFirstRelease: true}
	for _, s := range view.Submissions {
		quote := s.Latest().Quote
		application.SentTo = append(application.SentTo, s.Reinsurer)
		offer := library.Offer{Reinsurer: s.Reinsurer, Name: s.Name, Rating: quote.Rating, Class: quote.Class}
		application.Offers = append(application.Offers, offer)
	}
	built, err := view.Library.Build(application)
	require.NoError(t, err)
	return must(placement.Recommend(built.Worksheet))
}

func TestACigarSmokerIsIssuedOnANonTobaccoOffer(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	cigars := []string{"birth", "10 Jan 1968", "class", "smoker", "face", "3M", "own_rating", "Std"}
	c := uma.openThroughPages(cigars, "alder", "Std", "birch", "Std NT, up to $3M")

	before := asFirstRelease(t, c.View())
	assert.Equal(t, "$66,098", money.Whole(before.FirstYearPremium))
	uma.get(templates.CaseURL(c.Ref)).says(t, "Issue at Standard nonsmoker", "to Birch Sample Re", "Goal met", "$34,841 in the first year",
		"Smoker Standard smoker Standard smoker Standard nonsmoker")

	decide := templates.CaseURL(c.Ref, "decide")
	uma.follow(uma.post(decide, uma.get(decide).form(t))).says(t, "Decided as recommended", "$34,841 in the first year")
}

func TestASmokersOfferDoesNotLowerANonsmokersRating(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	c := uma.openThroughPages(nil, "alder", "T4", "elm", "T4", "cedar", "")
	without := c.View().Placement()

	page := uma.enterReply(c, "cedar", "T2 smoker")
	before := asFirstRelease(t, c.View())
	assert.Equal(t, 150.0, before.IssueRating.Percent)
	assert.Equal(t, []string{"$9,390", "$6,609"}, []string{money.Whole(before.FirstYearPremium), money.Whole(before.PVProfit)})
	page.says(t, "Issue at Table 4 nonsmoker", "Profit $25,325", "$12,495 in the first year", "Table 2 smoker 150% Other class")
	assert.InDelta(t, without.PVProfit, c.View().Placement().PVProfit, 0.005)

	s.AsIfUpgraded(`UPDATE cases SET before_upgrade = true`)
	uma.get(templates.CaseURL(c.Ref)).says(t, "Under the earlier rules: Issue at Table 2")
	uma.get(templates.CaseURL(c.Ref, "decide")).says(t, "Under the earlier rules: Issue at Table 2")
}

func TestAClassThatOnlyALosingOfferNamesMustBeConfirmed(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	c := uma.openThroughPages([]string{"class", "smoker", "own_rating", "Std"}, "alder", "Std", "cedar", "T2 NT")
	whatIf := templates.CaseURL(c.Ref, "what-if")
	decide := templates.CaseURL(c.Ref, "decide")
	const warning = "neither our own rating nor any offer that is used supports"

	uma.get(templates.CaseURL(c.Ref)).says(t, "Issue at Table 3 nonsmoker", "to Alder Sample Re", warning)
	uma.post(decide, uma.get(decide).says(t, warning).form(t)).says(t, "confirm this to go ahead")

	terms := url.Values{"reinsurer": {"Alder Sample Re"}, "retained": {"500k"}, "issue_rating": {"Preferred plus NT"}}
	uma.post(whatIf, terms).says(t, "Issue rating: is in the class preferred plus, which neither the case nor any offer names")
	terms.Set("issue_rating", "T2 nonsmoker")
	terms.Set("actual_rating", "T2 nonsmoker")
	uma.post(whatIf, terms).says(t, "Assumed mortality: is in the class nonsmoker, but mortality is assumed as smoker")
	terms.Del("actual_rating")
	uma.post(whatIf, terms).says(t, "Issue at Table 2 nonsmoker", warning)

	terms.Set("do", "review")
	review := uma.post(decide, terms).says(t, warning)
	refused := uma.post(decide, review.form(t, "reason", "Cigars only")).says(t, "confirm this to go ahead")
	assert.Nil(t, c.View().Decision())
	uma.follow(uma.post(decide, refused.form(t, "confirms_class", "on"))).says(t, "Issue at Table 2 nonsmoker")
	s.as(s.Maria).get(templates.CaseURL(c.Ref, "approve")).says(t, warning)
}
