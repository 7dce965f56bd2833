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
	"github.com/facdesk/facdesk/internal/billcheck"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

const (
	// Only the flat extra is billed in a free first year: $5 on 1,500 thousands, less 10%, less 2% premium tax, is $6,615.00.
	cededInItsFirstYear = "P-1,Ann Sample,1 May 1970,F,Nonsmoker,Sample Term 20,15 Feb 2026,2000000,500000,T4," +
		"Alder,Fac,1500000,T2 + $5/M x 3\n"
	cededLongAgo   = "P-2,Bo Sample,3 Feb 1960,M,Smoker,Sample Whole Life,20 Feb 2015,900000,100000,T6,Alder,Auto,800000,T4,90%,A-77\n"
	billInOwnWords = "Contract,Carrier,Paid to,Amt\n" +
		"P-1,Alder,15 Feb 2026,7365.00\nP-9,Alder,16 Feb 2026,10\nP-1,Alder,1 Mar 2026,(3)\n"
)

func importCessionsAndCheckBillByAPI(t *testing.T, succeeded map[string]bool) {
	s := serving(t, testdesk.New(t), false)
	anita := s.program(s.Anita)
	anita.Succeeded = succeeded
	send := func(path, file string) apiclient.Answer {
		return anita.Post(path, file, "Content-Type", "application/octet-stream")
	}
	const imports = "/cession-imports?bill_from=2026-04-01"
	file := string(casefile.Cessions.CSV()) + cededInItsFirstYear
	send("/cession-imports", file).Refused(http.StatusUnprocessableEntity, "invalid", "bill_from")
	send(imports, strings.Replace(file, "Alder", "Oak", 1)).Refused(http.StatusUnprocessableEntity, "invalid", "Cessions, row 2")
	assert.Nil(t, apiclient.As[api.CessionImport](send(imports+"&preview=true", file)).Policies[0].ID)
	assert.Equal(t, http.StatusCreated, send(imports, file).StatusCode)
	assert.Equal(t, "unchanged", apiclient.As[api.CessionImport](send(imports, file)).Policies[0].Status)
	corrected := strings.Replace(file, "T2", "T3", 1)
	asked := apiclient.As[api.CessionImport](send(imports, corrected))
	assert.Zero(t, asked.Saved)
	send(imports+"&take=stale", corrected).Refused(http.StatusConflict, "refused", "has changed")
	assert.Equal(t, 1, apiclient.As[api.CessionImport](send(imports+"&take="+asked.Policies[0].Take, corrected)).Saved)

	send("/bill-checks", billInOwnWords).Refused(http.StatusUnprocessableEntity, "invalid", "net_column")
	const mapped = "/bill-checks?policy_column=Contract&reinsurer=alder&due_column=paid+to&net_column=D"
	check := apiclient.As[api.BillCheck](send(mapped, billInOwnWords))
	assert.Equal(t, int64(75_000), check.Totals[0].OverpaidCents)
	assert.Equal(t, api.BillCause{Code: billcheck.PartLeftOut, Text: "The allowance is left out."}, check.Findings[0].Causes[0])
	assert.Contains(t, send(mapped+"&format=csv", billInOwnWords).Text, "6615.00,7365.00,750.00,The allowance is left out.")
}

func TestCessionsAreImportedAndAnotherSystemsBillIsCheckedAgainstThem(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	headings := s.as(s.Anita).get("/cession-imports/template/cessions.csv").text
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Anita)
	attach := func(text string) {
		file := filepath.Join(t.TempDir(), "old.csv")
		require.NoError(t, os.WriteFile(file, []byte(text), 0o600))
		b.Attach("A workbook or a CSV file", file)
	}
	upload := func(rows string) {
		b.Go("/cession-imports")
		b.FitsAPhone("cessions-upload")
		b.Fill("Bill from", "1 Feb 2026")
		attach(headings + rows)
		b.Press("Read and preview")
	}
	upload(cededInItsFirstYear + strings.Replace(cededLongAgo, "800000", "700000", 1))
	b.Sees("Nothing is imported while any row has a problem", "row 3", "but the face is $900,000")
	upload(cededInItsFirstYear + cededLongAgo)
	b.Sees("Next renewal, 15 Feb 2027, for year 2", "Saving this books $6,615.00", "its earliest versions are used")
	b.FitsAPhone("cessions-preview")
	b.Press("Import 2 policies")
	b.Sees("Policies imported: 2 new, and 0 corrected. That booked")

	b.Go("/bill-checks")
	b.FitsAPhone("bill-upload")
	attach(billInOwnWords)
	b.Press("Check the bill")
	b.Sees("say which column holds it")
	b.FitsAPhone("bill-columns")
	b.Fill("Policy number", "A: Contract", "Reinsurer", "B: Carrier", "Due date", "C: Paid to", "Net premium", "D: Amt")
	b.Press("Check the bill")
	b.Sees("Overpaid $750.00, and underpaid $0.00", "The allowance is left out.", "It may never have been set up",
		"The desk has no policy with this number", "It is not due on an anniversary")
	b.FitsAPhone("bill-result")
	download := browser.Eval[string](b, `() => fetch(document.querySelector("a[href*=csv]").href).then(r => r.text())`)
	assert.Contains(t, download, "The allowance is left out.")
}
