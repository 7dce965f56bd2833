// Package letter finds a reinsurer's reply in a whole message. It boils the message down to one line of shorthand, which the
// shorthand's own reader then reads, so that a letter and a typed reply can never mean different things.
//
// A passage is cut into paragraphs, list items and labelled lines (layout.go, list.go, label.go), and those into sentences (prose.go).
// Each sentence gets one spelling (spelling.go), and loses what only looks like a term (noise.go). A rule for each sort of term then takes
// its part, if the mention's role is that of an offer (role.go). What is left is passed over, unless it bears a sign of a term (sign.go).
// The terms are weighed together (aside.go, conclude.go), and written as shorthand (line.go).
package letter

import "github.com/facdesk/facdesk/internal/money"

// Letter is what was found in a message.
type Letter struct {
	// Passages are the texts that were searched: the message's new text, and then each attachment's.
	Passages []Passage
	// Shorthand is the reply in one line. With a Doubt it is empty, or is only a start for a person to correct.
	Shorthand string
	// Doubt is nil when the reply was read.
	Doubt *Doubt
	Clues Clues
	// Faces are the face amounts that the new text gives for the case.
	Faces []money.Dollars
}

// Passage is some text, with the words that were used.
type Passage struct {
	// Name is the attachment's, and is empty for the message itself.
	Name string
	Text string
	Used []Span
}

// Span is a run of bytes in a text. Spans come in order, and do not overlap.
type Span struct{ From, To int }

// Doubt is why a message gives no reply, or what it needs.
type Doubt struct {
	Kind DoubtKind
	// Question is a sentence or two for the underwriter.
	Question string
}

// DoubtKind is a sort of doubt. It is stored, and the API gives it.
type DoubtKind string

// The kinds.
const (
	OutOfOffice     DoubtKind = "out_of_office"
	Acknowledgement DoubtKind = "acknowledgement"
	Scan            DoubtKind = "scan"
	Encrypted       DoubtKind = "encrypted"
	SeveralCases    DoubtKind = "several_cases"
	Alternatives    DoubtKind = "alternatives"
	NoReply         DoubtKind = "no_reply"
	Unclear         DoubtKind = "unclear"
)

// Clues are what a message says of which case it is about, as written. They come from its subject and its new text, and only
// where those have none, from the history that it quotes.
type Clues struct {
	// References are the desk's own, such as FAC-2026-0412, in capitals.
	References []string
	// Numbers are those that it labels as an application's or a policy's.
	Numbers []string
	// Names are those that it gives for the insured, and Births their dates of birth.
	Names, Births []string
}
