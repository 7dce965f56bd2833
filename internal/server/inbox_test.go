package server

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/browser"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

func messageFrom(reinsurer library.Key, text string) string {
	const form = "From: fac@%[1]s.example\r\nMessage-ID: <1@%[1]s.example>\r\nSubject: RE: FAC-2026-0001\r\n\r\nDear Uma,\r\n\r\n%s\r\n"
	return fmt.Sprintf(form, reinsurer, text)
}

func addMailByAPI(t *testing.T, s *site, rule apiclient.Client) {
	var err error
	rule.Token, err = s.MakeToken(t.Context(), s.Uma, app.NewToken{Owner: s.Uma.ID, Name: "Mail rule", Role: access.InboxOnly, Days: 1})
	require.NoError(t, err)
	send := func(body string) apiclient.Answer {
		return rule.Post("/inbox", body, "Content-Type", "application/octet-stream")
	}
	message := messageFrom("elm", "We can offer Table 4.")
	first := apiclient.As[api.InboxReceipt](send(message))
	assert.False(t, first.Repeated)
	assert.Equal(t, api.InboxReceipt{ID: first.ID, Repeated: true}, apiclient.As[api.InboxReceipt](send("Received: by relay\r\n"+message)))
	assert.Contains(t, send("").Text, "must not be empty")
	for _, call := range calls {
		if call.permission != anyone && call.path != inboxPath {
			path := parameter.ReplaceAllString(call.path, "1")
			assert.Equal(t, http.StatusForbidden, rule.Call(call.method, path, "").StatusCode, path)
		}
	}
}

const dropFiles = `(...texts) => {
	const dataTransfer = new DataTransfer();
	texts.forEach((text, i) => dataTransfer.items.add(new File([text], i + ".eml")));
	const drop = () => document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
	document.addEventListener("keyup", drop);
	return true;
}`

func TestFiveMessagesAreConfirmedByKeyboardAndDecided(t *testing.T) {
	t.Parallel()
	for name, scripts := range map[string]bool{"with scripts": true, "without scripts": false} {
		t.Run(name, func(t *testing.T) {
			s := serving(t, testdesk.New(t), false)
			application := testdesk.Application("Sam Sample", 2_000_000)
			application.SendTo = []library.Key{"alder", "birch", "cedar", "elm", "hazel"}
			c := s.Open(application)
			var messages []string
			for i, terms := range []string{"offer Table 4", "must decline", "offer Table 2", "offer Table 4", "offer Table 6"} {
				messages = append(messages, messageFrom(application.SendTo[i], "We "+terms+"."))
			}
			b := browser.New(t, s.url)
			if !scripts {
				b.WithoutScripts()
			}
			s.signIn(b, s.Uma)
			b.Press("Inbox")
			addFiles(t, b, scripts, messages)
			b.Sees("Added 5 messages", "Inbox (5)", "From Alder Sample Re", "The recommendation would become")
			assert.Contains(t, browser.Eval[string](b, `() => document.querySelector("mark").textContent`), "Table 4")
			assert.Nil(t, c.View().Submission("alder").Latest())
			for range 4 {
				awaitFocus(b)
				b.TypeToLoad("\r")
			}
			awaitFocus(b)
			if scripts {
				b.Type("e")
				assert.Equal(t, "words", browser.Eval[string](b, `() => document.activeElement.name`))
				b.Fill("The reply, in shorthand", "T6, up to $5M")
				b.Awaits("up to $5,000,000")
			} else {
				b.Fill("The reply, in shorthand", "T6, up to $5M")
				b.TypeToLoad("\r")
				b.Sees("Nothing is recorded yet", "up to $5,000,000")
				b.TabTo("Confirm")
			}
			b.TypeToLoad("\r")
			b.Sees("Hazel Sample Re's reply is on record", "No mail is waiting")
			assert.Equal(t, "Table 6 (250%), up to $5,000,000", c.View().Submission("hazel").Latest().String())

			b.Go("/cases/" + string(c.Ref) + "/decide")
			b.Press("Record the decision")
			assert.Equal(t, desk.Decided, c.View().State)
		})
	}
}

// awaitFocus waits for the browser to put the focus on the button, which it does when it first draws the page.
func awaitFocus(b *browser.Browser) {
	for range 1000 {
		if browser.Eval[bool](b, `() => document.activeElement.value === "confirm"`) {
			return
		}
	}
}

func addFiles(t *testing.T, b *browser.Browser, byDropping bool, messages []string) {
	if byDropping {
		browser.Eval[bool](b, dropFiles, messages...)
		b.TypeToLoad("x")
		return
	}
	var paths []string
	for _, message := range messages {
		path := filepath.Join(t.TempDir(), "reply.eml")
		require.NoError(t, os.WriteFile(path, []byte(message), 0o600))
		paths = append(paths, path)
	}
	b.Attach("Messages and letters", paths...)
	b.Press("Add to the Inbox")
}

func TestMailThatCannotBeReadIsKeptAndCanBeTyped(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Open(testdesk.Application("Sam Sample", 2_000_000))
	uma := s.as(s.Uma)
	_, _, err := s.AddMail(t.Context(), s.Uma, app.NewMail{Name: "offer.pdf", Data: []byte("%PDF-1.7\nbroken"), For: c.Ref})
	require.NoError(t, err)
	assert.Contains(t, uma.get("/inbox/1").text, "The file could not be read")
	path := "/inbox/1?case=FAC-2026-0001&reinsurer=elm"
	typed := url.Values{"words": {"T4"}, "once": {"1"}}
	typed.Set("seen", fingerprintIn.FindStringSubmatch(uma.post(path, typed).text)[1])
	assert.Nil(t, c.View().Submission("elm").Latest())
	typed.Set("do", "confirm")
	for range 2 {
		assert.Equal(t, http.StatusSeeOther, uma.post(path, typed).StatusCode)
	}
	require.Len(t, c.View().Submission("elm").Replies, 1)
	assert.Equal(t, "offer.pdf", c.View().Submission("elm").Latest().Letter.Name)

	pasted := uma.post("/inbox?case=FAC-2026-0001", url.Values{"message": {"We think 1 <b 2 & so on."}})
	assert.Contains(t, uma.get(pasted.Header.Get("Location")).text, "1 &lt;b 2 &amp; so on")
	assert.Contains(t, uma.get("/queue").text, " in the Inbox</a>")
	assert.Equal(t, http.StatusUnprocessableEntity, uma.post("/inbox/2/set-aside", url.Values{"reason": {""}}).StatusCode)
	uma.post("/inbox/2/set-aside", url.Values{"reason": {"Nonsense"}})
	assert.Contains(t, uma.get("/inbox?handled=yes").text, "Nonsense")
}

var fingerprintIn = regexp.MustCompile(`name="seen" value="(\w+)"`)
