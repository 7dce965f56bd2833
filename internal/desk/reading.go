package desk

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/shorthand"
	"github.com/facdesk/facdesk/internal/typed"
)

var saysExtended = regexp.MustCompile(`(?i)^ext(ended|ension)?\b`)

// ReadReply reads a line of shorthand in a treaty's own letters and a product's own classes. It also gives the
// reading in words, to be shown back. Days of validity run from receivedOn.
func (c *Case) ReadReply(act Act, lib *library.Library, reinsurer library.Key, words string, receivedOn civil.Date) (Reply, string, error) {
	var letters []shorthand.Letter
	if treaty := lib.Treaty(reinsurer); treaty != nil {
		for _, step := range treaty.Rating.Scale {
			if step.Letter != "" {
				letters = append(letters, shorthand.Letter{Letter: step.Letter, Tables: step.Tables})
			}
		}
	}
	last, text := &Reply{}, words
	if s := c.Submission(reinsurer); s != nil && s.Latest() != nil && s.Latest().Kind == Offer {
		last = s.Latest()
	}
	extension := last.Kind == Offer && saysExtended.MatchString(words)
	if extension {
		text = shorthand.Write(last.Rating) + ", " + words
	}
	reading, err := shorthand.Read(text, shorthand.Vocabulary{Letters: letters})
	if err != nil {
		return Reply{}, "", err
	}
	reply := Reply{Words: words, Quote: Quote{
		Kind: reading.Kind, Conditional: reading.Conditional, RatePercent: reading.RatePercent, Capacity: reading.Capacity, PostponeMonths: reading.PostponeMonths,
	}}
	if reading.Kind == Offer {
		reply.Rating = *reading.Rating
		if reply.Class, err = c.classNamed(reading.Class, c.ClassesWith(lib, reinsurer)); err != nil {
			return Reply{}, "", err
		}
		// What a revision does not mention stays as it was, so that a limit is never lost unseen. The reading shows it.
		reply.Capacity, reply.RatePercent = cmp.Or(reply.Capacity, last.Capacity), cmp.Or(reply.RatePercent, last.RatePercent)
		if reply.Conditional = reply.Conditional || extension && last.Conditional; reading.Class == "" {
			reply.Class = last.Class
		}
		if reading.ValidDays > 0 {
			reply.Expires = receivedOn.AddDays(reading.ValidDays)
		} else if reading.ValidUntil != "" {
			if reply.Expires, err = act.Calendar().Date(reading.ValidUntil); err != nil {
				return Reply{}, "", shorthand.Question(fmt.Sprintf("Which date is %s? It %v.", reading.ValidUntil, err))
			} else if reply.Expires < receivedOn {
				return Reply{}, "", shorthand.Question(fmt.Sprintf("Is the expiry really %s? That is before the offer came in.", reply.Expires))
			}
		}
	}
	shown := reply.String()
	if reply.Expires != 0 {
		shown += ", open until " + reply.Expires.String()
	}
	if len(reading.Remarks) > 0 {
		shown += ". Kept but not priced: " + strings.Join(reading.Remarks, "; ")
	}
	return reply, shown, nil
}

// Calendar reads dates in the desk's order of day and month.
func (a Act) Calendar() typed.Calendar {
	return typed.Calendar{DayFirst: a.Settings.DayFirst, Today: a.Today()}
}

// ClassesWith lists the classes that an offer may be in: the product's, and any more that the treaty prices.
func (c *Case) ClassesWith(lib *library.Library, reinsurer library.Key) []library.Class {
	classes := []library.Class{c.Class}
	if product := lib.Product(c.Product); product != nil {
		classes = append(classes, product.ClassNames()...)
	}
	if treaty := lib.Treaty(reinsurer); treaty != nil {
		for _, row := range treaty.Rates {
			classes = append(classes, row.Class)
		}
		for _, row := range treaty.Pay {
			classes = append(classes, row.Class)
		}
	}
	slices.Sort(classes)
	return slices.DeleteFunc(slices.Compact(classes), func(class library.Class) bool { return class == "" })
}

// classNamed finds the one class that some class words mean. Words that leave out the tier or the smoking take the case's.
func (c *Case) classNamed(words string, classes []library.Class) (library.Class, error) {
	if words == "" {
		return "", nil
	}
	tier, smoking := classParts(words)
	ownTier, ownSmoking := classParts(string(c.Class))
	if smoking == "" {
		smoking = ownSmoking
	}
	if tier == "" && smoking == ownSmoking {
		tier = ownTier
	}
	var found, all []string
	for _, class := range classes {
		all = append(all, string(class))
		if t, s := classParts(string(class)); t == tier && s == smoking {
			found = append(found, string(class))
		}
	}
	switch {
	case slices.Contains(found, string(c.Class)):
		return "", nil
	case len(found) == 1:
		return library.Class(found[0]), nil
	}
	return "", shorthand.Question(fmt.Sprintf("Which class is %s? Here there are %s. Choose one in the separate fields.", words, Join(all)))
}

func classParts(name string) (tier, smoking string) {
	words := strings.Fields(typed.Folded(strings.NewReplacer("_", " ", "-", " ").Replace(name)))
	has := func(some ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return slices.Contains(some, word) })
	}
	switch {
	case has("non", "nonsmoker", "nontobacco", "nonnicotine", "ns", "nt"):
		smoking = "nonsmoker"
	case has("smoker", "tobacco", "nicotine", "sm"):
		smoking = "smoker"
	}
	switch {
	case has("preferred", "pref") && has("plus", "best", "super"):
		tier = "preferred plus"
	case has("preferred", "pref"):
		tier = "preferred"
	}
	return tier, smoking
}

// ClassSpellings lists a class's own name, and the trade's short forms of it.
func ClassSpellings(class library.Class) []string {
	spellings := []string{string(class)}
	switch tier, smoking := classParts(string(class)); {
	case tier == "" && smoking == "nonsmoker":
		return append(spellings, "NS", "NT", "nonsmoker", "non-tobacco", "standard nonsmoker")
	case tier == "" && smoking == "smoker":
		return append(spellings, "SM", "smoker", "tobacco", "standard smoker")
	}
	return spellings
}
