package app_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// importFile has rows with | between their cells, under the headings of the templates.
type importFile struct{ policies, cases, offers []string }

func (f importFile) read(t testing.TB, d *testdesk.Desk) *casefile.Contents {
	book := excelize.NewFile()
	sheets := map[*casefile.Layout][]string{casefile.InForce: f.policies, casefile.Cases: f.cases, casefile.Offers: f.offers}
	for layout, rows := range sheets {
		must(book.NewSheet(layout.Name))
		require.NoError(t, book.SetSheetRow(layout.Name, "A1", new(layout.Titles())))
		for i, row := range rows {
			require.NoError(t, book.SetSheetRow(layout.Name, fmt.Sprint("A", i+2), new(strings.Split(row, "|"))))
		}
	}
	return must(casefile.ReadFile(t.Context(), must(book.WriteToBuffer()).Bytes(), must(d.CurrentAct(t.Context())), casefile.Options{}))
}

func (f importFile) preview(t testing.TB, d *testdesk.Desk) casefile.Outcomes {
	return must(d.PreviewImport(t.Context(), d.Uma, f.read(t, d)))
}

func (f importFile) save(t testing.TB, d *testdesk.Desk, ticks ...casefile.Tick) casefile.Outcomes {
	outcomes, err := d.ImportCases(t.Context(), d.Uma, f.read(t, d), ticks...)
	require.NoError(t, err, outcomes)
	return outcomes
}

func statuses(outcomes casefile.Outcomes) string {
	var words []string
	for _, outcome := range outcomes {
		words = append(words, string(outcome.Status))
	}
	return strings.Join(words, " ")
}

const (
	samsCase   = "A-1|Sam Sample|1981-01-10|M|Sample Term 20|NT|2000000|2025-09-01|T4"
	samsPolicy = "P-1|Sam Sample|1981-01-10|M|900000|300000"
)

func firstCase(d *testdesk.Desk) testdesk.Case { return testdesk.Case{Desk: d, Ref: "FAC-2026-0001"} }

func TestAnImportOverwritesNothingUnasked(t *testing.T) {
	d := testdesk.New(t)
	file := importFile{policies: []string{samsPolicy, "P-2|Sam Sample|1981-01-10|M|900000|200000"}, cases: []string{samsCase}}
	file.save(t, d)
	c := firstCase(d)
	life := c.View().Life.ID
	require.NoError(t, d.SaveOutsidePolicy(t.Context(), d.Uma, life, inforce.Policy{Number: "P-1", Face: 900_000, Retained: 350_000}))
	ended := inforce.Policy{Number: "P-2", Face: 900_000, Retained: 200_000, EndedOn: c.View().Act.Today()}
	require.NoError(t, d.SaveOutsidePolicy(t.Context(), d.Uma, life, ended))
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Face, terms.Agent = 2_500_000, "North Sample Agency" }))

	preview := file.preview(t, d)
	require.Equal(t, "Differs Differs Differs", statuses(preview))
	assert.Equal(t, "[{Kept $350,000 $300,000}] [{Ended 2 Mar 2026 }] [{Face $2,500,000 $2,000,000}]",
		fmt.Sprint(preview[0].Changes, preview[1].Changes, preview[2].Changes))
	entries := testdb.Count(t, d.URL, "trail")
	file.save(t, d)
	assert.Equal(t, entries, testdb.Count(t, d.URL, "trail"))

	assert.Equal(t, 1, file.save(t, d, preview[0].Tick).CountSaved(casefile.Differs))
	assert.EqualValues(t, 300_000, c.View().Limits.Kept)

	require.NoError(t, c.Amend(withFace(2_600_000)))
	for _, old := range []casefile.Tick{preview[2].Tick, preview.TickAll()} {
		_, err := d.ImportCases(t.Context(), d.Uma, file.read(t, d), old)
		require.ErrorContains(t, err, "has changed on the desk", "a tick is for the difference that was shown")
	}
	file.save(t, d, file.preview(t, d).TickAll())
	assert.Equal(t, "Unchanged Unchanged Unchanged", statuses(file.preview(t, d)))
	assert.Equal(t, "North Sample Agency", c.View().Agent, "a blank says nothing")
	requireSound(t, d)
}

func TestAPreviewSaysWhatARowWouldDoToADecision(t *testing.T) {
	d := testdesk.New(t)
	importFile{cases: []string{samsCase}, offers: []string{"A-1|Alder|T5|2026-02-02|2026-02-03"}}.save(t, d)
	c := firstCase(d).Decided()
	for want, file := range map[string]importFile{
		"The decision on FAC-2026-0001 will be void": {policies: []string{"P-1|Sam Sample|1981-01-10|M|900000|900000"}},
		"makes the decision on FAC-2026-0001 void":   {offers: []string{"A-1|Alder|T6|2026-02-02|2026-02-09"}},
		"Taking this makes the decision":             {cases: []string{strings.Replace(samsCase, "2000000", "1900000", 1)}},
	} {
		assert.Contains(t, strings.Join(file.preview(t, d)[0].Notes, " "), want)
	}
	require.NoError(t, c.TryAccept())
	barred := importFile{cases: []string{strings.Replace(samsCase, "2000000", "1900000", 1)}}.preview(t, d)[0]
	assert.Empty(t, barred.Tick)
	assert.Contains(t, barred.Notes[0], "without reopening it")
}

func TestANumberThatIsAnotherPersonsIsAProblem(t *testing.T) {
	d := testdesk.New(t)
	importFile{policies: []string{samsPolicy}, cases: []string{samsCase}}.save(t, d)
	for person, want := range map[string]string{
		"Olga Example|1960-05-05|F": "Problem Problem Problem",
		"Sue Sample|1981-01-10|F":   "Problem Problem Problem",
		"Tom Sample|1981-01-10|M":   "Differs Differs Problem",
		"Sam Sample|1981-10-01|M":   "Differs Differs Problem",
		"SAMPLE, SAM|1981-01-10|M":  "Unchanged Unchanged New",
	} {
		as := strings.NewReplacer("Sam Sample|1981-01-10|M", person, "A-1", "a-1", "P-1", "p-1").Replace
		respelled := importFile{policies: []string{as(samsPolicy)}, cases: []string{as(samsCase)}, offers: []string{"A-1|Elm|T4"}}
		preview := respelled.preview(t, d)
		assert.Equal(t, want, statuses(preview), person)
		assert.Empty(t, preview.Ticks(), person)
	}
	for _, row := range []string{strings.Replace(samsCase, "Term 20", "Term 2", 1), strings.Replace(samsCase, "NT", "Standard Plus", 1)} {
		assert.Equal(t, "Problem", statuses(importFile{cases: []string{row}}.preview(t, d)), row)
	}
}

func TestANumberThatLostItsZerosIsNotCountedTwice(t *testing.T) {
	d := testdesk.New(t)
	numbered := func(policy, application string) importFile {
		return importFile{
			policies: []string{strings.Replace(samsPolicy, "P-1", policy, 1)},
			cases:    []string{strings.Replace(samsCase, "A-1", application, 1)},
		}
	}
	numbered("4417", "0052").save(t, d)
	assert.Equal(t, "Problem Problem", statuses(numbered("0004417", "52").preview(t, d)))
	assert.Equal(t, "New New", statuses(numbered("0052", "4417").preview(t, d)))
}

func TestTheClassSpellingsOfAPolicySystemAreRead(t *testing.T) {
	d := testdesk.New(t)
	var file importFile
	for i, class := range []string{"Standard Non-Tobacco", "SNT", "S"} {
		file.cases = append(file.cases, strings.NewReplacer("A-1", fmt.Sprint("Z-", i), "NT", class).Replace(samsCase))
	}
	file.save(t, d)
	classes := testdb.Column[string](t, d.URL, "SELECT class FROM cases ORDER BY application")
	assert.Equal(t, []string{"nonsmoker", "nonsmoker", "smoker"}, classes)
}

func TestOffersAreTakenInTheOrderReceived(t *testing.T) {
	d := testdesk.New(t)
	file := importFile{cases: []string{samsCase}, offers: []string{
		"A-1|Alder|T2|2025-09-02|2025-09-03",
		"A-1|Elm|T4|2026-02-01|2026-02-20",
		"A-1|Elm|T6|2026-02-01|2026-02-10",
		"A-1|Elm|T4|2026-02-01|2026-02-05",
	}}
	assert.Contains(t, file.save(t, d)[1].Notes[0], "expired")
	c := firstCase(d)
	words := func() (all []string) {
		for _, reply := range c.View().Submission("elm").Received() {
			all = append(all, reply.Words)
		}
		return append(all, "counts: "+c.View().Submission("elm").Latest().Words)
	}
	assert.Equal(t, desk.Shopped, c.View().State)
	assert.Equal(t, desk.ExpiredOffer, c.View().Submission("alder").Status(c.View().Act.Today()))
	assert.Equal(t, []string{"T4", "T6", "T4", "counts: T4"}, words())

	older := importFile{offers: []string{"A-1|Elm|T8|2026-02-01|2026-02-12"}}
	older.save(t, d)
	assert.Equal(t, []string{"T4", "T6", "T8", "T4", "counts: T4"}, words())
	assert.Equal(t, "Unchanged", statuses(older.preview(t, d)))
	assert.Equal(t, "Differs", statuses(importFile{offers: []string{"A-1|Elm|T3"}}.preview(t, d)), "with no date, it may be older or newer")
	assert.Equal(t, "Differs", statuses(importFile{offers: []string{"A-1|Elm|T4||2026-02-20|2026-08-01"}}.preview(t, d)), "another expiry")
	for _, rows := range [][]string{{"A-1|Cedar|T3", "A-1|Cedar|T2"}, {"A-1|Cedar|T3||2026-02-02", "A-1|Cedar|T2||2026-02-02"}} {
		assert.Contains(t, statuses(importFile{offers: rows}.preview(t, d)), "Problem", "nothing says which came last")
	}
	requireSound(t, d)
}

func TestARowThatContradictsTheDesksReplySaysSo(t *testing.T) {
	d := testdesk.New(t)
	first := importFile{cases: []string{samsCase}, offers: []string{"A-1|Elm|T4|2026-02-02|2026-02-20"}}
	first.save(t, d)
	notes := func(file importFile) string { return fmt.Sprint(file.preview(t, d).ByNeed()[0].Notes) }
	assert.Contains(t, notes(importFile{offers: []string{"A-1|Elm|T6 smoker, no ADB||2026-02-10"}}), "terms that the later reply lacks")
	assert.Contains(t, notes(importFile{offers: []string{"A-1|Elm|T4||2026-02-10"}}), "meant to correct that reply's date")
	assert.Contains(t, notes(importFile{policies: []string{strings.Replace(samsPolicy, "Sam ", "Sam A ", 1)}}), "may be the same person")

	for _, received := range []string{"2026-02-20 09:30", "2026-02-20 16:00", "2026-02-20"} {
		assert.Equal(t, "Differs", statuses(importFile{offers: []string{"A-1|Elm|Decline||" + received}}.preview(t, d)), received)
	}
	corrected := importFile{offers: []string{"A-1|Elm|Decline||2026-02-20"}}
	corrected.save(t, d, corrected.preview(t, d).TickAll())
	assert.Contains(t, notes(first), "another now counts: Declined")
}

func TestDatesThatWereStampedCanBeCorrected(t *testing.T) {
	d := testdesk.New(t)
	importFile{cases: []string{samsCase}, offers: []string{"A-1|Elm|T4", "A-1|Alder|"}}.save(t, d)
	dated := importFile{offers: []string{"A-1|Elm|T4|2026-02-02|2026-02-04", "A-1|Alder||2026-02-03"}}
	preview := dated.preview(t, d)
	require.Equal(t, "Differs Differs", statuses(preview))
	dated.save(t, d, preview.Ticks()...)

	file := firstCase(d).View()
	elm := file.Submission("elm")
	assert.Equal(t, "2026-02-02", file.Act.Settings.DateOf(elm.SentAt).ISO())
	assert.Equal(t, "2026-02-04", file.Act.Settings.DateOf(elm.Latest().ReceivedAt).ISO())
	assert.Equal(t, "4 Jun 2026", elm.Latest().Expires.String())
	assert.Equal(t, "2026-02-03", file.LastNotice("alder", desk.SubmissionSheet).SentOn.ISO())
	assert.Equal(t, "Unchanged Unchanged", statuses(dated.preview(t, d)))
	requireSound(t, d)
}

func TestALifeWithNoCaseCanBeFound(t *testing.T) {
	d := testdesk.New(t)
	importFile{policies: []string{"XY-0042|Zoë Example|1970-04-25|F|900000|300000", samsPolicy}, cases: []string{samsCase}}.save(t, d)
	for _, words := range []string{"zoe", "xy-0042", "Example 25 Apr 1970"} {
		lives := must(d.FindLives(t.Context(), d.Audrey, desk.LifeFilter{Words: words, WithoutCases: true, Size: 10}))
		require.Len(t, lives, 1, words)
		assert.Equal(t, "Zoë Example [XY-0042] $300,000", fmt.Sprint(lives[0].Name, " ", lives[0].Policies, " ", lives[0].Kept))
	}
	assert.Len(t, must(d.FindLives(t.Context(), d.Audrey, desk.LifeFilter{Size: 10})), 2)
}

func randomFile(random *rand.Rand) (file importFile) {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	person := func() string {
		return pick("José Sample|1981-01-10|M", "SAMPLE, JOSE|1981-01-10|M", "Ada Example|1975-07-19|F", "Mei Specimen|1968-11-03|F")
	}
	for i := range 6 {
		file.policies = append(file.policies, fmt.Sprintf("P-%d|%s|900000|%s|%s", i, person(), pick("100000", "0"), pick("", "2020-01-01")))
		application := fmt.Sprintf("A-%d|%s|Sample Term 20|%s|2000000|2025-09-0%d|T4", i, person(), pick("NT", "S"), 1+random.IntN(3))
		file.cases = append(file.cases, application)
		for _, reinsurer := range []string{"Alder", "Cedar", "Elm"} {
			for _, day := range random.Perm(20)[:random.IntN(4)] {
				words := pick("T4", "T4", "T6 up to $1M", "T2 subj to EKG", "decline", "T3 good for 5 days", "Need APS")
				sentOn := pick("", "2026-01-30", "2026-02-01")
				file.offers = append(file.offers, fmt.Sprintf("A-%d|%s|%s|%s|2026-02-%02d", i, reinsurer, words, sentOn, day+2))
			}
		}
	}
	return file
}

// wholeDesk leaves out the numbers that the desk assigns, and the times at which it did things.
func wholeDesk(t *testing.T, d *testdesk.Desk) []string {
	return testdb.Column[string](t, d.URL, `
		SELECT concat_ws(' ', name, birth, number, retained, ended_on) FROM policies JOIN lives l ON l.id = life_id
		UNION ALL SELECT concat_ws(' ', name, application, class, state, steps, deadline) FROM cases JOIN lives l ON l.id = life_id
		UNION ALL SELECT concat_ws(' ', application, reinsurer, position, sent_at) FROM submissions JOIN cases c ON c.id = case_id
		UNION ALL SELECT concat_ws(' ', application, reinsurer, number, words, kind, capacity, received_at, expires)
			FROM replies JOIN cases c ON c.id = case_id
		UNION ALL SELECT concat_ws(' ', kind, reinsurer, days, count) FROM activity_totals
		ORDER BY 1`)
}

func TestShufflingAFilesRowsGivesTheSameDeskAndImportingAgainChangesNothing(t *testing.T) {
	for seed := range uint64(4) {
		random := rand.New(rand.NewPCG(seed, 3))
		file := randomFile(random)
		var first []string
		for range 3 {
			d := testdesk.New(t)
			file.save(t, d)
			got := wholeDesk(t, d)
			if first == nil {
				first = got
			}
			require.Equal(t, first, got, "seed %d", seed)
			require.Equal(t, len(file.offers), testdb.Count(t, d.URL, "replies"), "every row is kept")

			for _, rows := range [][]string{file.policies, file.cases, file.offers} {
				random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
			}
			entries := testdb.Count(t, d.URL, "trail")
			again := file.save(t, d)
			require.Equal(t, len(again), again.Count(casefile.Unchanged), "seed %d: %v", seed, again.ByNeed()[0])
			require.Equal(t, entries, testdb.Count(t, d.URL, "trail"))
		}
	}
}

// manyOffers are a minute apart, on one case.
func manyOffers(count int) importFile {
	file := importFile{cases: []string{samsCase}}
	for i := range count {
		file.offers = append(file.offers, fmt.Sprintf("A-1|Elm|T%d|2026-02-01|2026-02-%02d %02d:%02d", 1+i%7, 2+i/720, 8+i/60%12, i%60))
	}
	return file
}

func TestOneCasesManyOffersAreSavedInParts(t *testing.T) {
	d := testdesk.New(t)
	file := manyOffers(450)
	assert.Equal(t, 451, file.save(t, d).CountSaved(casefile.New))
	assert.Len(t, firstCase(d).View().Submission("elm").Replies, 450)
	assert.Equal(t, 451, file.preview(t, d).Count(casefile.Unchanged))
	requireSound(t, d)
}

func manyCases(count int) (file importFile) {
	for i := range count {
		row := fmt.Sprintf("A-%04d|Sample %d|%d-01-%02d|M|Sample Term 20|NT|2000000|2026-02-02|T4", i, i, 1965+i%25, 1+i%28)
		file.cases = append(file.cases, row)
	}
	return file
}

func TestTheSameFileTwiceAtOnceIsImportedOnce(t *testing.T) {
	d := testdesk.New(t)
	contents := manyCases(35).read(t, d)
	saved := make([]int, 2)
	save := func(i int) func() error {
		return func() error {
			outcomes, err := d.ImportCases(t.Context(), d.Uma, contents)
			saved[i] = outcomes.CountSaved(casefile.New)
			return err
		}
	}
	_, failures := atOnce(save(0), save(1))
	require.Empty(t, failures)
	assert.Equal(t, 35, saved[0]+saved[1])
	assert.Equal(t, 35, countCases(t, d))
}

func TestAnImportThatStopsSaysHowFarItGotAndCanBeFinished(t *testing.T) {
	d := testdesk.New(t)
	file := manyCases(25)
	testdb.Exec(t, d.URL, `ALTER TABLE cases ADD CONSTRAINT broken CHECK (application <> 'A-0022')`)
	_, err := d.ImportCases(t.Context(), d.Uma, file.read(t, d))
	require.ErrorContains(t, err, "stopped after saving 20 rows")
	require.Equal(t, 20, countCases(t, d))

	testdb.Exec(t, d.URL, `ALTER TABLE cases DROP CONSTRAINT broken`)
	assert.Equal(t, 5, file.save(t, d).CountSaved(casefile.New))
	assert.True(t, slices.Contains(testdb.Column[string](t, d.URL, "SELECT ref FROM cases"), "FAC-2026-0025"), "no number is skipped")
	requireSound(t, d)
}
