package letter

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// MaxTextBytes is the most new text, with that of the attachments, that is searched. It is about ten pages.
const MaxTextBytes = 20_000

const (
	maxSubjectBytes = 1000
	// openingBytes is how much of a text that is too long is searched for clues.
	openingBytes = 3000
)

// Read finds the reply in a message. Without a Doubt, shorthand.Read reads its Shorthand with the same vocabulary.
func Read(m *mailfile.Message, vocabulary shorthand.Vocabulary) Letter {
	l := Letter{Passages: []Passage{{Text: m.Text}}}
	subject := head(m.Subject, maxSubjectBytes)
	texts := head(m.Text, MaxTextBytes+1)
	for _, attached := range m.Attachments {
		l.Passages = append(l.Passages, Passage{Name: attached.Name, Text: attached.Text})
		if attached.Text != "" && len(texts) <= MaxTextBytes {
			texts += "\n" + head(attached.Text, MaxTextBytes+1-len(texts))
		}
	}
	fresh := subject + "\n" + texts
	history := head(m.FullText, MaxTextBytes)
	if len(texts) > MaxTextBytes {
		fresh = head(fresh, openingBytes)
		history = head(history, openingBytes)
	}
	l.Clues = cluesIn(fresh, history)
	l.Doubt = cmp.Or(unreadable(m.Unreadable, "The file"), outOfOffice(subject), severalCases(fresh, vocabulary))
	if l.Doubt == nil && len(texts) > MaxTextBytes {
		l.Doubt = &Doubt{Unclear, "The message is too long to search for a reply. What are its terms?"}
	}
	if l.Doubt != nil {
		return l
	}
	var found finding
	hasTerms := false
	for i, passage := range l.Passages {
		r := boil(passage.Text, vocabulary)
		l.Passages[i].Used = inOrder(r.used)
		found = fuller(found, r.conclude())
		hasTerms = hasTerms || slices.ContainsFunc(r.clauses, func(c clause) bool { return namesAnswer.MatchString(c.words) })
	}
	l.Shorthand = found.line
	l.Doubt = cmp.Or(unreadAttachment(m, found), found.doubt)
	switch {
	case !hasTerms && (m.Automatic && found.reading == nil || isAway.MatchString(m.Text)):
		l.Shorthand = ""
		l.Doubt = cmp.Or(acknowledgement(m.Text, m.Automatic && !isAway.MatchString(m.Text)), awayDoubt())
	case found.reading == nil && !hasTerms && unreadAttachment(m, found) == nil:
		l.Doubt = cmp.Or(acknowledgement(m.Text, true), l.Doubt, &Doubt{NoReply, "The message gives no reply. What is the answer?"})
	case l.Doubt == nil && found.reading != nil && contradicts(subject, *found.reading, vocabulary):
		l.Doubt = &Doubt{Unclear, fmt.Sprintf("The subject says %q, which the text does not. Which is the reply?", shortened(subject))}
	}
	return l
}

func head(text string, bytes int) string { return text[:min(len(text), bytes)] }

func inOrder(spans []Span) []Span {
	slices.SortFunc(spans, func(a, b Span) int { return a.From - b.From })
	var ordered []Span
	end := 0
	for _, s := range spans {
		s.From = max(s.From, end)
		if s.From < s.To {
			ordered = append(ordered, s)
			end = s.To
		}
	}
	return ordered
}

var (
	namesAnswer = anywhere(`table ?(?:\d+|[a-p])|t\d+|standard|std|preferred|decline`, `declined|postponed?|deferred|capacity|`+
		`flat extra|ordinary rates|unable to offer`, evidence)
	awaySubject = opening(`automatic reply|auto(?:matic)?[- ]?(?:reply|response)|out of (?:the )?office|ooo|réponse automatique`)
	isAway      = anywhere(`out of (?:the )?office|away from (?:the office|my desk)|on (?:\w+ )?(?:leave|vacation|holiday)`,
		`i am (?:currently )?away`)
	acknowledges = anywhere(`acknowledg\w+|(?:have|has been|we|was) (?:safely )?received|confirm(?:ing)? receipt|`+
		`received,? (?:with )?thanks`,
		`(?:under|in) review|in (?:the|our|my) queue|been (?:assigned|logged|referred)|(?:get|come) back to you|be in touch`,
		`will (?:review|respond|reply|look|revert)|(?:is being|are|am) review\w+|looking (?:at|into) (?:it|this)|got it`)
	leansOnAttachment = anywhere(`attach\w+|enclos\w+|letter|pdf|document|herewith`)
)

func awayDoubt() *Doubt {
	return &Doubt{OutOfOffice, "This is an automatic or out-of-office message, with no reply in it. Should the case go to someone else?"}
}

func outOfOffice(subject string) *Doubt {
	if !awaySubject.MatchString(subject) {
		return nil
	}
	return awayDoubt()
}

func acknowledgement(text string, mayBeOne bool) *Doubt {
	if !mayBeOne || !acknowledges.MatchString(text) {
		return nil
	}
	return &Doubt{Acknowledgement, "This seems only to acknowledge the case, so the reply is still to come. Is there anything to record?"}
}

func unreadable(why mailfile.Unreadable, what string) *Doubt {
	switch why {
	case "":
		return nil
	case mailfile.Scan:
		return &Doubt{Scan, what + " is a scan, with no text to read. What does it say? Open it, and type the reply."}
	case mailfile.Encrypted:
		return &Doubt{Encrypted, what + " is encrypted. What does it say? Open it with its password or key, and type the reply."}
	}
	return &Doubt{Unclear, what + " is of a sort that is not read. What does it say? Open it, and type the reply."}
}

// unreadAttachment asks about an attachment with no text, unless the note has a reply and does not speak of one.
func unreadAttachment(m *mailfile.Message, found finding) *Doubt {
	leans := leansOnAttachment.MatchString(dateOfLetter.ReplaceAllString(m.Text, ""))
	if found.reading != nil && !leans {
		return nil
	}
	for _, attached := range m.Attachments {
		if strings.TrimSpace(attached.Text) == "" {
			return unreadable(cmp.Or(attached.Unreadable, mailfile.OtherSort), fmt.Sprintf("The attachment %q", shortened(attached.Name)))
		}
	}
	if len(m.Attachments) == 0 && m.Format != mailfile.PDF && pointsToAttachment.MatchString(m.Text) {
		return &Doubt{Unclear, "The message speaks of an attachment, but has none. What are the whole terms?"}
	}
	return nil
}

var (
	dateOfLetter       = anywhere(`(?:this|your) letter`)
	pointsToAttachment = anywhere(`(?:see|find|in) (?:the |our )?attach\w+|(?:letter|offer|terms|decision|details) (?:is |are )?attached`)
	saysTwoCases       = anywhere(`(?:two|both|three|these) (?:cases|files|submissions)`)
)

const typeEachCase = " Which reply is for which? Type each on its own case."

// severalCases goes by references, numbers and names. Two lives may each have an application.
func severalCases(fresh string, vocabulary shorthand.Vocabulary) *Doubt {
	cases := captures(reference, fresh, strings.ToUpper)
	if len(cases) < 2 && !speaksOfTwoLives(fresh, vocabulary.Sexes) {
		cases = captures(applicationNumber, fresh, asNumber)
		if names := captures(labelledName, fresh, asName); len(cases) < 2 && areSeveralPeople(names) {
			cases = names
		}
	}
	switch {
	case len(cases) > 1:
		return &Doubt{SeveralCases, "The message is about more than one case: " + strings.Join(cases, ", ") + "." + typeEachCase}
	case saysTwoCases.MatchString(fresh):
		return &Doubt{SeveralCases, "The message seems to be about more than one case." + typeEachCase}
	}
	return nil
}
