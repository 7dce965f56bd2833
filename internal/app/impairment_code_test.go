package app_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func codeCase(t *testing.T, c testdesk.Case, code library.Key) app.CodingOutcome {
	return must(c.CodeImpairments(t.Context(), c.Uma, []app.Coding{{CaseRevision: c.At(), Code: code}}))
}

func TestCodingAndConfirmingCoverLeaveOffersAndTheDecisionStanding(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample").Decided()
	notices := len(c.View().Notices)
	require.False(t, c.View().OtherCoverKnown)
	require.ErrorContains(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.ImpairmentCode = "gout" }), `"gout" is not in`)
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) {
		terms.ImpairmentCode = "diabetes"
		terms.OtherCoverKnown = true
	}))

	view := c.View()
	assert.Equal(t, library.Key("diabetes"), view.ImpairmentCode)
	assert.True(t, view.HasNoOtherCover())
	assert.Equal(t, desk.Decided, view.State)
	assert.Len(t, view.Notices, notices)
	assert.False(t, view.NeedsReconfirming(view.Submission("elm")))
	require.NoError(t, c.TryAccept())
}

func TestACodeIsPrivateAndGoesWithAnErasure(t *testing.T) {
	d := testdesk.New(t)
	application := testdesk.Application("Sam Sample", 2_000_000)
	application.ImpairmentCode = "kidney"
	c := d.Open(application)
	require.NoError(t, d.CloseCase(t.Context(), d.Uma, c.At(), desk.Withdrawn, 0, "Gone elsewhere"))
	assert.Equal(t, 1, codeCase(t, c, "liver").Changed)
	assert.Equal(t, 0, codeCase(t, c, "liver").Changed)

	naming := func(table string) int {
		return testdb.Count(t, d.URL, table+` t WHERE t::text ~ 'kidney|\mliver|6b69646e6579|6c69766572'`)
	}
	assert.Equal(t, []int{0, 2, 1}, []int{naming("trail"), naming("trail_private"), naming("cases")})
	require.NoError(t, d.EraseLife(t.Context(), d.Maria, c.View().Life.ID))
	assert.Equal(t, []int{0, 0, 0}, []int{naming("trail"), naming("trail_private"), naming("cases")})

	assert.Equal(t, []desk.Ref{c.Ref}, codeCase(t, c, "liver").Overtaken)
	page := must(d.CasesToCode(t.Context(), d.Uma, desk.CodingFilter{Size: 10}))
	assert.Empty(t, page.Cases)
	assert.Zero(t, page.Uncoded)
	requireSoundAndReplaying(t, d, 0)
}

func TestAnImportCodesACaseAndTakesOnlyNoneAsNoOtherCover(t *testing.T) {
	d := testdesk.New(t)
	file := func(cover, code string) importFile {
		return importFile{cases: []string{samsCase + "|||||" + cover + "|||||||||" + code}}
	}
	assert.Contains(t, file("", "Gout").preview(t, d)[0].Text, `Impairment code: "Gout" is not in the library's list`)
	assert.Equal(t, []string{"Other cover of 0 is taken as not known. Write None if there is none."}, file("0", "").save(t, d)[0].Notes)
	assert.False(t, firstCase(d).View().OtherCoverKnown)
	assert.Equal(t, "Unchanged", statuses(file("0", "").preview(t, d)))

	preview := file("none", "HbA1c").preview(t, d)
	assert.Contains(t, preview[0].Text, "coded as Diabetes")
	assert.Equal(t, "[{Cover with other companies Not known None} {Impairment code  diabetes}]", fmt.Sprint(preview[0].Changes))
	file("none", "HbA1c").save(t, d, preview[0].Tick)
	for _, again := range []importFile{file("0", ""), file("", ""), file("None", "diabetes"), file("", "Diabetic")} {
		assert.Equal(t, "Unchanged", statuses(again.preview(t, d)), again)
	}
	assert.Equal(t, "[{Cover with other companies None $500,000}]", fmt.Sprint(file("500k", "").preview(t, d)[0].Changes))
}
