package signon

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"
)

// providerClient follows no redirect, which could take the client's secret elsewhere.
var providerClient = &http.Client{
	Timeout:       10 * time.Second,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// WithProviderClient gives a context for calls to an identity provider.
func WithProviderClient(ctx context.Context) context.Context {
	return oidc.ClientContext(ctx, providerClient)
}

// RefusalWords gives a token endpoint's error and its description, without the secrets that it may quote.
func RefusalWords(refusal *oauth2.RetrieveError, secrets ...string) string {
	return errorWords(cmp.Or(refusal.ErrorCode, refusal.Response.Status), refusal.ErrorDescription, secrets...)
}

func errorWords(code, description string, secrets ...string) string {
	words := fmt.Sprintf("%.60q", redact(code, secrets...))
	if description == "" {
		return words
	}
	return fmt.Sprintf("%s: %.400q", words, redact(description, secrets...))
}

var mailboxName = regexp.MustCompile(`[^\s'"<(]+@`)

// redact makes a provider's words fit for the log, which holds no secrets and no names.
func redact(words string, secrets ...string) string {
	for _, secret := range secrets {
		if secret != "" {
			words = strings.ReplaceAll(words, secret, "…")
		}
	}
	return strings.Join(strings.Fields(mailboxName.ReplaceAllString(words, "…@")), " ")
}
