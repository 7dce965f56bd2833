package smtp

import (
	"bytes"
	"fmt"
	"io"
	"net/mail"
	"strings"
	"unicode"

	gomail "github.com/wneessen/go-mail"
)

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

// Unconfirmed means that the whole message went, and the server never said whether it took it.
type Unconfirmed struct{ error }

// Send gives the message to all its recipients or to none.
func (s *Session) Send(m Message) error {
	text, err := m.text(s.from)
	if err != nil {
		return Refusal{err}
	}
	err = s.transact(m.To, text)
	if permanent(err) {
		return Refusal{err}
	}
	return err
}

func (s *Session) transact(recipients []Address, text []byte) error {
	sender := Address{Email: s.from.Address}.path()
	international := !isASCII(sender)
	for _, to := range recipients {
		international = international || !isASCII(to.Email)
	}
	// Asking for SMTPUTF8 without need makes a relay bounce the mail at a later server that lacks it.
	s.client.SkipSMTPUTF8(!international)
	if err := s.step("the sender "+sender, commandLimit, func() error { return s.client.Mail(sender) }); err != nil {
		return err
	}
	for _, to := range recipients {
		if err := s.step("the recipient "+to.path(), commandLimit, func() error { return s.client.Rcpt(to.path()) }); err != nil {
			return err
		}
	}
	var data io.WriteCloser
	err := s.step("DATA", dataStartLimit, func() (err error) {
		data, err = s.client.Data()
		return err
	})
	if err != nil {
		return err
	}
	err = s.step("the message's text", dataBlockLimit, func() error {
		_, err := data.Write(text)
		return err
	})
	if err != nil {
		return err
	}
	err = s.step("the end of the message", finalDotLimit, data.Close)
	if err != nil && codeOf(err) == 0 {
		return Unconfirmed{fmt.Errorf("the server may have taken it, but never said so (%w). "+
			"Ask whether it arrived before you try again", err)}
	}
	return err
}

func (m Message) text(from *mail.Address) ([]byte, error) {
	msg := gomail.NewMsg(gomail.WithNoDefaultUserAgent())
	msg.FromMailAddress(from)
	for _, to := range m.To {
		msg.AddToMailAddress(to.header())
	}
	if m.ReplyTo.Email != "" {
		msg.ReplyToMailAddress(m.ReplyTo.header())
	}
	msg.Subject(oneLine(m.Subject))
	msg.SetMessageIDWithValue(m.ID + from.Address[strings.LastIndex(from.Address, "@"):])
	msg.SetGenHeader("Auto-Submitted", "auto-generated")
	msg.SetBodyString(gomail.TypeTextPlain, m.Body)
	var text bytes.Buffer
	if _, err := msg.WriteTo(&text); err != nil {
		return nil, fmt.Errorf("writing the message: %w", err)
	}
	return text.Bytes(), nil
}

func (a Address) header() *mail.Address {
	return &mail.Address{Name: oneLine(a.Name), Address: a.Email}
}

// path is the email in angle brackets, quoted where it must be.
func (a Address) path() string { return (&mail.Address{Address: a.Email}).String() }

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}

// oneLine keeps text from starting a header of its own.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}
