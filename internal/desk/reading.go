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

// A readReply is a reply that was read from its words.
type readReply struct {
	Reply
	notes []string
	// classWords has what the words of an offer say of each life's class.
	classWords []shorthand.ClassWords
}

// A background is what a reply's words are read against.
type background struct {
	before []Reply
	// chains has for each life a class in the chain that it stays in, unless the words give another.
	chains     []library.Class
	vocabulary shorthand.Vocabulary
}

// readAfter reads words as a revision of the last offer among the replies before, whatever has come between.
func (c *Case) readAfter(act Act, lib *library.Library, known background, in Incoming, receivedOn civil.Date) (readReply, error) {
	before := known.before
	last := lastOffer(before)
	text := in.Words
	extension := len(before) > 0 && before[len(before)-1].Kind == Offer && saysExtended.MatchString(in.Words)
	if extension {
		if last.Doubted() {
			return readReply{}, askf("Which terms are extended? This reply's words now read differently, so check it first.")
		}
		text = shorthand.Write(last.Rating.WithoutClasses()) + ", " + in.Words
	}
	reading, err := shorthand.Read(text, known.vocabulary)
	if err != nil {
		return readReply{}, err
	}
	read := readReply{Reply: Reply{Words: in.Words, Quote: quoteOf(reading)}, notes: reading.Notes, classWords: reading.Classes}
	if err := read.readDates(act, reading, receivedOn); err != nil {
		return readReply{}, err
	}
	if reading.Kind != Offer {
		return read, nil
	}
	if exclusion := remarkedOn(last.Exclusions, reading.Notes); exclusion != "" {
		return readReply{}, askf("Does %q still apply? Give the exclusions in the separate fields, with no shorthand.", exclusion)
	}
	if reading.Rating.LifeCount() != len(known.chains) {
		return readReply{}, askf("That gives two ratings, but there is one life. Which is its rating?")
	}
	read.Rating = *reading.Rating
	read.carryOver(last, extension)
	for index, words := range reading.Classes {
		life := read.Rating.Life(index)
		class := c.inClasses(lib, last.Quote).classOfLife(index)
		switch {
		case life.Uninsurable:
			continue
		case !extension || class == "" || words.SaysClass() || life.Percent != last.Rating.Life(index).Percent:
			class, err = c.classReader(lib, in.Reinsurer).classOf(words, life.Percent, known.chains[index])
		}
		if err != nil {
			return readReply{}, err
		}
		read.Quote = read.withClassOfLife(index, class)
	}
	read.Quote = c.tidied(lib, read.Quote)
	return read, nil
}

func (c *Case) classReader(lib *library.Library, reinsurer library.Key) classReader {
	return newClassReader(productOf(lib, c.Product), c.ClassesWith(lib, reinsurer))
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

func (c *Case) vocabulary(lib *library.Library, reinsurer library.Key) shorthand.Vocabulary {
	words := c.classReader(lib, reinsurer).vocabulary(c.Risk().Lives())
	treaty := lib.Treaty(reinsurer, c.Product)
	if treaty == nil {
		return words
	}
	words.Letters = lettersOf(treaty)
	return words
}

func lettersOf(treaty *library.Treaty) (letters []shorthand.Letter) {
	for _, step := range treaty.Rating.Scale {
		if step.Letter != "" {
			letters = append(letters, shorthand.Letter{Letter: step.Letter, Tables: step.Tables})
		}
	}
	return letters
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

// shownBack says on two lives whose rating is whose, since the words may have had them in the other order.
func (c *Case) shownBack(r readReply) string {
	shown := r.String()
	if rating := r.RatingAndClass(); rating.Second != nil && c.SecondLife != nil {
		shown = fmt.Sprintf("%s on the first life (%s), %s on the second (%s)%s", shorthand.Describe(rating.Life(0)), c.Life.Sex,
			shorthand.Describe(rating.Life(1)), c.SecondLife.Sex, r.TermsBeyondClass())
	}
	if r.Expires != 0 && r.Kind == Offer {
		shown += ", open until " + r.Expires.String()
	}
	sentences := r.Provisos()
	if len(r.notes) > 0 {
		sentences = append(sentences, "Kept but not priced: "+strings.Join(r.notes, "; "))
	}
	if len(sentences) == 0 {
		return shown
	}
	return shown + ". " + strings.TrimSuffix(strings.Join(sentences, " "), ".")
}
