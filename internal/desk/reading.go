package desk

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// ReadReply reads a line of shorthand in a treaty's own letters and a product's own classes. It also gives the
// reading in words, to be shown back. Days of validity run from receivedOn.
func (c *Case) ReadReply(act Act, lib *library.Library, reinsurer library.Key, words string, receivedOn civil.Date) (Reply, string, error) {
	return c.ReadIncoming(act, lib, Incoming{Reinsurer: reinsurer, Reply: Reply{Words: words}}, receivedOn)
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
