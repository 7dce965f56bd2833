package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestACaseWithNoPoolStillWarnsOfTheLifesOtherCover(t *testing.T) {
	life := Life{ID: 1}
	other := &Case{Ref: "FAC-2026-0002", Life: life, State: Shopped, Pool: "pool"}
	view := &CaseView{Case: &Case{Life: life, State: Draft}, OtherCases: []*Case{other, other}}
	assert.Equal(t, "FAC-2026-0002, on the same life, counts on automatic cover and is not yet in force. "+
		"Sending this case out disqualifies it.", view.ShoppingWarning())
	other.State = Withdrawn
	assert.Empty(t, view.ShoppingWarning())
}
