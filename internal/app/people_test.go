package app_test

import (
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/company"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

const password = "harbour lantern quince"

func signedUp(t *testing.T, d *testdesk.Desk, who app.Actor) access.Token {
	link, err := d.PasswordLink(t.Context(), d.Adam, who.ID)
	require.NoError(t, err)
	session, err := d.UseLink(t.Context(), link, app.Welcome{Password: password})
	require.NoError(t, err)
	return session
}

func TestEachCommandChecksTheRole(t *testing.T) {
	d := testdesk.New(t)
	ctx := t.Context()
	c := d.Offered("Sam Sample")
	second := func(_ any, err error) error { return err }
	for name, want := range map[string]struct {
		who     string
		command func(app.Actor) error
	}{
		"read a case":   {"Uma Akira Maria Audrey", func(a app.Actor) error { return second(d.CaseView(ctx, a, c.Ref)) }},
		"find cases":    {"Uma Akira Maria Audrey", func(a app.Actor) error { return second(d.FindCases(ctx, a)) }},
		"open":          {"Uma", func(a app.Actor) error { return second(d.OpenCase(ctx, a, app.NewCase{})) }},
		"reply":         {"Uma", func(a app.Actor) error { return d.RecordReply(ctx, a, c.At(), app.Answer{}) }},
		"decide":        {"Uma", func(a app.Actor) error { return d.Decide(ctx, a, c.At(), desk.Choice{}) }},
		"judge":         {"Akira Maria", func(a app.Actor) error { return d.ResolveOverride(ctx, a, c.At(), 1, true, "") }},
		"add reinsurer": {"Akira", func(a app.Actor) error { return second(d.SaveReinsurer(ctx, a, library.Reinsurer{}, "")) }},
		"draft":         {"Akira", func(a app.Actor) error { return second(d.SaveDrafts(ctx, a)) }},
		"approve":       {"Akira Maria", func(a app.Actor) error { return d.ApproveDrafts(ctx, a, nil, "") }},
		"verify":        {"Akira Maria Audrey", func(a app.Actor) error { return second(d.VerifyTrail(ctx, a)) }},
		"list users":    {"Audrey Adam", func(a app.Actor) error { return second(d.Users(ctx, a)) }},
		"save a user":   {"Adam", func(a app.Actor) error { return second(d.SaveUser(ctx, a, access.User{})) }},
		"settings":      {"Adam", func(a app.Actor) error { return d.SaveSettings(ctx, a, company.Settings{}) }},
	} {
		allowed := ""
		for _, actor := range []app.Actor{d.Uma, d.Akira, d.Maria, d.Audrey, d.Adam, {}} {
			if _, forbidden := errors.AsType[app.Forbidden](want.command(actor)); !forbidden {
				allowed += " " + actor.Name
			}
		}
		assert.Equal(t, " "+want.who, allowed, name)
	}
}

func TestTheFirstAdministratorsLinkWorksOnce(t *testing.T) {
	d := testdesk.Empty(t)
	link, err := d.SetupLink(t.Context())
	require.NoError(t, err)
	spare, err := d.SetupLink(t.Context())
	require.NoError(t, err)
	welcome := app.Welcome{Name: "Adam", Email: "Adam@Example.com", Company: "Sample Life", Password: "short"}
	_, err = d.UseLink(t.Context(), link, welcome)
	require.ErrorContains(t, err, "password")

	welcome.Password = password
	session, err := d.UseLink(t.Context(), link, welcome)
	require.NoError(t, err)
	adam, _, err := d.Session(t.Context(), session)
	require.NoError(t, err)
	for _, used := range []access.Token{link, spare} {
		_, err = d.UseLink(t.Context(), used, welcome)
		require.ErrorIs(t, err, app.ErrNotFound)
	}

	adam.Roles = []access.Role{access.Auditor}
	_, err = d.SaveUser(t.Context(), app.Operator("test"), adam.User)
	assert.ErrorContains(t, err, "last administrator")
}

func TestSessionsEnd(t *testing.T) {
	d := testdesk.New(t)
	alive := func(session access.Token) bool {
		actor, _, err := d.Session(t.Context(), session)
		require.NoError(t, err)
		return actor.ID != 0
	}
	idle := signedUp(t, d, d.Uma)
	d.Pass(app.SessionIdle)
	assert.False(t, alive(idle))

	busy := signedUp(t, d, d.Uma)
	hours := 0.0
	for ; alive(busy) && hours < 24; hours += 0.5 {
		d.Pass(30 * time.Minute)
	}
	assert.InDelta(t, 12, hours, 0)

	disabled := signedUp(t, d, d.Uma)
	d.Uma.Disabled = true
	_, err := d.SaveUser(t.Context(), d.Adam, d.Uma.User)
	require.NoError(t, err)
	assert.False(t, alive(disabled))
	_, err = d.SignIn(t.Context(), d.Uma.Email, password, "here")
	assert.ErrorIs(t, err, app.ErrWrongPassword)
}

func TestSignInIsThrottled(t *testing.T) {
	d := testdesk.New(t)
	signedUp(t, d, d.Uma)
	try := func(email, password string) error {
		_, err := d.SignIn(t.Context(), email, password, "here")
		return err
	}
	for _, email := range []string{"uma@example.com", "nobody@example.com"} {
		for range 5 {
			require.ErrorIs(t, try(email, "wrong"), app.ErrWrongPassword)
		}
		require.ErrorIs(t, try(email, password), app.ErrThrottled)
	}
	d.Pass(app.ThrottleWindow)
	assert.NoError(t, try(" UMA@example.com", password))
}
