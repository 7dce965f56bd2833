package desk

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
	"github.com/facdesk/facdesk/internal/trail"
)

func (f *fixture) applyAs(class library.Class) *fixture {
	return f.must(f.tryAmend(func(terms *Terms) { terms.Class = class }))
}

func (f *fixture) rateOwn(text string) *fixture {
	rating, err := ReadRating(text, f.lib, f.Product, f.Risk().Lives()...)
	return f.must(err).must(f.tryAmend(func(terms *Terms) { terms.OwnRating = rating }))
}

func (f *fixture) correctSexes(first, second library.Sex) *fixture {
	act := f.act()
	for index, sex := range []library.Sex{first, second} {
		life := f.Lives()[index]
		life.Sex = sex
		f.Identify(act, f.lib, life.ID, life)
	}
	return f
}

func (f *fixture) whyElmIsDoubted() string { return f.WhyDoubted(f.act(), f.lib, f.Submission("elm")) }

func TestAnOfferThatNamedItsClassStaysInIt(t *testing.T) {
	for _, own := range []string{"T4", "T4 smoker"} {
		f := newDraft(t).applyAs("smoker").rateOwn(own).shop("elm").reply("elm", "T2 smoker")
		s := f.Submission("elm")
		first := *s.Latest()
		require.Empty(t, first.Class)
		assert.Equal(t, []trail.Kind{"case.amended", "offer.class_kept"}, f.logged(func() { f.passDays(3).applyAs("nonsmoker") }))
		assert.Equal(t, "Table 2 smoker", f.offered())
		assert.Equal(t, first, s.Replies[0])
		assert.Equal(t, first.Expires, s.Latest().Expires)
		assert.True(t, f.AwaitsReconfirming(s))
		assert.Empty(t, f.DoubtedReplies())
		assert.Equal(t, "Table 2 smoker", f.reconfirm("elm").offered())
		assert.Equal(t, "Table 2 smoker", f.price().Worksheet.Offers[0].Rating.String())
		assert.Equal(t, strings.Contains(own, "smoker"), f.price().Worksheet.OwnRating.Class == "smoker")
	}
}

func TestAMistypedClassIsAskedAboutBeforeOrAfterReconfirming(t *testing.T) {
	for _, reconfirmsFirst := range []bool{true, false} {
		f := newDraft(t).applyAs("smoker").shop("elm").reply("elm", "T4").applyAs("nonsmoker")
		s := f.Submission("elm")
		if reconfirmsFirst {
			f.reconfirm("elm")
		}
		assert.Equal(t, "Table 4 smoker", f.offered())
		require.True(t, f.InDoubt(s))
		assert.Contains(t, f.whyElmIsDoubted(), "still paid as smoker. If its offer is as nonsmoker")
		assert.Equal(t, "Table 4 nonsmoker", f.must(f.SettleReading(f.act(), f.Revision, f.lib, "elm", true)).offered())
		assert.False(t, f.InDoubt(s))
		assert.Equal(t, !reconfirmsFirst, f.NeedsReconfirming(s))
		assert.Equal(t, s.Replies[0].ReceivedAt, s.offeredAt())
	}
}

func TestKeepingAClassKeepsTheOrderReceivedAndANotedExpiry(t *testing.T) {
	f := newShopped(t).reply("cedar", "T4 NT good for 5 days").reply("elm", "T4 NT").reply("alder", "T4 NT")
	f.reply("elm", "extended to 1 Dec 2026").passDays(6).applyAs("smoker")
	assert.EqualValues(t, "elm", f.price().Offers[0].Reinsurer)
	assert.Empty(t, f.logged(func() { f.passDays(1) }))
}

func TestReconfirmingMovesNoClass(t *testing.T) {
	f := newShopped(t).reply("elm", "T2 NT").rateOwn("T4 smoker").setFace(2_500_000)
	assert.Equal(t, "Table 2 nonsmoker", f.reconfirm("elm").offered())
}

func TestTheSecondLifesOfferedClassStaysToo(t *testing.T) {
	f := newDraft(t)
	single := f.Terms
	f.addSecondLife().shop("elm").reply("elm", "T4 NT / T2 NT")
	couple := f.Terms
	couple.SecondClass = "smoker"
	assert.Equal(t, "Table 4 nonsmoker / Table 2 nonsmoker", f.must(f.Amend(f.act(), f.Revision, f.lib, couple)).offered())

	f.reply("elm", "T4 NT / T2 smoker").must(f.AmendWithSecondLife(f.act(), f.Revision, f.lib, nil, single))
	assert.Equal(t, "Table 4 nonsmoker / Table 2 smoker", f.addSecondLife().offered())
}

func TestTheAcceptanceGivesTheClassOfferedAndTheClassOfIssue(t *testing.T) {
	f := newDraft(t).applyAs("smoker").rateOwn("Std smoker").shop("alder", "elm")
	f.reply("alder", "T2 smoker at 30% of rates").reply("elm", "Std NT")
	notice := f.must(f.tryDecide(Choice{ConfirmsClass: true})).accept().LastNotice("alder", Acceptance)
	assert.Contains(t, notice.Text, "Class that you offered and are paid on: Smoker\nClass of issue: Nonsmoker\n")
	assert.Contains(t, notice.Brief, "in another class than you offered")
	assert.NotContains(t, strings.ToLower(notice.Brief), "smoker")
}

func TestCorrectingTheSexesQueriesRatingsThatWereGivenBySex(t *testing.T) {
	f := newDraft(t).addSecondLife().rateOwn("M T8 / F Std").shop("alder", "cedar", "elm")
	f.reply("alder", "T4 / T2").reply("cedar", "M T4 / F T4").reply("elm", "F T2 / M T4")
	require.Empty(t, f.sexAdvisories())
	elm := []*Submission{f.Submission("elm")}
	assert.Equal(t, elm, f.correctSexes(library.Female, library.Male).DoubtedReplies())
	assert.Contains(t, f.whyElmIsDoubted(), "names the lives by sex")
	assert.Len(t, f.Notes, 1)
	advisories := strings.Join(f.Advisories(f.today(), f.Limits(f.lib, Exposure{}, nil)), " ")
	assert.Contains(t, advisories, "Table 8 on the first life (female) and Standard on the second (male)")
	assert.Empty(t, f.correctSexes(library.Male, library.Female).DoubtedReplies(), "they are back as they were")

	f.correctSexes(library.Female, library.Male).must(f.SettleReading(f.act(), f.Revision, f.lib, "elm", true))
	assert.Equal(t, "Table 2 nonsmoker / Table 4 nonsmoker", f.offered())
	assert.Empty(t, f.rateOwn("M T8 / F Std").decide().sexAdvisories())
}

func TestAnOlderReadersDoubtIsPutDownToTheReader(t *testing.T) {
	f := newShopped(t)
	quote := Quote{Kind: Offer, Rating: pricing.Rating{Percent: 200}}
	f.Submission("elm").Replies = []Reply{{Quote: quote, Words: "T4 up to $1M", ReceivedAt: f.now, Reading: Unchecked}}
	f.CheckReadings(f.act(), f.lib)
	assert.Contains(t, f.whyElmIsDoubted(), "learned to read")
}

func TestALifeThatOnlyALoserWouldInsureMustBeConfirmed(t *testing.T) {
	f := newDraft(t).addSecondLife().rateOwn("M uninsurable / F Std").shop("alder", "elm")
	f.reply("elm", "M uninsurable / F Std at 50% of rates").reply("alder", "M T8 / F Std")
	rating := pricing.Rating{Percent: 300, Second: &pricing.Rating{Percent: 100}}
	with := func(reinsurer library.Key) Choice {
		return f.choiceOf(placement.Terms{IssueRating: rating, Reinsurers: []string{f.Submission(reinsurer).Name}})
	}
	assertRefused(t, f.tryDecide(with("elm")), "confirms_class", "The first life is issued as insurable")
	assert.Empty(t, f.must(f.tryDecide(with("alder"))).Decision().ClassWarning)
}
