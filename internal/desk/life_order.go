package desk

import "github.com/facdesk/facdesk/internal/field"

// WhichLife tells a case's two lives apart without a name, so it can go in the trail. It is empty on one life.
type WhichLife string

// The two places.
const (
	TheFirstLife  WhichLife = "first"
	TheSecondLife WhichLife = "second"
)

// Words names the life in a sentence.
func (w WhichLife) Words() string {
	if w == "" {
		return "this life"
	}
	return "the " + string(w) + " life"
}

// Which is the place of one of the case's lives.
func (c *Case) Which(lifeID int64) WhichLife {
	switch {
	case c.SecondLife == nil:
		return ""
	case c.SecondLife.ID == lifeID:
		return TheSecondLife
	}
	return TheFirstLife
}

// RequireLivesInPlace refuses an edit that gives either life the other's place, which would rewrite each person as the other.
func (c *Case) RequireLivesInPlace(first Life, second *Life) error {
	if c.SecondLife == nil || second != nil && second.SameAs(first) { // the same person twice has its own refusal
		return nil
	}
	const remedy = "A case keeps its lives in the order in which it was opened. If a class or a rating is on the wrong life, " +
		"change that instead. Otherwise withdraw the case, and open a new one."
	movesUp := first.SameAs(*c.SecondLife)
	movesDown := second != nil && second.SameAs(c.Life)
	switch {
	case movesUp && movesDown:
		return field.Refuse("", "That would swap the two lives. %s", remedy)
	case movesUp:
		return field.Refuse("", "That would make the second life the first. %s", remedy)
	case movesDown:
		return field.Refuse("", "That would make the first life the second. %s", remedy)
	}
	return nil
}
