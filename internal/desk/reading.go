package desk

import (
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/shorthand"
)

// ReadReply reads a line of shorthand in a treaty's own letters and a product's own classes. It also gives the
// reading in words, to be shown back. Days of validity run from the day on which it came in.
func (c *Case) ReadReply(act Act, lib *library.Library, reinsurer library.Key, words string, on civil.Date) (Reply, string, error) {
	return c.ReadIncoming(act, lib, Incoming{Reinsurer: reinsurer, Reply: Reply{Words: words}}, on)
}

// readAfter reads words as a revision of the last offer among some replies, whatever has come between.
func (c *Case) readAfter(act Act, lib *library.Library, before []Reply, in Incoming, receivedOn civil.Date) (Reply, string, error) {
	last := lastOffer(before)
	text := in.Words
	extension := len(before) > 0 && before[len(before)-1].Kind == Offer && saysExtended.MatchString(in.Words)
	if extension {
		if last.Doubted() {
			return Reply{}, "", shorthand.Question("Which terms are extended? This reply's words now read differently, so check it first.")
		}
		text = shorthand.Write(last.Rating) + ", " + in.Words
	}
	classes := c.ClassesWith(lib, in.Reinsurer)
	reading, err := shorthand.Read(text, vocabulary(lib.Treaty(in.Reinsurer, c.Product), classes))
	if err != nil {
		return Reply{}, "", err
	}
	reply := Reply{Words: in.Words, Quote: quoteOf(reading)}
	if err := reply.readDates(act, reading, receivedOn); err != nil {
		return Reply{}, "", err
	}
	if reading.Kind == Offer {
		if exclusion := remarkedOn(last.Exclusions, reading.Notes); exclusion != "" {
			question := fmt.Sprintf("Does %q still apply? Give the exclusions in the separate fields, with no shorthand.", exclusion)
			return Reply{}, "", shorthand.Question(question)
		}
		reply.Rating = *reading.Rating
		reply.carryOver(last, extension)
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

// quoteOf has the terms that need no calendar, case or earlier reply.
func quoteOf(reading shorthand.Reading) Quote {
	return Quote{
		Kind:             reading.Kind,
		Conditional:      reading.Conditional,
		RatePercent:      reading.RatePercent,
		Capacity:         reading.Capacity,
		PostponeMonths:   reading.PostponeMonths,
		ReconsiderMonths: reading.ReconsiderMonths,
		Conditions:       reading.Conditions,
		Exclusions:       reading.Exclusions,
	}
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
	expires, err := readFutureDate(act, "expiry", reading.ValidUntil, receivedOn)
	if err != nil {
		return err
	}
	if expires == 0 && reading.ValidDays > 0 && r.Kind == Offer {
		expires = receivedOn.AddDays(reading.ValidDays)
	}
	r.Expires = expires
	r.PostponeUntil, err = readFutureDate(act, "end of the postponement", reading.PostponeUntil, receivedOn)
	if err != nil {
		return err
	}
	r.ReconsiderOn, err = readFutureDate(act, "date to reconsider", reading.ReconsiderOn, receivedOn)
	return err
}

// readFutureDate gives no date for no text, and asks about one that is before the reply came in.
func readFutureDate(act Act, name, text string, receivedOn civil.Date) (civil.Date, error) {
	if text == "" {
		return 0, nil
	}
	day, err := act.Calendar().Date(text)
	if err != nil {
		return 0, shorthand.Question(fmt.Sprintf("Which date is %s? It %v.", text, err))
	}
	if day < receivedOn {
		return 0, shorthand.Question(fmt.Sprintf("Is the %s really %s? That is before the reply came in.", name, day))
	}
	return day, nil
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
