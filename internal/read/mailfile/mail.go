package mailfile

import (
	"regexp"
	"strings"
)

// mail is a Message while it is being read.
type mail struct {
	Message
	// to is the recipients, as written.
	to string
	// enclosed are the messages that are attached to it.
	enclosed []*mail
}

var (
	forwardSubject   = regexp.MustCompile(`(?i)^(\[[^\]]*\]:? *|external: *)*\[?(fwd?|tr|wg|rv|enc|i|doorst|vb|vl|pd|пересл|转发|転送) *[:：]`)
	replySubject     = regexp.MustCompile(`(?i)^(\[[^\]]*\]:? *|external: *)*(re|aw|sv|res|r|antw|odp|отв|回复|答复) *[:：]`)
	automaticSubject = regexp.MustCompile(`(?i)^(automatic reply|auto-?reply|out of office( autoreply)?|undeliverable) *:`)
)

// finish takes a mail whose headers and attachments are known, and finds its new text and its first sender.
func (r *reading) finish(m *mail, body string) (*mail, error) {
	body = tidy(body)
	if err := r.countText(body); err != nil {
		return nil, err
	}
	if strings.Contains(body, "-----BEGIN PGP MESSAGE-----") {
		m.Unreadable = Encrypted
	}
	if m.Unreadable != "" {
		return m, nil
	}
	m.FullText = body
	if err := m.separate(strings.Split(body, "\n")); err != nil {
		return nil, err
	}
	m.openEnclosed()
	m.Automatic = m.Automatic || automaticSubject.MatchString(m.Subject)
	return m, nil
}

// separate sets the new text, and follows a message that was forwarded within the text back to its first sender.
func (m *mail) separate(lines []string) error {
	for range maxDepth + 1 {
		fresh, earlier := splitHistory(lines, m.Format == PDF)
		text := withoutBoilerplate(fresh)
		if earlier == nil || !m.forwards(earlier) {
			m.Text = text
			m.keepColleaguesNote()
			return nil
		}
		m.passFrom(earlier.headers, text)
		lines = earlier.lines
	}
	return errTooDeep
}

func (m *mail) forwards(earlier *history) bool {
	if earlier.from == (Address{}) || m.returnsTo(earlier.from) {
		return false
	}
	// A reply may quote a forwarded message, but then its own quoting comes first.
	return earlier.forwarded || forwardSubject.MatchString(m.Subject)
}

// returnsTo says whether a message goes back to the company of an earlier one's sender, which makes it a reply whatever it is called.
func (m *mail) returnsTo(earlier Address) bool {
	to, domain := strings.ToLower(m.to), earlier.domain()
	if !strings.Contains(to, "@") { // Outlook may show only names
		return earlier.Name != "" && earlier.Name != m.From.Name && strings.Contains(to, strings.ToLower(earlier.Name))
	}
	return domain != "" && domain != m.From.domain() && strings.Contains(to, domain)
}

func (a Address) domain() string {
	at := strings.LastIndexByte(a.Email, '@')
	if at < 0 {
		return ""
	}
	return strings.ToLower(a.Email[at:])
}

// passFrom makes the mail that of an earlier sender.
func (m *mail) passFrom(first headers, note string) {
	if m.ForwardedBy == (Address{}) {
		m.ForwardedBy = m.From
	}
	m.Note = tidy(m.Note + "\n\n" + note)
	m.From = first.from
	m.Sent = first.sent
	m.to = first.to
	// The forwarder's subject is kept without its prefix, or the history below would be taken for another forward.
	m.Subject = strings.TrimSpace(forwardSubject.ReplaceAllString(m.Subject, ""))
	if first.subject != "" {
		m.Subject = first.subject
	}
	// A rule that forwards mail marks its own message as automatic, which says nothing of the first.
	m.Automatic = false
}

// keepColleaguesNote keeps a forwarder's note in the text unless it is known to come from another company, since it may be a correction.
func (m *mail) keepColleaguesNote() {
	first, forwarder := m.From.domain(), m.ForwardedBy.domain()
	if m.Note != "" && m.Unreadable == "" && (first == "" || forwarder == "" || first == forwarder) {
		m.Text = tidy(m.Note + "\n\n" + m.Text)
		m.Note = ""
	}
}

// coverNoteBytes is the longest text that is taken for a mere cover to an attached message.
const coverNoteBytes = 200

// openEnclosed takes a message that was forwarded as an attachment for the message itself, and lists any others as attachments.
func (m *mail) openEnclosed() {
	enclosed := m.enclosed
	m.enclosed = nil
	isCover := len(m.Text) <= coverNoteBytes && !hasDigit(m.Text) && !replySubject.MatchString(m.Subject)
	isForward := forwardSubject.MatchString(m.Subject) || isCover && !m.Automatic
	if len(enclosed) == 1 && isForward && !m.returnsTo(enclosed[0].From) {
		first := enclosed[0]
		m.passFrom(headers{from: first.From, to: first.to, subject: first.Subject, sent: first.Sent}, m.Text+"\n\n"+first.Note)
		m.Text = first.Text
		m.FullText = tidy(m.FullText + "\n\n" + first.FullText)
		m.Automatic = first.Automatic
		m.Unreadable = first.Unreadable
		m.Attachments = append(m.Attachments, first.Attachments...)
		m.keepColleaguesNote()
		return
	}
	for _, other := range enclosed {
		name := other.Subject
		if name == "" {
			name = "Attached message"
		}
		if m.Automatic || m.returnsTo(other.From) {
			// This is the recipient's own message, come back: it is history.
			m.FullText = tidy(m.FullText + "\n\n" + other.FullText)
			continue
		}
		m.Attachments = append(m.Attachments, Attachment{Name: name, Text: other.Text, Unreadable: other.Unreadable})
		m.Attachments = append(m.Attachments, other.Attachments...)
	}
}
