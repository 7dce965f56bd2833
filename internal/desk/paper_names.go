package desk

import (
	"regexp"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// reinsurerNames finds reinsurers in typed text that is to leave the company.
type reinsurerNames struct {
	whole []string
	// short has each one's key, and the first word of its name.
	short []string
}

const maskedName = "[name withheld]"

func namesOf(reinsurers []library.Reinsurer) reinsurerNames {
	var names reinsurerNames
	for _, r := range reinsurers {
		names.whole = append(names.whole, r.Name)
		first, _, _ := strings.Cut(strings.TrimPrefix(r.Name, "The "), " ")
		names.short = append(names.short, first, string(r.Key))
	}
	// One name may begin with another.
	slices.SortFunc(names.whole, func(a, b string) int { return len(b) - len(a) })
	names.short = slices.DeleteFunc(names.short, func(word string) bool { return len(word) < 2 })
	return names
}

// mayBeIn errs towards yes, since the words of a file's name are often run together.
func (n reinsurerNames) mayBeIn(fileName string) bool {
	folded := typed.Folded(fileName)
	return slices.ContainsFunc(slices.Concat(n.whole, n.short), func(name string) bool {
		return strings.Contains(folded, typed.Folded(name))
	})
}

// mask replaces the names that stand as whole words.
func (n reinsurerNames) mask(text string) string {
	var quoted []string
	for _, name := range slices.Concat(n.whole, n.short) {
		quoted = append(quoted, regexp.QuoteMeta(name))
	}
	if quoted == nil {
		return text
	}
	named := regexp.MustCompile(`(?i)(^|[^\pL\pN])(?:` + strings.Join(quoted, "|") + `)($|[^\pL\pN])`)
	// Two names in a row share the character between them, so one pass finds only the first.
	for range 2 {
		text = named.ReplaceAllString(text, "${1}\x00${2}")
	}
	return strings.ReplaceAll(text, "\x00", maskedName)
}
