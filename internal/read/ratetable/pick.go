package ratetable

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Pick finds a table by its number, its name, or words of its name that no other has.
func (f *File) Pick(choice string) (*Table, error) {
	if choice == "" && len(f.Tables) == 1 {
		return f.Tables[0], nil
	}
	if number, err := strconv.Atoi(choice); err == nil && number >= 1 && number <= len(f.Tables) {
		return f.Tables[number-1], nil
	}
	if matches := f.named(choice); len(matches) == 1 {
		return matches[0], nil
	}
	var text strings.Builder
	if choice == "" {
		fmt.Fprintf(&text, "the file holds %d tables. Which one?", len(f.Tables))
	} else {
		fmt.Fprintf(&text, "%q does not name exactly one of the file's tables. Which one?", choice)
	}
	for i, table := range f.Tables {
		fmt.Fprintf(&text, "\n  %d  %s", i+1, table.Name)
		if table.Hidden {
			text.WriteString(" (hidden)")
		}
	}
	return nil, &Question{ChooseTable, text.String()}
}

// named gives the closest matches that there are, so that Male is never Female, nor lx Lx.
func (f *File) named(choice string) []*Table {
	if choice == "" {
		return nil
	}
	labels := func(name string) []string { return strings.Split(name, ", ") }
	isChoice := func(text string) bool { return strings.EqualFold(text, choice) }
	words := plainName(choice)
	for _, matches := range []func(name string) bool{
		func(name string) bool { return name == choice },
		isChoice,
		func(name string) bool { return slices.Contains(labels(name), choice) },
		func(name string) bool { return slices.ContainsFunc(labels(name), isChoice) },
		func(name string) bool { return words != "" && strings.Contains(" "+plainName(name)+" ", " "+words+" ") },
		func(name string) bool { return words != "" && strings.Contains(" "+plainName(name), " "+words) },
	} {
		found := slices.DeleteFunc(slices.Clone(f.Tables), func(table *Table) bool { return !matches(table.Name) })
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

var (
	nameWord   = regexp.MustCompile(`\p{Lu}+[\p{Ll}\pM]*|[\pL\pM]+|\d+|\+`)
	negatedEnd = regexp.MustCompile(`\bnon `)
)

// plainName is a name's words in lower case. Non-smoker is one word, so that Smoker does not find it.
func plainName(name string) string {
	words := strings.ToLower(strings.Join(nameWord.FindAllString(name, -1), " "))
	return negatedEnd.ReplaceAllString(words, "non")
}
