package monthly

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly/activity"
)

func line(month civil.Month, kind activity.Kind, reinsurer library.Key, amounts activity.Amounts, who *activity.Identity) stored {
	terms := &activity.LineTerms{Product: "Term", Sex: library.Male, IssueRating: "Table 2"}
	terms.OfferedLife = activity.OfferedLife{Class: "nonsmoker", Percent: 200}
	terms.AppliedOn = january.First()
	terms.AcceptedOn = january.First() + 1
	terms.PolicyDate = january.First() + 2
	terms.IssuedOn = january.First() + 3
	return stored{month: month, Row: activity.Row{Kind: kind, Reinsurer: reinsurer, Amounts: amounts, Terms: terms, Identity: who}}
}

var (
	sam   = &activity.Identity{Name: "Sam Sample", PolicyNumber: "P-1"}
	large = activity.Amounts{Face: 1000, Kept: 200, Ceded: 800, AtRiskCents: 750_50, PremiumCents: 40_25, AllowanceCents: 3_10}
	small = activity.Amounts{Face: 500, Kept: 100, Ceded: 400, AtRiskCents: 400_00, PremiumCents: 9_99}

	// In March Elm gains two cessions, one on a life since erased, and loses one of February's.
	cessions = []stored{
		line(february, activity.Ceded, "elm", small, sam),
		line(march, activity.Ceded, "elm", large, sam),
		line(march, activity.Ceded, "alder", small, sam),
		line(march, activity.Ceded, "elm", large, nil),
		line(march, activity.Unceded, "elm", small.Negated(), sam),
	}
)

func marchBordereau(t *testing.T, reinsurer library.Key) *BordereauFile {
	file, err := booksOf(cessions...).BordereauFile(reportOf(t, "2026-03", cessions...), Month(march), reinsurer)
	require.NoError(t, err)
	return file
}

func TestBordereauTotalsAreNetOfReversals(t *testing.T) {
	assert.Equal(t, []string{
		"alder | 1 | $400 | $400.00 | $9.99 | $0.00 | $9.99",
		"elm | 3 | $1,200 | $1,101.00 | $70.51 | $6.20 | $64.31",
		"All | 4 | $1,600 | $1,501.00 | $80.50 | $6.20 | $74.30",
	}, lines(tableIn(t, reportOf(t, "2026-03", cessions...), "Bordereau totals")))

	assert.Equal(t, []string{
		"Ceding company | Sample Life", "Reinsurer | Elm", "Period | March 2026", "Lines | 3", "Of which reversals | 1",
		"Face | $1,500", "Kept | $300", "Ceded | $1,200",
		"Amount at risk | $1,101.00", "First-year premium | $70.51", "Allowance | $6.20", "Net due | $64.31",
	}, lines(marchBordereau(t, "elm").controlTotals()))
}

func TestAMonthClosedByAnEarlierReleaseKeepsItsColumns(t *testing.T) {
	report := reportOf(t, "2026-03", cessions...)
	report.Format = 1
	file, err := booksOf(cessions...).BordereauFile(report, Month(march), "elm")
	require.NoError(t, err)
	csv, err := file.As("csv")
	require.NoError(t, err)
	const terms = "Term,Nonsmoker,2026-01-01,2026-01-02,2026-01-03,2026-01-04,Table 2,200,0,"
	assert.Equal(t, []string{
		"FAC-2,New,Sam Sample,,Male,0,P-1,," + terms + ",1000,200,800,750.50,40.25,3.10,37.15",
		"FAC-4,New,Erased,,Male,0,,," + terms + ",1000,200,800,750.50,40.25,3.10,37.15",
		"FAC-5,Reversal: not taken,Sam Sample,,Male,0,P-1,," + terms + ",-500,-100,-400,-400.00,-9.99,0.00,-9.99",
		"Total,,,,,,,,,,,,,,,,,,1500,300,1200,1101.00,70.51,6.20,64.31",
	}, strings.Split(strings.TrimSpace(string(csv)), "\n")[1:])
	assert.Empty(t, marchBordereau(t, "cedar").Lines, "one with nothing to report has a bordereau too")
}

func TestABordereauNamesBothLivesAndTheFormOfReinsurance(t *testing.T) {
	couple := &activity.Identity{Name: "Sam Sample", SecondName: "Ann Sample", SecondBirth: january.First()}
	twoLives := line(march, activity.Ceded, "elm", large, couple)
	twoLives.Terms.Plan = library.LastSurvivor
	twoLives.Terms.IssueClass = "Uninsurable / Smoker"
	twoLives.Terms.OfferedLife = activity.OfferedLife{Class: "nonsmoker", Uninsurable: true}
	twoLives.Terms.Second = &activity.SecondLife{Sex: library.Female, IssueAge: 61}
	twoLives.Terms.Second.OfferedLife = activity.OfferedLife{Class: "smoker", Percent: 150, FlatExtra: 5, FlatTerm: "3 years"}
	erased := twoLives
	erased.Identity = nil
	coinsured := line(march, activity.Ceded, "elm", small, sam)
	coinsured.Terms.Plan = library.LevelTerm
	coinsured.Terms.Allowances = &activity.Allowances{FirstYear: 1, SecondYear: 0.125}
	rows := []stored{twoLives, erased, coinsured}

	file, err := booksOf(rows...).BordereauFile(reportOf(t, "2026-03", rows...), Month(march), "elm")
	require.NoError(t, err)
	csv, err := file.As("csv")
	require.NoError(t, err)
	written := strings.Split(strings.TrimSpace(string(csv)), "\n")
	assert.Contains(t, written[0], ",Allowance,Net due,Plan,")
	assert.Contains(t, written[1], ",Table 2,–,0,,1000,")
	assert.Contains(t, written[1], ",37.15,Last survivor,Uninsurable / Smoker,YRT,,,First,")
	assert.Contains(t, written[1], ",First,Ann Sample,2026-01-01,Female,61,Smoker,150,5,3 years")
	assert.Contains(t, written[2], ",First,Erased,,Female,61,")
	assert.Contains(t, written[3], ",9.99,Level term,,Coinsurance,1,0.125,,,,,,,,,")
}

func TestABordereauIsRefusedForAnUnknownKeyOrFormat(t *testing.T) {
	_, err := booksOf().BordereauFile(reportOf(t, "2026-03"), Month(march), "oak")
	require.ErrorContains(t, err, `March 2026 has no bordereau for the key "oak"`)
	_, err = marchBordereau(t, "elm").As("pdf")
	assert.ErrorContains(t, err, "must be xlsx or csv")
}
