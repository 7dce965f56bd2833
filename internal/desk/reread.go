package desk

import (
	"slices"

	"github.com/facdesk/facdesk/internal/library"
)

// ReadingStatus is how a reply's stored words stand against today's reader. It is empty once they agree, or a person has checked.
type ReadingStatus string

// The statuses.
const (
	// Unchecked words were read by an earlier reader.
	Unchecked ReadingStatus = "unchecked"
	// ReadDifferently words now give other terms, or a question.
	ReadDifferently ReadingStatus = "differs"
	// NoLongerFinal words were taken for a final offer, and now read as a conditional one or as none.
	NoLongerFinal ReadingStatus = "not_final"
)

// Doubted says that a person should look at the reply's words again.
func (r *Reply) Doubted() bool {
	return r != nil && (r.Reading == ReadDifferently || r.Reading == NoLongerFinal)
}

// Reread reads the words that gave a reinsurer's present terms as if they had just been typed. It gives those words even with a question.
func (c *Case) Reread(act Act, lib *library.Library, s *Submission) (Reply, error) {
	return c.reread(act, lib, s, c.awaitsCheckSinceAmended(s.Standing()))
}

func (c *Case) reread(act Act, lib *library.Library, s *Submission, followsOwn bool) (Reply, error) {
	versions := s.Standing()
	source := len(versions) - 1
	for source > 0 && saysExtended.MatchString(versions[source].Words) {
		source--
	}
	words := versions[source].Words
	chains := c.chainsAfter(lib, s.Reinsurer, versions, followsOwn)
	// What the words do not mention is taken from the reply itself, which may have had it from a field or an earlier version.
	stored := *s.Latest()
	stored.Reading = ""
	if words == "" {
		return Reply{Quote: c.inChains(lib, stored.Quote, chains)}, nil
	}
	then := act
	then.At = versions[source].ReceivedAt
	in := Incoming{Reinsurer: s.Reinsurer, Reply: Reply{Words: words}}
	vocabulary := c.vocabulary(lib, s.Reinsurer)
	if c.SecondLife == nil {
		vocabulary.Sexes = nil // "T4 / Std" that is on record for one life was a table and its class
	}
	read, err := c.readAfter(then, lib, background{[]Reply{stored}, chains, vocabulary}, in, then.Today())
	read.Words = words
	if len(versions) > 1 { // the offer may have been extended since
		read.Expires = 0
	}
	return read.Reply, err
}

// inChains moves an offer that was given in fields to other chains. A class that takes no tables must have been chosen, and stays.
func (c *Case) inChains(lib *library.Library, recorded Quote, chains []library.Class) Quote {
	product := productOf(lib, c.Product)
	q := c.inClasses(lib, recorded)
	for index, chain := range chains {
		if class := q.classOfLife(index); class != "" && product.NextClass(class) == "" {
			q = q.withClassOfLife(index, product.LastClass(chain))
		}
	}
	return c.tidied(lib, q)
}

// CheckOfferedClasses follows an amendment from some terms. It marks each offer that would now be recorded in another class, as one
// that named none would once the own rating is in another chain, and clears the mark when the rating moves back. It changes no terms.
func (c *Case) CheckOfferedClasses(act Act, lib *library.Library, before Terms) {
	was := *c
	was.Terms = before
	wasUnnamed := was.UnnamedClasses(lib)
	if slices.Equal(wasUnnamed, c.UnnamedClasses(lib)) && before.Class == c.Class && before.SecondClass == c.SecondClass {
		return
	}
	for _, s := range c.Submissions {
		latest := s.Latest()
		if latest == nil || latest.Kind != Offer || latest.Reading == NoLongerFinal {
			continue
		}
		// An offer outside the old chain was put there on purpose, by its words or by a field.
		followsOwn := latest.Doubted()
		for index, unnamed := range wasUnnamed {
			class := was.inClasses(lib, latest.Quote).classOfLife(index)
			followsOwn = followsOwn || productOf(lib, before.Product).SameChain(class, unnamed)
		}
		now, err := c.reread(act, lib, s, followsOwn)
		switch {
		case err != nil && followsOwn, err == nil && !c.sameClasses(lib, now.Quote, latest.Quote):
			latest.Reading = ReadDifferently
		case err == nil && latest.Doubted():
			latest.Reading = c.readingStatus(act, lib, s)
		}
	}
}

func (c *Case) sameClasses(lib *library.Library, one, other Quote) bool {
	one = c.inClasses(lib, one)
	other = c.inClasses(lib, other)
	return one.classOfLife(0) == other.classOfLife(0) && one.classOfLife(1) == other.classOfLife(1)
}

// restsOn says whether a reinsurer's reply still matters: any on an open case, and on a policy in force one that was accepted.
func (c *Case) restsOn(s *Submission) bool {
	return c.State.In(Open...) || c.State == InForce && c.Decision().Uses(s.Reinsurer)
}

// CheckReadings marks the replies that matter and whose words would now be read differently. It changes no terms.
func (c *Case) CheckReadings(act Act, lib *library.Library) {
	for _, s := range c.Submissions {
		if latest := s.Latest(); latest != nil && latest.Reading == Unchecked && c.restsOn(s) {
			latest.Reading = c.readingStatus(act, lib, s)
		}
	}
}

func (c *Case) readingStatus(act Act, lib *library.Library, s *Submission) ReadingStatus {
	stored := *s.Latest()
	stored.Quote = c.inClasses(lib, stored.Quote)
	now, err := c.Reread(act, lib, s)
	now.Quote = c.inClasses(lib, now.Quote)
	wasFinal := stored.Kind == Offer && !stored.Conditional
	expiresSooner := now.Expires != 0 && now.Expires < stored.Expires
	priced := now.Quote
	priced.Exclusions = stored.Exclusions
	switch {
	case now.Words == "":
		return ""
	case err == nil && wasFinal && (now.Kind != Offer || now.Conditional):
		return NoLongerFinal
	case err == nil && !priced.SameAs(stored.Quote):
		return ReadDifferently
	case c.State == InForce: // the rest matters only if the case is reopened
		return Unchecked
	case err != nil, !now.SameAs(stored.Quote), now.reconsideration() != "", expiresSooner:
		return ReadDifferently
	}
	return ""
}

// DoubtedReplies lists the submissions whose latest reply should be looked at again.
func (c *Case) DoubtedReplies() []*Submission {
	return slices.DeleteFunc(slices.Clone(c.Submissions), func(s *Submission) bool { return !c.InDoubt(s) })
}

// InDoubt says whether a reinsurer's latest reply should be looked at again.
func (c *Case) InDoubt(s *Submission) bool { return s.Latest().Doubted() && c.restsOn(s) }

// SettleReading takes today's reading of a doubted reply as a new version, or keeps the terms as they were recorded.
func (c *Case) SettleReading(act Act, seen int, lib *library.Library, reinsurer library.Key, takeNew bool) error {
	s := c.Submission(reinsurer)
	if s == nil || !c.InDoubt(s) {
		return refuse("That reinsurer's reply is not in doubt.")
	}
	stored := s.Latest()
	if s.changedSince(seen) {
		return ErrStale
	}
	if !takeNew {
		stored.Reading = ""
		c.logAbout(s, "offer.checked", "Checked %s's reply against its words, and kept it as recorded", s.Name)
		return nil
	}
	reply, err := c.Reread(act, lib, s)
	if err != nil {
		return refuse("The words now need an answer: %v Enter the reply again, or keep it as recorded.", err)
	}
	reply.ReceivedAt = stored.ReceivedAt
	reply.Letter = stored.Letter
	if reply.Expires == 0 {
		reply.Expires = stored.Expires
	}
	stored.Reading = ""
	return c.RecordReply(act, seen, lib, Incoming{Reinsurer: reinsurer, Reply: reply})
}
