package server

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// withSixPolicies has one on a case, and S-2 to S-6, on 3 April.
var withSixPolicies = testdesk.Prepared(func(_ testing.TB, d *testdesk.Desk) {
	d.SetUp()
	d.FillPolicies(5)
	d.AsIfUpgraded(`SELECT`)
	d.Reach(time.Date(2026, time.April, 3, 9, 0, 0, 0, time.UTC))
})

const marchExtract = "Sample Life: policy master\n\nPOL_NO,PLAN,STAT_CD,STATUS_DT,FACE_AMT\n" +
	"S-2,T20,Lapsed,20260315,0\nS-3,T20,22,20260320,\"1,500,000\"\nS-4,T20,Death,20260325,2000000\n" +
	"S-5,T20,22,00000000,2500000\nS-6,T20,22,00000000,2000000\nX-1,T10,22,00000000,100000\n"

func sendExtractsByAPI(t *testing.T, succeeded map[string]bool) {
	s := serving(t, withSixPolicies(t), false)
	anita := s.program(s.Anita)
	anita.Succeeded = succeeded
	sendFile := func(query string) apiclient.Answer {
		return anita.Post("/extracts/file?as_of=2026-03-31"+query, marchExtract, "Content-Type", "application/octet-stream")
	}
	sendFile("").Refused(http.StatusConflict, "refused", "have not been mapped")
	anita.Post("/extracts/mapping", `{"headings":{"number":"POL_NO"}}`).
		Refused(http.StatusUnprocessableEntity, "invalid", "headings.status")
	anita.Post("/extracts/mapping", `{"headings":{"number":"POL_NO","status":"STAT_CD","date":"STATUS_DT","face":"FACE_AMT"},
		"codes":[{"code":"22","status":"in_force"},{"code":"death","status":"died"}]}`)
	assert.Len(t, apiclient.As[extract.Mapping](anita.Get("/extracts/mapping")).Codes, 2)

	preview := apiclient.As[api.ExtractResult](sendFile("&preview=true")).Preview
	assert.Equal(t, extract.Counts{Rows: 6, Events: 3, Unknown: 1, Faulty: 1, Missing: 1}, preview.Counts)
	sendFile("&accept=unknown_rows").Refused(http.StatusUnprocessableEntity, "invalid", "lacks faulty_rows")
	booked := sendFile("&accept=unknown_rows,faulty_rows,missing_policies&token=" + preview.Token)
	assert.Equal(t, preview.Amounts, apiclient.As[api.ExtractResult](booked).Extract.Amounts)
	require.NoError(t, s.FinishExtracts(t.Context()))
	assert.Equal(t, inforce.Death, apiclient.As[api.ExtractDetail](anita.Get("/extracts/1")).Outcomes[2].Kind)

	const rows = `{"as_of":"2026-04-02","accept":["missing_policies"],"rows":[{"number":"S-6","status":"surrendered","date":"2026-04-01"}]}`
	for range 2 {
		assert.EqualValues(t, 2, apiclient.As[api.ExtractResult](anita.Post("/extracts", rows, "Idempotency-Key", "april")).Extract.ID)
	}
	require.NoError(t, s.FinishExtracts(t.Context()))
	assert.Nil(t, apiclient.As[api.ExtractResult](anita.Post("/extracts", rows)).Extract)
	assert.Len(t, apiclient.As[api.Extracts](anita.Get("/extracts")).Items, 2)
}

func TestAnExtractIsMappedPreviewedAndBookedAndReachesAClosedMonthsStatement(t *testing.T) {
	t.Parallel()
	s := serving(t, withSixPolicies(t), false)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Anita)
	file := filepath.Join(t.TempDir(), "march.csv")
	require.NoError(t, os.WriteFile(file, []byte(marchExtract), 0o600))
	upload := func() {
		b.Go("/extracts/new")
		b.Attach("A workbook or a CSV file", file)
		b.Fill("As of", "31 Mar 2026")
		b.Press("Read and preview")
	}
	upload()
	b.Sees("Which column is which?")
	assert.Equal(t, "STATUS_DT", b.Value("Date"))
	b.FitsAPhone("extract-columns")
	b.Press("Save the columns")
	b.Sees("This is a suggestion: check it.")
	b.FitsAPhone("extract-codes")
	b.Press("Save the codes and preview")
	b.Sees(`The status "22" has no meaning in the mapping.`)
	b.Press("Say what they mean")
	b.Fill("22", "In force")
	b.Press("Save the codes and preview")
	b.Sees("Lapse on 15 Mar 2026.", "Reduction on 20 Mar 2026, to $1,500,000.", "Death on 25 Mar 2026.")
	b.Sees("Face rose", "X-1", "Elm Sample Re")
	preview := b.Path()
	assert.Contains(t, s.as(s.Anita).get(strings.Replace(preview, "?", "/preview.csv?", 1)).text, "9,X-1,Unknown policy")
	s.signIn(b, s.Anita) // that download's session ended the browser's
	b.Go(preview)
	b.Click("Leave out 1 row with a problem", "Leave out 1 row that the desk has no policy for")
	b.Press("Book the extract")
	b.Sees("Tick each box")
	b.FitsAPhone("extract-preview")
	b.Click("Keep in force 1 policy that the extract does not list")
	b.Press("Book the extract")
	require.NoError(t, s.FinishExtracts(t.Context()))
	b.Go("/extracts/1")
	b.Sees("Left out for a problem: 1 row.", "Death on 25 Mar 2026.")
	b.FitsAPhone("extract-booked")
	assert.Zero(t, testdb.Count(t, s.URL, `uploads`), "the file's numbers are not kept")
	upload()
	b.Sees("This extract implies nothing new")
	b.Go("/extracts")
	b.FitsAPhone("extracts")
	b.Press("How extracts are read")
	b.FitsAPhone("extract-mapping")
	b.Press("Save the mapping")
	b.Sees("The mapping is saved.")

	// The death's claim is the $1,800,000 that was ceded.
	s.Reach(time.Date(2026, time.May, 4, 9, 0, 0, 0, time.UTC))
	s.signIn(b, s.Maria)
	for _, month := range []civil.Month{civil.MonthOf(2026, time.March), civil.MonthOf(2026, time.April)} {
		b.Go("/reports/for/" + month.ISO() + "/close")
		b.Press("Close " + month.String())
	}
	b.Go("/statements/2026-04/elm")
	net := must(s.Extracts(t.Context(), s.Maria))[0].Amounts[0].NetCents()
	b.Sees("S-2", "S-3", "S-4", "1,800,000.00", money.Grouped(float64(-net)/100, 2), "Closed")
	assert.NotContains(t, b.Text(), "S-5")
}
