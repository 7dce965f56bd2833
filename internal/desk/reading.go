package desk

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

var saysExtended = regexp.MustCompile(`(?i)^ext(ended|ension)?\b`)

// ReadReply reads a line of shorthand in a treaty's own letters and a product's own classes. It also gives the
// reading in words, to be shown back. Days of validity run from receivedOn.
func (c *Case) ReadReply(act Act, lib *library.Library, reinsurer library.Key, words string, receivedOn civil.Date) (Reply, string, error) {
	return c.ReadIncoming(act, lib, Incoming{Reinsurer: reinsurer, Reply: Reply{Words: words}}, receivedOn)
}

// ReadIncoming is ReadReply for words that may come late. One that is only filed takes nothing from later replies, and a
// correction takes nothing from the slip that it corrects.
func (c *Case) ReadIncoming(act Act, lib *library.Library, in Incoming, receivedOn civil.Date) (Reply, string, error) {
	var before []Reply
	if s := c.Submission(in.Reinsurer); s != nil && in.Late != ForTheRecord {
		before = s.Replies
	}
	if last := len(before) - 1; in.Late == Correction && last >= 0 && before[last].Words != in.Words {
		before = before[:last]
	}
	return c.readAfter(act, lib, in.Reinsurer, before, in.Words, receivedOn)
}

// readAfter reads words as a revision of the last offer among some replies, whatever has come between.
func (c *Case) readAfter(act Act, lib *library.Library, reinsurer library.Key, before []Reply, words string, on civil.Date) (Reply, string, error) {
	last := &Reply{}
	for i := range before {
		if before[i].Kind == Offer {
			last = &before[i]
		}
	}
	text := words
	extension := len(before) > 0 && before[len(before)-1].Kind == Offer && saysExtended.MatchString(words)
	if extension && last.Doubted() {
		return Reply{}, "", shorthand.Question("Which terms are extended? This reply's words now read differently, so check it first.")
	} else if extension {
		text = shorthand.Write(last.Rating) + ", " + words
	}
	classes := c.ClassesWith(lib, reinsurer)
	reading, err := shorthand.Read(text, vocabulary(lib.Treaty(reinsurer), classes))
	if err != nil {
		return Reply{}, "", err
	}
	reply := Reply{Words: words, Quote: Quote{
		Kind: reading.Kind, Conditional: reading.Conditional, RatePercent: reading.RatePercent, Capacity: reading.Capacity,
		PostponeMonths: reading.PostponeMonths, ReconsiderMonths: reading.ReconsiderMonths,
		Conditions: reading.Conditions, Exclusions: reading.Exclusions,
	}}
	if err := reply.readDates(act, reading, on); err != nil {
		return Reply{}, "", err
	}
	if reading.Kind == Offer {
		if exclusion := remarkedOn(last.Exclusions, reading.Notes); exclusion != "" {
			question := fmt.Sprintf("Does %q still apply? Give the exclusions in the separate fields, with no shorthand.", exclusion)
			return Reply{}, "", shorthand.Question(question)
		}
		reply.Rating = *reading.Rating
		reply.keepUnmentioned(last, extension)
	}
	if reading.Kind == Offer && (reading.Class != "" || reading.NamedClass != "") {
		reply.Class, err = c.classOffered(reading, classes)
		if err != nil {
			return Reply{}, "", err
		}
	}
	reply.Quote = reply.tidied(c.Class)
	return reply, reply.shownBack(reading.Notes), nil
}

func vocabulary(treaty *library.Treaty, classes []library.Class) shorthand.Vocabulary {
	var words shorthand.Vocabulary
	for _, class := range classes {
		words.Classes = append(words.Classes, string(class))
	}
	if treaty == nil {
		return words
	}
	for _, step := range treaty.Rating.Scale {
		if step.Letter != "" {
			words.Letters = append(words.Letters, shorthand.Letter{Letter: step.Letter, Tables: step.Tables})
		}
	}
	return words
}

// remarkedOn finds an exclusion that a revision's remarks speak of, as they would to lift it.
func remarkedOn(exclusions, notes []string) string {
	remarks := strings.Fields(typed.Folded(strings.Join(notes, " ")))
	general := slices.ContainsFunc(remarks, func(word string) bool { return strings.HasPrefix(word, "exclu") })
	for _, exclusion := range exclusions {
		for word := range strings.FieldsSeq(typed.Folded(exclusion)) {
			if general || !slices.Contains(linkingWords, word) && slices.Contains(remarks, word) {
				return exclusion
			}
		}
	}
	return ""
}

var linkingWords = []string{"a", "an", "and", "for", "in", "no", "not", "of", "on", "only", "or", "the", "to", "with"}

// keepUnmentioned carries over what a revision does not mention, so that a limit is never lost unseen. The reading shows it.
func (r *Reply) keepUnmentioned(last *Reply, extension bool) {
	r.Class = last.Class
	r.Capacity = cmp.Or(r.Capacity, last.Capacity)
	r.RatePercent = cmp.Or(r.RatePercent, last.RatePercent)
	for _, exclusion := range last.Exclusions {
		if !slices.Contains(foldedItems(r.Exclusions), typed.Folded(exclusion)) {
			r.Exclusions = append(r.Exclusions, exclusion)
		}
	}
	if r.reconsideration() == "" {
		r.ReconsiderMonths = last.ReconsiderMonths
		r.ReconsiderOn = last.ReconsiderOn
	}
	if extension && last.Conditional && !r.Conditional {
		r.Conditional = true
		r.Conditions = last.Conditions
	}
}

func (r *Reply) readDates(act Act, reading shorthand.Reading, receivedOn civil.Date) error {
	if reading.ValidDays > 0 && r.Kind == Offer {
		r.Expires = receivedOn.AddDays(reading.ValidDays)
	}
	for _, date := range []struct {
		name, typed string
		into        *civil.Date
	}{
		{"expiry", reading.ValidUntil, &r.Expires},
		{"end of the postponement", reading.PostponeUntil, &r.PostponeUntil},
		{"date to reconsider", reading.ReconsiderOn, &r.ReconsiderOn},
	} {
		if date.typed == "" {
			continue
		}
		day, err := act.Calendar().Date(date.typed)
		if err != nil {
			return shorthand.Question(fmt.Sprintf("Which date is %s? It %v.", date.typed, err))
		}
		if day < receivedOn {
			return shorthand.Question(fmt.Sprintf("Is the %s really %s? That is before the reply came in.", date.name, day))
		}
		*date.into = day
	}
	return nil
}

func (r *Reply) shownBack(notes []string) string {
	shown := r.String()
	if r.Expires != 0 && r.Kind == Offer {
		shown += ", open until " + r.Expires.String()
	}
	sentences := r.Provisos()
	if len(notes) > 0 {
		sentences = append(sentences, "Kept but not priced: "+strings.Join(notes, "; "))
	}
	if len(sentences) == 0 {
		return shown
	}
	return shown + ". " + strings.TrimSuffix(strings.Join(sentences, " "), ".")
}
