package desk

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/pricing"
)

func newCappedOffer(t *testing.T) *fixture { return newShopped(t).reply("elm", "T4, up to $5M") }

func (f *fixture) merge(in Incoming, source ReplySource) MergedReply {
	merged, err := f.MergeReply(f.act(), f.lib, in, source)
	require.NoError(f.t, err)
	return merged
}

// editedReply is what the separate fields give when none of them is changed.
func (f *fixture) editedReply(reinsurer library.Key, words string) Incoming {
	in := incoming(reinsurer, words)
	in.Quote = f.QuoteToEdit(f.lib, f.Submission(reinsurer))
	return in
}

func TestWordsMergeAlikeWithOrWithoutUntouchedFields(t *testing.T) {
	f := newCappedOffer(t)
	alone := f.merge(incoming("elm", "T2"), FromWords)
	assert.Equal(t, 150.0, alone.Reply.Rating.Percent)
	assert.Equal(t, new(money.Dollars(5_000_000)), alone.Reply.Capacity)
	assert.Equal(t, alone, f.merge(f.editedReply("elm", "T2"), FromEditedFields))
}

func TestFieldsAloneTakeNothingFromWordsOrEarlierReplies(t *testing.T) {
	in := incoming("elm", "T2 or T4")
	in.Quote = Quote{Kind: Offer, Rating: pricing.Rating{Percent: 175}}
	assert.Equal(t, MergedReply{Reply: in.Reply}, newCappedOffer(t).merge(in, FromFields))
}

func TestEditedFieldsKeepTheLastWordsOnlyWithTheirTerms(t *testing.T) {
	f := newCappedOffer(t)
	in := f.editedReply("elm", "")
	assert.Equal(t, "T4, up to $5M", f.merge(in, FromEditedFields).Reply.Words)
	in.RatePercent = 90
	assert.Empty(t, f.merge(in, FromEditedFields).Reply.Words)
}

func TestMergingFindsWordsAndFieldsThatDisagree(t *testing.T) {
	f := newCappedOffer(t)
	in := f.editedReply("elm", "T2 valid until 1 Jun 2026")
	inWords := civil.On(2026, time.June, 1)
	agreed := f.merge(in, FromEditedFields)
	assert.Equal(t, inWords, agreed.Reply.Expires)
	assert.Zero(t, agreed.OtherExpiry)
	assert.False(t, agreed.FieldsDiffer)

	in.Rating.Percent = 300
	in.Expires = inWords.AddDays(1)
	disputed := f.merge(in, FromEditedFields)
	assert.Equal(t, inWords, disputed.OtherExpiry)
	assert.True(t, disputed.FieldsDiffer)
}

func TestAFieldLeftOverFromTheLastReplyIsNotStray(t *testing.T) {
	start := Quote{Kind: Postponement, PostponeMonths: 6}
	assert.Zero(t, Quote{Kind: Decline, PostponeMonths: 6}.StrayFields(start))
	assert.Equal(t, StrayFields{PostponeMonths: true}, Quote{Kind: Decline, PostponeMonths: 3}.StrayFields(start))
	assert.Equal(t, StrayFields{Rating: true}, Quote{Kind: Decline, Rating: pricing.Rating{Percent: 200}}.StrayFields(start))
}
