// Package mailbox is a real SMTP server on loopback, for tests.
package mailbox

import (
	"bytes"
	"crypto/tls"
	"io"
	"mime/quotedprintable"
	"net"
	"net/mail"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/emersion/go-sasl"
	"github.com/emersion/go-smtp"
	"github.com/stretchr/testify/require"
)

// Mail is a message that was taken.
type Mail struct {
	To     []string // the envelope's
	Header mail.Header
	Body   string
	Raw    string
}

// Box keeps what it takes.
type Box struct {
	Addr string

	mutex    sync.Mutex
	mails    []Mail
	refusals map[string]int
	password string
	signIns  int
	hello    string
	// beforeAnswer, if set, is called between keeping a message and saying so.
	beforeAnswer func(*smtp.Conn)
}

// Open starts a server. With TLS settings it offers STARTTLS, and takes mail only from someone with the password.
func Open(t testing.TB, secured *tls.Config, password string) *Box {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	box := &Box{Addr: listener.Addr().String(), refusals: map[string]int{}, password: password}
	server := smtp.NewServer(smtp.BackendFunc(func(conn *smtp.Conn) (smtp.Session, error) {
		box.mutex.Lock()
		defer box.mutex.Unlock()
		box.hello = conn.Hostname()
		return &session{box: box, conn: conn}, nil
	}))
	server.Domain = "localhost"
	server.TLSConfig = secured
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(func() { _ = server.Close() })
	return box
}

// URL is the server's address without TLS.
func (b *Box) URL() string { return "smtp+plain://" + b.Addr }

// Refuse answers a recipient with an SMTP code from now on. Zero takes its mail again.
func (b *Box) Refuse(recipient string, code int) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.refusals[recipient] = code
}

// SetPassword changes the one that is taken.
func (b *Box) SetPassword(password string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.password = password
}

// SignIns counts the tries, right or wrong.
func (b *Box) SignIns() int {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.signIns
}

// Hello is the name that the last client gave.
func (b *Box) Hello() string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.hello
}

// HoldAnswers keeps each message, but says nothing until it is released.
func (b *Box) HoldAnswers() (release func()) {
	released := make(chan struct{})
	b.setBeforeAnswer(func(*smtp.Conn) { <-released })
	return sync.OnceFunc(func() { close(released) })
}

// HangUpBeforeAnswers keeps each message, and never says so.
func (b *Box) HangUpBeforeAnswers() {
	b.setBeforeAnswer(func(conn *smtp.Conn) { _ = conn.Conn().Close() })
}

func (b *Box) setBeforeAnswer(act func(*smtp.Conn)) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.beforeAnswer = act
}

// Mails lists all that has been taken.
func (b *Box) Mails() []Mail {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return slices.Clone(b.mails)
}

// To lists one recipient's.
func (b *Box) To(recipient string) []Mail {
	return slices.DeleteFunc(b.Mails(), func(m Mail) bool { return !slices.Contains(m.To, recipient) })
}

type session struct {
	box      *Box
	conn     *smtp.Conn
	to       []string
	signedIn bool
}

func (s *session) AuthMechanisms() []string { return []string{sasl.Plain} }

func (s *session) Auth(string) (sasl.Server, error) {
	return sasl.NewPlainServer(func(_, _, password string) error {
		s.box.mutex.Lock()
		defer s.box.mutex.Unlock()
		s.box.signIns++
		s.signedIn = password == s.box.password
		if !s.signedIn {
			return smtp.ErrAuthFailed
		}
		return nil
	}), nil
}

func (s *session) Mail(string, *smtp.MailOptions) error {
	s.box.mutex.Lock()
	defer s.box.mutex.Unlock()
	if s.box.password != "" && !s.signedIn {
		return smtp.ErrAuthRequired
	}
	return nil
}

func (s *session) Rcpt(to string, _ *smtp.RcptOptions) error {
	s.box.mutex.Lock()
	defer s.box.mutex.Unlock()
	if code := s.box.refusals[to]; code != 0 {
		return &smtp.SMTPError{Code: code, Message: "not for this mailbox"}
	}
	s.to = append(s.to, to)
	return nil
}

func (s *session) Data(in io.Reader) error {
	raw, err := io.ReadAll(in)
	if err != nil {
		return err
	}
	message, err := mail.ReadMessage(bytes.NewReader(raw))
	if err != nil {
		return err
	}
	body, err := io.ReadAll(quotedprintable.NewReader(message.Body))
	taken := Mail{To: s.to, Header: message.Header, Body: strings.ReplaceAll(string(body), "\r\n", "\n"), Raw: string(raw)}
	s.box.mutex.Lock()
	s.box.mails = append(s.box.mails, taken)
	beforeAnswer := s.box.beforeAnswer
	s.box.mutex.Unlock()
	if beforeAnswer != nil {
		beforeAnswer(s.conn)
	}
	return err
}

func (s *session) Reset()        { s.to = nil }
func (s *session) Logout() error { return nil }
