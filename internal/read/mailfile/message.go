// Package mailfile turns a message or a letter, as a file or as pasted text, into plain text and the little else that the desk needs.
// It knows nothing of insurance. Markup is never run, and nothing that a message links to is fetched.
package mailfile

import "time"

// Format is the sort of file.
type Format string

// The formats.
const (
	PlainText Format = "text"
	EML       Format = "eml"
	MSG       Format = "msg"
	PDF       Format = "pdf"
)

// Message is what a file says.
type Message struct {
	Format Format
	// From is the sender. In a forwarded message it is the first sender, and ForwardedBy is who passed it on.
	From, ForwardedBy Address
	Subject           string
	// Sent is zero where the file does not say. In a forwarded message it is the first sending.
	Sent time.Time
	// ID is the Message-ID, if there is one.
	ID string
	// Text is the new text alone, with "\n" between its lines. FullText also has quoted history, signatures and disclaimers.
	Text, FullText string
	// Note is what a forwarder from another company wrote above the message. It is in FullText, and is not the sender's word.
	Note string
	// Automatic says that the headers mark it as sent by a machine, as an out-of-office reply or a delivery report is.
	Automatic   bool
	Attachments []Attachment
	// Unreadable says why the file has no text, and is empty if it has some. A PDF of which only some pages have text is a
	// Scan: its Text is empty, and its FullText has those pages.
	Unreadable Unreadable
}

// Address is a sender, either part of which may be missing.
type Address struct{ Name, Email string }

// Attachment is a file within a message. Pictures within the text, such as logos, are left out.
type Attachment struct {
	Name string
	// Text is empty for a sort of file that is not read, and for one that is Unreadable.
	Text       string
	Unreadable Unreadable
}

// Unreadable is why a sound file gives no text.
type Unreadable string

// The reasons.
const (
	Scan      Unreadable = "scan"
	Encrypted Unreadable = "encrypted"
	OtherSort Unreadable = "other_sort"
)
