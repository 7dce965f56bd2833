package desk

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
)

func (f *fixture) tryReview(by access.Person, step ReviewStep, text string) error {
	return f.Review(f.actBy(by), 1, len(f.Decisions[0].Reviews), step, text, []access.Person{akira, maria})
}

func TestAnOverrideIsReviewedOnceItTakesEffect(t *testing.T) {
	f := newInState(t, AwaitingApproval)
	decision := f.Decision()
	assert.Empty(t, f.ReviewOf(decision))
	assert.Equal(t, Unreviewed, f.must(f.tryApprove()).ReviewOf(decision))
	assert.Empty(t, f.reopen().ReviewOf(decision), "it ended before it was accepted")
}

func TestAReviewGoesFromQueryToSignOff(t *testing.T) {
	f := newInState(t, AwaitingApproval)
	decision := f.must(f.tryApprove()).Decision()
	assertRefused(t, f.tryReview(uma, Answered, "Yes."), "", "no query to answer")
	assertRefused(t, f.tryReview(uma, SignedOff, ""), "", "You made this decision")
	assertRefused(t, f.tryReview(akira, SignedOff, ""), "", "You approved this override")
	assertRefused(t, f.tryReview(maria, Queried, ""), "text", "is required")

	f.must(f.tryReview(maria, Queried, "Why Alder?"))
	assert.Equal(t, []*Decision{decision}, f.Queries())
	require.ErrorIs(t, f.Review(f.actBy(maria), 1, 0, SignedOff, "", nil), ErrStale)

	f.must(f.tryReview(maria, SignedOff, ""))
	assertRefused(t, f.tryReview(maria, SignedOff, ""), "", "already signed off")
	f.must(f.tryReview(uma, Answered, "It has the other cover."))
	assert.Equal(t, SignedOff, f.ReviewOf(decision), "a late answer does not undo it")
}
