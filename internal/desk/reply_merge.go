package desk

import (
	"cmp"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
)

// ReplySource says which parts of an incoming reply give its terms.
type ReplySource int

// The sources.
const (
	// FromWords reads the shorthand, and has no fields.
	FromWords ReplySource = iota
	// FromFields takes the fields as the whole reply. Any words are stored but not read.
	FromFields
	// FromEditedFields has fields that started as QuoteToEdit, and perhaps shorthand too.
	FromEditedFields
)

// MergedReply is a reply whose words, fields and earlier versions have been put together.
type MergedReply struct {
	Reply Reply
	// Shown is the reading of its words, if they were read.
	Shown string
	// FieldsDiffer says that the words and the edited fields give different terms.
	FieldsDiffer bool
	// OtherExpiry is the expiry that the words give, if the field gives another.
	OtherExpiry civil.Date
}

// QuoteToEdit is what a reply's separate fields start from. It names each class that would not go without saying.
func (c *Case) QuoteToEdit(lib *library.Library, s *Submission) Quote {
	if last := s.Latest(); last != nil && last.Kind != StruckOut {
		return c.tidied(lib, c.inClasses(lib, last.Quote))
	}
	return Quote{Kind: Offer}
}

// ToStart is what the fields start from for some entry. An alternative has only the exclusions that are given for it.
func (q Quote) ToStart(entry AlternativeEntry) Quote {
	if entry != "" {
		q.Exclusions = nil
	}
	return q
}

// MergeReply makes one reply of what was given and what the reinsurer said before. The case must have been sent to it.
// The error is the question that the words raise. The caller refuses a reply whose parts disagree, in its own words.
func (c *Case) MergeReply(act Act, lib *library.Library, in Incoming, source ReplySource) (MergedReply, error) {
	s := c.Submission(in.Reinsurer)
	merged := MergedReply{Reply: in.Reply}
	if source == FromFields {
		return merged, nil
	}
	start := c.QuoteToEdit(lib, s).ToStart(in.Alternative)
	if source == FromEditedFields && in.Words == "" {
		// Terms that were left alone still come from the words that first gave them.
		if last := s.Latest(); last != nil && in.Alternative == "" && start.Equal(in.Quote) {
			merged.Reply.Words = last.Words
			merged.Reply.Reading = last.Reading
		}
		return merged, nil
	}

	receivedOn := act.Settings.DateOf(cmp.Or(in.ReceivedAt, act.At))
	read, err := c.readIncoming(act, lib, in, receivedOn)
	if err != nil {
		return merged, err
	}
	merged.Reply.Quote = read.Quote
	if source == FromEditedFields {
		classesAgree := c.takeChosenClasses(lib, &read, start, in.Quote)
		joined, agree := read.WithFields(start, in.Quote)
		merged.Reply.Quote = joined
		merged.FieldsDiffer = !agree || !classesAgree
	}
	merged.Shown = c.shownBack(read)
	merged.Reply.Expires = cmp.Or(in.Expires, read.Expires)
	if read.Expires != merged.Reply.Expires {
		merged.OtherExpiry = read.Expires
	}
	return merged, nil
}

// takeChosenClasses gives an offer that was read the classes that someone changed in the fields. It says whether the words agree.
func (c *Case) takeChosenClasses(lib *library.Library, read *readReply, start, fields Quote) (agree bool) {
	agree = true
	for index, words := range read.classWords {
		chosen := fields.classOfLife(index)
		if fields.Kind != Offer || chosen == start.classOfLife(index) || read.Rating.Life(index).Uninsurable {
			continue
		}
		chosen = cmp.Or(chosen, c.UnnamedClasses(lib)[index])
		agree = agree && (!words.SaysClass() || chosen == c.inClasses(lib, read.Quote).classOfLife(index))
		read.Quote = c.tidied(lib, read.withClassOfLife(index, chosen))
	}
	return agree
}

// StrayFields marks the fields that were given although a reply of that kind has no use for them.
type StrayFields struct {
	Rating, PostponeMonths, PostponeUntil bool
}

// StrayFields does not count what is left over from the quote that the fields started as.
func (q Quote) StrayFields(start Quote) StrayFields {
	var stray StrayFields
	if q.Kind != Offer {
		stray.Rating = q.isRated() && !q.sameTables(start)
	}
	if q.Kind != Postponement {
		stray.PostponeMonths = q.PostponeMonths != 0 && q.PostponeMonths != start.PostponeMonths
		stray.PostponeUntil = q.PostponeUntil != 0 && q.PostponeUntil != start.PostponeUntil
	}
	return stray
}
