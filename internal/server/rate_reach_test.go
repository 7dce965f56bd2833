package server

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

// checkElmsRates uploads male rates from a version's page, and goes as far as the check.
func (c client) checkElmsRates(from *library.Version, scale float64, date civil.Date, pairs ...string) (preview string, check reply) {
	preview = c.uploadRates(from, upload{"Male.csv", modelCSV(c.t, scale)})
	return preview, c.compareRates(preview, append(pairs, "effective", date.ISO())...)
}

func TestRatesThatDoNotReachTheTreatyOnTheirDateSaySo(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	shared := s.latest(library.KindTreaty, "elm")
	akira.saveRates(akira.checkElmsRates(shared, 1.1, april))
	s.approveAll()
	own := s.latest(library.KindTreaty, "elm")

	const tooEarly = "These rates do not reach the treaty with Elm Sample Re on 1 Mar 2026, since it names this table only from 1 Apr 2026"
	preview, check := akira.checkElmsRates(own, 1.2, civil.On(2026, 3, 1))
	assert.Contains(t, check.text, tooEarly)
	akira.saveRates(preview, check)
	assert.Contains(t, s.as(s.Maria).get("/library/drafts").text, tooEarly)

	forAll := fmt.Sprint(s.latest(library.KindTable, "reinsurance-male").ID)
	_, check = akira.checkElmsRates(shared, 1.2, april+30, "table[0].use", forAll)
	assert.Contains(t, check.text, "the treaty with Elm Sample Re does not use “Sample reinsurance rates, male”")
	_, check = akira.checkElmsRates(own, 1.2, april+30)
	assert.NotContains(t, check.text, "not reach")
}

func TestALaterVersionThatUndoesNewRatesIsNamed(t *testing.T) {
	for _, approved := range []bool{false, true} {
		s := serving(t, testdesk.New(t), false)
		akira := s.as(s.Akira)
		elm := s.latest(library.KindTreaty, "elm")
		akira.edit(library.KindTreaty, "elm", "fee", "30", "effective", "2026-06-01")
		if approved {
			s.approveAll()
		}
		preview, check := akira.checkElmsRates(elm, 1.1, april)
		akira.saveRates(preview, check)
		for _, page := range []reply{check, s.as(s.Maria).get("/library/drafts")} {
			assert.Contains(t, page.text, "applies only to applications from 1 Apr 2026 to 31 May 2026")
			assert.Contains(t, page.text, "On 1 Jun 2026 it goes back to the rates of “Sample reinsurance rates, male”")
			assert.NotContains(t, page.text, "back to the rates of “Sample reinsurance rates, female”")
		}
	}
}

func TestTwoDraftsFromOneDateAreSaidNotToAddUp(t *testing.T) {
	const warning = "Their changes do not add up"
	s := serving(t, testdesk.New(t), false)
	akira, maria := s.as(s.Akira), s.as(s.Maria)
	elm := s.latest(library.KindTreaty, "elm")
	akira.saveRates(akira.checkElmsRates(elm, 1.1, april))
	assert.NotContains(t, maria.get("/library/drafts").text, warning)
	_, corrected := akira.checkElmsRates(elm, 1.2, april)
	assert.NotContains(t, corrected.text, warning)

	akira.get(templates.VersionURL(elm.ID)+"/edit").says(t, "edit that draft instead")
	_, err := s.SaveDrafts(t.Context(), s.Akira, app.Edit{Entry: library.Entry{Key: "elm", Effective: april, Item: withFee(elm, 30)}})
	require.NoError(t, err)
	maria.get("/library/drafts").says(t, "Another draft of the treaty with Elm Sample Re starts on 1 Apr 2026 too", warning)
}

func withFee(v *library.Version, fee float64) *library.Treaty {
	treaty := *v.Item.(*library.Treaty)
	treaty.Fee = fee
	return &treaty
}

func TestACorrectedUploadShowsTheSameEffectAsAFirstOne(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	s.Offered("Sam Sample")
	akira := s.as(s.Akira)
	elm := s.latest(library.KindTreaty, "elm")
	dollars := regexp.MustCompile(`-?\$[\d,]+`)
	_, first := akira.checkElmsRates(elm, 0.2, april)
	akira.saveRates(akira.checkElmsRates(elm, 1.3, april))
	_, corrected := akira.checkElmsRates(elm, 0.2, april)
	assert.NotContains(t, corrected.text, "No open product or treaty uses")
	require.Greater(t, len(dollars.FindAllString(first.text, -1)), 1)
	assert.Equal(t, dollars.FindAllString(first.text, -1), dollars.FindAllString(corrected.text, -1))
}

func TestABackTestCountsARenamedReinsurerOnce(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	s.Offered("Ann Sample").Decided()
	s.Offered("Bob Sample")
	const backTest, elm = "/audit/backtest?from=2026-01-01&to=2026-03-31", "/library/reinsurers/elm"
	mentions := len(regexp.MustCompile("Elm Sample Re").FindAllString(akira.get(backTest).text, -1))
	require.Greater(t, mentions, 2, "Elm wins")
	akira.post(elm, akira.get(elm).form(t, "name", "Yew Sample Re"))
	page := akira.get(backTest).text
	assert.NotContains(t, page, "Elm Sample Re")
	assert.Len(t, regexp.MustCompile("Yew Sample Re").FindAllString(page, -1), mentions)
}

func TestAStudysResultCautionsAgainstALikelyFraction(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	for i, c := range []struct{ path, name, typed, want string }{
		{"premium", "interest", "0.045", "Interest: This is in percent, so 0.045 reads as 0.045%. If 4.5% is meant"},
		{"premium", "surrender_rate", "0.10, 0.08", "If 10% is meant"},
		{"credit-life", "groups[1].expense_share", "0.35", "Groups of borrowers, row 2, "},
		{"premium?from=paper", "actual.death_rate", "0.3", ""},
		{"credit-life?from=paper", "interest", "8", ""},
	} {
		path := "/studies/new/" + c.path
		akira.post(path, akira.get(path).form(t, c.name, c.typed))
		s.awaitStudy(int64(i + 1))
		page := akira.get(fmt.Sprint("/studies/", i+1)).text
		assert.Contains(t, page, c.want)
		assert.Equal(t, c.want != "", regexp.MustCompile("This is in percent").MatchString(page), c.name)
	}
}

func TestRatesForOneClassInPlaceOfATableForAllGetACaution(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	elm := s.latest(library.KindTreaty, "elm")
	male := s.latest(library.KindTable, "reinsurance-male").ID
	check := func(file string) string {
		preview := akira.uploadRates(elm, upload{file, modelCSV(t, 1)})
		return akira.compareRates(preview, "table[0].use", fmt.Sprint(male, "-alone")).text
	}
	for _, file := range []string{"Male smoker.csv", "MNS.csv", "Male preferred.csv"} {
		assert.Contains(t, check(file), "would price every class in the treaty with Elm Sample Re", file)
	}
	assert.NotContains(t, check("Male.csv"), "would price every")
}
