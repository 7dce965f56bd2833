// Package smtp hands plain messages to a mail server.
package smtp

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/mail"
	"net/url"
	"strconv"
	"strings"
)

// scheme says how the connection is secured.
type scheme string

const (
	withStartTLS scheme = "smtp"
	withTLS      scheme = "smtps"
	withoutTLS   scheme = "smtp+plain"
)

var usualPorts = map[scheme]string{withStartTLS: "587", withTLS: "465", withoutTLS: "25"}

// Server is where mail goes, and whom it is from.
type Server struct {
	From *mail.Address
	// Name is the server's address, without its password.
	Name string
	// OwnHost is the name that the desk greets the server with.
	OwnHost string

	scheme     scheme
	host, port string
	tls        *tls.Config
	account    account
	dial       func(ctx context.Context, network, address string) (net.Conn, error)
}

// New reads a server's address: smtp:// insists on STARTTLS, smtps:// is TLS throughout, and smtp+plain:// has none.
// With no TLS settings, the system's certificates are trusted.
func New(address, password, from string, settings *tls.Config) (*Server, error) {
	u, err := url.Parse(address)
	if err != nil || u.Hostname() == "" || u.RawQuery != "" || strings.Trim(u.Path, "/") != "" {
		return nil, errors.New("the mail server must be like smtp://user@mail.example.com:587")
	}
	usualPort, known := usualPorts[scheme(u.Scheme)]
	if !known {
		return nil, fmt.Errorf("the mail server must begin with smtp://, smtps:// or smtp+plain://, not %s://", u.Scheme)
	}
	port := cmp.Or(u.Port(), usualPort)
	if number, err := strconv.ParseUint(port, 10, 16); err != nil || number == 0 {
		return nil, fmt.Errorf("the mail server's port must be from 1 to 65535, not %s", port)
	}
	sender, err := mail.ParseAddress(from)
	if err != nil {
		return nil, fmt.Errorf("the sender must be like \"Facdesk <fac@example.com>\", not %q", from)
	}
	if settings == nil {
		settings = &tls.Config{ServerName: u.Hostname(), MinVersion: tls.VersionTLS12}
	}
	passwordInURL, _ := u.User.Password()
	return &Server{
		From:    sender,
		Name:    u.Scheme + "://" + net.JoinHostPort(u.Hostname(), port),
		scheme:  scheme(u.Scheme),
		host:    u.Hostname(),
		port:    port,
		tls:     settings,
		account: account{user: u.User.Username(), password: cmp.Or(password, passwordInURL), method: Auto},
		dial:    (&net.Dialer{Timeout: connectLimit}).DialContext,
	}, nil
}
