package desk

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOffersAreComparedInTheOrderOfWhatTheCustomerWouldPay(t *testing.T) {
	assert.Zero(t, newShopped(t).undecidedView().CompareCosts())

	f := newOffered(t).shop("birch", "hazel", "rowan")
	f.reply("birch", "T2 smoker").reply("hazel", "T2 + $10/M x 20 up to $300k").reply("rowan", "T1 subj to EKG")
	comparison := f.undecidedView().CompareCosts()
	assert.Equal(t, "[Table 2 Table 4 Table 2 smoker Table 2 + $10.00 per 1,000 for 20 years]", fmt.Sprint(comparison.Ratings))
	var offers []string
	for _, offer := range comparison.Offers {
		goal := map[GoalOutcome]string{GoalMet: "meets", GoalMissed: "misses", GoalUntried: "untried"}[offer.Goal]
		offers = append(offers, fmt.Sprint(offer.Reinsurer, " ", offer.Rank, " ", goal, " ", offer.Placed))
	}
	assert.Equal(t, []string{
		"cedar 0 misses false", "elm 1 meets true", "alder 1 meets false", "birch 2 meets false", "hazel 3 untried false",
	}, offers)
	assert.False(t, comparison.LowestIsCheapest())
	assert.False(t, comparison.OnFallback)
	require.Len(t, comparison.LeftOut, 1)
	assert.EqualValues(t, "rowan", comparison.LeftOut[0].Reinsurer)

	assert.True(t, f.reply("elm", "T1").undecidedView().CompareCosts().LowestIsCheapest())
}

func TestTheStagesShowWhereACaseStands(t *testing.T) {
	for state, want := range map[State]string{
		Draft:            "[Opened] (Shopped) (Decided) (Accepted) (In force)",
		Shopped:          "Opened [Shopped] (Decided) (Accepted) (In force)",
		AwaitingApproval: "Opened Shopped [Decided] (Approved) (Accepted) (In force)",
		Decided:          "Opened Shopped [Decided] (Accepted) (In force)",
		Accepted:         "Opened Shopped Decided [Accepted] (In force)",
		KeptInFull:       "Opened Shopped [Decided] (In force)",
		InForce:          "Opened Shopped Decided Accepted [In force]",
		Lapsed:           "Opened Shopped Decided Accepted In force [Lapsed]",
		Withdrawn:        "Opened Shopped [Withdrawn]",
	} {
		var names []string
		for _, stage := range newInState(t, state).Stages() {
			switch {
			case stage.Current:
				names = append(names, "["+stage.Name+"]")
			case stage.Reached:
				names = append(names, stage.Name)
			default:
				names = append(names, "("+stage.Name+")")
			}
		}
		assert.Equal(t, want, strings.Join(names, " "), state)
	}
}
