package server

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/internal/testkit/testoffers"
)

func importPastOffersByAPI(t *testing.T, uma apiclient.Client) {
	const offers = `"offers":[
		{"case":"7","date":"2025-06-03","impairment":"diabetes","own_rating":"T4","reinsurer":"elm","reply":"T2"},
		{"case":"7","date":"2025-06-03","impairment":"diabetes","own_rating":"T4","reinsurer":"alder","reply":"no capacity"}]}`
	preview := apiclient.As[api.PastOfferReceipt](uma.Post("/past-offers", `{"preview":true,`+offers))
	leftOut := []api.LeftOutOffer{{Index: 1, Reason: "This reply says nothing of the risk."}}
	assert.Equal(t, api.PastOfferReceipt{New: 1, LeftOut: leftOut}, preview)
	for _, start := range []string{`{`, `{"preview":true,`} {
		future := start + strings.Replace(offers, "2025", "2035", 1)
		uma.Post("/past-offers", future).Refused(http.StatusUnprocessableEntity, "invalid", "offers[0].date")
	}
	added := uma.Post("/past-offers", `{`+offers)
	assert.Equal(t, http.StatusCreated, added.StatusCode)
	assert.Equal(t, 1, apiclient.As[api.PastOfferReceipt](added).Import.Answers)
	again := apiclient.As[api.PastOfferReceipt](uma.Post("/past-offers", `{`+offers))
	assert.Equal(t, api.PastOfferReceipt{Unchanged: 1, LeftOut: leftOut}, again)
	assert.NotNil(t, apiclient.As[api.PastOfferImport](uma.Post("/past-offers/1/take-back", "")).TakenBackAt)
	assert.Len(t, apiclient.As[api.PastOfferImports](uma.Get("/past-offers")).Items, 1)
}

func TestPastOffersArePreviewedImportedScoredAndTakenBack(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	headings := s.as(s.Uma).get("/past-offers/template/past-offers.csv").text
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Uma)
	upload := func(rows string) {
		file := filepath.Join(t.TempDir(), "old.csv")
		require.NoError(t, os.WriteFile(file, []byte(headings+rows), 0o600))
		b.Go("/past-offers/import")
		b.FitsAPhone("past-offers-upload")
		b.Attach("A workbook or a CSV file", file)
		b.Press("Read and preview")
	}
	b.Go("/forecasts")
	b.Sees("There is no history to forecast from")
	b.FitsAPhone("forecasts-empty")
	const rows = "1,3 Jun 2025,Diabetes,T4,Elm,T2\n1,4 Jun 2025,Diabetes,T4,Alder,Decline\n2,5 Jun 2025,,Decline,Elm,no capacity\n"
	upload(rows + "3,5 Jun 2025,Gout,T4,Oak,T2\n")
	b.Sees("Nothing is imported while any row has a problem", "row 5", `"Gout" is not in the library's list`, `"Oak" is not one of`)
	b.FitsAPhone("past-offers-problems")
	upload(rows)
	b.Sees("Case 1, 3 Jun 2025. Diabetes. Own rating: Table 4 (200%). Elm Sample Re: Table 2 (150%).", "says nothing of the risk")
	b.Press("Import 2 answers")
	b.Sees("Imported 2 answers on 1 case.")
	b.FitsAPhone("past-offers")
	b.Press("Scores")
	b.Sees("It is too early to say")
	b.FitsAPhone("forecasts-early")
	upload(rows)
	b.Sees("This file has nothing new")
	b.Go("/past-offers/1/take-back")
	b.Press("Take it back")
	b.Sees("Import 1 is taken back.", "Taken back on 2 Mar 2026")

	s.ImportSimulated(testoffers.Desk{Seed: 1, Cases: 400, Months: 18, Leanings: 1.5})
	b.Press("Scores")
	b.Sees("The forecast by impairment is in use.", "The history has 400 cases", "Feb 2026")
	b.FitsAPhone("forecasts-full")
	require.NoError(t, s.TakeBackPastOffers(t.Context(), s.Uma, 2))
	s.ImportSimulated(testoffers.Desk{Seed: 1, Cases: 400, Months: 18})
	assert.Contains(t, s.as(s.Audrey).get("/forecasts").words(), "The plain forecast is in use")
}
