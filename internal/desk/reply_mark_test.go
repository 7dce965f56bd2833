package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/library"
)

func (f *fixture) tick(condition string, met bool) *fixture {
	return f.must(f.TickCondition(f.act(), f.Revision, "elm", condition, met))
}

func (f *fixture) strike(reinsurer library.Key, number int) *fixture {
	f.must(f.StrikeReply(f.act(), f.Revision, reinsurer, number, "It was for another case."))
	f.Expire(f.act())
	return f
}

func (f *fixture) tryAlternative(words string, entry AlternativeEntry) error {
	in := incoming("elm", words)
	in.Alternative = entry
	return f.tryRecord(in)
}

func (f *fixture) choose(number int) *fixture {
	return f.must(f.ChooseAlternative(f.act(), f.Revision, "elm", number))
}

func (f *fixture) ticked() (conditions []string) {
	for _, condition := range f.Submission("elm").Conditions() {
		if condition.Met != nil {
			conditions = append(conditions, condition.Text)
		}
	}
	return conditions
}

func newAlternatives(t *testing.T) *fixture {
	f := newDraft(t).shop("elm").reply("elm", "T4 with aviation exclusion")
	return f.must(f.tryAlternative("T4 + $2.50/M x 5", Another))
}

func TestTheLastTickLeavesTheEvidenceToSendAndTheOfferConditional(t *testing.T) {
	f := newDraft(t).shop("elm").reply("elm", "T4 subject to EKG and APS")
	elm := f.Submission("elm")
	assertRefused(t, f.TickCondition(f.act(), f.Revision, "elm", "MVR", true), "condition", "not among")
	f.tick("ekg", true)
	assert.Empty(t, f.logged(func() { f.tick("EKG", true) }))
	assert.Equal(t, uma, elm.Conditions()[0].Met.By)
	assertRefused(t, f.FollowUp(f.act(), f.Revision, "elm", f.now), "", "not ticked off")

	f.tick("APS", true)
	assert.Equal(t, []Step{StepSendRequirements}, f.Steps(f.act()))
	assert.Empty(t, f.price().Offers)
	f.must(f.FollowUp(f.act(), f.Revision, "elm", f.now))
	assert.Equal(t, ConditionalOffer, elm.Status(f.today()))
	f.reply("elm", "extended to 15 Aug 2026")
	assert.Equal(t, []Step{StepAwaitFinal}, f.Steps(f.act()), "an extension asks for nothing new")

	f.tick("APS", false)
	assert.Equal(t, []string{"EKG"}, f.ticked())
	f.tick("APS", true)
	assert.True(t, elm.AwaitsFollowUp())
	f.must(f.FollowUp(f.act(), f.Revision, "elm", f.now))
	assert.Equal(t, Expired, f.passDays(200).State)
}

func TestATickCarriesOnlyWhileRevisionsKeepItsCondition(t *testing.T) {
	f := newDraft(t).shop("elm").reply("elm", "T4 subject to EKG and APS").tick("APS", true)
	assert.Equal(t, []string{"APS"}, f.reply("elm", "T3 subject to APS and MVR").ticked())
	assert.Equal(t, []string{"APS"}, f.tick("MVR", true).strike("elm", 2).reply("elm", "T2 subject to APS and MVR").ticked())
	assert.Empty(t, f.reply("elm", "T2").reply("elm", "T2 subject to APS").ticked())
}

func TestStrikingOutLetsTheVersionBeforeCountAgain(t *testing.T) {
	f := newOffered(t).reply("elm", "T3, up to $5M").decide()
	elm := f.Submission("elm")
	assertRefused(t, f.StrikeReply(f.act(), f.Revision, "elm", 2, ""), "reason", "required")
	assertRefused(t, f.StrikeReply(f.act(), f.Revision, "elm", 3, "A slip"), "reply", "no such version")
	require.ErrorIs(t, f.StrikeReply(f.act(), f.Revision-1, "elm", 2, "A slip"), ErrStale)
	assert.Subset(t, f.StrikeEffects(f.act(), elm, 2),
		[]string{"Version 1 will count again: Table 4 (200%).", "The decision rests on it, and will be void."})
	require.Nil(t, elm.Reply(2).Struck)

	assert.Equal(t, Shopped, f.strike("elm", 2).State)
	assert.Empty(t, f.logged(func() { f.strike("elm", 2) }))
	assert.Contains(t, f.price().Offers, OfferRef{Reinsurer: "elm", Name: elm.Name, Reply: 1})
	assert.Nil(t, f.reply("elm", "T5").Submission("elm").Latest().Capacity, "nothing is carried over from what was struck out")

	f.strike("elm", 1).strike("elm", 3)
	assert.Nil(t, elm.Latest())
	assert.Equal(t, Waiting, elm.Status(f.today()))
}

func TestStrikingOutAnExtensionLetsTheOfferExpire(t *testing.T) {
	f := newDraft(t).shop("elm").reply("elm", "T4").decide().reply("elm", "extended to 15 Dec 2026").passDays(daysToAccept + 1)
	require.Equal(t, Decided, f.State)
	assert.Equal(t, Expired, f.strike("elm", 2).State)
	assert.Equal(t, Shopped, f.strike("elm", 1).State)
}

func TestStrikingOutAReconfirmationAsksForItAgain(t *testing.T) {
	f := newOffered(t).setFace(3_000_000)
	f.must(f.Reconfirm(f.act(), f.Revision, f.lib, "elm"))
	require.False(t, f.NeedsReconfirming(f.Submission("elm")))
	assert.True(t, f.strike("elm", 2).NeedsReconfirming(f.Submission("elm")))
}

func TestAnAcceptedOfferThatIsStruckOutIsCautionedUntilItIsGivenAgain(t *testing.T) {
	f := newAccepted(t).strike("elm", 1)
	assert.Equal(t, Accepted, f.State)
	assert.Equal(t, []CautionCode{OfferStruckOut}, f.cautionCodes())
	assert.Contains(t, f.Cautions(f.today(), nil)[0].Text, "or reopen the case. The acceptance notice has not gone")
	assert.Contains(t, f.Steps(f.act()), StepCheckOffer)
	assert.Empty(t, f.reply("elm", "T4").cautionCodes())

	inForce := newInForce(t).strike("elm", 1)
	assert.Contains(t, inForce.Cautions(f.today(), nil)[0].Text, "correct the policy's terms")
	assert.Nil(t, inForce.reopen().Submission("elm").Latest())
}

func TestNeitherAlternativeIsPricedUntilOneIsChosen(t *testing.T) {
	f := newAlternatives(t)
	elm := f.Submission("elm")
	assert.Empty(t, elm.Reply(2).Exclusions)
	assert.Empty(t, f.price().Offers)
	assert.Empty(t, f.logged(func() { f.must(f.tryAlternative("T4 + $2.50/M x 5", Another)) }))
	assertRefused(t, f.tryRecord(incoming("elm", "T3")), "", "Say first which")
	assertRefused(t, f.ChooseAlternative(f.act(), f.Revision, "elm", 3), "reply", "versions 1 and 2")

	assert.Equal(t, 2, f.choose(2).decide().Decision().Cessions[0].Reply)
	assert.Equal(t, Shopped, f.choose(1).State)
	acceptance := f.decide().accept().LastNotice("elm", Acceptance)
	assert.Contains(t, acceptance.Text, "aviation")
	assert.NotContains(t, acceptance.Text, "2.50")
	assert.Contains(t, acceptance.Brief, "one of your two alternatives")
	assertRefused(t, f.ChooseAlternative(f.act(), f.Revision, "elm", 2), "", "accepted")
}

func TestARevisionIsOfTheChosenAlternative(t *testing.T) {
	f := newAlternatives(t).choose(1).reply("elm", "T3")
	elm := f.Submission("elm")
	assert.Equal(t, []int{2, 3}, elm.Alternatives())
	assert.Equal(t, 3, elm.Counting())
	assert.Len(t, elm.Latest().Exclusions, 1)

	f.must(f.tryAlternative("T3 + $2/M x 5", Another))
	assert.Equal(t, []int{3, 4}, elm.Alternatives())
	assert.True(t, elm.AwaitsChoice())
	assert.Equal(t, []int{1, 4}, f.strike("elm", 3).Submission("elm").Alternatives())

	f.must(f.tryAlternative("T6", ReplacesBoth))
	assert.Nil(t, elm.Alternatives())
	assert.Empty(t, elm.Latest().Exclusions)
	assert.Equal(t, Declined, newAlternatives(t).reply("elm", "decline").Submission("elm").Status(f.today()))
	assert.Equal(t, 2, newAlternatives(t).strike("elm", 1).price().Offers[0].Reply)
}

func TestAnAlternativeVoidsTheDecisionThatUsesTheOffer(t *testing.T) {
	f := newDecided(t)
	assertRefused(t, f.tryAlternative("T4", Another), "", "same terms")
	assertRefused(t, f.tryAlternative("decline", Another), "kind", "must be an offer")
	assert.Equal(t, Shopped, f.must(f.tryAlternative("T2 with aviation exclusion", Another)).State)
}

func TestAnAlternativeHasJustTheExclusionsThatAreGivenForIt(t *testing.T) {
	f := newDraft(t).shop("elm").reply("elm", "T4 with aviation exclusion")
	in := incoming("elm", "T3, up to $1M")
	in.Alternative = Another
	in.Quote = f.QuoteToEdit(f.lib, f.Submission("elm"))
	merged, err := f.MergeReply(f.act(), f.lib, in, FromEditedFields)
	require.NoError(t, err)
	assert.Equal(t, in.Exclusions, merged.Reply.Exclusions)

	in.Words = "extended to 15 Aug 2026"
	_, err = f.MergeReply(f.act(), f.lib, in, FromWords)
	assert.ErrorContains(t, err, "Which terms are extended?")
}

func TestTermsThatARevisionKeepsFromAStruckVersionAreNamed(t *testing.T) {
	f := newDraft(t).shop("elm").reply("elm", "T2 with aviation exclusion, up to $5M").reply("elm", "T4")
	effects := f.StrikeEffects(f.act(), f.Submission("elm"), 1)
	assert.Contains(t, effects[1], "Later revisions keep")
	assert.Contains(t, effects[2], "its capacity and exclusions from the struck version 1")
	assert.Len(t, f.StrikeEffects(f.act(), f.Submission("elm"), 2), 2, "nothing came after it")
	assert.Equal(t, []CautionCode{StruckTermsKept}, f.strike("elm", 1).decide().cautionCodes())
	assert.Empty(t, WhyUnacceptable(f.Cautions(f.today(), nil)))
	assert.Len(t, f.reply("elm", "extended to 15 Dec 2026").cautionCodes(), 1, "an extension keeps them too")
	assert.Empty(t, newDraft(t).shop("elm").reply("elm", "T4").strike("elm", 1).reply("elm", "T4").decide().cautionCodes())

	f = newDraft(t).shop("elm").reply("elm", "T6").reply("elm", "T2").reply("elm", "extended to 15 Dec 2026")
	assert.Contains(t, f.strike("elm", 2).Submission("elm").termsKeptFromStruck(), "its rating from")
	assert.Empty(t, newDraft(t).shop("elm").reply("elm", "T2").reply("elm", "T4").strike("elm", 1).decide().cautionCodes())
}

func TestADecisionIsRefusedOnExclusionsThatWereNotSeen(t *testing.T) {
	f := newDraft(t).shop("elm", "alder").reply("elm", "T4")
	seen := f.Revision
	require.NoError(t, f.reply("alder", "decline").reply("elm", "extended to 15 Dec 2026").CheckExclusionsSeen(seen, true))
	require.ErrorIs(t, f.reply("elm", "T4 with aviation exclusion").CheckExclusionsSeen(seen, true), ErrStale)
	require.NoError(t, f.CheckExclusionsSeen(f.Revision, false))

	f.must(f.tryAlternative("T4 with scuba exclusion", Another)).choose(3)
	assertRefused(t, f.CheckExclusionsSeen(f.Revision, false), "revision", "is required")
	assert.NoError(t, newAlternatives(t).choose(1).CheckExclusionsSeen(f.Revision, false), "their worksheets differ")
}

func TestAnOfferAfterARequestForEvidenceKeepsTheChosenAlternativesTerms(t *testing.T) {
	f := newDraft(t).shop("elm").reply("elm", "T6, up to $1M")
	f.must(f.tryAlternative("T4 with aviation exclusion", Another)).choose(2).reply("elm", "need APS")
	elm := f.Submission("elm")
	assert.Equal(t, elm.Standing(), elm.AsOf(f.now).Standing(), "loading gives the same")
	assert.Equal(t, []string{"aviation exclusion"}, f.reply("elm", "T4").Submission("elm").Latest().Exclusions)
	assert.Empty(t, newAlternatives(t).choose(2).reply("elm", "need APS").reply("elm", "T4").Submission("elm").Latest().Exclusions)
}

func TestAlternativesMayDifferOnlyInTheirConditions(t *testing.T) {
	f := newDraft(t).shop("elm").reply("elm", "T4 subject to EKG")
	f.must(f.tryAlternative("T4 subject to APS", Another)).choose(2)
	assert.Equal(t, []Condition{{Text: "APS"}}, f.Submission("elm").Conditions())
}

func TestChoosingAnAlternativeIsTheStepBeforeDeciding(t *testing.T) {
	f := newAlternatives(t)
	assert.Equal(t, []Step{StepChoose}, f.Steps(f.act()))
	assert.Equal(t, []Step{StepChoose}, f.shop("alder").reply("alder", "T6").Steps(f.act()))
	assert.Equal(t, []Step{StepDecide}, f.choose(1).Steps(f.act()))
	late := newAlternatives(t).passDays(200)
	assert.NotContains(t, late.Steps(late.act()), StepChoose)
}
