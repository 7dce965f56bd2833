package server

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

var welcomePath = regexp.MustCompile(`/welcome/\w+`)

func (s *site) linkWorks(text string) bool {
	path := welcomePath.FindString(text)
	require.NotEmpty(s.t, path, text)
	return client{site: s}.get(path).StatusCode == http.StatusOK
}

// changeUser saves an account as it stands now, with a change.
func (s *site) changeUser(id int64, change func(*access.User)) {
	for _, user := range must(s.Users(s.t.Context(), s.Adam)) {
		if user.ID == id {
			change(&user)
			must(s.SaveUser(s.t.Context(), s.Adam, user))
		}
	}
}

func TestCorrectingAnEmailEndsTheLinksSentToTheOldOne(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	box := s.Mailbox()
	adam := s.as(s.Adam)
	page := fmt.Sprint("/users/", s.Uma.ID)
	invited := adam.post(page+"/link", url.Values{"once": {"1"}}).text
	require.NoError(t, s.AskForReset(t.Context(), s.Uma.Email, "here"))
	s.DeliverMail()
	mailed := box.To(s.Uma.Email)[0].Body
	assert.True(t, s.linkWorks(invited), "a reset leaves the invitation alone")
	assert.True(t, s.linkWorks(mailed))

	save := func(seen, name, email string) reply {
		return adam.post(page, url.Values{"once": {seen}, "seen": {seen}, "name": {name}, "email": {email}, "roles": {"underwriter"}})
	}
	assert.Equal(t, "/users", save("0", "Uma Sample", "UMA@example.com").Header.Get("Location"))
	assert.True(t, s.linkWorks(invited), "that is the same address")
	assert.Contains(t, adam.get(page).text, "Changing it ends the password link")

	saved := save("1", "Uma Sample", "uma.sample@example.com")
	assert.Equal(t, page, saved.Header.Get("Location"))
	assert.Contains(t, must(url.QueryUnescape(saved.Cookies()[0].Value)), "link has stopped working")
	assert.False(t, s.linkWorks(invited))
	assert.False(t, s.linkWorks(mailed))
	save("2", "Uma Sample", s.Uma.Email)
	assert.False(t, s.linkWorks(invited), "changing it back revives nothing")
}

func TestAReloadLeavesTheCopiedLinkWorking(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	adam := s.as(s.Adam)
	for path, form := range map[string]url.Values{
		"/users/new":                            {"once": {"1"}, "name": {"Nina"}, "email": {"nina@example.com"}, "roles": {"auditor"}},
		fmt.Sprintf("/users/%d/link", s.Uma.ID): {"once": {"2"}},
	} {
		copied := adam.post(path, form).text
		assert.NotRegexp(t, "still works|stopped working", copied)
		reloaded := adam.post(path, form).text
		assert.Contains(t, reloaded, "still works too")
		assert.True(t, s.linkWorks(copied), path)
		assert.True(t, s.linkWorks(reloaded), path)

		client{site: s}.post(welcomePath.FindString(copied), url.Values{"password": {password}})
		assert.False(t, s.linkWorks(reloaded), "using one ends the other")
	}

	path := fmt.Sprintf("/users/%d/link", s.Maria.ID)
	first := adam.post(path, url.Values{"once": {"3"}}).text
	assert.Contains(t, adam.get(fmt.Sprint("/users/", s.Maria.ID)).text, "Making another ends it")
	second := adam.post(path, url.Values{"once": {"4"}}).text
	assert.Contains(t, second, "has stopped working")
	assert.False(t, s.linkWorks(first), "asking anew is how a link that went astray is ended")
	assert.True(t, s.linkWorks(second))
}

func TestATokenWhoseRoleWasTakenAwayStaysDead(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	both := []access.Role{access.Underwriter, access.Auditor}
	for name, takeAway := range map[string]func(id int64){
		"Nina": func(id int64) { s.changeUser(id, func(u *access.User) { u.Roles = both[1:] }) },
		// As v1.0.0 left it, with the token unrevoked.
		"Otto": func(id int64) {
			s.AsIfUpgraded(fmt.Sprint(`UPDATE users SET roles = '{auditor}' WHERE id = `, id))
		},
	} {
		owner := s.Add(name, both...)
		underwriter := s.program(owner)
		auditor := s.program(app.Actor{User: access.User{Person: owner.Person, Roles: both[1:]}})
		takeAway(owner.ID)
		assert.Equal(t, http.StatusUnauthorized, underwriter.Get("/me").StatusCode)
		s.changeUser(owner.ID, func(u *access.User) { u.Roles = both })
		underwriter.Get("/me").Refused(http.StatusUnauthorized, "unauthorized", "revoked")
		assert.Equal(t, http.StatusOK, auditor.Get("/me").StatusCode, "the other role's token is untouched")
	}
	assert.Equal(t, 2, testdb.Count(t, s.URL, "trail WHERE kind = 'token.revoked'"))
	must(s.VerifyTrail(t.Context(), s.Audrey))
}

func TestALeaversCaseOffersOnlyThoseWhoRemain(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	c := s.Offered("Sam Sample")
	s.changeUser(s.Uma.ID, func(u *access.User) { u.Disabled = true })
	page := s.as(s.Maria).get("/cases/" + string(c.Ref) + "/reassign")
	assert.Contains(t, page.words(), "Choose Ulrich Reassign")
	s.as(s.Maria).get(fmt.Sprint("/cases?underwriter=", s.Uma.ID)).says(t, "Uma (disabled)", string(c.Ref))
}
