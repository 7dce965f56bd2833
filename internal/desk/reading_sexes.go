package desk

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/pricing"
)

// Ratings on two lives are stored in the case's order, though they are often typed by sex.

// sexChangedNote is put on a case by the desk. An own rating has no words to read again, so the note is what keeps it in question.
const sexChangedNote = "Noted by the desk: the sex of a life was changed, and each rating stayed with the first or the second life."

func (c *Case) sexes() []library.Sex {
	var sexes []library.Sex
	for _, life := range c.Lives() {
		sexes = append(sexes, life.Sex)
	}
	return sexes
}

// withSexes is a copy of a case on two lives, to read words against.
func (c *Case) withSexes(sexes []library.Sex) *Case {
	other := *c
	other.SecondLife = new(*c.SecondLife)
	other.Life.Sex = sexes[0]
	other.SecondLife.Sex = sexes[1]
	return &other
}

// followSexes marks each offer whose words would now put its ratings on other lives, and clears the mark once they no longer would.
func (c *Case) followSexes(act Act, lib *library.Library, before []library.Sex) {
	if c.SecondLife == nil || slices.Equal(before, c.sexes()) {
		return
	}
	noted := slices.ContainsFunc(c.Notes, func(n Note) bool { return n.Text == sexChangedNote && n.At.Equal(act.At) })
	if !noted && !c.Erased() && c.ratesLivesApart() {
		c.addNote(act, sexChangedNote)
	}
	was := c.withSexes(before)
	for _, s := range c.Submissions {
		latest := s.Latest()
		if latest == nil || latest.Kind != Offer || latest.Reading == NoLongerFinal {
			continue
		}
		then, thenErr := was.reread(act, lib, s, false)
		now, err := c.reread(act, lib, s, false)
		readsAsBefore := (err == nil) == (thenErr == nil) && now.SameAs(then.Quote)
		switch {
		case readsAsBefore:
		case !c.readsAsRecorded(act, lib, s):
			latest.Reading = ReadDifferently
		case latest.Doubted():
			latest.Reading = c.readingStatus(act, lib, s)
		}
	}
}

// ratesLivesApart says whether it matters which life has which part of the own or the actual rating.
func (c *Case) ratesLivesApart() bool {
	return slices.ContainsFunc(c.typedRatings(), func(given typedRating) bool {
		return given.rating.Second != nil && !given.rating.Life(0).Equal(given.rating.Life(1))
	})
}

// sexAdvisories ask for the insurer's own ratings to be checked, from a change of sex until the case is next decided.
func (c *Case) sexAdvisories() []string {
	awaitsDecision := func(n Note) bool {
		return n.Text == sexChangedNote && !slices.ContainsFunc(c.Decisions, func(d *Decision) bool { return d.DecidedAt.After(n.At) })
	}
	if c.SecondLife == nil || !c.ratesLivesApart() || !slices.ContainsFunc(c.Notes, awaitsDecision) {
		return nil
	}
	var advisories []string
	add := func(name string, rating *pricing.Rating) {
		if rating != nil {
			advisories = append(advisories, fmt.Sprintf("The sex of a life was changed, so check the %s. "+
				"It is %s on the first life (%s) and %s on the second (%s). Edit the case if that is the wrong way round.",
				name, rating.Life(0), c.Life.Sex, rating.Life(1), c.SecondLife.Sex))
		}
	}
	add("own rating", c.OwnRating)
	add("assumed mortality", c.ActualRating)
	return advisories
}
