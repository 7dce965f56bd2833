// Package inbox has the rules for mail that waits for a person: which case and reinsurer it belongs to, and what confirming it
// would record. It does no I/O. A match is never stored, so an item follows the cases as they are when it is shown.
package inbox

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/checksum"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Status is what has been done with an item.
type Status string

// The statuses.
const (
	Waiting  Status = "waiting"
	Recorded Status = "recorded"
	Filed    Status = "filed"
	SetAside Status = "set_aside"
)

// Item is one message or letter.
type Item struct {
	ID       int64
	FileName string
	// Hash and Bytes describe the original.
	Hash    string
	Bytes   int
	Message mailfile.Message
	// Fault says why the file could not be read at all, or is empty.
	Fault string
	// AddedFor is the case on whose behalf it was added, or is empty.
	AddedFor desk.Ref
	AddedBy  access.Person
	AddedAt  time.Time
	Status   Status
	// Cases are those that it is recorded on or filed with.
	Cases []desk.Ref
	// Replies are those that were recorded from it.
	Replies []RecordedReply
	// Reason is why it was set aside.
	Reason string
}

// Identity is the same for the same message, though a mail program may save it with other headers each time.
func (item *Item) Identity() string {
	m := &item.Message
	switch {
	case m.ID != "":
		return checksum.SHA256(fmt.Appendf(nil, "%q %q %q", m.ID, typed.Line(m.Text), m.Attachments))
	case m.Format == mailfile.PlainText && m.From.Email == "":
		// A bare "Decline" for one case is not the "Decline" for another.
		return checksum.SHA256(fmt.Append(nil, item.Hash, " ", item.AddedFor))
	}
	return item.Hash
}

// Words is all of the item's text, folded, with a space at each end.
func (item *Item) Words() string {
	m := &item.Message
	parts := []string{item.FileName, m.Subject, cmp.Or(m.FullText, m.Text)}
	for _, attachment := range m.Attachments {
		parts = append(parts, attachment.Name, attachment.Text)
	}
	return " " + Fold(strings.Join(parts, " ")) + " "
}

// Title is the subject, or else the file's name.
func (item *Item) Title() string { return cmp.Or(item.Message.Subject, item.FileName) }

// FitsAsLetter says whether the original is small enough to be attached to a reply.
func (item *Item) FitsAsLetter() bool { return item.Bytes <= desk.MaxLetterBytes }

// UnreadAttachments names those that gave no text.
func (item *Item) UnreadAttachments() (names []string) {
	for _, attachment := range item.Message.Attachments {
		if attachment.Text == "" {
			names = append(names, cmp.Or(attachment.Name, "a file with no name"))
		}
	}
	return names
}

// Unread says that some of the item gave no text, so that a search may miss whom it is about.
func (item *Item) Unread() bool {
	return item.Fault != "" || item.Message.Unreadable != "" || len(item.UnreadAttachments()) > 0
}

// Describe writes a sender as a mail program would.
func Describe(sender mailfile.Address) string {
	if sender.Name != "" && sender.Email != "" {
		return sender.Name + " <" + sender.Email + ">"
	}
	return sender.Name + sender.Email
}
