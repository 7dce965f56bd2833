package server

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// payGrid is 300 cells as a spreadsheet copies them: two sexes, thirty issue ages and five runs of years.
func payGrid() string {
	lines := []string{"Sex\tIssue age\tYear 1\tYears 2-5\tYears 6-10\tYears 11-20\tYears 21+"}
	for i, sex := range []string{"Male", "Female"} {
		for age := 46; age <= 75; age++ {
			line := fmt.Sprintf("%s\t%d", sex, age)
			for column := range 5 {
				line += fmt.Sprintf("\t%d%%", age-10*i+2*column)
			}
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

// setUpSurvivorship drafts a library with one table, a last-survivor product and one treaty.
func setUpSurvivorship(b *browser.Browser) {
	b.Press("Library")
	b.Press("Add rate tables")
	b.Attach("Files", filepath.Join(testkit.Root(), "examples", "library", "tables", "valuation-male-nonsmoker.csv"))
	b.Press("Read and preview")
	b.Fill("content", "Mortality", "unit", "Out of 1", "age_basis", "Nearest")
	b.Press("Save as a draft")

	b.Press("New product")
	b.Fill("Name", "Legacy for Two", "Plan", "Last survivor")
	b.Press("Continue")
	b.Fill("Years projected", "30", "Issue ages", "46-75", "Interest earned", "5", "Lapses", "3, 2", "Share of premium", "50, 3",
		"The tables of charges are", "Yearly", "Interest credited", "4", "Load on each premium", "12, 8", "Funded to age", "100")
	for i, sex := range []string{"Male", "Female"} {
		row := fmt.Sprintf("class[%d].", i)
		b.Fill(row+"sex", sex, row+"class", "Nonsmoker", row+"mortality", "SAMPLE", row+"charges", "SAMPLE")
	}
	b.Press("Save as a draft")

	b.Press("Library")
	b.Press("Add a reinsurer")
	b.Fill("Name", "Oak Sample Re")
	b.Press("Save, and enter its treaty")
	b.Fill("rates[0].table", "SAMPLE", "Pay percentages", "")
	browser.Eval[bool](b, `(cells) => {
		document.querySelector("textarea[name=pay]").focus();
		return document.execCommand("insertText", false, cells);
	}`, payGrid())
	b.Click("Policies on two lives")
	b.Fill("The first year is", "Charged as")
	b.Press("Save as a draft")
	b.Sees("Pay percentages, as read: 300 figures")
	b.Press("Save as a draft")

	b.Press("Library")
	b.Press("Enter the schedule")
	b.Fill("Limits", "Std-T8 | 1M")
	b.Press("Save as a draft")
	b.Press("Save as a draft")
	b.Press("Library")
	b.Press("Enter the policy")
	b.Fill("goals[0].margin", "3")
	b.Press("Save as a draft")
}

func TestFromAnEmptyDeskToASurvivorshipPolicyInForce(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.Empty(t), false)
	link, err := s.SetupLink(t.Context())
	require.NoError(t, err)
	b := browser.New(t, s.url)
	b.Go("/welcome/" + string(link))
	b.Fill("Company", "Sample Life", "Your name", "Akira", "Email", "akira@example.com", "New password", password)
	b.Click("Actuary")
	b.Press("Save and sign in")
	b.Press("Users")
	b.Press("Add a user")
	b.Fill("Name", "Maria", "Email", "maria@example.com")
	b.Click("Manager", "Underwriter")
	b.Press("Add the user")
	marias := strings.TrimPrefix(browser.Eval[string](b, `() => document.getElementById("link").textContent`), s.url)
	setUpSurvivorship(b)

	b.Press("Sign out")
	b.Go(marias)
	b.Fill("New password", password)
	b.Press("Save and sign in")
	b.Press("Library")
	b.Press("Review the drafts")
	b.Press("Approve 5 drafts")

	b.Go("/cases/new")
	b.Fill("Name", "Sam Sample", "Date of birth", "10 Jan 1956", "Sex", "Male", "Class", "Nonsmoker",
		"Second life's name", "Sue Sample", "Second life's date of birth", "3 Feb 1959", "Second life's sex", "Female",
		"Second life's class", "Nonsmoker", "Face amount", "5M", "Own rating", "M T4 / F Std", "Years of premium", "20")
	b.Awaits("Reads as Table 4 (200%) / Standard (100%)")
	b.Click("Oak")
	b.Press("Open the case")
	b.Fill("Oak Sample Re's reply", "M T4 NT / F Std NT")
	b.Press("Save Oak")
	b.Press("Review and decide")
	b.Press("Record the decision")
	b.Press("Accept the offer")
	b.Press("Accept")
	b.Press("Mark in force")
	b.Fill("Policy number", "S-1001")
	b.Press("Mark in force")
	b.Sees("Sam Sample and Sue Sample", "Issue at Table 4 / Standard", "to Oak Sample Re", "a year for 20 years", "Policy S-1001")

	view, err := s.CaseView(t.Context(), s.Add("Audrey", "auditor"), "FAC-2026-0001")
	require.NoError(t, err)
	assert.Equal(t, desk.InForce, view.State)
	// Both must die in year 1: a man of 70 at Table 4 on 70% of the table, and a woman of 67 on 57%.
	w := view.Pricing().Worksheet
	his := 2 * 0.70 * w.Basis.Mortality.Standard.At(1)
	hers := 0.57 * w.Basis.SecondLife.Mortality.Standard.At(1)
	assert.InDelta(t, 1000*his*hers, w.Offers[0].Rates.At(1), 1e-6)
}

func TestTheScriptRedrawsTheCaseFormAndItsPagesAreAccessible(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url)
	s.signIn(b, s.Uma)
	b.Go("/cases/new")
	b.Fill("Name", "Sam Sample", "Date of birth", "10 Jan 1961", "Sex", "Male", "Class", "Smoker", "Face amount", "5M")
	b.TabTo("Product")
	b.Type("Sample S")
	b.Awaits("The second life")
	assert.Equal(t, "Sam Sample", b.Value("Name"))
	b.Fill("Second life's name", "Sue Sample", "Second life's date of birth", "3 Feb 1963", "Second life's sex", "Female",
		"Second life's class", "Preferred", "Own rating", "T4 / T2")
	b.Awaits("Table 2 nonsmoker")
	b.Click("Alder", "Cedar")
	b.Audited().Resize(360, 740)
	assert.Empty(t, b.Violations())
	b.Press("Open the case")
	c := testdesk.Case{Desk: s.Desk, Ref: "FAC-2026-0001"}.Reply("alder", "T4 NT / T2").Reply("cedar", "T2 / T2")
	b.Go("/cases/" + string(c.Ref) + "/what-if")
	b.Sees("Offers Table 2 smoker / Table 2 nonsmoker", "Give each reinsurer's amount")
	b.Go("/cases/" + string(issuedAboveTwoOffers(t, s, "Tom Term").Ref) + "/accept")
	b.Sees("The case cannot be accepted until then")
}
