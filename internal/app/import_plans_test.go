package app_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

const (
	halsCells = "J-1|Hal Sample|1958-04-02|M|survivorship|NT|3000000|2026-02-02|"
	wynsCells = "||||||Wyn Sample|1961-09-20|F|Elite|"
	jointCase = halsCells + "T4" + wynsCells + "Preferred|B|20 pay|95"
)

func TestASurvivorshipCaseIsImportedWithItsOffers(t *testing.T) {
	d := testdesk.New(t)
	file := importFile{cases: []string{jointCase}, offers: []string{"J-1|Alder|F Std NT / M T2 NT|2026-02-02|2026-02-20"}}
	saved := file.save(t, d)
	assert.Contains(t, saved[0].Text, "Hal Sample, male, born 2 Apr 1958, and Wyn Sample, female, born 20 Sep 1961: $3,000,000")
	assert.Contains(t, saved[0].Text, "nonsmoker and preferred plus, increasing benefit, premiums for 20 years, funded to age 95")
	view := firstCase(d).View()
	assert.Equal(t, "Wyn Sample", view.SecondLife.Name)
	assert.Equal(t, library.Funding{Option: pricing.IncreasingBenefit, PremiumYears: 20, FundedToAge: 95}, view.Funding)
	assert.Equal(t, "Table 4 / Preferred", view.OwnRatingName())
	offer := view.Submission("alder").Latest().Rating
	assert.Equal(t, []float64{150, 100}, []float64{offer.Percent, offer.Second.Percent})

	entries := testdb.Count(t, d.URL, "trail")
	assert.Equal(t, "Unchanged Unchanged", statuses(file.save(t, d)))
	withoutTheNewColumns := halsCells + "T4 / Preferred"
	assert.Equal(t, "Unchanged", statuses(importFile{cases: []string{withoutTheNewColumns}}.save(t, d)))
	assert.Equal(t, entries, testdb.Count(t, d.URL, "trail"))

	smaller := importFile{cases: []string{strings.Replace(withoutTheNewColumns, "3000000", "2500000", 1)}}
	smaller.save(t, d, smaller.preview(t, d).TickAll())
	after := firstCase(d).View()
	assert.EqualValues(t, 2_500_000, after.Face)
	assert.Equal(t, []any{view.SecondLife, view.SecondClass, view.Funding}, []any{after.SecondLife, after.SecondClass, after.Funding})

	for change, want := range map[[2]string]string{
		{"1961-09-20", "1961-09-21"}: "Second life's date of birth",
		{jointCase, strings.Replace(halsCells, "survivorship", "universal-life", 1) + "T4"}: "Lives",
	} {
		barred := importFile{cases: []string{strings.Replace(jointCase, change[0], change[1], 1)}}.preview(t, d)[0]
		require.NotEmpty(t, barred.Changes, barred.Text)
		assert.Equal(t, want, barred.Changes[0].Field)
		assert.Empty(t, barred.Tick, want)
	}
	another := importFile{cases: []string{strings.Replace(jointCase, "Wyn Sample|1961", "Olga Example|1950", 1)}}.preview(t, d)
	assert.Contains(t, another[0].Text, "Second insured: is another person than the one on file, Wyn Sample")
	requireSound(t, d)
}

func TestARowWhoseLivesDoNotFitItsProductIsAProblem(t *testing.T) {
	d := testdesk.New(t)
	with := func(old, other string) string { return strings.Replace(jointCase, old, other, 1) }
	for row, want := range map[string]string{
		halsCells + "T4 / Std":          "Second insured: is required",
		with("survivorship", "term-20"): "Second insured: is for a policy on two lives",
		samsCase + "|||||||||NT":        "Second class: is for a policy on two lives",
		samsCase + " / Std":             "Own rating: ",
		with("Elite", ""):               "Second class: is required",
		with("Elite", "Gold"):           `Second class: "Gold" is not clearly one of`,
		with("Preferred", ""):           "Own rating: ",
		with("T4", "T4 / T2"):           "Own rating: with the second life's is",
		with("|95", "|50"):              "Funded to age: ",
		with("Wyn Sample|1961-09-20|F", "SAMPLE, HAL|1958-04-02|M"): "Second insured: ",
		halsCells + "Uninsurable" + wynsCells + "Uninsurable":       "Own rating: ",
	} {
		outcome := importFile{cases: []string{row}}.preview(t, d)
		assert.Equal(t, "Problem", statuses(outcome), row)
		assert.Contains(t, outcome[0].Text, want, row)
	}
}

func TestARatingColumnForEachLife(t *testing.T) {
	d := testdesk.New(t)
	for cells, want := range map[[2]string]string{
		{"Uninsurable", "T2"}:               "Uninsurable / Table 2",
		{"T2 + $5/M x 3", "200%"}:           "Table 2 + $5.00 per 1,000 for 3 years / Table 4",
		{"T2 smoker", "Std + $2.50/M perm"}: "Table 2 smoker / Standard nonsmoker + $2.50 per 1,000 for life",
	} {
		outcome := importFile{cases: []string{halsCells + cells[0] + wynsCells + cells[1]}}.preview(t, d)
		assert.Contains(t, outcome[0].Text, fmt.Sprintf("own rating %s,", want))
	}
}

func TestClassesAndFundingOnOneLife(t *testing.T) {
	d := testdesk.New(t)
	const funding = "|||||||||||Level|10|"
	file := importFile{
		cases: []string{
			strings.Replace(samsCase, "T4", "T2 smoker", 1) + funding,
			"A-2|Ula Sample|1975-05-05|F|universal-life|Preferred|1000000|2026-02-02|T2" + funding,
		},
		offers: []string{"A-1|Elm|Preferred NT|2026-02-02|2026-02-20"},
	}
	saved := file.save(t, d)
	assert.Contains(t, saved[0].Notes[0], "is not universal life")
	term := firstCase(d).View()
	assert.Equal(t, "Table 2 smoker", term.OwnRatingName())
	assert.Zero(t, term.Funding)
	assert.EqualValues(t, "preferred", term.Submission("elm").Latest().Class)
	assert.Equal(t, 10, testdesk.Case{Desk: d, Ref: "FAC-2026-0002"}.View().Funding.PremiumYears)
	assert.Equal(t, "Unchanged Unchanged Unchanged", statuses(file.preview(t, d)))
	file.cases[1] = strings.Replace(file.cases[1], "T2", "T2 NT", 1)
	assert.Equal(t, "Unchanged Unchanged Unchanged", statuses(file.preview(t, d)), "the class went without saying")
}

func TestThePreferredClassesOfAPolicySystemAreRead(t *testing.T) {
	d := testdesk.New(t)
	for name, want := range map[string]string{
		"PNT": "preferred", "Preferred Non-Tobacco": "preferred", "Pref Tobacco": "preferred smoker",
		"Super Preferred NS": "preferred plus", "PPNT": "preferred plus", "Elite": "preferred plus",
	} {
		outcome := importFile{cases: []string{strings.Replace(samsCase, "NT", name, 1)}}.preview(t, d)
		assert.Contains(t, outcome[0].Text, "Term 20, "+want+", own rating", name)
	}
}
