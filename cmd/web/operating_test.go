//go:build unix

package main

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit/mailbox"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

func TestDisablingALeaverFromTheCommandLine(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	token := c.Token(c.Uma)
	link := func() result { return c.run(t, "user", "link", c.Uma.Email) }
	assert.Empty(t, link().err)
	assert.Contains(t, link().err, "has stopped working")
	disable := func(email string) result { return c.run(t, "user", "disable", email) }

	assert.Contains(t, disable(" UMA@example.com").ok(t), "uma@example.com is disabled")
	assert.Contains(t, disable(c.Uma.Email).ok(t), "was disabled already")
	_, _, err := c.ActorOfToken(t.Context(), token)
	assert.ErrorContains(t, err, "revoked")
	assert.Zero(t, testdb.Count(t, c.URL, "links"))
	assert.Equal(t, 1, testdb.Count(t, c.URL, "trail WHERE kind = 'user.changed'"))
	disable("nobody@example.com").refused(t, "no user has the email")
	disable(c.Adam.Email).refused(t, "last administrator")
	c.run(t, "trail", "verify").ok(t)
}

func TestMailGreetsWithThePublicHost(t *testing.T) {
	box := mailbox.Open(t, nil, "")
	flags := smtpFlags{SMTPURL: box.URL(), SMTPAuth: "auto", MailFrom: "fac@sample-life.example"}
	mailer, err := flags.mailer("https://facdesk.example:8443")
	require.NoError(t, err)
	session, err := mailer.Dial(t.Context())
	require.NoError(t, err)
	session.Close()
	assert.Equal(t, "facdesk.example", box.Hello())
}

func TestFlagsForMailAndSignOnThatCannotWorkAreRefused(t *testing.T) {
	const site = "https://facdesk.example"
	here := freeAddress(t)
	mail := mailFlags("smtp://facdesk@"+here, site)
	client := []string{"--smtp-client-id", "desk", "--smtp-client-secret", "hush", "--smtp-token-url"}
	signOn := []string{"--public-url", site, "--oidc-issuer", "http://" + here, "--oidc-client-id", "desk", "--oidc-desk-roles"}
	_, empty := emptyCompany(t)
	for cause, flags := range map[string][]string{
		"must be one of auto":            slices.Concat(mail, []string{"--smtp-auth", "kerberos"}),
		"needs a token address":          slices.Concat(mail, []string{"--smtp-auth", "xoauth2"}),
		"needs --smtp-token-url":         slices.Concat(mail, client[:2]),
		"must begin with https://":       slices.Concat(mail, client, []string{"ftp://" + here}),
		"no use for client credentials":  slices.Concat(mail, client, []string{"http://" + here, "--smtp-auth", "login"}),
		"needs a user":                   slices.Concat(mailFlags("smtp://"+here, site), client, []string{"http://" + here}),
		"not both":                       slices.Concat(signOn, []string{"--oidc-role", "uw=underwriter"}),
		"start once without --oidc-only": slices.Concat(signOn, []string{"--oidc-only"}),
	} {
		facdesk(t, "", slices.Concat([]string{"serve", "--addr", "127.0.0.1:0"}, empty, flags)...).refused(t, cause)
	}
}
