package desk

import (
	"slices"
	"time"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/typed"
	"github.com/facdesk/facdesk/internal/trail"
)

// Life is a person insured, who may have several cases.
type Life struct {
	ID    int64
	Name  string
	Birth civil.Date
	Sex   library.Sex
	// MergedInto is the life that this one proved to be.
	MergedInto int64
}

// Erased says whether the identity has been removed on request.
func (l Life) Erased() bool { return l.ID != 0 && l.Birth == 0 }

// Problems lists what is wrong with the life.
func (l Life) Problems(today civil.Date) field.Problems {
	var ps field.Problems
	ps.RequiredText("name", l.Name, 200)
	switch {
	case l.Birth == 0:
		ps.Add("birth", "is required")
	case l.Birth > today || l.Birth < civil.On(1880, time.January, 1):
		ps.Add("birth", "reads as %s, which cannot be a date of birth", l.Birth)
	}
	field.OneOf(&ps, "sex", l.Sex, library.Male, library.Female)
	return ps
}

// ChangesTo lists how another identity differs. They are private.
func (l Life) ChangesTo(after Life) []trail.Change {
	return trail.Changed(
		trail.Change{Field: "Name", Before: l.Name, After: after.Name},
		trail.Change{Field: "Date of birth", Before: l.Birth.String(), After: after.Birth.String()},
		trail.Change{Field: "Sex", Before: prose.Words(l.Sex), After: prose.Words(after.Sex)},
	)
}

// SameAs says whether two records have the same name, birthday and sex. The order of a name's words does not matter.
func (l Life) SameAs(other Life) bool {
	return l.Birth == other.Birth && l.Sex == other.Sex && slices.Equal(typed.NameWords(l.Name), typed.NameWords(other.Name))
}

// LooksReplacedBy says whether an edit changes both the name and the birthday, and so may mean another person.
func (l Life) LooksReplacedBy(after Life) bool {
	return l.Birth != after.Birth && !slices.Equal(typed.NameWords(l.Name), typed.NameWords(after.Name))
}

// Resembles says whether two records may well be one person: the same birthday and a part of the name, or the same
// name and a birthday that is a slip away.
func (l Life) Resembles(other Life) bool {
	if l.Erased() || other.Erased() {
		return false
	}
	mine := typed.NameWords(l.Name)
	theirs := typed.NameWords(other.Name)
	shared := 0
	for _, word := range mine {
		if len(word) > 1 && slices.Contains(theirs, word) {
			shared++
		}
	}
	if l.Birth == other.Birth {
		return shared > 0
	}
	sameName := shared == len(mine) && shared == len(theirs)
	return sameName && oneSlipApart(l.Birth.Time(), other.Birth.Time())
}

// oneSlipApart says whether two dates differ in only one of their parts, or by a swap of day and month.
func oneSlipApart(a, b time.Time) bool {
	sameMonth := a.Month() == b.Month()
	sameDay := a.Day() == b.Day()
	if a.Year() != b.Year() {
		return sameMonth && sameDay
	}
	swapped := int(a.Month()) == b.Day() && a.Day() == int(b.Month())
	return sameMonth || sameDay || swapped
}
