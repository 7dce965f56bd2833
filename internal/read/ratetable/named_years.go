package ratetable

import (
	"regexp"
	"slices"
	"strings"
)

const yearLabel = `((?:(?:pol(?:icy)?[ _]?)?(?:years?|yrs?|dur(?:ation)?s?|py)[ _.]?)?\d{1,3}\+?|ult(?:imate)?\.?|thereafter)`

var (
	nameThenYear = regexp.MustCompile(`(?i)^(.*?[\pL)])[ _,:-]+` + yearLabel + `$`)
	nameOnYear   = regexp.MustCompile(`^(\pL+)(\d{1,3}\+?|Ult|ULT)$`)
	yearThenName = regexp.MustCompile(`(?i)^` + yearLabel + `[ _,:-]+(\pL.*)$`)
)

// splitNamedYear parts a heading such as Male 1, Male Ult or Year 1 Male. One that is only a year has no name.
func splitNamedYear(heading string) (name, year string) {
	if _, counted := spanOf(heading); counted || len(heading) > maxLabelLength {
		return "", heading
	}
	for _, pattern := range []*regexp.Regexp{nameThenYear, nameOnYear} {
		if match := pattern.FindStringSubmatch(heading); match != nil {
			return match[1], match[2]
		}
	}
	if match := yearThenName.FindStringSubmatch(heading); match != nil {
		return match[2], match[1]
	}
	return "", heading
}

// gridsOfNamedYears splits a block whose headings each give a name and a year, as in Male 1, Male Ult, Female 1.
// It gives nil unless every heading is like that.
func (b *block) gridsOfNamedYears() []*block {
	if b.age == none || b.year != none || b.hasHeadingsBefore(b.age) {
		return nil
	}
	header := b.header
	header.Cells = slices.Clone(header.Cells)
	owners := make([]string, min(b.end, len(header.Cells)))
	var names []string
	years := map[string][]string{}
	for column := b.age + 1; column < len(owners); column++ {
		heading := header.Cell(column)
		if heading == "" || saysRemark.MatchString(heading) {
			continue
		}
		name, year := splitNamedYear(heading)
		if name == "" || len(names) > MaxTables {
			return nil
		}
		if years[name] == nil {
			names = append(names, name)
		}
		years[name] = append(years[name], year)
		owners[column] = name
		header.Cells[column] = year
	}
	var grids []*block
	for _, name := range names {
		if !arePolicyYears(years[name]) {
			return nil
		}
		grid := new(*b)
		grid.header = header
		grid.gridName = name
		grid.first = slices.Index(owners, name)
		grid.owners = owners
		grids = append(grids, grid)
	}
	return grids
}

// arePolicyYears needs a word such as Year or an ultimate column, since NS 1 and NS 2 may as well be risk classes.
func arePolicyYears(labels []string) bool {
	saysSo := false
	next := none
	for i, label := range labels {
		s, counted := spanOf(label)
		switch {
		case !counted:
			return i > 0 && i == len(labels)-1
		case i == 0 && s.from > 1, i > 0 && s.from != next:
			return false
		}
		next = s.from + 1
		saysSo = saysSo || s.open || !isNumber(label)
	}
	return saysSo && len(labels) > 1
}

// isOtherGrids is true of a column that belongs to another of the grids that gridsOfNamedYears made.
func (b *block) isOtherGrids(column int) bool {
	return column < len(b.owners) && b.owners[column] != "" && b.owners[column] != b.gridName
}

func (b *block) hasHeadingsBefore(axis int) bool {
	return strings.Join(b.header.Cells[min(b.first, len(b.header.Cells)):min(axis, len(b.header.Cells))], "") != ""
}
