package desk

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/placement"
	"github.com/facdesk/facdesk/internal/pricing"
)

// newCigarSmoker applied as a smoker, and has one offer as a nonsmoker.
func newCigarSmoker(t *testing.T) *fixture {
	f := newDraft(t)
	f.must(f.tryAmend(func(terms *Terms) {
		terms.Class = "smoker"
		terms.OwnRating = &pricing.Rating{Percent: 100}
	}))
	return f.shop("alder", "cedar").reply("alder", "Std").reply("cedar", "Std nonsmoker")
}

func (f *fixture) asNonsmokerWith(reinsurer library.Key) Choice {
	rating := pricing.Rating{Percent: 100, Class: "nonsmoker"}
	return f.choiceOf(placement.Terms{IssueRating: rating, Reinsurers: []string{f.Submission(reinsurer).Name}})
}

func TestAWinnersClassNeedsNeitherConfirmingNorReconfirming(t *testing.T) {
	f := newCigarSmoker(t)
	f.must(f.tryDecide(f.asNonsmokerWith("cedar")))
	assert.Empty(t, f.cautionCodes())
	if f.State == AwaitingApproval {
		f.must(f.tryApprove())
	}
	assert.Contains(t, f.accept().LastNotice("cedar", Acceptance).Text, "Class of issue: Nonsmoker")
}

func TestAClassThatOnlyALoserOfferedMustBeConfirmed(t *testing.T) {
	f := newCigarSmoker(t)
	choice := f.asNonsmokerWith("alder")
	assertRefused(t, f.tryDecide(choice), "confirms_class", "issued as nonsmoker")

	choice.ConfirmsClass = true
	f.must(f.tryDecide(choice))
	assert.NotContains(t, f.Decision().Flags, FlagClass)
	assert.Equal(t, []CautionCode{ClassUnsupported}, f.cautionCodes())
	assert.Equal(t, []CautionCode{ClassUnsupported}, f.must(f.tryApprove()).accept().cautionCodes())

	choice.ConfirmsClass = false
	choice.ByProgram = true
	f = newCigarSmoker(t)
	assert.Contains(t, f.must(f.tryDecide(choice)).Decision().Flags, FlagClass)
}

func TestEnteringACounterOfferWins(t *testing.T) {
	shopped := func(t *testing.T, replies ...string) *fixture {
		f := newDraft(t)
		if strings.Contains(replies[1], "/") {
			f.addSecondLife()
		}
		for pair := range slices.Chunk(replies, 2) {
			f.shop(library.Key(pair[0])).reply(library.Key(pair[0]), pair[1])
		}
		return f
	}
	for name, replies := range map[string][]string{
		"another chain": {"elm", "T4", "alder", "T2 smoker"},
		"preferred":     {"elm", "Preferred", "alder", "T1"},
		"coinsurance":   {"elm", "T4", "rowan", "T8"},
		"two lives":     {"elm", "Std / T2", "alder", "Std / T8"},
	} {
		t.Run(name, func(t *testing.T) {
			loser := library.Key(replies[2])
			wins := func(words string) bool {
				return shopped(t, replies...).reply(loser, words).price().ResultOf(loser).Verdict == placement.Recommended
			}
			priced := shopped(t, replies...).price()
			require.NotEqual(t, placement.Recommended, priced.ResultOf(loser).Verdict)
			counter := priced.Counter(loser)
			require.NotNil(t, counter.Rating)
			assert.True(t, wins(counter.Rating.String()), counter.Rating)
			if counter.RatePercent != 0 {
				assert.True(t, wins(fmt.Sprintf("%s at %g%% of rates", replies[3], counter.RatePercent)))
			}
		})
	}
}

func TestOnlyACaseFromBeforeTheUpgradeSaysWhatThatChanged(t *testing.T) {
	f := newOffered(t)
	change := func() string { return f.ChangeByUpgrade(f.lib, f.today(), f.price()) }
	f.BeforeUpgrade = true
	assert.Empty(t, change())
	f.reply("cedar", "T2 smoker")
	assert.Regexp(t, `earlier rules: Issue at Table 2 nonsmoker.* Now: Issue at Table 4 nonsmoker`, change())
	f.BeforeUpgrade = false
	assert.Empty(t, change())

	f = newCigarSmoker(t)
	f.BeforeUpgrade = true
	assert.Regexp(t, `Under the earlier rules: Issue at .* smoker.* Now: Issue at .*nonsmoker`, change())
	f.must(f.tryDecide(Choice{ConfirmsClass: true}))
	assert.Empty(t, change(), "it has now been decided under today's rules")
}

func TestMovingTheOwnRatingToAnotherChainQueriesOffersThatNamedNoClass(t *testing.T) {
	f := newShopped(t).reply("alder", "T4").reply("cedar", "T2 nonsmoker")
	f.must(f.tryAmend(func(terms *Terms) { terms.OwnRating = &pricing.Rating{Percent: 150} }))
	assert.Empty(t, f.DoubtedReplies())
	f.must(f.tryAmend(func(terms *Terms) { terms.OwnRating = &pricing.Rating{Percent: 150, Class: "smoker"} }))
	assert.Equal(t, []*Submission{f.Submission("alder")}, f.DoubtedReplies())
	f.must(f.SettleReading(f.act(), f.Revision, f.lib, "alder", true))
	assert.EqualValues(t, "smoker", f.Submission("alder").Latest().Class)
}

func TestOffersOnOneLifeSurviveAChangeOfClassOnTwo(t *testing.T) {
	f := newOffered(t).reply("alder", "Extended to 15 Sep 2026").addSecondLife()
	f.must(f.tryAmend(func(terms *Terms) {
		terms.OwnRating = &pricing.Rating{Percent: 200, Class: "smoker", Second: &pricing.Rating{Percent: 100, Class: "smoker"}}
	}))
	assert.Len(t, f.price().Origin.Unpriced, 3)
	assert.Zero(t, f.price().Counter("alder"))
	assert.Error(t, f.Reconfirm(f.act(), f.Revision, f.lib, "cedar"), "it has to rate both lives")
}
