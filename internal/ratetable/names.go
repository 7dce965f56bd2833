package ratetable

import (
	"slices"
	"strings"
)

// ShortName fits a table's name into a number of characters, for a list or a menu. It keeps the name's first words and
// its last, since tables of one family differ at the end: "2017 Loaded CSO … Nonsmoker Male ANB". If that would not
// tell the name from one of the others, it is given whole.
func ShortName(name string, others []string, maxLength int) string {
	short := elide(name, maxLength)
	clashes := slices.ContainsFunc(others, func(other string) bool { return other != name && elide(other, maxLength) == short })
	if clashes {
		return name
	}
	return short
}

// elide drops words from the middle of a name until it fits, starting a third of the way in.
func elide(name string, maxLength int) string {
	words := strings.Fields(name)
	short := name
	for len([]rune(short)) > maxLength && len(words) > 2 {
		cut := max(1, len(words)/3)
		words = slices.Delete(words, cut, cut+1)
		short = strings.Join(words[:cut], " ") + " … " + strings.Join(words[cut:], " ")
	}
	return short
}
