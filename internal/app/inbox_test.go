package app_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/inbox"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func mailFrom(t *testing.T, d *testdesk.Desk, sender, subject, text string) int64 {
	data := fmt.Sprintf("From: %s\r\nDate: %s\r\nSubject: %s\r\n\r\n%s\r\n", sender, d.Now().Format(time.RFC1123Z), subject, text)
	id, _, err := d.AddMail(t.Context(), d.Uma, app.NewMail{Data: []byte(data)})
	require.NoError(t, err)
	return id
}

func reviewMail(t *testing.T, d *testdesk.Desk, id int64, choice inbox.Choice) *inbox.Review {
	review, err := d.ReviewMail(t.Context(), d.Uma, id, choice)
	require.NoError(t, err)
	return review
}

func confirmMail(t *testing.T, d *testdesk.Desk, seen *inbox.Review, choice inbox.Choice) error {
	choice.Case = seen.Case.Ref
	choice.Reinsurer = seen.Submission.Reinsurer
	given := app.Confirmation{Choice: choice, Seen: seen.Fingerprint(), KeepWaiting: len(seen.OtherCases()) > 0}
	return d.ConfirmMail(t.Context(), d.Uma, seen.ID, given)
}

func TestMailIsMatchedWhenShownAndAsksWhenUnsure(t *testing.T) {
	d := testdesk.New(t)
	early := mailFrom(t, d, "fac@elm.example", "FAC-2026-0001", "We can offer Table 4.")
	assert.Contains(t, reviewMail(t, d, early, inbox.Choice{}).Question, "no case FAC-2026-0001")
	application := testdesk.Application("Kit Marlowe", 2_000_000)
	application.Application = "AB-123456"
	d.Open(application)
	assert.True(t, reviewMail(t, d, early, inbox.Choice{}).Ready())

	for _, mail := range []struct{ sender, text, question string }{
		{"FAC@elm.example", "Application number: AB-123456\nOffer: Table 4", ""},
		{"fac@elm.example", "Insured: MARLOWE, Kit\nDate of birth: 10 Jan 1981\nOffer: Table 4", ""},
		{"fac@elm.example", "Insured: Kit Marlowe\nOffer: Table 4", "Only a name matches"},
		{"fac@elm.example", "Reference: FAC-2026-0001\nInsured: Ann Other\nOffer: Table 4", "It names Ann Other"},
		{"fac@elm.example", "FAC-2026-0001\nWe offer Table 3. Our file shows a date of birth of 2 Nov 1966.", "birth as 2 Nov 1966"},
		{"fac@elm.example", "FAC-2026-0001, DOB 10 Jan 1981\nWe offer Table 3. His DOB is 2 Nov 1966.", "birth as 2 Nov 1966, but"},
		{"fac@elm.example", "FAC-2026-0001\nWe offer Table 3. He was born on the 10th of January 1981.", ""},
		{"fac@elm.example", "FAC-2026-0001\nWe offer Table 3. His DOB is 10JAN1981.", ""},
		{"fac@elm.example", "FAC-2026-0001\nWe offer Table 4, based on a face amount of $2,000,000.", ""},
		{"fac@birch.example", "Reference: FAC-2026-0001\nOffer: Table 4", "has not been sent to Birch"},
		{"someone@elm.example", "Reference: FAC-2026-0001\nOffer: Table 4", "Which reinsurer"},
	} {
		review := reviewMail(t, d, mailFrom(t, d, mail.sender, "Our decision", mail.text), inbox.Choice{})
		assert.Contains(t, review.Question, mail.question, mail.text)
		assert.Equal(t, mail.question == "", review.Ready(), "%s: %s", mail.text, review.Needs())
	}
}

func TestOnlyWhatWasSeenIsRecorded(t *testing.T) {
	d := testdesk.New(t)
	c := d.Open(testdesk.Application("Kit Marlowe", 2_000_000))
	d.Pass(time.Hour)
	older := mailFrom(t, d, "fac@elm.example", string(c.Ref), "We can offer Table 6.")
	d.Pass(time.Hour)
	id := mailFrom(t, d, "fac@elm.example", string(c.Ref), "We can offer Table 4.")
	d.Pass(time.Hour)
	seen := reviewMail(t, d, id, inbox.Choice{})
	assert.Contains(t, seen.After, "Elm Sample Re")
	require.ErrorContains(t, confirmMail(t, d, seen, inbox.Choice{Words: new("T2")}), "Nothing is recorded yet")
	c.Reply("alder", "T8")
	require.ErrorContains(t, confirmMail(t, d, seen, inbox.Choice{}), "Nothing is recorded yet")
	assert.Nil(t, c.View().Submission("elm").Latest())

	seen = reviewMail(t, d, id, inbox.Choice{})
	require.NoError(t, confirmMail(t, d, seen, inbox.Choice{}))
	require.ErrorContains(t, confirmMail(t, d, seen, inbox.Choice{}), "dealt with already")
	assert.Equal(t, seen.After, desk.DescribePlacement(c.View().Placement()))
	assert.WithinDuration(t, seen.Message.Sent, c.View().Submission("elm").Latest().ReceivedAt, 0)
	_, letter, err := d.Letter(t.Context(), d.Uma, c.Ref, "elm", 1)
	require.NoError(t, err)
	assert.Contains(t, string(letter), "We can offer Table 4.")

	assert.Contains(t, reviewMail(t, d, older, inbox.Choice{}).Problems.Of("late"), "came in before")
	filed := inbox.Choice{Late: desk.ForTheRecord}
	require.NoError(t, confirmMail(t, d, reviewMail(t, d, older, filed), filed))
	assert.Equal(t, "Table 4", c.View().Submission("elm").Latest().Rating.String())
	requireSound(t, d)
}

func TestALetterGivesTwoAlternatives(t *testing.T) {
	d := testdesk.New(t)
	c := d.Open(testdesk.Application("Kit Marlowe", 2_000_000))
	id := mailFrom(t, d, "fac@elm.example", string(c.Ref), "Either Table 4, or Standard with a flat extra of $5 per thousand.")
	for _, choice := range []inbox.Choice{{Words: new("T4")}, {Words: new("Std + $5/M x 5"), Alternative: desk.Another}} {
		require.NoError(t, d.PutMailBack(t.Context(), d.Uma, id))
		require.NoError(t, confirmMail(t, d, reviewMail(t, d, id, choice), choice))
	}
	assert.True(t, c.View().Submission("elm").AwaitsChoice())
}

func TestALetterAboutTwoCasesIsRecordedOnEach(t *testing.T) {
	d := testdesk.New(t)
	first := d.Open(testdesk.Application("Kit Marlowe", 2_000_000))
	second := d.Open(testdesk.Application("Ben Jonson", 2_000_000))
	id := mailFrom(t, d, "fac@elm.example", "Two cases", "FAC-2026-0001: Table 4.\n\nFAC-2026-0002: we decline.")
	assert.Nil(t, reviewMail(t, d, id, inbox.Choice{}).Case)
	assert.False(t, reviewMail(t, d, id, inbox.Choice{Case: first.Ref}).Ready(), "its terms must be typed")
	for _, choice := range []inbox.Choice{{Case: first.Ref, Words: new("T4")}, {Words: new("decline")}} {
		require.NoError(t, confirmMail(t, d, reviewMail(t, d, id, choice), choice))
	}
	assert.Equal(t, desk.Offer, first.View().Submission("elm").Latest().Kind)
	assert.Equal(t, desk.Decline, second.View().Submission("elm").Latest().Kind)
	assert.Equal(t, inbox.Recorded, reviewMail(t, d, id, inbox.Choice{}).Status)

	require.ErrorContains(t, d.EraseMail(t.Context(), d.Maria, id), "only with the life")
	require.NoError(t, d.CloseCase(t.Context(), d.Uma, first.At(), desk.Withdrawn, 0, "Gone"))
	require.NoError(t, d.EraseLife(t.Context(), d.Maria, first.View().Life.ID))
	assert.Zero(t, testdb.Count(t, d.URL, "letters"), "the other case's copy goes too")
	requireSound(t, d)
}

func TestErasingALifeRemovesTheMailThatNamesIt(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := d.Open(testdesk.Application("Kit Marlowe", 2_000_000))
	namesake := testdesk.Application("Kit Marlowe", 2_000_000)
	namesake.Life.Birth = namesake.Life.Birth.AddMonths(-70)
	other := d.Open(namesake)
	mailFrom(t, d, "a@example.com", "A question", "What became of MARLOWE, Kit?")
	aside := mailFrom(t, d, "a@example.com", string(c.Ref), "Thank you.")
	require.NoError(t, d.SetMailAside(ctx, d.Uma, aside, "Only thanks"))
	require.NoError(t, d.FileMail(ctx, d.Uma, mailFrom(t, d, "a@example.com", "Hello", "Noted."), c.Ref, false))
	spared := []int64{
		mailFrom(t, d, "a@example.com", string(other.Ref), "Kit Marlowe is Table 4."),
		mailFrom(t, d, "a@example.com", "Lunch", "Kit Carson will meet Philip Marlowe."),
	}
	require.NoError(t, d.CloseCase(ctx, d.Uma, c.At(), desk.Withdrawn, 0, "Gone"))
	require.NoError(t, d.EraseLife(ctx, d.Maria, c.View().Life.ID))
	assert.Equal(t, spared, testdb.Column[int64](t, d.URL, `SELECT id FROM inbox_items ORDER BY id`))

	require.NoError(t, d.EraseMail(ctx, d.Maria, spared[1]))
	assert.Equal(t, 1, testdb.Count(t, d.URL, "inbox_items"))
	requireSound(t, d)
}

func TestMisfiledMailComesOffItsFirstCase(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	wrong := d.Open(testdesk.Application("Kit Marlowe", 2_000_000))
	right := d.Open(testdesk.Application("Ben Jonson", 2_000_000))
	id, _, err := d.AddMail(ctx, d.Uma, app.NewMail{Data: []byte("We can offer Table 4."), For: wrong.Ref})
	require.NoError(t, err)
	for _, keepWaiting := range []bool{false, true} {
		require.NoError(t, d.FileMail(ctx, d.Uma, id, wrong.Ref, keepWaiting))
		require.NoError(t, d.PutMailBack(ctx, d.Uma, id))
		assert.Empty(t, reviewMail(t, d, id, inbox.Choice{}).Cases)
	}
	choice := inbox.Choice{Case: right.Ref, Reinsurer: "elm"}
	require.NoError(t, confirmMail(t, d, reviewMail(t, d, id, choice), choice))
	require.NoError(t, d.PutMailBack(ctx, d.Uma, id))
	assert.Equal(t, []desk.Ref{right.Ref}, reviewMail(t, d, id, choice).Cases, "its reply stands")
	require.NoError(t, d.FileMail(ctx, d.Uma, id, right.Ref, false))

	require.NoError(t, d.CloseCase(ctx, d.Uma, wrong.At(), desk.Withdrawn, 0, "Gone"))
	require.NoError(t, d.EraseLife(ctx, d.Maria, wrong.View().Life.ID))
	assert.Equal(t, inbox.Recorded, reviewMail(t, d, id, choice).Status)
	requireSound(t, d)
}

func TestStrikingOutAReplyPutsItsMailBack(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	wrong := d.Open(testdesk.Application("Kit Marlowe", 2_000_000))
	right := d.Open(testdesk.Application("Ben Jonson", 2_000_000))
	id := mailFrom(t, d, "fac@elm.example", string(right.Ref), "We can offer Table 4.")
	for _, words := range []string{"T6", "T4"} {
		choice := inbox.Choice{Case: wrong.Ref, Reinsurer: "elm", Words: &words}
		given := app.Confirmation{Choice: choice, Seen: reviewMail(t, d, id, choice).Fingerprint(), KeepWaiting: words == "T6"}
		require.NoError(t, d.ConfirmMail(ctx, d.Uma, id, given))
	}
	require.NoError(t, d.StrikeReply(ctx, d.Uma, wrong.At(), "elm", 1, "Mistyped"))
	assert.Equal(t, inbox.Recorded, reviewMail(t, d, id, inbox.Choice{}).Status, "its second version stands")
	require.NoError(t, d.StrikeReply(ctx, d.Uma, wrong.At(), "elm", 2, "Wrong case"))
	again := reviewMail(t, d, id, inbox.Choice{Case: wrong.Ref})
	assert.Empty(t, again.Cases)
	assert.False(t, again.Ready())
	assert.Contains(t, again.Needs(), "struck out")

	require.NoError(t, confirmMail(t, d, reviewMail(t, d, id, inbox.Choice{}), inbox.Choice{}))
	require.NoError(t, d.StrikeReply(ctx, d.Uma, wrong.At(), "elm", 2, "Wrong case"))
	assert.Equal(t, inbox.Recorded, reviewMail(t, d, id, inbox.Choice{}).Status, "a second strike changes nothing")
	assert.Equal(t, 2, testdb.Count(t, d.URL, "letters"))
	require.NoError(t, d.CloseCase(ctx, d.Uma, right.At(), desk.Withdrawn, 0, "Gone"))
	require.NoError(t, d.EraseLife(ctx, d.Maria, right.View().Life.ID))
	assert.Zero(t, testdb.Count(t, d.URL, "letters"), "the copy on the struck reply goes too")
	requireSound(t, d)
}

func TestMailThatMayMisleadIsFlagged(t *testing.T) {
	d := testdesk.New(t)
	application := testdesk.Application("Kit Marlowe", 2_000_000)
	application.Application = "AB-123456"
	c := d.Open(application)
	unnumbered := d.Open(testdesk.Application("Ben Jonson", 2_000_000))
	cautions := func(id int64, choice inbox.Choice) string { return fmt.Sprint(reviewMail(t, d, id, choice).Cautions) }

	const otherApplication = "Insured: Kit Marlowe\nDate of birth: 10 Jan 1981\nApplication number: AB-999999\nOffer: Table 4"
	id := mailFrom(t, d, "fac@elm.example", "Offer", otherApplication)
	assert.Contains(t, reviewMail(t, d, id, inbox.Choice{}).Question, "It gives the number AB-999999")
	id = mailFrom(t, d, "fac@elm.example", "Offer", "Application number: AB-123456\nOffer: Table 4")
	assert.Contains(t, cautions(id, inbox.Choice{Case: unnumbered.Ref}), "application number of FAC-2026-0001")

	c.Reply("elm", "T8")
	d.Pass(time.Hour)
	undated, _, err := d.AddMail(t.Context(), d.Uma, app.NewMail{Data: []byte("We can offer Table 2."), For: c.Ref})
	require.NoError(t, err)
	assert.Contains(t, cautions(undated, inbox.Choice{Reinsurer: "elm"}), "cannot tell that it is newer")
	assert.NotContains(t, cautions(undated, inbox.Choice{Reinsurer: "elm", ReceivedAt: d.Now()}), "cannot tell")
	dated := mailFrom(t, d, "fac@elm.example", string(c.Ref), "We can offer Table 2.")
	assert.NotContains(t, cautions(dated, inbox.Choice{}), "cannot tell")
}

func TestMailIsCheckedAgainstTheFaceAndTheAcceptedTerms(t *testing.T) {
	d := testdesk.New(t)
	c := d.Open(testdesk.Application("Kit Marlowe", 2_000_000))
	id := mailFrom(t, d, "fac@elm.example", string(c.Ref), "We offer Table 4, based on a face amount of $1,000,000.")
	asked := reviewMail(t, d, id, inbox.Choice{})
	assert.False(t, asked.Ready())
	assert.Contains(t, asked.Needs(), "It gives the face amount as $1,000,000, but FAC-2026-0001 is for $2,000,000.")
	assert.True(t, reviewMail(t, d, id, inbox.Choice{Words: new("T4, up to $1M")}).Ready())

	c.Reply("elm", "T4")
	c.Decided()
	require.NoError(t, c.TryAccept())
	c.Reply("elm", "T6")
	d.Pass(time.Hour)
	cautions := func(text string) string {
		return fmt.Sprint(reviewMail(t, d, mailFrom(t, d, "fac@elm.example", string(c.Ref), text), inbox.Choice{}).Cautions)
	}
	assert.Contains(t, cautions("We offer Table 8."), "changes an offer that has been accepted")
	assert.NotContains(t, cautions("We offer Table 4."), "changes an offer that has been accepted")
}
