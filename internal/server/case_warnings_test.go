package server

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

// receipt is what the next page will say.
func (r reply) receipt() string {
	for _, cookie := range r.Cookies() {
		if cookie.Name == receiptCookie {
			return must(url.QueryUnescape(cookie.Value))
		}
	}
	return ""
}

func proposeOverride(t *testing.T, c testdesk.Case) testdesk.Case {
	terms := &placement.Terms{IssueRating: pricing.Rating{Percent: 200}, Reinsurers: []string{"Alder Sample Re"}, Retained: 200_000}
	require.NoError(t, c.Decide(t.Context(), c.Uma, c.At(), desk.Choice{Worksheet: c.View().Live.Hash(), Terms: terms, Reason: "Service"}))
	return c
}

func TestEachStepThatBindsRepeatsExclusionsAndWarnings(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	maria := s.as(s.Maria)
	c := s.Offered("Sam Sample").Reply("alder", "T4 with aviation exclusion").Reply("elm", "T4, scuba diving excluded")
	at := func(below string) string { return templates.CaseURL(c.Ref, below) }
	require.NoError(t, c.Amend(func(_ *desk.Life, terms *desk.Terms) { terms.Face = 2_100_000 }))
	sees := func(page reply, words ...string) {
		t.Helper()
		for _, word := range words {
			assert.Contains(t, page.text, word)
		}
	}
	sees(uma.get(templates.CaseURL(c.Ref)), "aviation", "scuba")
	sees(uma.get(at("decide")), "scuba", "must reconfirm")
	proposeOverride(t, c)
	sees(maria.get(at("approve")), "aviation", "must reconfirm")
	maria.post(at("approve"), maria.get(at("approve")).form(t, "reason", "Worth it for the service"))
	sees(uma.get(at("accept")), "cannot be accepted yet", "aviation", "must reconfirm")

	require.NoError(t, c.Reconfirm(t.Context(), c.Uma, c.At(), "alder"))
	require.NoError(t, c.TryAccept())
	c.Reply("alder", "T12, up to $5M, no ADB")
	word := templates.AcceptedTermsURL(c.Ref, "alder")
	for _, path := range []string{templates.CaseURL(c.Ref), at("in-force")} {
		assert.Contains(t, uma.get(path).says(t, "The terms accepted from Alder Sample Re are: Table").text, word)
	}
	assert.Equal(t, "Alder Sample Re's word is recorded.", uma.post(word, uma.get(word).form(t)).receipt())
	assert.NotContains(t, uma.get(templates.CaseURL(c.Ref)).words(), "still bind")
	uma.post(at("in-force"), uma.get(at("in-force")).form(t, "policy_number", "P-1", "issued_on", "1 Jan 2020")).
		says(t, "must be today, 2 Mar 2026, since it cannot be before the application date")
	opened := uma.get(at("in-force")).form(t, "policy_number", "P-1")
	c.Reply("alder", "decline")
	late := uma.post(at("in-force"), opened)
	assert.Equal(t, http.StatusConflict, late.StatusCode)
	sees(late, "has changed since its offer was accepted", "aviation")
	assert.Equal(t, "The policy is in force.", uma.post(at("in-force"), late.form(t)).receipt())
	assert.Equal(t, templates.PolicyURL(c.View().Policy.ID), uma.post("/search", url.Values{"q": {"p1"}}).Header.Get("Location"))
	sees(uma.get(templates.CaseURL(c.Ref)), "has changed since its offer was accepted", "its word in a note", "Worth it for the service")
	sees(maria.get(at("decisions/1")), "aviation", "Worth it for the service")
}

func TestARejectionSaysWhoAndWhy(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := proposeOverride(t, s.Offered("Sam Sample"))
	require.NoError(t, c.ResolveOverride(t.Context(), s.Maria, c.At(), 1, false, "Too dear for the service"))
	uma := s.as(s.Uma)
	assert.Contains(t, uma.get(templates.CaseURL(c.Ref)).text, "rejected by Maria on 2 Mar 2026: Too dear for the service")
	c.Decided()
	assert.Regexp(t, `(?s)Rejected.*Maria.*Too dear for the service`, uma.get(templates.CaseURL(c.Ref, "decisions/1")).text)
	assert.NotContains(t, uma.get(templates.CaseURL(c.Ref, "decisions/2")).text, "Too dear")
	assert.Contains(t, s.program(s.Uma).Get("/cases/"+string(c.Ref)+"/decisions/1").Text, "Too dear for the service")
}

func TestAReceiptSaysOnlyWhatHappened(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample")
	uma := s.as(s.Uma)
	for _, below := range []string{"edit", "reassign", "offers/elm", "offers/elm/sent"} {
		path := templates.CaseURL(c.Ref, below)
		assert.Contains(t, uma.post(path, uma.get(path).form(t)).receipt(), "Nothing was changed", below)
	}

	elm := templates.CaseURL(c.Ref, "offers/elm")
	assert.Contains(t, uma.post(elm, uma.get(elm).form(t, "postpone_months", "6")).text, "only for a postponement")
	assert.Contains(t, uma.post(elm, uma.get(elm).form(t, "kind", "decline", "rating", "T9")).text, "only for an offer")

	addPolicy := templates.LifeURL(c.View().Life.ID) + "/holding"
	assert.Contains(t, uma.post(addPolicy, uma.get(addPolicy).form(t, "policy", "P-1", "face", "500k")).text, "Amount kept: is required")

	decide := templates.CaseURL(c.Ref, "decide")
	review := func(kept string) url.Values {
		terms := url.Values{"do": {"review"}, "issue_rating": {"T4"}, "reinsurer": {"Alder Sample Re"}, "retained": {kept}}
		return uma.post(decide, terms).form(t, "reason", "Service")
	}
	first := review("200000")
	second := review("300000")
	assert.Contains(t, uma.post(decide, first).receipt(), "is recorded")
	stale := uma.post(decide, second)
	assert.Equal(t, http.StatusConflict, stale.StatusCode)
	assert.Contains(t, stale.text, "Nothing was saved")
	assert.NotContains(t, stale.text, "keep $300,000")
}

func TestWhatWasTypedSurvivesAStepThatWasOvertaken(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample").InForce()
	uma := s.as(s.Uma)
	require.NoError(t, c.Review(t.Context(), s.Akira, c.At(), 1, 0, desk.Queried, "Why Elm?"))
	path := templates.CaseURL(c.Ref, "decisions/1")
	typed := uma.get(path).form(t, "text", "Its rates are lowest", "step", "answered")
	require.NoError(t, c.Review(t.Context(), s.Akira, c.At(), 1, 1, desk.SignedOff, ""))
	back := uma.post(path, typed)
	require.Contains(t, back.text, "Its rates are lowest")
	assert.Contains(t, uma.post(path, back.form(t, "step", "answered")).receipt(), "stays signed off")
	assert.Contains(t, uma.get(path).text, "Its rates are lowest")
	assert.Equal(t, 1, testdb.Count(t, s.URL, "decisions WHERE review = 'signed_off'"))

	refused := uma.post(templates.CaseURL(c.Ref, "offers/cedar/quick"), url.Values{"words": {"T3 up to $4M"}})
	assert.Contains(t, refused.text, "You typed: T3 up to $4M")
}

func TestAWhatIfComparesOnOneMortality(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	uma := s.as(s.Uma)
	path := templates.CaseURL(s.Offered("Sam Sample").Ref, "what-if")
	same := uma.post(path, uma.get(path).form(t, "actual_rating", "T8")).text
	assert.NotContains(t, same, "than recommended")
	assert.Contains(t, same, "These are the recommended terms")
	bothWorse := uma.post(path, uma.get(path).form(t, "actual_rating", "T8", "issue_rating", "T8"))
	assert.Contains(t, bothWorse.text, "more than recommended, with both on this mortality")
}

func TestALongSearchIsRefusedAtItsField(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	for _, path := range []string{"/cases", "/lives", "/search"} {
		page := s.as(s.Uma).post(path, url.Values{"q": {strings.Repeat("word ", 30_000)}})
		assert.Equal(t, http.StatusUnprocessableEntity, page.StatusCode)
		assert.Contains(t, page.text, "the limit is 200")
	}
}

func TestImportingAPolicyAndAnsweringItsBreachInABrowser(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	c := s.Open(testdesk.Application("Sam Sample", 3_000_000)).Reply("alder", "T5").Accepted()
	b := browser.New(t, s.url).Audited()
	b.Resize(360, 740)
	s.signIn(b, s.Uma)
	upload := func(rows string) {
		file := filepath.Join(t.TempDir(), "policies.csv")
		require.NoError(t, os.WriteFile(file, []byte("Policy number,Name,Date of birth,Sex,Face,Amount kept\n"+rows), 0o600))
		b.Go("/import")
		b.Attach("A workbook or a CSV file", file)
		b.Press("Read and preview")
	}
	const rows = "P-1,Sam Sample,1981-01-10,M,900000,900000\nP-2,Ada Example,25/04/1970,F,500000,100000\n"
	upload(rows + "P-3,Mei Specimen,04/26/1970,F,500000,100000\nP-4,Joy Demo,03/04/1971,F,500000,100000\n")
	b.Press("Read dates day first")
	b.Sees("Nothing is imported while any row has a problem")
	upload(rows)
	b.Sees("will be in breach of retention")
	b.Press("Import 2 rows")
	b.Sees("Imported 2 rows", "Ada Example")

	b.Press("Ada Example")
	b.Press("Add a policy in force")
	b.Fill("Policy number", "p-2", "Face amount", "500k", "Amount kept", "150k")
	b.Press("Save")
	b.Sees("P-2 is already on this life")
	b.Click("Replace the policy on file")
	b.Press("Save")
	upload(rows)
	b.Sees("$150,000 → $100,000")
	b.Press("Import the ticked rows")
	b.Sees("Nothing was imported", "left as it is for 1 differing row", "$150,000")
	upload(rows)
	b.Click("Change the desk to match")
	b.Press("Import the ticked rows")
	b.Sees("1 changed what the desk had", "$100,000")

	b.Go("/cases")
	b.Fill("Name, case or policy", "ada")
	b.Press("Search")
	b.Sees("Lives with policies but no case", "P-2")

	b.Press("Sign out")
	s.signIn(b, s.Maria)
	b.Go("/queue")
	b.Sees("Retention breached")
	b.Press("Answer")
	b.Fill("What has been done", "The board has agreed to it")
	b.Press("Record the answer")
	assert.Nil(t, c.View().OpenBreach())
}

func TestCheckingAnOldReadingAndSendingRequirementsInABrowser(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample").Reply("cedar", "No offer until APS received")
	testdb.Exec(t, s.URL, `UPDATE replies SET words = 'T4 due to diabetes, subj to EKG', reading = 'unchecked' WHERE reinsurer = 'elm'`)
	b := browser.New(t, s.url).Audited()
	b.Resize(360, 740)
	s.signIn(b, s.Uma)
	b.Go(templates.CaseURL(c.Ref))
	b.Press("Check the reply")
	b.Sees("Recorded as", "subject to requirements")
	b.Press("Take the new reading")
	b.Sees("Needs: EKG")
	b.Press("Record it as sent")
	b.Press("Record as sent")
	b.Sees("We sent it on 2 Mar 2026, and are waiting")

	b.Press("Elm Sample Re")
	b.Click("Subject to requirements")
	b.Fill("Exclusions", "aviation; no ADB", "Months until it will reconsider", "24")
	b.Press("Record the reply")
	recorded := c.View().Submission("elm").Latest()
	assert.Equal(t, "Table 4 (200%). Restrictions: aviation; no ADB. Will reconsider after 24 months", recorded.InFull())
}
