package monthly

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestAWinnerIsNamedOnlyWithEnoughCasesAndAClearLead(t *testing.T) {
	verdict := func(decided int, wins ...int) string {
		var rivals []impairmentRival
		for i, won := range wins {
			rivals = append(rivals, impairmentRival{ImpairmentTally: ImpairmentTally{Won: won}, name: []string{"Elm", "Alder"}[i]})
		}
		return whoWins(decided, rivals)
	}
	assert.Equal(t, "Too few to tell", verdict(9, 9, 0))
	assert.Equal(t, "Elm, with 9", verdict(10, 9, 1))
	assert.Equal(t, "Too close to tell: Elm has 8 and Alder 2", verdict(10, 8, 2))
	assert.Equal(t, "Too close to tell: Elm has 60 and Alder 40", verdict(100, 60, 40))
	assert.Equal(t, "Elm, with 61", verdict(100, 61, 39))
	assert.Equal(t, "Only Elm was asked", verdict(10, 10))
	assert.Equal(t, "None was ceded on an offer", verdict(10, 0, 0))
}
