package main

import (
	"errors"
	"fmt"
	"net/url"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/mail/smtp"
)

type smtpFlags struct {
	SMTPURL          string   `name:"smtp-url" placeholder:"URL" help:"${smtp_url}"`
	SMTPPassword     string   `name:"smtp-password" placeholder:"SECRET" help:"${smtp_password}"`
	SMTPAuth         string   `name:"smtp-auth" default:"${default_smtp_auth}" placeholder:"METHOD" help:"${smtp_auth}"`
	SMTPTokenURL     string   `name:"smtp-token-url" placeholder:"URL" help:"${smtp_token_url}"`
	SMTPClientID     string   `name:"smtp-client-id" placeholder:"ID" help:"${smtp_client_id}"`
	SMTPClientSecret string   `name:"smtp-client-secret" placeholder:"SECRET" help:"${smtp_client_secret}"`
	SMTPScope        []string `name:"smtp-scope" placeholder:"SCOPE" help:"${smtp_scope}"`
	MailFrom         string   `placeholder:"ADDRESS" help:"${mail_from}"`
}

var smtpHelp = kong.Vars{
	"default_smtp_auth": "auto",

	"smtp_url": "The mail server: smtp:// for STARTTLS, smtps:// for TLS, or smtp+plain:// for neither. " +
		"Example: --smtp-url smtp://facdesk@mail.example.com:587",
	"smtp_password": "Best given in the environment. Example: FACDESK_SMTP_PASSWORD=secret",
	"smtp_auth": "How to sign in, such as plain, login, ntlm or xoauth2; ${default_smtp_auth} if not given. " +
		"Example: --smtp-auth login",
	"smtp_token_url":     "Where client credentials get a token for XOAUTH2. Example: --smtp-token-url https://login.example.com/token",
	"smtp_client_id":     "The desk's client there. Example: --smtp-client-id facdesk-mail",
	"smtp_client_secret": "Best given in the environment. Example: FACDESK_SMTP_CLIENT_SECRET=secret",
	"smtp_scope":         "A scope to ask for with that token. Example: --smtp-scope https://mail.example.com/.default",
	"mail_from":          "Whom mail is from. Example: --mail-from 'Facultative desk <fac@example.com>'",
}

// mailer is nil when no mail server is set up.
func (f smtpFlags) mailer(site string) (*app.Mailer, error) {
	credentials, err := f.clientCredentials()
	switch {
	case err != nil:
		return nil, err
	case f.SMTPURL == "" && f.MailFrom == "" && credentials == nil:
		return nil, nil
	case f.SMTPURL == "" || f.MailFrom == "" || site == "":
		return nil, errors.New("mail needs --smtp-url, --mail-from and --public-url")
	}
	server, err := smtp.New(f.SMTPURL, f.SMTPPassword, f.MailFrom, nil)
	if err != nil {
		return nil, err
	}
	if err := server.SignInBy(f.SMTPAuth, credentials); err != nil {
		return nil, fmt.Errorf("--smtp-auth: %w", err)
	}
	public, err := url.Parse(site)
	if err != nil {
		return nil, fmt.Errorf("reading --public-url: %w", err)
	}
	server.OwnHost = public.Hostname()
	return &app.Mailer{Server: server, Site: site}, nil
}

func (f smtpFlags) clientCredentials() (*smtp.ClientCredentials, error) {
	switch {
	case f.SMTPTokenURL == "" && f.SMTPClientID == "" && f.SMTPClientSecret == "" && len(f.SMTPScope) == 0:
		return nil, nil
	case f.SMTPTokenURL == "" || f.SMTPClientID == "" || f.SMTPClientSecret == "":
		return nil, errors.New("XOAUTH2 needs --smtp-token-url, --smtp-client-id and --smtp-client-secret")
	case !safeForSecrets(f.SMTPTokenURL):
		return nil, fmt.Errorf("--smtp-token-url must begin with https://, not be %q", f.SMTPTokenURL)
	}
	return &smtp.ClientCredentials{
		TokenURL: f.SMTPTokenURL, ClientID: f.SMTPClientID, ClientSecret: f.SMTPClientSecret, Scopes: f.SMTPScope,
	}, nil
}
