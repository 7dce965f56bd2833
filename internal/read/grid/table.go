package grid

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/money"
	"github.com/facdesk/facdesk/internal/prose"
)

// Table is a scale or a set of limits, set out as a grid. One with no rows is empty.
type Table struct {
	Head []string
	// Stubs is how many cells at the start of each row are headings.
	Stubs int
	Rows  [][]string
	// Figures has each once, with its place in words, for comparing.
	Figures []Figure
}

// Figure is one percent or amount.
type Figure struct{ Place, Value string }

// Text reads back as the same figures. Its cells are padded, so that they line up, and parted by tabs, so that they can be pasted.
func (t Table) Text() string {
	if len(t.Rows) == 0 {
		return ""
	}
	lines := append([][]string{t.Head}, t.Rows...)
	widths := make([]int, len(t.Head))
	for _, line := range lines {
		for i, text := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(text))
		}
	}
	var all strings.Builder
	for _, line := range lines {
		padded := make([]string, len(line))
		for i, text := range line {
			padded[i] = text + strings.Repeat(" ", widths[i]-utf8.RuneCountInString(text))
		}
		all.WriteString(strings.TrimRight(strings.Join(padded, "\t"), " ") + "\n")
	}
	return all.String()
}

// put adds a row if none has those headings. The heading of the column must be there already.
func (t *Table) put(stub []string, heading string, figure Figure) {
	index := slices.IndexFunc(t.Rows, func(line []string) bool { return slices.Equal(line[:t.Stubs], stub) })
	if index < 0 {
		index = len(t.Rows)
		t.Rows = append(t.Rows, slices.Concat(stub, make([]string, len(t.Head)-t.Stubs)))
	}
	t.Rows[index][slices.Index(t.Head, heading)] = figure.Value
	t.Figures = append(t.Figures, figure)
}

func (t *Table) addColumn(heading string) {
	if !slices.Contains(t.Head, heading) {
		t.Head = append(t.Head, heading)
	}
}

func percentText(percent float64) string { return money.Plain(percent) + "%" }

const anyText = "Any"

// bandText is empty for a band that holds everything. It has no hyphen, which a spreadsheet would take for a date's.
func bandText(noun string, band library.Band) string {
	switch {
	case band == library.Band{}:
		return ""
	case band.To != nil && *band.To == band.From:
		return noun + " " + band.String()
	case band.From == 0 && noun == "Year":
		return "Years up to " + money.Plain(float64(*band.To))
	}
	return noun + "s " + band.String()
}

var scaleStubs = []string{"Product", "Sex", "Class", "Face", "Issue ages"}

// lives has a heading for each of scaleStubs, which is empty for any.
func (v Vocabulary) lives(row library.PayRow) []string {
	class := prose.Words(row.Class)
	r := &reader{vocabulary: v, classWords: foldedWords(string(row.Class))}
	if h := r.readHeading(class); class != "" && (len(h.terms) != 1 || !h.has(byClass) || len(h.labels) > 0) {
		class = "Class " + row.Class.Words()
	}
	face := ""
	if row.Faces != (library.FaceRange{}) {
		face = row.Faces.String()
	}
	return []string{v.productName(row.Product), prose.Words(row.Sex), class, face, bandText("Age", row.IssueAges)}
}

func yearsText(row library.PayRow) string {
	years := bandText("Year", row.Years)
	if years == "" || row.Period == "" {
		return cmp.Or(years, prose.Words(row.Period), "All years")
	}
	return years + ", " + strings.ToLower(prose.Words(row.Period))
}

func joinPlace(headings ...string) string {
	return strings.Join(slices.DeleteFunc(headings, func(text string) bool { return text == "" }), ", ")
}

func (v Vocabulary) place(row library.PayRow) string {
	return joinPlace(append(v.lives(row), yearsText(row))...)
}

// ScaleTable has the policy years across, and all else down.
func ScaleTable(rows []library.PayRow, vocabulary Vocabulary) Table {
	var t Table
	lives := make([][]string, len(rows))
	for i, row := range rows {
		lives[i] = vocabulary.lives(row)
	}
	var used []int
	for index, title := range scaleStubs {
		if slices.ContainsFunc(lives, func(headings []string) bool { return headings[index] != "" }) {
			used = append(used, index)
			t.Head = append(t.Head, title)
		}
	}
	t.Stubs = len(used)
	isAfter := func(row library.PayRow) int { return strings.Count(string(row.Period), string(library.AfterLevel)) }
	inTime := func(a, b library.PayRow) int { return cmp.Or(isAfter(a)-isAfter(b), a.Years.From-b.Years.From) }
	for _, row := range slices.SortedStableFunc(slices.Values(rows), inTime) {
		t.addColumn(yearsText(row))
	}
	for i, row := range rows {
		var stub []string
		for _, index := range used {
			stub = append(stub, cmp.Or(lives[i][index], anyText))
		}
		place := joinPlace(append(lives[i], yearsText(row))...)
		t.put(stub, yearsText(row), Figure{Place: place, Value: percentText(*row.Percent)})
	}
	return t
}

func tablesText(upTo float64) string {
	if upTo == 0 {
		return "Standard"
	}
	return "Up to table " + money.Plain(upTo)
}

// LimitsTable has the ratings across, and the issue ages down.
func LimitsTable(rows library.Limits) Table {
	t := Table{Head: []string{"Issue ages"}, Stubs: 1}
	byTables := func(a, b library.LimitRow) int { return cmp.Compare(a.UpToTables, b.UpToTables) }
	for _, row := range slices.SortedFunc(slices.Values(rows), byTables) {
		t.addColumn(tablesText(row.UpToTables))
	}
	for _, row := range rows {
		ages := bandText("Age", row.IssueAges)
		figure := Figure{Place: joinPlace(ages, tablesText(row.UpToTables)), Value: limitText(*row.Amount)}
		t.put([]string{cmp.Or(ages, anyText)}, tablesText(row.UpToTables), figure)
	}
	for i, line := range t.Rows {
		for index := 1; index < len(line); index++ {
			if line[index] == "" && hasHigherLimit(rows, line[0], t.Head[index+1:]) {
				t.Rows[i][index] = asNext
			}
		}
	}
	return t
}

// hasHigherLimit says whether any life of some ages has a limit under one of the later headings.
func hasHigherLimit(rows library.Limits, ages string, later []string) bool {
	own := slices.IndexFunc(rows, func(row library.LimitRow) bool { return cmp.Or(bandText("Age", row.IssueAges), anyText) == ages })
	return slices.ContainsFunc(rows, func(row library.LimitRow) bool {
		return row.IssueAges.Overlaps(rows[own].IssueAges) && slices.Contains(later, tablesText(row.UpToTables))
	})
}
