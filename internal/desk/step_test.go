package desk

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheNextStepInEachState(t *testing.T) {
	want := map[State][]Step{
		Draft:            {StepShop},
		Shopped:          {StepDecide},
		AwaitingApproval: {StepApprove},
		Decided:          {StepAccept},
		Accepted:         {StepPlace},
		KeptInFull:       {StepPlace},
		Expired:          {StepExtend},
	}
	for _, state := range States {
		f := newInState(t, state)
		assert.Equal(t, want[state], f.Steps(f.act()), state)
	}
}

func TestTheNextStepsWhileShopping(t *testing.T) {
	const needsReport = "Need the cardiologist's report before we can offer"
	for _, test := range []struct {
		alder, elm string
		want       []Step
	}{
		{"", "", []Step{StepAwaitReply}},
		{"", "T4", []Step{StepAwaitReply}},
		{"decline", "T4", []Step{StepDecide}},
		{"T4 subj to a current EKG", "T4", []Step{StepAwaitFinal}},
		{needsReport, "T4", []Step{StepSendRequirements, StepDecide}},
		{needsReport, "", []Step{StepSendRequirements, StepAwaitReply}},
		{"decline", "PP 6 mos", []Step{StepAwaitDate}},
		{"decline", "No capacity", []Step{StepShopOrClose}},
	} {
		f := newDraft(t).shop("alder", "elm")
		if test.alder != "" {
			f.reply("alder", test.alder)
		}
		if test.elm != "" {
			f.reply("elm", test.elm)
		}
		assert.Equal(t, test.want, f.Steps(f.act()), "%q and %q", test.alder, test.elm)
	}
}

func TestTheNextStepsAfterAChange(t *testing.T) {
	raised := newDecided(t).setFace(2_500_000)
	assert.Equal(t, []Step{StepReconfirm, StepDecideAgain}, raised.Steps(raised.act()))
	assert.Equal(t, []Step{StepReconfirm}, raised.decide().Steps(raised.act()))

	correcting := newInForce(t).reopen()
	assert.Equal(t, StepCorrect, correcting.Steps(correcting.act())[0])
}

func TestADiaryDateBecomesAStepOnItsDay(t *testing.T) {
	f := newDraft(t).shop("elm").reply("elm", "PP 3 mos")
	progress := f.Progress(f.act())
	backOn := openedOn.AddMonths(3)
	assert.Equal(t, []Step{StepAwaitDate}, progress.StepsOn(backOn-1))
	assert.Equal(t, []Step{StepDiary}, progress.StepsOn(backOn))
}

func TestTheDeadlineIsThatOfWhatTheCaseRestsOn(t *testing.T) {
	f := newShopped(t).reply("alder", "T6 valid 30 days").reply("elm", "T4")
	assert.Equal(t, openedOn+30, f.Progress(f.act()).Deadline)
	assert.Equal(t, openedOn+daysToAccept, f.decide().Progress(f.act()).Deadline)
	assert.Equal(t, f.passDays(1).accept().Decision().PlaceBy, f.Progress(f.act()).Deadline)
	assert.Zero(t, f.putInForce().Progress(f.act()).Deadline)
}

func TestEveryStepPutsACaseInOneTray(t *testing.T) {
	var inTrays []Step
	for _, tray := range Trays {
		inTrays = append(inTrays, tray.Steps()...)
	}
	slices.Sort(inTrays)
	assert.Equal(t, Steps, inTrays)
}
