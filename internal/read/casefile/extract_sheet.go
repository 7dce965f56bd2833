package casefile

import (
	"context"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/inforce/extract"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// ExtractSheet is a policy system's extract, whose headings have been found but not yet given their meanings.
type ExtractSheet struct {
	table *table
	notes Contents
}

// leastKnownHeadings marks a row as the headings. A file with no such row has its first full one taken.
const leastKnownHeadings = 2

// OpenExtract finds the sheet and its headings, with the help of those that are mapped, if any are.
func OpenExtract(ctx context.Context, data []byte, mapped extract.Headings) (*ExtractSheet, error) {
	known := knownHeadings(mapped)
	book, err := sheet.Read(ctx, data, sheet.Options{Fits: func(row sheet.Row) bool { return known.in(row) >= leastKnownHeadings }})
	if err != nil {
		return nil, err
	}
	chosen, start, err := known.bestSheet(book)
	if err != nil {
		return nil, err
	}
	s := &ExtractSheet{table: &table{book: book, sheet: chosen, headings: chosen.Rows[start], swapped: map[int]witness{}}}
	titles := s.table.headings.Values()
	isRepeated := func(row sheet.Row) bool { return row.Cell(0).Value == titles[0] && slices.Equal(row.Values(), titles) }
	s.table.rows = slices.DeleteFunc(chosen.Rows[start+1:], isRepeated) // at a page break
	if len(s.table.rows) == 0 {
		return nil, field.Refuse("", "It has no rows below its headings, which are taken to be in row %d.", s.table.headings.Number)
	}
	if len(s.table.rows) > extract.MaxRows {
		return nil, field.Refuse("", "It has more than %d rows, which is the limit.", extract.MaxRows)
	}
	for _, other := range book.Sheets {
		if other != chosen && len(other.Rows) > 0 {
			s.notes.note("%s is left out, and only sheet %q is read.", nameOf(other), chosen.Name)
		}
	}
	return s, nil
}

// headingScores has what each squeezed heading says for a row being the headings.
type headingScores map[string]int

func knownHeadings(mapped extract.Headings) headingScores {
	known := headingScores{}
	for _, usual := range usualHeadings {
		for _, heading := range usual {
			known[heading] = 1
		}
	}
	for _, column := range mapped.Columns() {
		known[Squeezed(*column.Heading)] = 2
	}
	delete(known, "")
	return known
}

func (known headingScores) in(row sheet.Row) (score int) {
	if row.Number > linesAboveHeadings {
		return 0
	}
	for _, heading := range squeezedHeadings(row) {
		score += known[heading]
	}
	return score
}

// headingsOf gives the index of a sheet's, and their score.
func (known headingScores) headingsOf(s *sheet.Sheet) (start, score int) {
	top := s.Rows[:min(len(s.Rows), linesAboveHeadings)]
	for i, row := range top {
		if found := known.in(row); found > score {
			start = i
			score = found
		}
	}
	if score >= leastKnownHeadings {
		return start, score
	}
	filled := func(row sheet.Row) int {
		return len(slices.DeleteFunc(squeezedHeadings(row), func(heading string) bool { return heading == "" }))
	}
	start = 0
	for i, row := range top {
		if filled(row) > filled(top[start]) {
			start = i
		}
	}
	return start, 0
}

func (known headingScores) bestSheet(book *sheet.Book) (best *sheet.Sheet, bestStart int, err error) {
	var rival *sheet.Sheet
	bestScore := -1
	for _, s := range book.Sheets {
		if len(s.Rows) == 0 {
			continue
		}
		switch start, score := known.headingsOf(s); {
		case score > bestScore:
			best = s
			bestStart = start
			bestScore = score
			rival = nil
		case score == bestScore:
			rival = s
		}
	}
	if best == nil {
		return nil, 0, field.Refuse("", "It is empty.")
	}
	if rival != nil {
		return nil, 0, field.Refuse("", "Sheets %q and %q could each be the extract. Put all its rows on one, and remove the other.",
			best.Name, rival.Name)
	}
	return best, bestStart, nil
}

func (s *ExtractSheet) headingAt(place int) string {
	return typed.Line(ownText(s.table.headings.Cell(place)))
}

// placesOf ignores case and punctuation, unless that leaves a choice.
func (s *ExtractSheet) placesOf(heading string) []int {
	var near, exact []int
	for place := range s.table.headings.Width() {
		found := s.headingAt(place)
		if found == heading {
			exact = append(exact, place)
		}
		if squeezed := Squeezed(heading); squeezed != "" && Squeezed(found) == squeezed {
			near = append(near, place)
		}
	}
	if len(exact) > 0 && heading != "" {
		return exact
	}
	return near
}

// Fits says whether the file has all of some headings.
func (s *ExtractSheet) Fits(mapped extract.Headings) bool {
	return !slices.ContainsFunc(mapped.Columns(), func(c extract.Column) bool {
		return (c.Required || *c.Heading != "") && len(s.placesOf(*c.Heading)) == 0
	})
}

// Heading is one of the file's, with the first value below it.
type Heading struct{ Text, Example string }

// maxHeadingsListed bounds a page's lists.
const maxHeadingsListed = 300

// Headings lists the file's.
func (s *ExtractSheet) Headings() []Heading {
	var headings []Heading
	for place := range min(s.table.headings.Width(), maxHeadingsListed) {
		heading := Heading{Text: s.headingAt(place)}
		if heading.Text == "" || len(heading.Text) > maxHeadingBytes {
			continue
		}
		if i := slices.IndexFunc(s.table.rows, func(row sheet.Row) bool { return row.Cell(place).Value != "" }); i >= 0 {
			heading.Example = typed.Line(s.table.rows[i].Cell(place).Shown())
		}
		headings = append(headings, heading)
	}
	return headings
}

// CodeCount is a status code, with how many rows have it.
type CodeCount struct {
	Code string
	Rows int
}

// Codes lists those in the column of statuses, in the order met.
func (s *ExtractSheet) Codes(mapped extract.Headings) ([]CodeCount, error) {
	if err := s.place(mapped); err != nil {
		return nil, err
	}
	var codes []CodeCount
	for _, cells := range s.table.rows {
		reader := &cellReader{Row: &Row{Layout: s.table.layout}, table: s.table, cells: cells}
		code := optional(reader, "status", reader.words)
		if i := slices.IndexFunc(codes, func(c CodeCount) bool { return strings.EqualFold(c.Code, code) }); i >= 0 {
			codes[i].Rows++
		} else if code != "" && len([]rune(code)) <= extract.MaxCodeLength {
			codes = append(codes, CodeCount{Code: code, Rows: 1})
		}
		if len(codes) > extract.MaxCodes {
			return nil, field.Refuse("", "The column %q has more than %d different values, so it cannot be the status.",
				mapped.Status, extract.MaxCodes)
		}
	}
	return codes, nil
}
