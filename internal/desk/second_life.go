package desk

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/trail"
)

// OfSecondLife moves problems with a life to the second life's fields.
func OfSecondLife(ps field.Problems) field.Problems {
	moved := slices.Clone(ps)
	for i := range moved {
		moved[i].Field = "second_" + moved[i].Field
	}
	return moved
}

// SamePersonTwice refuses a second life that is the first.
func SamePersonTwice() field.Problems {
	var ps field.Problems
	ps.Add("second_name", "is the same person as the first life. A policy on two lives needs two people")
	return ps
}

// LifeOn gives the case's own record of one of its lives, or nil.
func (c *Case) LifeOn(id int64) *Life {
	switch {
	case c.Life.ID == id:
		return &c.Life
	case c.SecondLife != nil && c.SecondLife.ID == id:
		return c.SecondLife
	}
	return nil
}

// WouldJoinLives says whether giving one life another identity would leave the case on the same person twice.
func (c *Case) WouldJoinLives(id int64, after Life) bool {
	return slices.ContainsFunc(c.Lives(), func(other Life) bool {
		return other.ID != id && (other.ID == after.ID || other.SameAs(after))
	})
}

// secondLifeChange names the lives by number, since it goes inside the chain.
func secondLifeChange(before, after *Life) []trail.Change {
	number := func(life *Life) string {
		if life == nil {
			return ""
		}
		return fmt.Sprint("Life ", life.ID)
	}
	return trail.Changed(trail.Change{Field: "Second life", Before: number(before), After: number(after)})
}

// secondIdentityChanges are private.
func secondIdentityChanges(before, after *Life) []trail.Change {
	changes := cmp.Or(before, &Life{}).ChangesTo(*cmp.Or(after, &Life{}))
	for i := range changes {
		changes[i].Field += " of the second life"
	}
	return changes
}
