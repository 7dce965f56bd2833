package desk

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/shorthand"
	"github.com/facdesk/facdesk/internal/read/typed"
)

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

// classOffered finds the one class that a reading means, or none for the case's own. Words that leave out the tier or
// the smoking take the case's.
func (c *Case) classOffered(reading shorthand.Reading, classes []library.Class) (library.Class, error) {
	if reading.NamedClass != "" {
		return library.Class(reading.NamedClass), nil
	}
	offered := partsOf(reading.Class)
	own := partsOf(string(c.Class))
	if offered.smoking == "" {
		offered.smoking = own.smoking
	}
	if offered.tier == "" && offered.smoking == own.smoking {
		offered.tier = own.tier
	}
	found := offered.among(classes)
	switch {
	case slices.Contains(found, c.Class):
		return c.Class, nil
	case len(found) == 1:
		return found[0], nil
	}
	question := fmt.Sprintf("Which class is %s? Here there are %s. Choose one in the separate fields.", reading.Class, ClassNames(classes))
	return "", shorthand.Question(question)
}

// ClassNames lists classes in words.
func ClassNames(classes []library.Class) string {
	names := make([]string, len(classes))
	for i, class := range classes {
		names[i] = strings.ToLower(prose.Words(class))
	}
	return prose.Join(names)
}

// ClassMeant finds the one class that a name stands for: its own, or one of the trade's for it.
func ClassMeant(name string, classes []library.Class) (library.Class, bool) {
	for _, class := range classes {
		if slices.Equal(classWords(name), classWords(string(class))) {
			return class, true
		}
	}
	parts := partsOf(name)
	found := slices.DeleteFunc(parts.among(classes), func(class library.Class) bool { return partsOf(string(class)).otherWords })
	if parts.otherWords || parts.smoking == "" && parts.tier == "" || len(found) != 1 {
		return "", false
	}
	return found[0], true
}

// classParts is a class in the trade's terms. The tier is empty for standard.
type classParts struct {
	tier, smoking string
	// otherWords says that the name has more in it, which may make it another class.
	otherWords bool
}

func (p classParts) among(classes []library.Class) []library.Class {
	return slices.DeleteFunc(slices.Clone(classes), func(class library.Class) bool {
		other := partsOf(string(class))
		return other.tier != p.tier || other.smoking != p.smoking
	})
}

// classInitials are the codes that policy systems use.
var classInitials = strings.NewReplacer(
	" n s ", " ns ", " n t ", " nt ", " snt ", " standard nt ", " sns ", " standard ns ", " st ", " standard tobacco ",
	" pnt ", " preferred nt ", " pns ", " preferred ns ", " pt ", " preferred tobacco ", " ppnt ", " preferred plus nt ",
)

func classWords(name string) []string {
	return strings.Fields(typed.Folded(strings.ReplaceAll(name, "+", " plus ")))
}

func partsOf(name string) classParts {
	words := strings.Fields(classInitials.Replace(" " + strings.Join(classWords(name), " ") + " "))
	take := func(some ...string) bool {
		count := len(words)
		words = slices.DeleteFunc(words, func(word string) bool { return slices.Contains(some, word) })
		return len(words) < count
	}
	alone := len(words) == 1
	nonsmoker := take("non", "no", "nonsmoker", "nonsmoking", "nontobacco", "nonnicotine", "ns", "nt", "nonsmk") || alone && take("n")
	smoker := take("smoker", "smoking", "tobacco", "nicotine", "sm", "smk", "tob") || alone && take("s", "t")
	standard := take("standard", "std")
	preferred := take("preferred", "pref")
	plus := (standard || preferred) && take("plus", "best", "super")

	parts := classParts{otherWords: len(words) > 0}
	if nonsmoker {
		parts.smoking = "nonsmoker"
	} else if smoker {
		parts.smoking = "smoker"
	}
	switch {
	case preferred && plus:
		parts.tier = "preferred plus"
	case preferred:
		parts.tier = "preferred"
	case plus:
		parts.tier = "standard plus"
	}
	return parts
}
