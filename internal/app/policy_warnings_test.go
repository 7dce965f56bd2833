package app_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

const (
	termOnEd  = "TERM,Ed Sample,1965-04-22,M,Nonsmoker,Sample Term 20,2022-05-16,2000000,500000,T4,Rowan,Fac,1500000,T2"
	jointOfEd = "JOINT,Fay Sample,1967-08-23,F,Nonsmoker,Sample Survivorship,2022-05-16,3000000,200000,F Std / M T4,Hazel,Fac,2800000," +
		"F Std / M T2,,,,,Ed Sample,1965-04-22,M,Nonsmoker"
	wholeOnFay = "WHOLE,Fay Sample,1967-08-23,F,Nonsmoker,Sample Whole Life,2021-07-20,900000,500000,Std,Alder,Auto,400000,Std"
)

func stepWarnings(t *testing.T, d *testdesk.Desk, id int64, step inforce.Step) string {
	return fmt.Sprint(must(d.PreviewPolicyStep(t.Context(), d.Anita, app.PolicyRevision{ID: id, Seen: app.Latest}, step)).Warnings)
}

func TestADeathIsChasedOnTheLifesOtherPolicies(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	ctx := t.Context()
	d.Reach(time.Date(2026, time.July, 1, 12, 0, 0, 0, time.UTC))
	ids := d.TakeOver(civil.On(2026, time.January, 1), termOnEd, jointOfEd, wholeOnFay)
	term, joint := ids[0], ids[1]
	enter := func(id int64, e inforce.Event) {
		require.NoError(t, d.EnterEvent(ctx, d.Anita, app.PolicyRevision{ID: id, Seen: app.Latest}, e))
	}
	reverse := func(id int64, number int) {
		reason := inforce.Private{Note: "A mistake"}
		enter(id, inforce.Event{Kind: inforce.Reversal, Details: inforce.Details{Reverses: number}, Private: reason})
	}
	lacking := func() (numbers []string) {
		for _, policy := range must(d.FindPolicies(ctx, d.Anita, inforce.PolicyFilter{Concern: inforce.LacksADeath, Size: 5})) {
			numbers = append(numbers, policy.Number)
		}
		assert.Len(t, numbers, must(d.PolicyConcerns(ctx, d.Anita)).LackingADeath)
		return numbers
	}
	died := civil.On(2026, time.June, 1)
	death := inforce.Event{Kind: inforce.Death, On: died}
	const recordItToo = "Ed Sample is also insured by policy JOINT, where the death is not on record. Record it there too."
	assert.Contains(t, stepWarnings(t, d, term, inforce.Step{Event: death}), recordItToo)
	assert.Empty(t, lacking())

	previewAndBook(t, d, extractOf(t, d, died, "TERM,died,2026-06-01"))
	assert.Equal(t, []string{"JOINT"}, lacking())
	assert.Equal(t, []string{recordItToo}, must(d.Claim(ctx, d.Anita, term)).Cautions())
	assert.Equal(t, []string{"Ed Sample died on 1 Jun 2026, according to policy TERM. Record the death here too, or reverse it there."},
		must(d.PolicyOverview(ctx, d.Anita, joint)).UnrecordedDeaths.Warnings(joint))

	enter(joint, inforce.Event{Kind: inforce.Lapse, On: died.AddDays(10)})
	assert.Equal(t, []string{"JOINT"}, lacking(), "it lapsed after the death")
	reverse(joint, 1)
	enter(joint, death)
	assert.ElementsMatch(t, []string{"JOINT", "WHOLE"}, lacking(), "that was the other life's death")
	reverse(joint, 3)
	death.Life = 1
	enter(joint, death)
	assert.Empty(t, lacking())
	reverse(term, 1)
	assert.Equal(t, []string{"TERM"}, lacking(), "the first of two deaths counts too")
	enter(term, inforce.Event{Kind: inforce.Lapse, On: died})
	assert.Empty(t, lacking(), "it did not cover the day")
}

func TestAnUnlikelyFigureIsQuestionedWhereverItComesIn(t *testing.T) {
	t.Parallel()
	d := testdesk.New(t)
	ctx := t.Context()
	d.Reach(time.Date(2026, time.July, 1, 12, 0, 0, 0, time.UTC))
	january := civil.On(2026, time.January, 1)
	ids := d.TakeOver(january, termOnEd, jointOfEd, wholeOnFay)
	term, joint, whole := ids[0], ids[1], ids[2]
	on := civil.On(2026, time.June, 1)
	warned := func(id int64, kind inforce.Kind, details inforce.Details) string {
		return stepWarnings(t, d, id, inforce.Step{Event: inforce.Event{Kind: kind, On: on, Details: details}})
	}
	paid := func(dollars int64) inforce.Details { return inforce.Details{CashValueCents: new(dollars * 100)} }
	assert.Contains(t, warned(term, inforce.Surrender, paid(2_000_001)), "The cash value is more than the face, $2,000,000")
	assert.Contains(t, warned(term, inforce.Surrender, paid(50_000)), "seldom has a cash value")
	assert.Equal(t, "[]", warned(term, inforce.Surrender, paid(0)))
	assert.Contains(t, warned(term, inforce.Reduction, inforce.Details{Face: 1_500}), "under a tenth of the face")
	assert.Equal(t, "[]", warned(term, inforce.Reduction, inforce.Details{Face: 1_500_000}))
	assert.Contains(t, warned(whole, inforce.Conversion, inforce.Details{}), "lasts for life already")
	assert.NotContains(t, warned(term, inforce.Conversion, inforce.Details{}), "lasts for life already")

	bornIn := func(id int64, year int) string {
		corrected := &inforce.Particulars{Lives: []inforce.LifeParticulars{{Birth: civil.On(year, time.April, 22)}}}
		return stepWarnings(t, d, id, inforce.Step{Event: inforce.Event{Kind: inforce.Correction}, Corrected: corrected})
	}
	const tooOld = "The issue age is 77, and Sample Term 20 is issued at ages 18 to 70."
	assert.Contains(t, bornIn(term, 1945), tooOld)
	assert.NotContains(t, bornIn(term, 1962), "is issued at ages")
	assert.Contains(t, bornIn(whole, 1962), "was ceded automatically at another age")
	const mistyped = "OLD,Gil Sample,1945-04-22,M,Nonsmoker,Sample Term 20,2022-05-16,600000,100000,T4,Elm,Fac,500000,T2"
	assert.Contains(t, fmt.Sprint(must(d.PreviewCessions(ctx, d.Anita, d.Cessions(january, mistyped)))[0].Notes), tooOld)

	extracted := extractOf(t, d, on, "JOINT,in_force,,3000000,23010055", "TERM,lapsed,2025-05-20")
	preview := must(d.PreviewExtract(ctx, d.Anita, extracted))
	require.Equal(t, []string{"TERM lapse", "JOINT unreadable"}, previewWords(preview))
	assert.Contains(t, preview.Faulty[0].Text, "The account, $23,010,055.00, is more than the face, $3,000,000.")
	assert.Contains(t, preview.Implied[0].Notes, "20 May 2025 is more than a year before the extract. Check the year.")
	byHand := inforce.Step{Account: &inforce.Account{On: on.AddDays(-1), Cents: 2_301_005_500}}
	must(d.TakePolicyStep(ctx, d.Anita, app.PolicyRevision{ID: joint, Seen: app.Latest}, byHand, ""))
	assert.Empty(t, must(d.PreviewExtract(ctx, d.Anita, extracted)).Faulty)
}
