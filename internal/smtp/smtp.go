// Package smtp hands plain messages to a mail server.
package smtp

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net/mail"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode"

	gomail "github.com/wneessen/go-mail"
)

// timeout bounds each exchange with the server.
const timeout = 15 * time.Second

// Server is where mail goes, and whom it is from.
type Server struct {
	From    *mail.Address
	host    string
	options []gomail.Option
	// Name is the server's address, without its password.
	Name string
}

// New reads a server's address: smtp:// insists on STARTTLS, smtps:// is TLS throughout, and smtp+plain:// has none.
// With no TLS settings, the system's certificates are trusted.
func New(address, password, from string, settings *tls.Config) (*Server, error) {
	u, err := url.Parse(address)
	if err != nil || u.Hostname() == "" || u.RawQuery != "" || strings.Trim(u.Path, "/") != "" {
		return nil, errors.New("the mail server must be like smtp://user@mail.example.com:587")
	}
	s, port := &Server{host: u.Hostname()}, ""
	switch u.Scheme {
	case "smtp":
		port, s.options = "587", []gomail.Option{gomail.WithTLSPolicy(gomail.TLSMandatory)}
	case "smtps":
		port, s.options = "465", []gomail.Option{gomail.WithSSL()}
	case "smtp+plain":
		port, s.options = "25", []gomail.Option{gomail.WithTLSPolicy(gomail.NoTLS)}
	default:
		return nil, fmt.Errorf("the mail server must begin with smtp://, smtps:// or smtp+plain://, not %s://", u.Scheme)
	}
	number, _ := strconv.Atoi(cmp.Or(u.Port(), port))
	s.Name, s.options = fmt.Sprintf("%s://%s:%d", u.Scheme, s.host, number), append(s.options, gomail.WithPort(number), gomail.WithTimeout(timeout))
	if settings != nil {
		s.options = append(s.options, gomail.WithTLSConfig(settings))
	}
	if inURL, _ := u.User.Password(); u.User.Username() != "" {
		s.options = append(s.options, gomail.WithSMTPAuth(gomail.SMTPAuthAutoDiscover), gomail.WithUsername(u.User.Username()), gomail.WithPassword(cmp.Or(password, inURL)))
	}
	if s.From, err = mail.ParseAddress(from); err != nil {
		return nil, fmt.Errorf("the sender must be like \"Facdesk <fac@example.com>\", not %q", from)
	}
	_, err = gomail.NewClient(s.host, s.options...)
	return s, err
}

// Address is a person and their email.
type Address struct{ Name, Email string }

// Message is plain text.
type Message struct {
	// ID is the same at every try, so that a receiver can drop a repeat.
	ID      string
	To      []Address
	ReplyTo Address
	Subject string
	Body    string
}

// Refusal is the server's word that it will never take a message.
type Refusal struct{ error }

// Session is an open connection. It is apart from sending so that a slow server is waited for before any lock is taken.
type Session struct {
	from   *mail.Address
	client *gomail.Client
}

// Dial connects and signs in.
func (s *Server) Dial(ctx context.Context) (*Session, error) {
	client, err := gomail.NewClient(s.host, s.options...)
	if err == nil {
		err = client.DialWithContext(ctx)
	}
	return &Session{s.From, client}, err
}

// Close says goodbye. Whatever was taken has been taken by then.
func (s *Session) Close() { _ = s.client.Close() }

// Send gives the message to all its recipients or to none.
func (s *Session) Send(m Message) error {
	msg := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	msg.FromMailAddress(s.from)
	for _, to := range m.To {
		msg.AddToMailAddress(to.header())
	}
	if m.ReplyTo.Email != "" {
		msg.ReplyToMailAddress(m.ReplyTo.header())
	}
	msg.Subject(oneLine(m.Subject))
	msg.SetMessageIDWithValue(m.ID + s.from.Address[strings.LastIndex(s.from.Address, "@"):])
	msg.SetGenHeader("Auto-Submitted", "auto-generated")
	msg.SetBodyString(gomail.TypeTextPlain, m.Body)
	err := s.client.Send(msg)
	if msg.IsDelivered() {
		return nil // a fault after that is the connection's, and sending again would repeat the message
	}
	if failure, ok := errors.AsType[*gomail.SendError](err); ok {
		cause, _, _ := strings.Cut(failure.Error(), ", affected message ID")
		if words, ok := strings.CutPrefix(cause, failure.Reason.String()+": "); ok && failure.ErrorCode() != 0 {
			cause = "the server answered " + words
		}
		if err = errors.New(cause); failure.ErrorCode() >= 500 {
			return Refusal{err}
		}
	}
	return err
}

func (a Address) header() *mail.Address {
	return &mail.Address{Name: oneLine(a.Name), Address: a.Email}
}

// oneLine keeps text from starting a header of its own.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}
