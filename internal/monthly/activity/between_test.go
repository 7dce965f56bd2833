package activity_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/monthly/activity"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// offered has Alder's offer at Table 2, which costs 6 per 1,000 and $20, and Elm's at Table 4, which costs 4.
//
// The life's claims cost 4 per 1,000 too, so with Elm the $1,000,000 costs $4,000 whatever is kept. Issued at Table 2, the lowest
// rating offered, it pays $7,500 and earns $3,500. With Alder it would earn $7,500, less $800 on the $200,000 kept, less $4,820: $1,880.
func offered(t *testing.T) *bookedCase {
	return plainCase(t).shop("alder", "elm").offer("alder", tables(2)).offer("elm", tables(4))
}

func inForce(t *testing.T) *bookedCase { return offered(t).decide(nil).accept().putInForce("E-1") }

func replyOf(kind desk.ReplyKind) desk.Reply { return desk.Reply{Quote: desk.Quote{Kind: kind}} }

func selections(reinsurer library.Key, kinds ...activity.Kind) (all []activity.Selection) {
	for _, kind := range kinds {
		all = append(all, activity.Selection{Kind: kind, Reinsurer: reinsurer})
	}
	return all
}

func TestACaseIsOpenInOneStateAtATime(t *testing.T) {
	c := plainCase(t)
	want := activity.Row{Kind: activity.Open, State: desk.Draft, Agent: "North", Underwriter: 2, Ongoing: true}
	want.Face = 1_000_000
	assert.Equal(t, []activity.Row{want}, c.last.Rows)

	assert.Equal(t, []string{"shopped", "sent alder", "open shopped"}, c.shop("alder").booked())
	assert.Equal(t, selections("", activity.Open), c.last.Ends)
	assert.Equal(t, []string{"sent elm"}, c.shop("elm").booked(), "a case is shopped only once")

	terms := c.Terms
	terms.Face = 600_000
	c.do(func() error { return c.Amend(c.act, c.Revision, c.library, terms) })
	assert.EqualValues(t, 600_000, c.row("open shopped").Face)

	assert.Empty(t, c.end(desk.Withdrawn).booked())
	assert.Equal(t, selections("", activity.Open), c.last.Ends)
	assert.Equal(t, []string{"open shopped", "reopened"}, c.reopen().booked())
}

func TestANoteBooksNothing(t *testing.T) {
	for _, c := range []*bookedCase{plainCase(t), offered(t).decide(nil), inForce(t)} {
		c.do(func() error { return c.AddNote(c.act, "A note") })
		assert.True(t, c.last.Empty(), c.State)
	}
}

func TestEachSortOfReplyCountsOnce(t *testing.T) {
	c := plainCase(t).shop("alder", "elm")
	asked := desk.Reply{Quote: desk.Quote{Kind: desk.Requirements, Conditions: []string{"APS"}}}
	assert.Equal(t, []string{"requirements elm"}, c.reply("elm", asked).booked(), "that is no answer yet")

	c.wait(8).reply("alder", replyOf(desk.Decline))
	assert.Equal(t, []string{"declined alder", "replied alder"}, c.booked())
	assert.Equal(t, 6, c.row("replied alder").Days, "from Monday to the Tuesday of the next week")

	assert.Equal(t, []string{"offered alder"}, c.wait(1).offer("alder", tables(4)).booked())
	assert.Empty(t, c.last.Strikes, "a change of mind leaves the decline")
	assert.Empty(t, c.wait(1).offer("alder", tables(2)).booked())
}

func TestACorrectedReplyIsStruckOut(t *testing.T) {
	c := plainCase(t).shop("alder", "elm").reply("elm", replyOf(desk.Decline))
	assert.Equal(t, []string{"no_capacity elm"}, c.wait(1).reply("elm", replyOf(desk.NoCapacity)).booked())
	assert.Equal(t, selections("elm", activity.Declined), c.last.Strikes)

	asked := desk.Reply{Quote: desk.Quote{Kind: desk.Requirements, Conditions: []string{"APS"}}}
	assert.Equal(t, []string{"requirements elm"}, c.wait(1).reply("elm", asked).booked())
	assert.Equal(t, selections("elm", activity.NoCapacity, activity.Replied, activity.Untimed, activity.Retimed), c.last.Strikes)
}

func TestACorrectedDateReplacesTheReplyTime(t *testing.T) {
	c := plainCase(t).shop("elm").wait(4).offer("elm", tables(4))
	c.do(func() error { return c.CorrectSent(c.act, c.library, "elm", c.act.At.AddDate(0, 0, -1)) })
	assert.Equal(t, []string{"reply_time_reversed elm", "reply_time_corrected elm"}, c.booked())
	assert.Equal(t, 4, c.row("reply_time_reversed elm").Days)
	assert.Equal(t, 1, c.row("reply_time_corrected elm").Days)
}

func TestADecisionScoresEachOffer(t *testing.T) {
	c := offered(t).decide(nil)
	assert.Equal(t, []string{"open decided", "decided", "priced alder", "best_rating alder", "priced elm", "won elm"}, c.booked())
	alder, elm := c.row("priced alder"), c.row("priced elm")
	assert.EqualValues(t, 150_00, alder.Offered)
	assert.EqualValues(t, 300_00, alder.Implied, "6 per 1,000 against a standard 2")
	assert.EqualValues(t, 200_00, elm.Offered)
	assert.EqualValues(t, 200_00, elm.Implied)

	tied := offered(t).offer("elm", tables(2)).decide(nil)
	assert.Subset(t, tied.booked(), []string{"best_rating alder", "best_rating elm"})
}

func TestAnOverrideCountsOnceItIsApproved(t *testing.T) {
	c := offered(t)
	c.act.Settings.OverrideApproval = true
	c.decide(&placement.Terms{IssueRating: tables(2), ReducedCommission: true, Reinsurers: []string{"alder"}})
	assert.Equal(t, []string{"open awaiting_approval"}, c.booked())

	c.act.By.ID++
	c.do(func() error { return c.ResolveOverride(c.act, 1, true, "", nil) })
	assert.Subset(t, c.booked(), []string{"decided", "override", "reduced_commission", "won alder"})
}

func TestAcceptingAndPlacingAreLateOnlyAfterTheTreatysLastDay(t *testing.T) {
	extended := func() *bookedCase {
		c := plainCase(t).shop("elm").offer("elm", tables(4))
		longer := desk.Reply{Quote: desk.Quote{Kind: desk.Offer, Rating: tables(4)}, Expires: c.act.Today().AddDays(90)}
		return c.wait(10).reply("elm", longer).decide(nil)
	}
	onTime := extended().wait(20).accept()
	assert.Equal(t, []string{"open accepted"}, onTime.booked())
	assert.NotContains(t, onTime.wait(30).putInForce().booked(), "placed_late")

	late := extended().wait(21).accept()
	assert.Contains(t, late.booked(), "accepted_late")
	assert.Contains(t, late.wait(31).putInForce().booked(), "placed_late")
}

func TestAPolicyInForceBooksItsPlacementAndItsLine(t *testing.T) {
	c := offered(t).decide(nil).wait(1).accept().wait(1).putInForce("E-1")
	require.Equal(t, []string{"placed", "ceded elm"}, c.booked())

	placed := c.row("placed")
	assert.Equal(t, activity.Amounts{
		Face: 1_000_000, Kept: 200_000, Ceded: 800_000,
		ProfitCents: 3_500_00, GoalCents: 750_00, GainCents: 1_620_00,
		Saved: 50_00,
	}, placed.Amounts)
	assert.EqualValues(t, 7_500_00, placed.Terms.LowestPremiumCents, "5 per 1,000 at Alder's Table 2")
	assert.Zero(t, placed.Terms.ExtraPremiumCents)
	assert.Equal(t, 45, placed.Age)
	assert.Equal(t, "Tables 1 to 2", placed.Rating)
	assert.True(t, placed.Ongoing)

	line := c.row("ceded elm")
	billed := activity.Amounts{Face: 1_000_000, Kept: 200_000, Ceded: 800_000, AtRiskCents: 800_000_00, PremiumCents: 3_200_00}
	assert.Equal(t, billed, line.Amounts, "at Elm's Table 4, though the policy is issued at Table 2")
	assert.Equal(t, &activity.Identity{Name: "Sam Sample", Birth: c.Life.Birth, PolicyNumber: "P-1", Reference: "E-1"}, line.Identity)
	assert.Equal(t, &activity.LineTerms{
		Product: "Plain Term", Plan: library.LevelTerm, Sex: library.Male, IssueRating: "Table 2", IssueClass: "Nonsmoker",
		OfferedLife: activity.OfferedLife{Class: "nonsmoker", Percent: 200}, Form: library.YearlyRenewableTerm,
		AppliedOn: c.AppliedOn, PolicyDate: c.AppliedOn, AcceptedOn: c.AppliedOn + 1, IssuedOn: c.AppliedOn + 2,
	}, line.Terms)
}

func TestAPlacementRecordsWhatItsCustomerPaysOverTheLowestRating(t *testing.T) {
	for issued, wantCents := range map[float64]int64{4: 2_500_00, 0: -2_500_00} {
		terms := &placement.Terms{IssueRating: tables(0), Reinsurers: []string{"elm"}, Retained: 200_000}
		terms.IssueRating.Percent += 25 * issued
		placed := offered(t).decide(terms).accept().putInForce().row("placed")
		assert.Equal(t, wantCents, placed.Terms.ExtraPremiumCents, "two tables are half of the standard $5,000")
	}
}

func TestEachLineOfASplitHasItsOwnReinsurersTerms(t *testing.T) {
	flatExtras := []pricing.FlatExtra{{PerThousand: 5, Years: 3}, {PerThousand: 1}}
	alders := desk.Quote{Kind: desk.Offer, Rating: pricing.Rating{Percent: 150, FlatExtras: flatExtras}}
	elms := desk.Quote{Kind: desk.Offer, Rating: tables(4), Capacity: new(money.Dollars(500_000))}
	c := plainCase(t)
	c.library = c.library.With(version("cash", byYear(100)))
	c.shop("alder", "elm").reply("alder", desk.Reply{Quote: alders}).reply("elm", desk.Reply{Quote: elms})
	c.decide(&placement.Terms{IssueRating: tables(4), Reinsurers: []string{"alder", "elm"}, Retained: 200_000}).accept().putInForce()

	elm := c.row("ceded elm")
	assert.EqualValues(t, 450_000_00, elm.AtRiskCents)
	assert.EqualValues(t, 1_800_00, elm.NetDueCents())
	alder := c.row("ceded alder")
	assert.EqualValues(t, 270_000_00, alder.AtRiskCents)
	assert.EqualValues(t, 1_620_00+1_800_00+20_00, alder.PremiumCents, "6 on what is at risk, 6 on the $300,000 ceded, and the fee")
	assert.EqualValues(t, 150_00, alder.AllowanceCents, "10% of the temporary flat extra alone")
	assert.Equal(t, "3 years and life", alder.Terms.FlatTerm)
}

func TestAPolicyNotTakenIsReversed(t *testing.T) {
	c := inForce(t)
	placed, line := c.row("placed"), c.row("ceded elm")
	require.Equal(t, []string{"reversed", "cession_reversed elm", "not_taken"}, c.end(desk.NotTaken).booked())
	assert.Zero(t, placed.Plus(c.row("reversed").Amounts))
	assert.Zero(t, line.Plus(c.row("cession_reversed elm").Amounts))
	assert.Subset(t, c.last.Ends, selections("", activity.InForce...))
	assert.Equal(t, "Tables 1 to 2", c.row("not_taken").Rating)

	assert.Equal(t, "Not decided", offered(t).end(desk.NotTaken).row("not_taken").Rating)
}

func TestALapseOrAClaimEndsTheRowsAndReversesNothing(t *testing.T) {
	for _, outcome := range []desk.State{desk.Lapsed, desk.Claimed} {
		c := inForce(t).end(outcome)
		assert.Empty(t, c.booked())
		assert.Subset(t, c.last.Ends, selections("", activity.InForce...))
	}
}

func TestACorrectedLineKeepsItsBookedAmounts(t *testing.T) {
	c := inForce(t)
	c.rows[len(c.rows)-1].PremiumCents = 3_199_99 // as if another formula had booked it
	require.Equal(t, []string{"reversed_for_correction elm", "corrected elm"}, c.wait(1).putInForce("E-2").booked())
	assert.Equal(t, selections("elm", activity.Ceded, activity.Rebooked), c.last.Ends)

	reversal, corrected := c.last.Rows[0], c.last.Rows[1]
	assert.EqualValues(t, -3_199_99, reversal.PremiumCents)
	assert.Equal(t, "E-1", reversal.Identity.Reference)
	assert.Equal(t, c.AppliedOn, reversal.Terms.IssuedOn)
	assert.EqualValues(t, 3_199_99, corrected.PremiumCents)
	assert.Equal(t, "E-2", corrected.Identity.Reference)
	assert.Equal(t, c.AppliedOn+1, corrected.Terms.IssuedOn)
	assert.True(t, corrected.Ongoing)
	assert.Empty(t, c.putInForce("E-2").booked())

	c.end(desk.Claimed).Life.Name = "Sam Example"
	c.do(func() error { return c.AddNote(c.act, "A note") })
	assert.False(t, c.row("corrected elm").Ongoing, "a correction does not put a claim back in force")
}

func TestAPolicyWithCorrectedTermsIsPlacedAgain(t *testing.T) {
	c := inForce(t).wait(1).reopen()
	assert.Equal(t, []string{"open shopped", "reopened", "reversed", "reversed_for_correction elm"}, c.booked())

	c.offer("elm", tables(2)).decide(&placement.Terms{IssueRating: tables(0), Reinsurers: []string{"elm"}, Retained: 200_000})
	require.Equal(t, []string{"placed_again", "corrected elm"}, c.accept().putInForce().booked())
	assert.EqualValues(t, 2_400_00, c.row("corrected elm").PremiumCents)
	assert.EqualValues(t, 1_800_00, c.row("placed_again").ProfitCents)
	assert.EqualValues(t, -80_00, c.row("placed_again").GainCents, "still against the $1,880 of the first offers")
}

func TestABreachIsOngoingUntilItIsAnswered(t *testing.T) {
	c := inForce(t)
	c.do(func() error {
		c.FollowRetention(c.act, &desk.Excess{Kept: 350_000, Limit: 200_000, Outcome: desk.NeedsAnswer})
		return nil
	})
	assert.EqualValues(t, 150_000, c.row("retention_breach").Kept)
	assert.True(t, c.row("retention_breach").Ongoing)

	c.do(func() error { return c.AnswerBreach(c.act, 350_000, "Ceded automatically") })
	assert.Equal(t, activity.Change{Ends: selections("", activity.Breach)}, c.last)
}

func TestNothingIsBookedWithoutTheDecision(t *testing.T) {
	c := offered(t).decide(nil)
	missing := errors.New("missing")
	sources := activity.Sources{Act: c.act, Decision: func(int) (*desk.RecordedDecision, error) { return nil, missing }}
	change, err := activity.Between(activity.Before{}, c.Case, sources)
	require.ErrorIs(t, err, missing)
	assert.ErrorContains(t, err, "booking the decision on FAC-2026-0001")
	assert.True(t, change.Empty())
}

func TestRatingBands(t *testing.T) {
	for count, band := range map[float64]string{
		-1: "Standard", 0: "Standard", 0.5: "Tables 1 to 2", 2: "Tables 1 to 2", 2.5: "Tables 3 to 4", 4: "Tables 3 to 4",
		5: "Tables 5 to 8", 8: "Tables 5 to 8", 9: "Tables 9 and up",
	} {
		assert.Equal(t, band, activity.RatingBand(tables(count)), count)
	}
}
