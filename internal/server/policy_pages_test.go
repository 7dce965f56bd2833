package server

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/web/templates"
)

// inSecondYear moves a desk whose policies were issued on its first day to 1 June 2027, and raises their renewals.
func (s *site) inSecondYear() {
	s.Reach(time.Date(2027, time.June, 1, 15, 0, 0, 0, time.UTC))
	require.NoError(s.t, s.RaiseRenewals(s.t.Context()))
}

// checkStep fills in a form, and gives its check page.
func (c client) checkStep(path string, fields ...string) reply {
	return c.post(path, c.get(path).form(c.t, fields...))
}

func (c client) confirmStep(path string, check reply) reply {
	return c.post(path, check.form(c.t, "do", "record"))
}

func TestAnAnalystFollowsAPolicyWithoutScripts(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Kit Example").InForce()
	s.inSecondYear()
	b := browser.New(t, s.url)
	b.WithoutScripts()
	s.signIn(b, s.Anita)
	assert.Equal(t, "/policies", b.Path())
	b.Fill("Policy number or name", "example, KIT")
	b.Press("Search")
	b.Press("P-" + string(c.Ref))
	b.Sees("In force for $2,000,000, with $200,000 kept and $1,800,000 ceded.")
	b.Sees("Rating with Elm Sample Re", "2 Mar 2028", "Renewal, year 2")
	assert.NotContains(t, b.Text(), "Case FAC", "an analyst cannot open a case")

	b.Press("Lapse")
	b.Fill("Lapsed on", "1 Feb 2027")
	b.Press("Check")
	b.Sees("Lapse on 1 Feb 2027", "Renewal, year 2, reversed", "-$1,857.14", "29 of 365 days", "-$123.83",
		"Elm Sample Re owes you $1,980.97")
	assert.Empty(t, c.Policy().Events)
	b.Press("Record the lapse")
	b.Sees("The lapse is recorded.", "Ended with the lapse of 1 Feb 2027.")

	b.Press("Reinstatement")
	b.Fill("Reinstated on", "1 May 2027")
	b.Press("Check")
	b.Sees("lacks that of Elm Sample Re")
	b.Click("Elm Sample Re")
	b.Press("Check")
	b.Press("Record the reinstatement")
	b.Sees("In force for $2,000,000", "Approved by: Elm Sample Re")

	b.Press("Reverse the lapse of 1 Feb 2027")
	b.Fill("Reason", "It was paid")
	b.Press("Check")
	b.Sees("the reinstatement of 1 May 2027 could not stand")
	assert.Equal(t, "It was paid", b.Value("Reason"))
}

func TestPolicyPagesAreAccessibleInEveryState(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	b := browser.New(t, s.url).Audited()
	s.signIn(b, s.Anita)
	look := func(name string, words ...string) {
		b.Sees(words...)
		b.Screenshot(name, 1280, 360)
		b.Resize(360, 740)
		assert.Empty(t, b.Violations(), name)
		assert.Empty(t, b.Overflow(), name)
		b.Resize(1280, 800)
	}
	look("policies-empty", "There are no policies yet", "Import your existing cessions")
	c := s.Offered("Kit Example").InForce()
	s.inSecondYear()
	s.signIn(b, s.Anita)
	look("policies", "Kit Example")
	b.Press("P-" + string(c.Ref))
	b.Press("Correction")
	b.Fill("Date of birth", "10 Jan 1979", "Reference of Elm Sample Re", "E-77")
	look("policy-correction")
	b.Press("Check")
	look("policy-check", "billed again", "Renewal, year 2, reversed")
	b.Press("Record the correction")
	b.Press("Reduction")
	b.Fill("Reduced on", "1 May 2027", "New face amount", "1.5M")
	b.Press("Check")
	b.Press("Record the reduction")
	look("policy", "In force for $1,500,000", "born 10 Jan 1979")
}

func TestAStepOnAPolicyIsRecordedOnceAndOnlyAsShown(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Kit Example").InForce()
	s.inSecondYear()
	anita := s.as(s.Anita)
	id := c.Policy().Policy.ID
	anita.get(templates.PolicyURL(id)).says(t, "Billed on version 1 of the treaty", "Sample reinsurance rates, male, issue age 45, year 2",
		"Pay percentage", "Rate × $1,800,000 at risk ÷ 1,000")
	record := c.Policy()
	renewal := record.Lines[len(record.Lines)-1]
	require.NotNil(t, record.WorkingOf(renewal).Rates)
	record.Terms.Risk.Age.Nearest++
	record.Terms.Risk.Age.Last++
	assert.Nil(t, record.WorkingOf(renewal).Rates, "another age's rate does not explain the line")
	reduce := templates.NewEventURL(id, inforce.Reduction)

	refused := anita.checkStep(reduce, "on", "1 Jan 2020", "face", "1M", "note", "Kept <as> typed")
	assert.Contains(t, refused.words(), "before the issue date")
	assert.Equal(t, "Kept <as> typed", refused.form(t).Get("note"))

	check := anita.checkStep(reduce, "on", "1 May 2027", "face", "1.5M")
	second := anita.checkStep(reduce, "on", "1 May 2027", "face", "1M")
	edited := anita.post(reduce, check.form(t, "do", "record", "face", "1.2M"))
	assert.Contains(t, edited.words(), "would no longer do just what you were shown")
	assert.Empty(t, c.Policy().Events)
	for range 2 {
		assert.Equal(t, http.StatusSeeOther, anita.confirmStep(reduce, check).StatusCode)
	}
	stale := anita.confirmStep(reduce, second)
	assert.Equal(t, http.StatusConflict, stale.StatusCode)
	assert.Contains(t, stale.words(), "Recorded the reduction of 1 May 2027")
	require.Len(t, c.Policy().Events, 1)

	lapse := templates.NewEventURL(id, inforce.Lapse)
	check = anita.checkStep(lapse, "on", "15 May 2027")
	require.NoError(t, c.Amend(func(life *desk.Life, _ *desk.Terms) { life.Birth = civil.On(1980, time.January, 10) }))
	assert.Contains(t, anita.confirmStep(lapse, check).words(), "would no longer do just what you were shown", "the refund has changed")

	billed := func() (cents int64) {
		for _, line := range c.Policy().Lines {
			cents += line.NetCents()
		}
		return cents
	}
	before := billed()
	correct := templates.NewEventURL(id, inforce.Correction)
	assert.Contains(t, anita.checkStep(correct).words(), "nothing to correct")
	anita.confirmStep(correct, anita.checkStep(correct, "lives[0].sex", "female", "number", "N-2"))
	assert.Less(t, billed(), before)
	assert.Contains(t, anita.post("/policies", url.Values{"q": {"p-" + string(c.Ref)}}).words(), "N-2", "a former number is found")
	reverse := templates.PolicyURL(id, "events/2/reverse")
	anita.confirmStep(reverse, anita.checkStep(reverse, "note", "The wrong policy"))
	assert.Equal(t, before, billed())
	assert.Equal(t, "P-"+string(c.Ref), c.View().Policy.Number)
	assert.Contains(t, anita.get(reverse).words(), "reversed already")

	log := s.as(s.Audrey).get("/audit/log?kind=policy.event")
	assert.Contains(t, log.text, fmt.Sprintf(`href="/policies/%d">Policy record %[1]d`, id))
	assert.Contains(t, log.words(), "Reversed the correction of 1 Jun 2027")
	_, err := s.VerifyTrail(t.Context(), s.Audrey)
	assert.NoError(t, err)
}

func TestThePageOfAnUnusualPolicySaysWhatItIs(t *testing.T) {
	t.Parallel()
	s := serving(t, testdesk.New(t), false)
	anita := s.as(s.Anita)
	page := func(c testdesk.Case) string { return anita.get(templates.PolicyURL(c.View().Policy.ID)).words() }

	joint := s.Open(couple()).Reply("elm", "T4 / T2").InForce()
	today := joint.View().Act.Today().String()
	death := templates.NewEventURL(joint.View().Policy.ID, inforce.Death)
	assert.Contains(t, anita.checkStep(death, "on", today).words(), "Who died: is required")
	first := anita.checkStep(death, "on", today, "life", "2")
	assert.Contains(t, first.words(), "only noted")
	assert.NotContains(t, anita.confirmStep(death, first).Header.Get("Location"), "claim")
	assert.Contains(t, page(joint), "died "+today)
	assert.Contains(t, page(joint), "on the projected account")
	last := anita.checkStep(death, "on", today, "life", "1")
	assert.Contains(t, last.words(), "contestable period")
	assert.Contains(t, anita.confirmStep(death, last).Header.Get("Location"), "/claim")

	notTaken := s.Offered("Nat Example").InForce()
	require.NoError(t, s.CloseCase(t.Context(), s.Uma, notTaken.At(), desk.NotTaken, 0, ""))
	assert.Contains(t, page(notTaken), "Not taken")
	assert.Contains(t, anita.get(templates.NewEventURL(notTaken.View().Policy.ID, inforce.Lapse)).words(), "takes no events")

	outside := inforce.Policy{Number: "OLD-1", Face: 100_000, Retained: 50_000}
	require.NoError(t, s.SaveOutsidePolicy(t.Context(), s.Uma, notTaken.View().Life.ID, outside))
	listed := must(s.FindPolicies(t.Context(), s.Anita, inforce.PolicyFilter{Concern: inforce.HasNoTerms, Size: 5}))
	require.Len(t, listed, 1)
	assert.Contains(t, anita.get(templates.PolicyURL(listed[0].ID)).words(), "only for the retention that it uses")

	unpriced := s.Offered("Una Example").InForce()
	s.AsIfUpgraded(fmt.Sprintf(`UPDATE policy_terms SET terms = jsonb_set(terms, '{cessions,0,treaty}', '"lost"') WHERE policy_id = %d`,
		unpriced.View().Policy.ID))
	erased := s.Offered("Era Example").InForce()
	erased.EraseInForce(erased.View().Life.ID)
	s.inSecondYear()
	anita = s.as(s.Anita)
	assert.Contains(t, page(unpriced), `Not priced: the library has no treaty "lost"`)
	assert.NotContains(t, page(unpriced), "$0.00")
	assert.Contains(t, page(erased), "has been erased")
	home := anita.get("/policies").words()
	assert.Contains(t, home, "1 policy has lines that could not be priced")
	assert.Contains(t, home, "1 policy has a cession in force on an erased life")
	assert.NotContains(t, anita.get("/policies?concern=unpriced").words(), "Nat Example")

	at := app.PolicyRevision{ID: erased.View().Policy.ID, Seen: app.Latest}
	step := inforce.Step{Event: inforce.Event{Kind: inforce.Correction}, Corrected: &inforce.Particulars{Number: "N-1"}}
	_, err := s.PreviewPolicyStep(t.Context(), s.Anita, at, step)
	assert.ErrorContains(t, err, "has been erased")

	s.AsIfIssuedEarlier()
	assert.Contains(t, page(unpriced), "has yet to take up its terms")
	require.NoError(t, s.RunMaintenance(t.Context()))
	waiting := anita.checkStep(templates.NewEventURL(unpriced.View().Policy.ID, inforce.Lapse), "on", "1 May 2027")
	assert.Contains(t, waiting.words(), "No manager has chosen the first month")
	assert.Contains(t, page(unpriced), "until a manager chooses the first month")
}

// policyPaths fills a route in with a sample policy that has an event to reverse.
func policyPaths(s *site, who app.Actor, pattern string) []string {
	for _, listed := range must(s.FindPolicies(s.t.Context(), who, inforce.PolicyFilter{Status: inforce.StatusEnded, Size: 50})) {
		if len(must(s.Policy(s.t.Context(), who, listed.ID)).Events) > 0 {
			return []string{strings.NewReplacer(":id", fmt.Sprint(listed.ID), ":number", "1", ":kind", "reinstatement").Replace(pattern)}
		}
	}
	s.t.Fatal("no sample policy has ended")
	return nil
}
