package server

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

func TestOneReinsurersRatesLeaveASharedTableToTheOthers(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	elm := s.latest(library.KindTreaty, "elm")
	for _, scale := range []float64{1.3, 1.1} { // the second corrects the first
		preview := akira.uploadRates(elm, upload{"Male.csv", modelCSV(t, scale)})
		akira.saveRates(preview, akira.compareRates(preview, "effective", april.ISO()))
		require.Len(t, s.versions().Drafts(), 2)
	}
	assert.Contains(t, akira.get("/library/drafts").text, "Against “Sample reinsurance rates, male”, version 1")
	treaty := s.versions().Drafts()[1]
	alone := s.as(s.Maria).get(fmt.Sprint("/library/drafts?draft=", treaty.ID))
	alone.says(t, "without the table “Elm Sample Re, Male”", "tick")
	assert.NotContains(t, alone.words(), "Approve 1 draft")
	assert.NotContains(t, alone.words(), "elm-sample-re")
	s.approveAll()
	audrey := s.as(s.Audrey)
	log := audrey.get("/audit/log?format=csv&kind=library&reinsurer=elm").text
	assert.Regexp(t, `library.approved,,elm,,"Approved version 1 of the table “Elm Sample Re, Male”.*,Elm Sample Re\r?\n`, log)
	assert.Contains(t, log, "From 1 Jan 2020: Version 1,From 1 Apr 2026: Version 2")
	assert.NotContains(t, audrey.get("/audit/log?kind=library&reinsurer=alder").words(), "Elm Sample Re, Male")
	assert.Contains(t, audrey.get("/audit/log?kind=library").says(t, "edited again later").text, templates.VersionURL(treaty.ID)+`"`)
	assert.NotContains(t, audrey.get("/audit/log?case=0169").says(t, "must be written in full").words(), "No entry matches")
	lib := s.versions().On(april)
	assert.Equal(t, modelRates(t, 1.1), lib.Table(lib.TreatyByKey("elm").Rates[0].Table).Rates)
	assert.EqualValues(t, "reinsurance-female", lib.TreatyByKey("elm").Rates[1].Table)
	assert.Equal(t, 1, lib.Find(library.KindTable, lib.TreatyByKey("alder").Rates[0].Table).Number)

	shared := akira.uploadRates(s.latest(library.KindTable, "reinsurance-male"), upload{"Female.csv", modelCSV(t, 1)})
	check := akira.compareRates(shared)
	assert.Contains(t, check.text, "all of them will be priced on the new rates")
	assert.Contains(t, check.text, "their names give a different sex or class")
}
