package server

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/read/ratetable"
	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestFromAnEmptyDeskToACaseOnThePublicTables(t *testing.T) {
	t.Parallel()
	vbt := testkit.TablePath(t, "t3265.xml")
	cso := testkit.TablePath(t, "t3291.xml")
	basic := testkit.TablePath(t, "t3601-ultimate-by-issue-age.xml")
	s := serving(t, testdesk.Empty(t), false)
	link, err := s.SetupLink(t.Context())
	require.NoError(t, err)
	b := browser.New(t, s.url).Audited()
	b.Go("/welcome/" + string(link))
	b.Fill("Company", "Sample Life", "Your name", "Akira", "Email", "akira@example.com", "New password", password)
	b.Click("Actuary")
	b.Press("Save and sign in")
	b.Sees("Check its time zone here", "Time zone")
	b.Press("Users")
	b.Press("Add a user")
	b.Fill("Name", "Maria", "Email", "maria@example.com")
	b.Click("Manager", "Underwriter")
	b.Press("Add the user")
	marias := strings.TrimPrefix(browser.Eval[string](b, `() => document.getElementById("link").textContent`), s.url)

	b.Press("Library")
	b.Sees("Set up the library")
	b.Press("Add rate tables")
	b.Attach("Files", vbt, cso, basic)
	b.Press("Read and preview")
	b.Sees("Preview of 3 files", "0.00035", "One question before this can be saved")
	b.Press("By issue age")
	for i, name := range []string{"VBT", "CSO", "Basic"} {
		browser.Eval[bool](b, `() => document.querySelector(".upload details:not([open])").open = true`)
		b.Fill(fmt.Sprintf("table[%d].name", i), name)
	}
	b.Fill("age_basis", "Nearest")
	b.Press("Save as a draft")

	b.Press("New product")
	b.Fill("Name", "Life 121", "Plan", "Whole life")
	b.Press("Continue")
	b.Fill("Years projected", "30", "Issue ages", "18-80",
		"class[0].sex", "Male", "class[0].class", "Nonsmoker", "class[0].mortality", "VBT", "class[0].valuation_table", "CSO",
		"Valuation interest", "3.5", "Premium load", "15%",
		"Extra premium", "Computed", "Load on the extra", "20", "Interest earned", "5", "Income tax", "21",
		"Lapses", "10, 8, 5", "Share of premium", "95, 7", "Per policy", "300, 50")
	b.Fill("Premium tax", "0.02")
	b.Sees("0.02 reads as 0.02%. If 2% is meant, write 2.")
	b.Fill("Premium tax", "0")
	b.Press("Save as a draft")
	b.Sees("Margin on premium")
	for _, treaty := range [][3]string{{"Oak Sample Re", "VBT", "95"}, {"Pine Sample Re", "Basic", "60"}} {
		b.Press("Library")
		b.Press("Add a reinsurer")
		b.Fill("Name", treaty[0])
		b.Press("Save, and enter its treaty")
		b.Fill("rates[0].table", treaty[1], "Pay percentages", "Year 1 | Years 2+\n0 | "+treaty[2])
		b.Press("Save as a draft")
		b.Sees("Pay percentages, as read: 2 figures")
		b.Press("Save as a draft")
	}
	b.Fill("Policy year", "16", "Cash value", "0")
	b.Press("Work it out")
	b.Sees("11.89 per 1,000", "Premium due in year 16 $10,701.00") // 11.89 × 60% × 200% × 750

	b.Press("Library")
	b.Press("Enter the schedule")
	b.Fill("Limits", "Std-T8 | 500k")
	b.Press("Save as a draft")
	b.Sees("Up to table 8", "$500,000")
	b.Press("Save as a draft")
	b.Press("Library")
	b.Press("Enter the policy")
	b.Fill("goals[0].margin", "3")
	b.Press("Save as a draft")
	b.Go("/library/coverage")
	b.Sees("All ages", "Gap at 77 to 80 the table “Basic” has no rate at issue age 77, year 30")
	b.Go("/library/drafts")
	b.Sees("another actuary or a manager must approve")

	b.Press("Sign out")
	b.Go(marias)
	b.Fill("New password", password)
	b.Press("Save and sign in")
	b.Press("Queue")
	b.Press("New case")
	b.Sees("The library is not ready")
	b.Press("Library")
	b.Press("Review the drafts")
	b.Press("Approve 8 drafts")
	b.Go("/cases/new")
	b.Fill("Name", "Sam Sample", "Date of birth", "1/10/81", "Sex", "Male", "Class", "Nonsmoker", "Face amount", "2M", "Own rating", "T4")
	b.Click("Oak", "Pine")
	b.Press("Open the case")
	for name, words := range map[string]string{"Oak": "T4", "Pine": "T3"} {
		b.Fill(name+" Sample Re's reply", words)
		b.Press("Save " + name)
	}
	b.Press("Review and decide")
	b.Press("Record the decision")
	b.Sees("Decided as recommended by Maria", "Goal met")
	b.Go("/cases/FAC-2026-0001/ledger?unit=thousand")

	decided, err := s.Decided(t.Context(), s.Add("Audrey", "auditor"), "FAC-2026-0001", 1)
	require.NoError(t, err)
	mortality := decided.Pricing.Worksheet.Basis.Mortality.Standard
	assert.Equal(t, []float64{0.00035, 0.01021, 0.01147}, []float64{mortality.At(1), mortality.At(25), mortality.At(26)})
}

func TestPointingAtATableAndImportingCases(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Add("Both", "actuary", "underwriter"))
	b.Go("/library/upload")
	b.Fill("Or paste cells", "x,7,1.5\ny,8,1.75\nz,9,2")
	b.Press("Read and preview")
	assert.NotContains(t, b.Text(), "Save as a draft")
	b.Click("7", "2")
	assert.Equal(t, "B1:C3", b.Value("Cells"))
	b.Fill("The first column holds", "Policy years")
	b.Press("Read it again")
	b.Fill("Content", "Lapses")
	b.Press("Save as a draft")
	b.Sees("Unit: is required")
	b.Fill("Unit", "Out of 1")
	b.Press("Save as a draft")
	b.Sees("too large for the unit")
	b.Fill("Unit", "Percent")
	b.Press("Save as a draft")
	b.Sees("Saved 1 draft")

	file := filepath.Join(t.TempDir(), "cases.csv")
	const rows = "Application,Name,DOB,Sex,Plan,Class,Face,Applied,Rating\nA1,Ann Sample,3/4/61,F,term-20,NS,750k,2/2/26,T2\n"
	require.NoError(t, os.WriteFile(file, []byte(rows), 0o600))
	for _, again := range []bool{false, true} {
		b.Go("/import")
		b.Attach("A workbook or a CSV file", file)
		b.Press("Read and preview")
		if again {
			b.Sees("already on the desk")
		} else {
			b.Sees("born 4 Mar 1961: $750,000 of Sample Term 20")
			b.Press("Import 1 row")
			b.Sees("Ann Sample")
		}
	}
}

func TestAUnitThatLooksWrongMustBeMeant(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	akira := s.as(s.Akira)
	const pasted = "Age\tRate\n40\t0.0015\n41\t0.0016\n42\t0.0018"
	preview := akira.post("/library/upload", akira.get("/library/upload").form(t, "pasted", pasted)).Header.Get("Location")
	values := akira.get(preview).form(t, "content", "mortality",
		"unit", string(ratetable.PerThousand), "age_basis", string(ratetable.NearestBirthday))
	assert.Contains(t, akira.post(preview, values).text, "times smaller than usual")
	values.Set("unit_meant", "on")
	assert.Equal(t, http.StatusSeeOther, akira.post(preview, values).StatusCode)
}
