package inbox

import (
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/read/typed"
)

var possessive = regexp.MustCompile(`['’][sS]\b`)

// Fold prepares text for Names and Quotes. It first drops each possessive, which would make Smith's into another name.
func Fold(text string) string { return typed.Folded(possessive.ReplaceAllString(text, "")) }

// NameParts gives a name's words, folded and in the order written, without initials, titles or suffixes.
func NameParts(name string) []string {
	all := strings.Fields(typed.Folded(name))
	parts := slices.DeleteFunc(slices.Clone(all), func(word string) bool { return len(word) == 1 || slices.Contains(titles, word) })
	if len(parts) == 0 {
		return all
	}
	return parts
}

var titles = []string{"mr", "mrs", "ms", "miss", "mx", "dr", "jr", "sr", "ii", "iii"}

// Names says whether folded text has a name's first and last words side by side, in either order. Only an initial or another
// part of the name may come between, since John Doe writing about Mary Smith does not name John Smith.
func Names(words, name string) bool {
	parts := NameParts(name)
	if len(parts) == 0 {
		return false
	}
	first := parts[0]
	last := parts[len(parts)-1]
	var sawFirst, sawLast bool
	for word := range strings.FieldsSeq(words) {
		inName := len(word) == 1 || slices.Contains(parts, word)
		sawFirst = inName && (sawFirst || word == first)
		sawLast = inName && (sawLast || word == last)
		if sawFirst && sawLast {
			return true
		}
	}
	return false
}

// Quotes says whether folded text has a reference or a number, whole.
func Quotes(words, number string) bool {
	folded := typed.Folded(number)
	return folded != "" && strings.Contains(words, " "+folded+" ")
}

// mayBeOnePerson says whether one name is the other, or a part of it, as Mr Smith is of John Smith.
func mayBeOnePerson(a, b string) bool {
	within := func(few, many []string) bool {
		return len(few) > 0 && !slices.ContainsFunc(few, func(word string) bool { return !slices.Contains(many, word) })
	}
	return within(NameParts(a), NameParts(b)) || within(NameParts(b), NameParts(a))
}
