package smtp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	protocol "github.com/wneessen/go-mail/smtp"
)

// Method is a way to sign in, under its SASL name.
type Method string

// The methods. Auto picks among those that take a password.
const (
	Auto            Method = "AUTO"
	Plain           Method = "PLAIN"
	Login           Method = "LOGIN"
	ScramSHA256Plus Method = "SCRAM-SHA-256-PLUS"
	ScramSHA256     Method = "SCRAM-SHA-256"
	ScramSHA1Plus   Method = "SCRAM-SHA-1-PLUS"
	ScramSHA1       Method = "SCRAM-SHA-1"
	NTLM            Method = "NTLM"
	CramMD5         Method = "CRAM-MD5"
	XOAuth2         Method = "XOAUTH2"
)

// passwordMethods are in the order that Auto tries them. PLAIN and LOGIN come first because they work however the
// server stores passwords, whereas servers often offer the others without being able to check them.
var passwordMethods = []Method{Plain, Login, ScramSHA256Plus, ScramSHA256, ScramSHA1Plus, ScramSHA1, NTLM, CramMD5}

// sendsSecret says that the server sees the password or the token itself, so its refusal is of that and not of the method.
func (m Method) sendsSecret() bool { return m == Plain || m == Login || m == XOAuth2 }

func (m Method) needsTLS() bool { return m.sendsSecret() || m == ScramSHA256Plus || m == ScramSHA1Plus }

type account struct {
	user, password string
	method         Method
	tokens         *ClientCredentials
}

// SignInBy chooses the method, by its name in any case. Credentials are for XOAUTH2, and are otherwise nil.
func (s *Server) SignInBy(name string, credentials *ClientCredentials) error {
	method := Method(strings.ToUpper(name))
	if method == Auto && credentials != nil {
		method = XOAuth2
	}
	known := slices.Concat([]Method{Auto, XOAuth2}, passwordMethods)
	switch {
	case !slices.Contains(known, method):
		return fmt.Errorf("the method must be one of %s, not %q", strings.ToLower(joinMethods(known)), name)
	case method == XOAuth2 && credentials == nil:
		return errors.New("XOAUTH2 needs a token address, a client ID and a client secret")
	case method != XOAuth2 && credentials != nil:
		return fmt.Errorf("%s takes a password, and has no use for client credentials", method)
	case method != Auto && s.account.user == "":
		return fmt.Errorf("%s needs a user in the mail server's address, as in smtp://fac%%40example.com@mail.example.com", method)
	case method.needsTLS() && s.scheme == withoutTLS:
		return fmt.Errorf("%s needs TLS: begin the mail server's address with smtp:// or smtps://", method)
	}
	s.account.method = method
	s.account.tokens = credentials
	return nil
}

// SignInRefused means that the credentials were refused. Trying them again cannot help, and may lock the account.
type SignInRefused struct{ error }

// unusableMethod means that one method failed, and that another on offer is worth a try.
type unusableMethod struct{ method Method }

func (u *unusableMethod) Error() string { return string(u.method) + " cannot be used" }

// Replies that refuse a method and say nothing of the password, from RFC 4954.
var methodRefusals = []int{504, 534, 538}

func (s *Server) signIn(ctx context.Context, session *Session, refused []Method) error {
	if s.account.user == "" {
		return nil
	}
	_, offered := session.client.Extension("AUTH")
	methods := s.usableMethods(offered, refused)
	if len(methods) == 0 {
		return s.noMethod(offered)
	}
	method := methods[0]
	proof, err := s.proof(ctx, method, session)
	if err != nil {
		return err
	}
	err = session.step("AUTH "+string(method), commandLimit, func() error { return session.client.Auth(proof) })
	if err == nil {
		return nil
	}
	if method == XOAuth2 {
		s.account.tokens.forget()
	}
	mayBeTheMethod := slices.Contains(methodRefusals, codeOf(err)) || !method.sendsSecret()
	switch {
	case mayBeTheMethod && len(methods) > 1:
		return &unusableMethod{method}
	case permanent(err):
		return SignInRefused{fmt.Errorf("the desk's sign-in was refused: %w", err)}
	}
	return err
}

func (s *Server) usableMethods(offered string, refused []Method) []Method {
	wanted := []Method{s.account.method}
	if s.account.method == Auto {
		wanted = slices.Clone(passwordMethods)
	}
	names := strings.Fields(strings.ToUpper(offered))
	return slices.DeleteFunc(wanted, func(m Method) bool {
		return !slices.Contains(names, string(m)) || slices.Contains(refused, m) || m.needsTLS() && s.scheme == withoutTLS
	})
}

func (s *Server) noMethod(offered string) error {
	wanted := string(s.account.method)
	if s.account.method == Auto {
		wanted = "a password"
	}
	if s.scheme == withoutTLS {
		wanted += " without TLS"
	}
	return fmt.Errorf("the desk cannot sign in with %s: the server's AUTH offers %s", wanted, cmp.Or(offered, "nothing"))
}

func (s *Server) proof(ctx context.Context, method Method, session *Session) (protocol.Auth, error) {
	user := s.account.user
	password := s.account.password
	secured, _ := session.client.TLSConnectionState()
	switch method {
	case XOAuth2:
		token, err := s.account.tokens.token(ctx)
		return protocol.XOAuth2Auth(user, token), err
	case Login:
		return protocol.LoginAuth(user, password, s.host, false), nil
	case ScramSHA256Plus:
		return protocol.ScramSHA256PlusAuth(user, password, &secured), nil
	case ScramSHA256:
		return protocol.ScramSHA256Auth(user, password), nil
	case ScramSHA1Plus:
		return protocol.ScramSHA1PlusAuth(user, password, &secured), nil
	case ScramSHA1:
		return protocol.ScramSHA1Auth(user, password), nil
	case NTLM:
		return protocol.NTLMAuth(user, password, ""), nil
	case CramMD5:
		return protocol.CRAMMD5Auth(user, password), nil
	}
	return protocol.PlainAuth("", user, password, s.host, false), nil
}

func joinMethods(methods []Method) string {
	names := make([]string, len(methods))
	for i, method := range methods {
		names[i] = string(method)
	}
	return strings.Join(names, ", ")
}
