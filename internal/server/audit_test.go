package server

import (
	"encoding/csv"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/internal/trail"
)

func flagged(t *testing.T, s *site, name string) testdesk.Case {
	c := s.Offered(name)
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) {
		terms.ActualRating = terms.OwnRating
		terms.ActualReason = "=1+1"
	}))
	return c.Decided()
}

func TestFromAFlaggedDecisionToItsSignOff(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	s.SignWith(trail.KeyFile(filepath.Join(t.TempDir(), "signing.key")))
	flagged(t, s, "Sam Sample")
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Akira)
	b.Press("Audit")
	b.Sees("Changed actual rating")
	b.Press("FAC-2026-0001")
	b.Sees("every choice is the same")
	b.Press("Raise a query")
	b.Sees("Remarks: is required")
	b.Fill("Remarks", "Why was it changed?")
	b.Press("Raise a query")
	b.Sees("Nothing is here")
	b.Press("Sign out")

	s.signIn(b, s.Uma)
	b.Sees("Akira queried the decision on 2 Mar.")
	b.Press("Sam Sample")
	b.Sees("Akira has a query on decision 1: Why was it changed?")
	b.Press("Answer the query")
	b.Fill("Remarks", "The medical director agreed it.")
	b.Press("Send the answer")
	b.Press("Sign out")

	s.signIn(b, s.Akira)
	b.Press("Audit")
	b.Press("FAC-2026-0001")
	b.Sees("The medical director agreed it.")
	b.Press("Sign off")
	b.Sees("is signed off", "Nothing is here")

	b.Press("Back-test")
	b.Fill("Method", "Aggressive")
	b.Press("Run the back-test")
	b.Sees("1 of those change", "Cedar Sample Re")
	b.Press("Verify")
	b.Press("Sign one now")
	b.Press("Verify the trail")
	b.Sees("The trail is sound", "1 stored checkpoint")
	b.Press("Replay every decision")
	b.Sees("1 decision replayed")
}

func TestADecisionsDownloadsAndTheLog(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := flagged(t, s, "李 Zoë Sample")
	audrey := s.as(s.Audrey)
	at := "/cases/" + string(c.Ref) + "/decisions/1/"
	w, err := placement.ReadWorksheet([]byte(audrey.get(at + "worksheet.json").text))
	require.NoError(t, err)
	again, err := placement.Recommend(w)
	require.NoError(t, err)
	assert.True(t, again.Same(c.View().Placement()))
	assert.Equal(t, http.StatusOK, audrey.get(at+"workbook.xlsx").StatusCode)

	decided, err := s.Decided(t.Context(), s.Audrey, c.Ref, 1)
	require.NoError(t, err)
	text := testkit.Poppler(t, []byte(audrey.get(at+"record.pdf").text), "pdftotext", "{}", "-")
	wanted := []string{
		"Zoë Sample",
		desk.DescribePlacement(again),
		"Cedar Sample Re",
		"Sample Term 20",
		"Ruled out",
		decided.Event.Hash.String(),
	}
	for _, want := range wanted {
		assert.Contains(t, text, want)
	}

	log := func(query string) [][]string {
		text := strings.TrimPrefix(audrey.get("/audit/log?format=csv&"+query).text, "\ufeff")
		rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
		require.NoError(t, err)
		return rows[1:]
	}
	assert.Len(t, log("kind=file&case=fac-2026-0001"), 3)
	assert.Len(t, log("kind=offer.recorded&reinsurer=elm&person=2&from=2026-03-02&to=2026-03-02"), 1)
	assert.Empty(t, log("to=2026-03-01"))
	amended := log("kind=case.amended")[0]
	assert.Equal(t, []string{"Actual rating: The default", "Actual rating: Table 4\nReason for the actual rating: =1+1"}, amended[8:10])
	assert.Equal(t, "Audrey", log("kind=user.signed_in")[0][2])
	assert.Equal(t, "Elm Sample Re", log("kind=offer.recorded&reinsurer=elm")[0][11])
}

func TestAnErasedLifesPagesStillDraw(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample").InForce().Lapsed()
	maria := s.as(s.Maria)
	require.Equal(t, http.StatusSeeOther, maria.post("/lives/1/erase", maria.get("/lives/1/erase").form(t, "sure", "on")).StatusCode)
	pages := []string{"", "/what-if", "/history", "/notices/1", "/offers/elm", "/decisions/1", "/decisions/1/record.pdf", "/ledger"}
	for _, below := range pages {
		page := maria.get("/cases/" + string(c.Ref) + below)
		assert.Equal(t, http.StatusOK, page.StatusCode, below)
		assert.NotContains(t, page.text, "Sam Sample")
	}
}

func TestWhatIsTypedAfterAnErasureCanBeErasedToo(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample").InForce()
	maria := s.as(s.Maria)
	assert.Contains(t, maria.get("/lives/1/erase").text, "has a cession in force")
	c.EraseInForce(1)
	require.NoError(t, s.AddNote(t.Context(), s.Uma, c.At(), "Sam Sample phoned"))
	history := "/cases/" + string(c.Ref) + "/history"
	require.Contains(t, maria.get(history).text, "Sam Sample")
	assert.Contains(t, maria.get("/lives/1").text, "Erase what was typed since")
	require.Equal(t, http.StatusSeeOther, maria.post("/lives/1/erase", maria.get("/lives/1/erase").form(t, "sure", "on")).StatusCode)
	assert.NotContains(t, maria.get(history).text, "Sam Sample")
	_, err := s.VerifyTrail(t.Context(), s.Audrey)
	assert.NoError(t, err)
}
