package smtp

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/mail"
	"net/netip"
	"net/textproto"
	"os"
	"strings"
	"time"

	protocol "github.com/wneessen/go-mail/smtp"
	"golang.org/x/net/idna"
)

// Each step has its own limit. Those of the dialogue are from RFC 5321, section 4.5.3.2.
const (
	connectLimit   = 30 * time.Second
	commandLimit   = 5 * time.Minute
	dataStartLimit = 2 * time.Minute
	dataBlockLimit = 3 * time.Minute
	finalDotLimit  = 10 * time.Minute
	quitLimit      = 2 * time.Second
)

// Session is an open connection.
type Session struct {
	from   *mail.Address
	conn   net.Conn
	client *protocol.Client
}

// Dial connects and signs in. The context ends that work, but has no hold on the session.
func (s *Server) Dial(ctx context.Context) (*Session, error) {
	var refused []Method
	for {
		session, err := s.open(ctx, refused)
		unusable, ok := errors.AsType[*unusableMethod](err)
		if !ok {
			return session, err
		}
		// Servers hang up after a failed sign-in, so the next method needs a new connection.
		refused = append(refused, unusable.method)
	}
}

func (s *Server) open(ctx context.Context, refused []Method) (*Session, error) {
	conn, err := s.dial(ctx, "tcp", net.JoinHostPort(s.host, s.port))
	if err != nil {
		return nil, fmt.Errorf("connecting to the mail server: %w", err)
	}
	keepOpen := context.AfterFunc(ctx, func() { _ = conn.Close() })
	defer keepOpen()
	session := &Session{from: s.From, conn: conn}
	err = s.greet(session)
	if err == nil {
		err = s.signIn(ctx, session, refused)
	}
	if err != nil {
		_ = conn.Close()
		return nil, err
	}
	return session, nil
}

func (s *Server) greet(session *Session) error {
	conn := session.conn
	if s.scheme == withTLS {
		conn = tls.Client(conn, s.tls)
	}
	err := session.step("the greeting", commandLimit, func() (err error) {
		session.client, err = protocol.NewClient(conn, s.host)
		return err
	})
	if err != nil {
		return err
	}
	err = session.step("EHLO", commandLimit, func() error { return session.client.Hello(helloName(s.OwnHost, conn.LocalAddr())) })
	if err != nil || s.scheme != withStartTLS {
		return err
	}
	if offered, _ := session.client.Extension("STARTTLS"); !offered {
		return errors.New("the server does not offer STARTTLS, which smtp:// insists on")
	}
	return session.step("STARTTLS", commandLimit, func() error { return session.client.StartTLS(s.tls) })
}

// helloName is a full domain name, or else an address in brackets. Strict servers take nothing else.
func helloName(ownHost string, local net.Addr) string {
	address, err := netip.ParseAddr(ownHost)
	if err != nil {
		name, err := idna.Lookup.ToASCII(strings.TrimSuffix(ownHost, "."))
		if err == nil && strings.Contains(name, ".") {
			return name
		}
		endpoint, _ := netip.ParseAddrPort(local.String())
		address = endpoint.Addr()
	}
	address = address.Unmap().WithZone("")
	if address.Is6() {
		return "[IPv6:" + address.String() + "]"
	}
	return "[" + address.String() + "]"
}

// answer is a server's negative reply.
type answer struct {
	to    string
	code  int
	words string
}

func (a *answer) Error() string {
	return fmt.Sprintf("the server answered %d %s, at %s", a.code, oneLine(a.words), a.to)
}

// codeOf is 0 when the server gave no answer.
func codeOf(err error) int {
	if reply, ok := errors.AsType[*answer](err); ok {
		return reply.code
	}
	return 0
}

func permanent(err error) bool { return codeOf(err) >= 500 }

// step runs one exchange within its limit, and names it in any error.
func (s *Session) step(name string, limit time.Duration, exchange func() error) error {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	deadline, _ := ctx.Deadline()
	err := s.conn.SetDeadline(deadline)
	if err == nil {
		err = exchange()
	}
	reply, answered := errors.AsType[*textproto.Error](err)
	switch {
	case err == nil:
		return nil
	case answered:
		return &answer{to: name, code: reply.Code, words: reply.Msg}
	case errors.Is(err, io.EOF):
		return fmt.Errorf("the server hung up, at %s", name)
	case errors.Is(err, os.ErrDeadlineExceeded):
		return fmt.Errorf("the server was silent for %.0f minutes, at %s", limit.Minutes(), name)
	}
	return fmt.Errorf("%w, at %s", err, name)
}

// Close says goodbye. Whatever was taken has been taken by then.
func (s *Session) Close() {
	_ = s.step("QUIT", quitLimit, s.client.Quit)
	_ = s.conn.Close()
}
