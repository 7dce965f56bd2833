package letter

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// MaxTextBytes is the most text that is searched in full: the message's own, and then each attachment that fits. It is about ten pages.
const MaxTextBytes = 20_000

const (
	maxSubjectBytes = 1000
	// openingBytes is how much is searched of a text that does not fit.
	openingBytes = 3000
	// maxOpenings is how many such texts a message may have.
	maxOpenings = 5
)

// Read finds the reply in a message. Without a Doubt, shorthand.Read reads its Shorthand with the same vocabulary.
func Read(m *mailfile.Message, vocabulary shorthand.Vocabulary) Letter {
	l := Letter{Passages: []Passage{{Text: m.Text}}}
	for _, attached := range m.Attachments {
		l.Passages = append(l.Passages, Passage{Name: attached.Name, Text: attached.Text})
	}
	subject := head(m.Subject, maxSubjectBytes)
	texts := textsToSearch(l.Passages)
	fresh := subject + "\n" + strings.Join(texts, "\n")
	isTooLong := len(m.Text) > MaxTextBytes || len(texts) < len(l.Passages)
	history := head(m.FullText, MaxTextBytes)
	if isTooLong {
		history = head(history, openingBytes)
	}
	l.Clues = cluesIn(fresh, history)
	l.Doubt = cmp.Or(unreadable(m.Unreadable, "The file"), outOfOffice(subject), severalCases(fresh, vocabulary))
	if l.Doubt == nil && isTooLong {
		l.Doubt = &Doubt{Unclear, "The message is too long to search for a reply. What are its terms?"}
	}
	if l.Doubt != nil {
		return l
	}
	found := l.search(texts, vocabulary)
	l.Shorthand = found.line
	l.Faces = facesIn(fresh, found.reading)
	l.Doubt = cmp.Or(unreadAttachment(m, found), found.doubt)
	switch {
	case !found.hasAnswer && (m.Automatic || isAway.MatchString(m.Text)):
		l.Shorthand = ""
		l.Doubt = cmp.Or(acknowledgement(m.Text, m.Automatic && !isAway.MatchString(m.Text)), awayDoubt())
	case !found.hasAnswer && unreadAttachment(m, found) == nil:
		l.Doubt = cmp.Or(acknowledgement(m.Text, true), l.Doubt, &Doubt{NoReply, "The message gives no reply. What is the answer?"})
	case l.Doubt == nil && found.reading != nil && contradicts(subject, *found.reading, vocabulary):
		l.Doubt = &Doubt{Unclear, fmt.Sprintf("The subject says %q, which the text does not. Which is the reply?", shortened(subject))}
	}
	return l
}

// textsToSearch gives each passage's text, or its opening if it does not fit. It stops short after too many that do not.
func textsToSearch(passages []Passage) []string {
	var texts []string
	room := MaxTextBytes
	openings := 0
	for _, passage := range passages {
		switch {
		case len(passage.Text) <= room:
			room -= len(passage.Text)
			texts = append(texts, passage.Text)
		case openings == maxOpenings:
			return texts
		default:
			openings++
			texts = append(texts, head(passage.Text, openingBytes))
		}
	}
	return texts
}

// search marks the words used. It passes over a long attachment, such as a lab report, only if the reply is plainly elsewhere.
func (l *Letter) search(texts []string, vocabulary shorthand.Vocabulary) finding {
	var found finding
	var unread *Doubt
	hasAnswer := false
	for i, text := range texts {
		r := boil(text, vocabulary)
		if len(text) < len(l.Passages[i].Text) {
			const tooLong = "The attachment %q is too long to search for a reply. What are the whole terms?"
			unread = &Doubt{Unclear, fmt.Sprintf(tooLong, shortened(l.Passages[i].Name))}
			if r.has(rated, tier, flatExtra, declined, postponed, noCapacity) || pointsToTerms.MatchString(texts[0]) {
				found = fuller(found, finding{line: found.line, doubt: unread})
			}
			continue
		}
		if i > 0 && len(r.terms) == 0 && !r.hasStrayTerm { // a paper with no word of terms, such as a lab report
			continue
		}
		l.Passages[i].Used = inOrder(r.used)
		found = fuller(found, r.conclude())
		hasAnswer = hasAnswer || r.hasAnswer()
	}
	if found.reading == nil {
		found.doubt = cmp.Or(found.doubt, unread)
	}
	found.hasAnswer = hasAnswer || unread != nil
	return found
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
	awaySubject = opening(`automatic reply|auto(?:matic)?[- ]?(?:reply|response)|out of (?:the )?office|ooo|réponse automatique`)
	isAway      = anywhere(`out of (?:the )?office|away from (?:the office|my desk)|on (?:\w+ )?(?:leave|vacation|holiday)`,
		`i am (?:currently )?away`)
	acknowledges = anywhere(`acknowledg\w+|(?:have|has been|we|was) (?:safely )?received|confirm(?:ing)? receipt|`+
		`received,? (?:with )?thanks`,
		`(?:for|in) processing|will be assigned|(?:under|in) review|in (?:the|our|my) queue|been (?:assigned|logged|referred)|`+
			`(?:get|come) back to you|be in touch`,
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
	pointsToTerms      = pattern(`\b(?:offer|terms|decision|details|conditions|requirements|exclusions?)\b[^.]{0,30}\b(?:attach|enclos)`,
		`\b(?:attach|enclos)\w+ (?:\w+ ){0,3}(?:letter|offer|terms|decision|details|conditions|requirements|exclusions?)\b`)
	saysTwoCases = anywhere(`(?:two|both|three|these) (?:cases|files|submissions)`)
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
