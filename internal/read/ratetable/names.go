package ratetable

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxNameLength    = 150
	maxCaptionLength = 110
)

// nameOf joins the titles to the table's class and column. Long titles give way, since they are the same for each column.
func (g *group) nameOf(p *part, titles []string, nameSheet bool) string {
	names := slices.Clone(titles[max(0, len(titles)-3):])
	if nameSheet {
		names = []string{g.sheet.Name}
		if len(titles) > 0 && len(g.parts) == 1 {
			names = append(names, titles[len(titles)-1])
		}
	}
	if p.key == "" {
		names = append(names, g.classesOverGrid()...)
	}
	if p.key == "" || (len(g.parts) == 1 && len(names) > 0 && g.gridName == "") {
		return cmp.Or(fit(strings.Join(names, ", "), maxNameLength), "Rates in "+p.Place)
	}
	names = slices.DeleteFunc(names, func(name string) bool { return len(name) > 5 && strings.HasPrefix(p.key, name) })
	name := strings.Join(append(names, p.key), ", ")
	if utf8.RuneCountInString(name) <= maxNameLength {
		return name
	}
	p.caption = strings.Join(names, ", ")
	return fit(p.key, maxNameLength)
}

// nameApart gives tables of one name their captions, and failing that their numbers.
func nameApart(tables []*Table) {
	byName := map[string][]*Table{}
	for _, table := range namesakes(tables) {
		if table.caption != "" {
			byName[table.Name] = append(byName[table.Name], table)
		}
	}
	for name, alike := range byName {
		for i, caption := range distinctCaptions(alike) {
			caption = fit(caption, maxCaptionLength)
			room := maxNameLength - utf8.RuneCountInString(caption) - len(", ")
			alike[i].Name = strings.TrimPrefix(fit(name, room)+", "+caption, ", ")
		}
	}
	for _, table := range namesakes(tables) {
		number := fmt.Sprintf(", table %d", slices.Index(tables, table)+1)
		table.Name = strings.TrimPrefix(fit(table.Name, maxNameLength-len(number))+number, ", ")
	}
}

// distinctCaptions drops the words with which all the captions begin and end, if any is long. A lapse study's captions
// differ in a few words in the middle, which are just those that fit would drop.
func distinctCaptions(tables []*Table) []string {
	captions := make([]string, len(tables))
	for i, table := range tables {
		captions[i] = table.caption
	}
	if !slices.ContainsFunc(captions, func(caption string) bool { return len(caption) > maxNameLength/2 }) {
		return captions
	}
	first := strings.Fields(captions[0])
	start := len(first)
	end := len(first)
	for _, caption := range captions {
		words := strings.Fields(caption)
		start = min(start, len(words))
		for !slices.Equal(words[:start], first[:start]) {
			start--
		}
		end = min(end, len(words))
		for !slices.Equal(words[len(words)-end:], first[len(first)-end:]) {
			end--
		}
	}
	for i, caption := range captions {
		if words := strings.Fields(caption); start+end < len(words) {
			captions[i] = strings.Trim(strings.Join(words[start:len(words)-end], " "), " ,.")
		}
	}
	return captions
}

func namesakes(tables []*Table) []*Table {
	counts := map[string]int{}
	for _, table := range tables {
		counts[table.Name]++
	}
	return slices.DeleteFunc(slices.Clone(tables), func(table *Table) bool { return counts[table.Name] == 1 })
}

func fit(name string, maxLength int) string { return clip(elide(name, maxLength), maxLength) }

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
	if len(words) > maxLength {
		words = slices.Delete(words, maxLength/3, len(words)-maxLength/2) // more than could ever fit
	}
	short := name
	for utf8.RuneCountInString(short) > maxLength && len(words) > 2 {
		cut := max(1, len(words)/3)
		words = slices.Delete(words, cut, cut+1)
		short = strings.Join(words[:cut], " ") + " … " + strings.Join(words[cut:], " ")
	}
	return short
}
