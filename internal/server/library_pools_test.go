package server

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestAPoolIsEnteredApprovedChangedAndClosed(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	const path = "/library/new/pool"
	read := akira.post(path, akira.get(path).form(t,
		"name", "Second Pool", "basis", "first_dollar", "kept_percent", "20", "flat_extra_per_table", "2.50", "products", "term-20",
		"member[0].reinsurer", "birch", "member[0].percent", "60", "member[1].reinsurer", "cedar", "member[1].percent", "30",
		"binding_limit", "Issue age | To Table 2 | Tables 3 to 8\nAges 0 to 65 | $20,000,000 | $10,000,000",
		"jumbo_limit", "Issue age | Std-T8\n0-65 | $50M",
		"shaving.up_to_tables", "T2", "shaving.issue_ages", "18-60", "shaving.max_face", "1M", "shaving.rate_percent", "115",
	))
	assert.Contains(t, read.text, "Members: ", "the shares come to 90%")
	saved := akira.post(path, read.form(t, "member[1].percent", "40"))
	require.Equal(t, http.StatusSeeOther, saved.StatusCode, saved.text)
	pool := s.latest(library.KindPool, "second-pool").Item.(*library.Pool)
	assert.Equal(t, []library.PoolMember{{Reinsurer: "birch", Percent: 60}, {Reinsurer: "cedar", Percent: 40}}, pool.Members)
	limit, _ := pool.BindingLimits.At(65, 3)
	assert.Equal(t, money.Dollars(10_000_000), limit)
	assert.Equal(t, 2.0, pool.Shaving.UpToTables)
	assert.Contains(t, akira.get("/library/drafts").text, "First dollar, 2 members, up to $20,000,000 on a life, for 1 product")
	s.approveAll()

	assert.Contains(t, akira.edit(library.KindPool, "second-pool", "name", "Sample Pool").text, "already the name of another")
	assert.Contains(t, akira.edit(library.KindPool, "second-pool", "look_back_years", "0").text, "must be at least 1, or blank")
	changed := akira.edit(library.KindPool, "second-pool", "member[0].reinsurer", "elm", "look_back_years", "3", "closes", "2026-03-31")
	differences := akira.get(changed.Header.Get("Location")).text
	for _, want := range []string{"Changes from version 1", "Birch Sample Re; Share (%): 60", "Elm Sample Re; Share (%): 60"} {
		assert.Contains(t, differences, want)
	}
	s.approveAll()
	assert.Len(t, s.versions().On(civil.On(2026, 3, 31)).Open(library.KindPool), 2)
	assert.Len(t, s.versions().On(civil.On(2026, 4, 1)).Open(library.KindPool), 1)
}

func TestClosingAMembersTreatyWarnsOfItsPool(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	akira.edit(library.KindTreaty, "birch", "closes", "2026-06-30")
	akira.edit(library.KindTreaty, "elm", "fee", "30")
	assert.NotContains(t, akira.get("/library/drafts").text, "can bind no case")
	akira.edit(library.KindTreaty, "hazel", "closes", "2026-06-30")
	assert.Contains(t, akira.get("/library/drafts").text, "From 1 Jul 2026, the pool “Sample Pool” can bind no case on Sample Term 20")
}

func TestTheFirstListOfImpairmentsStartsFromTheShippedOne(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	listed := s.as(s.Audrey).get("/library").text
	assert.Contains(t, listed, "Coronary artery disease")
	assert.NotContains(t, listed, "Set up the library", "a desk needs no list of its own")

	const path = "/library/new/impairments"
	refused := akira.post(path, akira.get(path).form(t, "impairment[16].name", "diabetes"))
	assert.Contains(t, refused.text, "Impairments, row 17, Name: &#34;diabetes&#34; already stands for row 2")
	saved := akira.post(path, refused.form(t, "impairment[16].name", "Gout", "impairment[16].words", "uric acid, tophi,",
		"impairment[0].name", "Weight", "impairment[5].remove", "on"))
	require.Equal(t, http.StatusSeeOther, saved.StatusCode, saved.text)
	for _, page := range []string{saved.Header.Get("Location"), "/library/drafts"} {
		assert.Contains(t, akira.get(page).text, "the list that comes with Facdesk")
		assert.Contains(t, akira.get(page).text, "no longer has “stroke” (Stroke)")
	}
	today := civil.Of(s.Now())
	assert.Equal(t, "Build", s.versions().On(today).Impairments().NameOf("build"), "a draft changes nothing")

	s.approveAll()
	list := s.versions().On(today).Impairments()
	assert.Equal(t, "Weight", list.NameOf("build"))
	assert.Equal(t, library.Impairment{Code: "gout", Name: "Gout", Words: []string{"uric acid", "tophi"}}, list.List[15])
	assert.Equal(t, "Build", library.On(today, nil).Impairments().NameOf("build"), "the shipped list is as it was")
	assert.NotContains(t, akira.get("/library").text, "comes with Facdesk")
}
