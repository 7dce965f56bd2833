package server

import (
	"encoding/base64"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func mailFixture(t *testing.T, name string) string {
	data, err := os.ReadFile("../read/mailfile/testdata/" + name)
	require.NoError(t, err)
	return string(data)
}

func withAttachment(text, name, content string) string {
	return "From: fac@elm.example\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n\r\n" + text + "\r\n--b\r\n" +
		"Content-Type: application/pdf; name=" + name + "\r\nContent-Transfer-Encoding: base64\r\n\r\n" +
		base64.StdEncoding.EncodeToString([]byte(content)) + "\r\n--b--\r\n"
}

const forwardedOffer = "From: sam@desk.example\nMessage-ID: <2@desk.example>\nSubject: FW: FAC-2026-0001\n\n" +
	"Pat rang: it should be T6.\n\n" +
	"---------- Forwarded message ---------\nFrom: Pat <fac@elm.example>\nSubject: FAC-2026-0001\nTo: sam@desk.example\n\n" +
	"We can offer Table 2.\n"

func addToInbox(t *testing.T, s *site, name, content string) string {
	id, _, err := s.AddMail(t.Context(), s.Uma, app.NewMail{Name: name, Data: []byte(content)})
	require.NoError(t, err)
	return fmt.Sprint("/inbox/", id)
}

func TestEachSortOfFileGoesThroughTheInbox(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Open(testdesk.Application("Sam Sample", 2_000_000))
	uma := s.as(s.Uma)
	pdf := mailFixture(t, "offer.pdf")
	for i, file := range []struct{ name, content, rating, besideConfirm string }{
		{"offer.msg", mailFixture(t, "offer.msg"), "Table 3", "Elm Sample Re"},
		{"offer.pdf", pdf, "Table 4", "nothing shows who wrote it"},
		{"forwarded.eml", forwardedOffer, "Table 2", "not in the reading: “Pat rang: it should be T6.”"},
		{"attached.eml", withAttachment("Please see attached.", "offer.pdf", pdf), "Table 4", "cannot tell that it is newer"},
	} {
		path := addToInbox(t, s, file.name, file.content)
		if file.name == "offer.pdf" {
			assert.Contains(t, uma.get(path).text, "Which reinsurer is it from?")
			path += "?reinsurer=elm"
		}
		page := uma.get(path).text
		reading, _, found := strings.Cut(page, "Confirm and go on")
		require.True(t, found, file.name)
		assert.Contains(t, reading, file.besideConfirm, file.name)
		assert.Contains(t, reading, `value="`+file.rating+`"`, file.name)
		form := url.Values{"words": {file.rating}, "do": {"confirm"}, "seen": {fingerprintIn.FindStringSubmatch(page)[1]}}
		confirmed := uma.post(fmt.Sprintf("/inbox/%d?case=%s&reinsurer=elm", i+1, c.Ref), form)
		require.Equal(t, http.StatusSeeOther, confirmed.StatusCode, file.name)
		assert.Equal(t, file.rating, c.View().Submission("elm").Latest().Rating.String())
		_, letter, err := s.Letter(t.Context(), s.Uma, c.Ref, "elm", i+1)
		require.NoError(t, err)
		assert.Equal(t, file.content, string(letter))
	}
	assert.Contains(t, uma.get("/cases/FAC-2026-0001/offers/elm/strike/4").text, "item 4, will wait in the Inbox again")
	path := addToInbox(t, s, "", withAttachment("FAC-2026-0001: Table 5.", "terms.pdf", "%PDF-1.7 broken"))
	assert.Contains(t, uma.get(path).text, "The reading leaves out terms.pdf")
}

func TestAnErasuresCheckPageListsSharedAndUnsearchedMail(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Open(testdesk.Application("Sam Sample", 2_000_000))
	s.Open(testdesk.Application("Ben Jonson", 2_000_000))
	addToInbox(t, s, "both.txt", "FAC-2026-0001: Table 4.\n\nFAC-2026-0002: we decline.")
	addToInbox(t, s, "own.txt", "Sam Sample is Table 4.")
	addToInbox(t, s, "scan.tif", "II*\x00a scan")
	addToInbox(t, s, "other.txt", "Ben Jonson is Table 4.")
	require.NoError(t, s.CloseCase(t.Context(), s.Uma, c.At(), desk.Withdrawn, 0, "Gone"))
	page := s.as(s.Maria).get(fmt.Sprintf("/lives/%d/erase", c.View().Life.ID)).text
	assert.Regexp(t, `(?s)removes 2 items.*about someone else.*both.txt.*FAC-2026-0002.*cannot be searched.*scan.tif`, page)
	assert.NotContains(t, page, "own.txt")
	assert.NotContains(t, page, "other.txt")
}

func TestDecidingAndAcceptingWarnOfMailThatWaits(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Open(testdesk.Application("Sam Sample", 2_000_000))
	s.Open(testdesk.Application("Ben Sample", 2_000_000))
	c.Reply("elm", "T4")
	uma := s.as(s.Uma)
	const warning = "may change or withdraw an offer"
	addToInbox(t, s, "other.txt", "FAC-2026-0002, Ben Sample: we decline.")
	assert.NotContains(t, uma.get("/cases/FAC-2026-0001/decide").text, warning)
	path := addToInbox(t, s, "", messageFrom("elm", "We must decline."))
	assert.Contains(t, uma.get("/cases/FAC-2026-0001/decide").text, warning)
	choice := desk.Choice{Worksheet: c.View().Live.Hash(), ConfirmsClass: true}
	require.NoError(t, s.Decide(t.Context(), s.Uma, c.At(), choice))
	assert.Contains(t, uma.get("/cases/FAC-2026-0001/accept").text, warning)
	assert.Contains(t, uma.get(path).text, "It makes the decision void")
	uma.post(path+"/set-aside", url.Values{"reason": {"Sent in error"}})
	assert.NotContains(t, uma.get("/cases/FAC-2026-0001/accept").text, warning)
}

func TestAWithdrawnOfferIsNotSuggestedAsTheReply(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample")
	uma := s.as(s.Uma)
	message := "From: fac@elm.example\nSubject: RE: " + string(c.Ref) + "\n\nWe must withdraw our offer of Table 4."
	uma.post("/inbox", url.Values{"message": {message}})
	page := uma.get("/inbox/1").says(t, "write: decline, note offer withdrawn")
	assert.NotContains(t, page.words(), "As a start")
}
