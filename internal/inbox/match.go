package inbox

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/letter"
	"github.com/facdesk/facdesk/internal/read/mailfile"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// CaseMatch is which case an item is about.
type CaseMatch struct {
	// Case is nil when there is a Question.
	Case     *desk.Case
	Question string
	// Candidates are the cases that it may be about.
	Candidates []*desk.Case
	// Pending are those that it gives the reference or the number of, and is not yet on file with.
	Pending []desk.Ref
}

// MatchCase picks among the cases that share any clue with an item. It asks unless one case fits and nothing speaks against it.
func MatchCase(calendar typed.Calendar, item *Item, clues letter.Clues, found []*desk.Case) CaseMatch {
	var match CaseMatch
	var certain, born, named []*desk.Case
	unknown := slices.Clone(clues.References)
	for _, c := range found {
		unknown = slices.DeleteFunc(unknown, func(ref string) bool { return ref == string(c.Ref) })
		switch {
		case isCited(clues, c) && !slices.Contains(item.Cases, c.Ref):
			match.Pending = append(match.Pending, c.Ref)
			certain = append(certain, c)
		case isCited(clues, c) || c.Ref == item.AddedFor:
			certain = append(certain, c)
		case !c.State.In(desk.TakesReplies...):
		case slices.ContainsFunc(c.Lives(), func(life desk.Life) bool { return isNamed(clues, life) && isBorn(calendar, clues, life) }):
			born = append(born, c)
		default:
			named = append(named, c)
		}
	}
	match.Candidates = slices.Concat(certain, born, named)
	fitting := certain
	if len(match.Pending) > 0 {
		fitting = slices.DeleteFunc(fitting, func(c *desk.Case) bool { return slices.Contains(item.Cases, c.Ref) })
	}
	if len(fitting) == 0 {
		fitting = born
	}
	switch {
	case len(fitting) > 1:
		match.Question = "It could be about more than one case. Which is to be dealt with now?"
	case len(unknown) > 0:
		match.Question = "The desk has no case " + prose.Join(unknown) + ". Which case is it about?"
	case len(fitting) == 0 && len(named) > 0:
		match.Question = "Only a name matches, which is not enough. Which case is it about?"
	case len(fitting) == 0:
		match.Question = "No case matches it yet. Which case is it about?"
	case Conflict(calendar, item, clues, fitting[0]) != "":
		match.Question = Conflict(calendar, item, clues, fitting[0]) + " Which case is it about?"
	default:
		match.Case = fitting[0]
	}
	return match
}

func isCited(clues letter.Clues, c *desk.Case) bool {
	isNumber := func(number string) bool { return c.Application != "" && strings.EqualFold(number, c.Application) }
	return slices.Contains(clues.References, string(c.Ref)) || slices.ContainsFunc(clues.Numbers, isNumber)
}

func isNamed(clues letter.Clues, life desk.Life) bool {
	return slices.ContainsFunc(clues.Names, func(name string) bool { return mayBeOnePerson(name, life.Name) })
}

func isBorn(calendar typed.Calendar, clues letter.Clues, life desk.Life) bool {
	return slices.ContainsFunc(clues.Births, func(text string) bool { return isBirthOf(calendar, text, life) })
}

// isBirthOf tries both orders of day and month, since a reinsurer may be abroad.
func isBirthOf(calendar typed.Calendar, text string, life desk.Life) bool {
	text = strings.Replace(strings.ToLower(text), " of ", " ", 1)
	for _, calendar.DayFirst = range []bool{false, true} {
		if birth, err := calendar.PastDate(text); err == nil && birth == life.Birth {
			return true
		}
	}
	return false
}

// otherBirths lists the dates of birth that are of no life on a case. A letter may repeat the right one beside its own.
func otherBirths(calendar typed.Calendar, clues letter.Clues, c *desk.Case) []string {
	return slices.DeleteFunc(slices.Clone(clues.Births), func(text string) bool {
		return slices.ContainsFunc(c.Lives(), func(life desk.Life) bool { return isBirthOf(calendar, text, life) })
	})
}

func birthsOn(c *desk.Case) string {
	var births []string
	for _, life := range c.Lives() {
		births = append(births, life.Birth.String())
	}
	return prose.Join(births)
}

// faceConflict says which face amounts in a letter are not the case's, or is empty.
func faceConflict(l letter.Letter, c *desk.Case) string {
	var others []string
	for _, face := range l.Faces {
		if face != c.Face {
			others = append(others, face.String())
		}
	}
	if others == nil {
		return ""
	}
	return fmt.Sprintf("It gives the face amount as %s, but %s is for %s.", prose.Join(others), c.Ref, c.Face)
}

// Conflict says what in an item speaks against its being about a case, or is empty.
func Conflict(calendar typed.Calendar, item *Item, clues letter.Clues, c *desk.Case) string {
	named := func(life desk.Life) bool { return isNamed(clues, life) || Names(Fold(item.Message.Text), life.Name) }
	births := otherBirths(calendar, clues, c)
	switch {
	case len(clues.References) > 0 && !isCited(clues, c):
		return fmt.Sprintf("It gives the reference %s, not %s.", prose.Join(clues.References), c.Ref)
	case len(clues.Numbers) > 0 && c.Application != "" && !isCited(clues, c):
		return fmt.Sprintf("It gives the number %s, but %s is application %s.", prose.Join(clues.Numbers), c.Ref, c.Application)
	case len(clues.References) > 1: // the name and the birthday may be those of the other case
		return ""
	case len(clues.Names) > 0 && !slices.ContainsFunc(c.Lives(), named):
		return fmt.Sprintf("It names %s, but %s is on %s.", prose.Join(clues.Names), c.Ref, c.Life.Name)
	case len(births) > 0:
		return fmt.Sprintf("It gives the date of birth as %s, but %s has %s.", prose.Join(births), c.Ref, birthsOn(c))
	}
	return ""
}

// SendersOf lists the reinsurers that have an address among their contacts.
func SendersOf(sender mailfile.Address, reinsurers []library.Reinsurer) []library.Reinsurer {
	isSender := func(contact library.Contact) bool {
		return sender.Email != "" && strings.EqualFold(contact.Email, sender.Email)
	}
	return slices.DeleteFunc(slices.Clone(reinsurers), func(r library.Reinsurer) bool { return !slices.ContainsFunc(r.Contacts, isSender) })
}

// senderCaution is empty when the sender is a contact of the reinsurer.
func senderCaution(sender mailfile.Address, known []library.Reinsurer, reinsurer library.Key) string {
	switch {
	case sender.Email == "":
		return "It has no sender's address, so nothing shows who wrote it."
	case len(known) == 0:
		return "The sender, " + sender.Email + ", is not a contact of any reinsurer. Make sure that the message is genuine."
	case reinsurer != "" && library.FindReinsurer(known, reinsurer) == nil:
		return "The sender is a contact of " + known[0].Name + ", not of this reinsurer."
	}
	return ""
}

// MayBe says whether an item that waits may still have something to record on a case.
func (m CaseMatch) MayBe(item *Item, ref desk.Ref) bool {
	switch {
	case slices.Contains(item.Cases, ref) && len(m.Pending) > 0: // it waits for another case
		return false
	case m.Case != nil:
		return m.Case.Ref == ref
	}
	return slices.ContainsFunc(m.Candidates, func(c *desk.Case) bool { return c.Ref == ref })
}
