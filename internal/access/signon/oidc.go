// Package signon signs users in through the company's OpenID Connect provider.
package signon

import (
	"context"
	"crypto/subtle"
	"encoding/hex"
	"errors"
	"fmt"
	"net/url"
	"sync/atomic"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"

	"github.com/facdesk/facdesk/internal/access"
)

// Provider is a company's OpenID Connect provider. It is asked to describe itself at first use, so the desk starts without it.
type Provider struct {
	Issuer, ClientID, ClientSecret, RedirectURL string
	// Scopes are asked for beside openid, profile and email.
	Scopes []string
	// GroupsClaim is empty when the desk has no use for groups.
	GroupsClaim string
	// TrustEmail takes an email as verified when the provider does not say.
	TrustEmail bool

	described atomic.Pointer[oidc.Provider]
}

// Attempt is one browser's secret while it is away at the provider. The state, the nonce and the PKCE verifier all
// come from it, so any instance can finish what another began.
type Attempt access.Token

func (a Attempt) part(name string) string {
	return hex.EncodeToString(access.Token(name + " " + string(a)).Hash())
}

// ErrProviderDown means that the provider did not describe itself.
var ErrProviderDown = errors.New("the identity provider cannot be reached, or is not as configured")

func (p *Provider) describe(ctx context.Context) (*oidc.Provider, *oauth2.Config, error) {
	described := p.described.Load()
	if described == nil {
		var err error
		described, err = oidc.NewProvider(WithProviderClient(ctx), p.Issuer)
		if err != nil {
			return nil, nil, fmt.Errorf("%w: %s", ErrProviderDown, err.Error())
		}
		p.described.Store(described)
	}
	return described, &oauth2.Config{
		ClientID: p.ClientID, ClientSecret: p.ClientSecret, RedirectURL: p.RedirectURL, Endpoint: described.Endpoint(),
		Scopes: append([]string{oidc.ScopeOpenID, "profile", "email"}, p.Scopes...),
	}, nil
}

// Begin gives the address to send a browser to.
func (p *Provider) Begin(ctx context.Context, attempt Attempt) (string, error) {
	_, config, err := p.describe(ctx)
	if err != nil {
		return "", err
	}
	nonce := oidc.Nonce(attempt.part("nonce"))
	challenge := oauth2.S256ChallengeOption(attempt.part("verifier"))
	return config.AuthCodeURL(attempt.part("state"), nonce, challenge), nil
}

// Finish checks what a browser brought back.
func (p *Provider) Finish(ctx context.Context, attempt Attempt, answer url.Values) (Identity, error) {
	switch {
	case attempt == "" || subtle.ConstantTimeCompare([]byte(answer.Get("state")), []byte(attempt.part("state"))) != 1:
		return Identity{}, errors.New("its state is not that of a sign-on begun in this browser in the last ten minutes")
	case answer.Has("error"):
		return Identity{}, fmt.Errorf("the provider answered %s", errorWords(answer.Get("error"), answer.Get("error_description")))
	case answer.Has("iss") && answer.Get("iss") != p.Issuer:
		return Identity{}, errors.New("it came from another provider")
	}
	described, config, err := p.describe(ctx)
	if err != nil {
		return Identity{}, err
	}
	ctx = WithProviderClient(ctx)
	tokens, err := config.Exchange(ctx, answer.Get("code"), oauth2.VerifierOption(attempt.part("verifier")))
	if refusal, ok := errors.AsType[*oauth2.RetrieveError](err); ok {
		return Identity{}, fmt.Errorf("the provider refused its code with %s", RefusalWords(refusal, answer.Get("code"), p.ClientSecret))
	}
	if err != nil {
		return Identity{}, fmt.Errorf("%w: %s", ErrProviderDown, err.Error())
	}
	raw, _ := tokens.Extra("id_token").(string)
	token, err := described.Verifier(&oidc.Config{ClientID: p.ClientID}).Verify(ctx, raw)
	if err != nil {
		return Identity{}, fmt.Errorf("its ID token is unsound (%w)", err)
	}
	if token.Nonce != attempt.part("nonce") {
		return Identity{}, errors.New("its ID token has the nonce of another sign-on")
	}
	return p.identify(ctx, described, token, tokens)
}
