package mailfile

import (
	"regexp"
	"slices"
	"strings"
)

var htmlStart = regexp.MustCompile(`(?i)^\s*<(!doctype html|html|head|body|meta|div|table|p)[\s>]`)

// pasted reads text that was copied from a mail program, or saved by one as text, HTML or RTF.
func (r *reading) pasted(data []byte) (*mail, error) {
	if len(data) > maxMarkupBytes {
		return nil, errTooMuchText
	}
	content := body{text: decode(data)}
	var err error
	switch {
	case strings.HasPrefix(content.text, `{\rtf`):
		content, err = rtfBody(data)
	case htmlStart.MatchString(content.text):
		content, err = htmlBody(content.text)
	}
	if err != nil {
		return nil, err
	}
	full := tidy(content.text)
	if len(full) > maxTextBytes {
		return nil, errTooMuchText
	}
	top, rest := pastedHeaders(strings.SplitN(full, "\n", maxHeaderLines+1))
	m := &mail{Message: Message{Format: PlainText, From: top.from, Subject: top.subject, Sent: top.sent}, to: top.to}
	if _, err := r.finish(m, strings.Join(rest, "\n")); err != nil {
		return nil, err
	}
	if m.Unreadable == "" {
		m.FullText = full
	}
	return m, nil
}

// pastedHeaders takes the headers from the top of a text, if it has any.
func pastedHeaders(lines []string) (headers, []string) {
	top, count := readHeaders(lines)
	if top.from != (Address{}) || top.subject != "" && count > 1 {
		return top.headers, lines[count:]
	}
	if top, rest, found := gmailHeaders(lines); found {
		return top, rest
	}
	// A lone subject may be the whole of the reply, so it stays in the text too.
	return headers{subject: top.subject}, lines
}

var (
	gmailSender    = regexp.MustCompile(`^([^<>:]{0,80}<[^<>@ ]+@[^<> ]+>)\s*(.*)$`)
	gmailRecipient = regexp.MustCompile(`^(to [^.]{1,80}|To: .*)$`)
	gmailLabels    = []string{"", "Inbox", "External", "Attachments", "1 message"}
)

// gmailHeaders reads what Gmail's page gives: perhaps the subject, then the sender, the time, and "to me".
func gmailHeaders(lines []string) (top headers, rest []string, found bool) {
	opening := lines[:min(len(lines), 12)]
	sender := slices.IndexFunc(opening, gmailSender.MatchString)
	recipient := slices.IndexFunc(opening, gmailRecipient.MatchString)
	if sender < 0 || recipient < sender || recipient > sender+4 {
		return headers{}, nil, false
	}
	for _, line := range lines[:sender] {
		switch {
		case slices.Contains(gmailLabels, line):
		case top.subject != "":
			return headers{}, nil, false
		default:
			top.subject = oneLine(line)
		}
	}
	parts := gmailSender.FindStringSubmatch(lines[sender])
	top.from = readAddress(parts[1])
	top.sent = readDate(parts[2] + " " + strings.Join(lines[sender+1:recipient], " "))
	return top, lines[recipient+1:], true
}
