package app_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func TestMain(m *testing.M) { testdb.Main(m) }

const day = 24 * time.Hour

func withFace(face money.Dollars) func(*desk.Life, *desk.Terms) {
	return func(_ *desk.Life, terms *desk.Terms) { terms.Face = face }
}

// override cedes everything to Cedar, whose rates are the dearest.
func override(t *testing.T, c testdesk.Case) testdesk.Case {
	terms := termsWith("Cedar", 150, 0)
	require.NoError(t, c.Decide(t.Context(), c.Uma, c.At(), desk.Choice{Worksheet: c.View().Live.Hash(), Terms: terms, Reason: "Speed"}))
	return c
}

// keeping is a case that keeps all the retention there is, since its one offer is dear.
func keeping(d *testdesk.Desk, name string) testdesk.Case {
	return d.Open(testdesk.Application(name, 3_000_000)).Reply("alder", "T5")
}

func notices(file *desk.CaseView) (lines []string) {
	for _, n := range file.Notices {
		if n.Kind != desk.SubmissionSheet {
			state := map[bool]string{true: "due", false: "sent"}[n.Due()]
			if n.Cancelled {
				state = "cancelled"
			}
			lines = append(lines, strings.Join([]string{string(n.Kind), string(n.Reinsurer), state}, " "))
		}
	}
	return lines
}

func TestWhenTheFaceFallsOffersStandAndMinimumsAreCheckedAgain(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample")
	require.NoError(t, c.Amend(withFace(40_000)))
	file := c.View()
	assert.False(t, file.NeedsReconfirming(file.Submission("elm")))
	assert.Equal(t, placement.Unusable, file.Live.ResultOf("elm").Verdict, "Elm takes no less than $50,000")
	assert.NotEqual(t, placement.Unusable, file.Live.ResultOf("alder").Verdict)

	require.NoError(t, c.Amend(withFace(2_000_000)))
	assert.NoError(t, c.Decided().TryAccept(), "back at the face that was shopped")
}

func TestOffersNeedReconfirmingWhenTheRiskChanges(t *testing.T) {
	d := testdesk.New(t)
	for name, change := range map[string]func(*desk.Life, *desk.Terms){
		"face":    withFace(2_500_000),
		"product": func(_ *desk.Life, terms *desk.Terms) { terms.Product = "whole-life" },
		"class":   func(_ *desk.Life, terms *desk.Terms) { terms.Class = "smoker" },
		"birth":   func(life *desk.Life, _ *desk.Terms) { life.Birth -= 400 },
	} {
		c := d.Offered(name)
		require.NoError(t, c.Amend(change))
		require.ErrorContains(t, c.Decided().TryAccept(), "must reconfirm", name)
		for _, cession := range c.View().Decision().Cessions {
			require.NoError(t, c.Reconfirm(t.Context(), c.Uma, c.At(), cession.Reinsurer))
		}
		assert.NoError(t, c.TryAccept(), name)
	}
}

func TestADecisionAndItsApprovalLapseBeforeAcceptance(t *testing.T) {
	for name, change := range map[string]func(testdesk.Case){
		"the case changed":                func(c testdesk.Case) { require.NoError(t, c.Amend(withFace(1_900_000))) },
		"Cedar Sample Re's offer changed": func(c testdesk.Case) { c.Reply("cedar", "T3") },
		"Cedar Sample Re's offer expired": func(c testdesk.Case) {
			c.Reply("elm", "T4 good for 200 days").Pass(121 * day)
			require.NoError(t, c.RunMaintenance(t.Context()))
		},
	} {
		c := override(t, testdesk.New(t).Offered("Sam Sample"))
		require.NoError(t, c.ResolveOverride(t.Context(), c.Maria, c.At(), 1, true, ""))
		c.Reply("alder", "T5").Reply("cedar", "T2 good for 120 days")
		require.Equal(t, desk.Decided, c.View().State, "a loser's revision and an extension change nothing")

		change(c)
		file := c.View()
		assert.Equal(t, desk.Shopped, file.State, name)
		assert.Equal(t, name, file.Decisions[0].EndCause)
		assert.Error(t, c.TryAccept())
	}
}

func TestASplitLapsesAsAWhole(t *testing.T) {
	c := testdesk.New(t).Open(testdesk.Application("Sam Sample", 9_000_000)).Reply("alder", "T4").Reply("elm", "T4").Decided()
	require.Len(t, c.View().Decision().Cessions, 2)
	assert.Nil(t, c.Reply("alder", "decline").View().Decision())
}

func TestAcceptedTermsStandUntilTheCaseIsReopened(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample").Accepted()
	before := c.View().Placement()
	c.Reply("elm", "T12").Pass(200 * day)
	require.NoError(t, c.RunMaintenance(t.Context()))
	assert.Equal(t, desk.Accepted, c.View().State)
	assert.Equal(t, before, c.View().Placement())
	require.ErrorContains(t, c.Amend(withFace(1_000_000)), "without reopening")

	require.NoError(t, c.Reopen(t.Context(), c.Uma, c.At(), "New evidence"))
	assert.Len(t, c.View().Decisions, 1, "the earlier decision stays on record")
	assert.Nil(t, c.View().Decision())
}

func TestLeavingAnAcceptedCaseWithdrawsIt(t *testing.T) {
	d := testdesk.New(t)
	c := d.Offered("Reopened").Accepted()
	require.NoError(t, c.MarkSent(t.Context(), c.Uma, c.At(), []int{4, 5}, 0))
	require.NoError(t, c.Reopen(t.Context(), c.Uma, c.At(), "New evidence"))
	want := []string{"acceptance elm sent", "close_out alder sent", "close_out cedar cancelled", "withdrawal elm due"}
	assert.Equal(t, want, notices(c.View()))
	assert.True(t, c.View().NeedsReconfirming(c.View().Submission("alder")), "it was told to close its file")

	c = d.Offered("Not taken").Accepted()
	require.NoError(t, c.MarkSent(t.Context(), c.Uma, c.At(), []int{5}, 0))
	require.NoError(t, c.CloseCase(t.Context(), c.Uma, c.At(), desk.NotTaken, 0, ""))
	want = []string{
		"acceptance elm cancelled", "close_out alder sent", "close_out cedar cancelled", "withdrawal elm due", "close_out cedar due",
	}
	assert.Equal(t, want, notices(c.View()))
}

func TestADecidedCaseHoldsItsRetentionUntilItLeaves(t *testing.T) {
	d := testdesk.New(t)
	for _, outcome := range []desk.State{desk.NotTaken, desk.Lapsed, desk.Claimed} {
		first, second := keeping(d, string(outcome)), keeping(d, strings.ToUpper(string(outcome)))
		mayKeep := func() money.Dollars { return second.View().Live.Worksheet.RetentionLimit }
		require.EqualValues(t, 1_000_000, mayKeep())
		if outcome == desk.NotTaken {
			first.Decided()
		} else {
			first.InForce()
		}
		require.EqualValues(t, 1_000_000, first.View().Retained())
		assert.Zero(t, mayKeep())
		require.NoError(t, first.CloseCase(t.Context(), d.Uma, first.At(), outcome, 0, ""))
		assert.EqualValues(t, 1_000_000, mayKeep(), outcome)
	}
}

func TestACaseKeptInFullHoldsItsRetentionToo(t *testing.T) {
	d := testdesk.New(t)
	small := testdesk.Application("Sam Sample", 600_000)
	small.SendTo = nil
	c := d.Open(small).Decided()
	assert.Equal(t, desk.KeptInFull, c.View().State)
	assert.EqualValues(t, 400_000, keeping(d, "Sam Sample").View().Live.Worksheet.RetentionLimit)
}

func TestOffersExpireWithNobodySignedIn(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample")
	c.Pass(120 * day)
	require.NoError(t, c.RunMaintenance(t.Context()))
	assert.Equal(t, desk.Shopped, c.View().State, "an offer is good through its last day")
	c.Pass(day)
	require.NoError(t, c.RunMaintenance(t.Context()))
	assert.Equal(t, desk.Expired, c.View().State)
	history, err := c.History(t.Context(), c.Audrey, c.Ref)
	require.NoError(t, err)
	assert.Equal(t, "Facdesk", history[0].Who)

	assert.Equal(t, desk.Shopped, c.Reply("elm", "T4 good for 30 days").View().State)
}

func TestAnExpiredOrConditionalOfferCannotBeAccepted(t *testing.T) {
	d := testdesk.New(t)
	conditional := d.Open(testdesk.Application("Conditional", 2_000_000)).Reply("elm", "T4 subj to EKG")
	file := conditional.View()
	assert.Nil(t, file.Placement())
	assert.Equal(t, placement.Recommended, file.IfFinal(file.Submission("elm")).ResultOf("elm").Verdict)
	terms := termsWith("Elm", 200, 0)
	choice := desk.Choice{Worksheet: file.Live.Hash(), Terms: terms, Reason: "x"}
	require.ErrorContains(t, d.Decide(t.Context(), d.Uma, conditional.At(), choice), "no offer that can be used")

	late := d.Offered("Late").Decided()
	d.Pass(121 * day)
	assert.ErrorContains(t, late.TryAccept(), "expired", "even before the desk has noticed")
}

func TestAnOverrideNeedsAReasonItsBreachesSeenAndASecondPerson(t *testing.T) {
	d := testdesk.New(t)
	c := d.Offered("Sam Sample")
	both := d.Add("Both", access.Underwriter, access.Manager)
	choice := desk.Choice{Worksheet: c.View().Live.Hash(), Terms: termsWith("Cedar", 100, 1_200_000)}
	err := d.Decide(t.Context(), both, c.At(), choice)
	require.ErrorContains(t, err, "reason: is required")
	require.ErrorContains(t, err, "above the retention limit of $1,000,000")

	review, err := c.View().Live.Review(choice.Terms, company.Settings{})
	require.NoError(t, err)
	choice.Reason = "Board's wish"
	choice.AcceptedLimits = review.BreachCodes
	require.NoError(t, d.Decide(t.Context(), both, c.At(), choice))
	record := c.View().Record
	assert.InDelta(t, record.Result.Recommendation.PVProfit-record.Choice.PVProfit, *record.Cost, 0.005)
	require.ErrorContains(t, c.TryAccept(), "awaiting approval")
	require.ErrorContains(t, d.ResolveOverride(t.Context(), both, c.At(), 1, true, ""), "someone else must approve")
	require.NoError(t, d.ResolveOverride(t.Context(), d.Akira, c.At(), 1, false, "Too much"))
	assert.Equal(t, desk.Shopped, c.View().State)
	assert.Zero(t, c.View().Retained())
}

func TestEnteringACounterOfferWins(t *testing.T) {
	d := testdesk.New(t)
	entered := 0
	for _, loser := range []library.Key{"alder", "cedar"} {
		c := d.Offered(string(loser))
		offered := c.View().Submission(loser).Latest().Words
		counter := c.View().Live.Counter(loser)
		verdictOn := func(words string) placement.Verdict {
			entered++
			return c.Reply(loser, words).View().Live.ResultOf(loser).Verdict
		}
		require.Positive(t, counter.RatePercent)
		assert.NotEqual(t, placement.Recommended, verdictOn(offered+" "+money.Plain(counter.RatePercent+1)+"% of rates"))
		assert.Equal(t, placement.Recommended, verdictOn(offered+" "+money.Plain(counter.RatePercent)+"% of rates"))
		if counter.Rating != nil {
			assert.Equal(t, placement.Recommended, verdictOn(counter.Rating.TableName()))
		}
	}
	assert.Greater(t, entered, 4, "a rating was tried too")
}

func TestANoticeNeverShowsARivalsTerms(t *testing.T) {
	c := testdesk.New(t).Open(testdesk.Application("Sam Sample", 9_000_000)).Reply("alder", "T5").Reply("cedar", "T7").Reply("elm", "T6")
	require.NoError(t, c.Chase(t.Context(), c.Uma, c.At(), "cedar"))
	require.Len(t, c.Accepted().View().Decision().Cessions, 2)
	require.NoError(t, c.Reopen(t.Context(), c.Uma, c.At(), "New evidence"))
	file := c.View()
	require.Len(t, file.Notices, 9)
	for _, n := range file.Notices {
		for _, s := range file.Submissions {
			if s.Reinsurer != n.Reinsurer {
				assert.NotContains(t, n.Text, s.Name)
				assert.NotContains(t, n.Text, s.Latest().String())
			}
		}
		for _, cession := range file.Decisions[0].Cessions {
			mayKnowAmount := cession.Reinsurer == n.Reinsurer && (n.Kind == desk.Acceptance || n.Kind == desk.Withdrawal)
			assert.Equal(t, mayKnowAmount, strings.Contains(n.Text, cession.Ceded.String()))
		}
	}
}

func TestFlagsForAge(t *testing.T) {
	d := testdesk.New(t)
	flags := func(name string, face money.Dollars, olderBy int) string {
		n := testdesk.Application(name, face)
		n.SendTo = nil
		n.Life.Birth = n.Life.Birth.AddDays(-olderBy)
		file := d.Open(n).View()
		return strings.Join(file.Advisories(file.Act.Today(), file.Limits), " ")
	}
	assert.Contains(t, flags("d", 500_000, 110), "rises to 46 on 22 Mar 2026")
	assert.Empty(t, flags("e", 1_500_000, 0))
}

func TestTheActualRating(t *testing.T) {
	d := testdesk.New(t)
	declined := testdesk.Application("Sam Sample", 2_000_000)
	declined.OwnRating = nil
	c := d.Open(declined).Reply("alder", "T4 + $5/M x 3").Reply("cedar", "T8").Reply("elm", "T2")
	live := c.View().Live
	assert.Equal(t, "Alder Sample Re", live.Origin.MedianOffer)
	assert.InDelta(t, *live.ResultOf("alder").ImpliedPercent, live.Worksheet.ActualRating.Percent, 0.01)
	assert.Equal(t, []pricing.FlatExtra{{PerThousand: 5, Years: 3}}, live.Worksheet.ActualRating.FlatExtras)
	assert.Equal(t, &[2]money.Dollars{200_000, 200_000}, live.ResultOf("elm").Allowed, "no more than the treaty's minimum is kept")

	change := func(reason string) error {
		return c.Amend(func(_ *desk.Life, terms *desk.Terms) {
			terms.ActualRating = &pricing.Rating{Percent: 400}
			terms.ActualReason = reason
		})
	}
	require.ErrorContains(t, change(""), "actual_reason: is required")
	require.NoError(t, change("The medical director's view"))
	assert.EqualValues(t, 250_000, c.View().Live.Worksheet.RetentionLimit)
}

func TestAnOffersOwnClassAndRatesArePriced(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample")
	cost := func(words string) float64 { return c.Reply("alder", words).View().Live.ResultOf("alder").Cost }
	plain := cost("T4")
	assert.InEpsilon(t, plain, cost("T4 NT"), 1e-9)
	assert.InEpsilon(t, 2*plain, cost("T4 smoker"), 1e-6)
	assert.InEpsilon(t, 0.8*plain, cost("T4 NT at 80% of rates"), 1e-6)
	file := c.View()
	_, _, err := file.ReadReply(file.Act, file.Library, "alder", "Standard plus NS", file.Act.Today())
	assert.ErrorContains(t, err, "Which class")
}

func TestARevisionKeepsWhatItDoesNotMention(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample")
	c.Reply("elm", "T4 up to 600k, 90% of rates, no ADB, good for 10 days, thanks").Reply("elm", "T3")
	latest := func() string {
		r := c.View().Submission("elm").Latest()
		return r.String() + " until " + r.Expires.String()
	}
	assert.Equal(t, "Table 3 (175%), at 90% of the treaty's rates, up to $600,000 until 12 Mar 2026", latest())
	c.Reply("elm", "Extended to 6/15/26")
	assert.Equal(t, "Table 3 (175%), at 90% of the treaty's rates, up to $600,000 until 15 Jun 2026", latest())
}

func TestAReplyToARevisedSheetReconfirms(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample")
	require.NoError(t, c.Amend(withFace(3_000_000)))
	require.Equal(t, []string{"revision alder due", "revision cedar due", "revision elm due"}, notices(c.View()))
	require.NoError(t, c.MarkSent(t.Context(), c.Uma, c.At(), []int{6}, 0))
	file := c.Reply("elm", "T4").Reply("alder", "T3").View()
	assert.False(t, file.NeedsReconfirming(file.Submission("elm")))
	assert.True(t, file.NeedsReconfirming(file.Submission("alder")), "it has not been told")
}

func TestAcceptingAgainCancelsAnUnsentWithdrawal(t *testing.T) {
	c := testdesk.New(t).Offered("Sam Sample").Accepted()
	require.NoError(t, c.MarkSent(t.Context(), c.Uma, c.At(), []int{4}, 0))
	require.NoError(t, c.Reopen(t.Context(), c.Uma, c.At(), "A second look"))
	file := c.Accepted().View()
	assert.Contains(t, notices(file), "withdrawal elm cancelled")
	assert.Contains(t, file.LastNotice("elm", desk.Acceptance).Text, "replaces our earlier acceptance")
}
