package smtp

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync/atomic"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"github.com/facdesk/facdesk/internal/access/signon"
)

// ClientCredentials gets the access tokens for XOAUTH2, and reuses each until it expires or is refused.
type ClientCredentials struct {
	TokenURL, ClientID, ClientSecret string
	Scopes                           []string

	current atomic.Pointer[oauth2.Token]
}

func (c *ClientCredentials) token(ctx context.Context) (string, error) {
	if cached := c.current.Load(); cached.Valid() {
		return cached.AccessToken, nil
	}
	config := clientcredentials.Config{TokenURL: c.TokenURL, ClientID: c.ClientID, ClientSecret: c.ClientSecret, Scopes: c.Scopes}
	token, err := config.Token(signon.WithProviderClient(ctx))
	if refusal, ok := errors.AsType[*oauth2.RetrieveError](err); ok {
		cause := fmt.Errorf("the identity provider gave no token for mail: it answered %s", signon.RefusalWords(refusal, c.ClientSecret))
		if status := refusal.Response.StatusCode; status == http.StatusBadRequest || status == http.StatusUnauthorized {
			return "", SignInRefused{cause}
		}
		return "", cause
	}
	if err != nil {
		return "", fmt.Errorf("asking the identity provider for a token for mail: %w", err)
	}
	c.current.Store(token)
	return token.AccessToken, nil
}

func (c *ClientCredentials) forget() { c.current.Store(nil) }
