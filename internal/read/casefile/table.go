package casefile

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/read/sheet"
)

// table is the rows of one sheet under a layout's headings.
type table struct {
	book     *sheet.Book
	sheet    *sheet.Sheet
	layout   *Layout
	headings sheet.Row
	// at says where each of the layout's columns lies, or -1.
	at   []int
	rows []sheet.Row
	// secondNameAt lists the columns that name a second life, whatever the layout.
	secondNameAt []int
	// leftOut says why a column is the file's own, though the layout has its heading.
	leftOut map[int]string
	// swapped lists the columns whose date cells may have day and month the wrong way round, with the text that shows it.
	swapped map[int]witness
}

const (
	// linesAboveHeadings is how far down the headings are looked for.
	linesAboveHeadings = 30
	leastHeadings      = 3
	maxHeadingBytes    = 100
)

// ownText is a cell's value, unless that is only the overflow of a merged cell on its left.
func ownText(cell sheet.Cell) string {
	if cell.Merge == sheet.MergedFromLeft {
		return ""
	}
	return cell.Value
}

func squeezedHeadings(row sheet.Row) []string {
	headings := make([]string, row.Width())
	for column := range headings {
		if text := ownText(row.Cell(column)); text != "" && len(text) <= maxHeadingBytes {
			headings[column] = Squeezed(text)
		}
	}
	return headings
}

// placesIn lists the columns whose squeezed headings mean this one.
func (c Column) placesIn(headings []string) []int {
	title := Squeezed(c.Title)
	var places []int
	for column, heading := range headings {
		if heading == title || slices.Contains(c.Also, heading) {
			places = append(places, column)
		}
	}
	return places
}

// layoutOf is the layout with the most of a row's headings, or nil if the row is not headings.
func layoutOf(row sheet.Row, layouts ...*Layout) *Layout {
	if row.Number > linesAboveHeadings || row.Width() < leastHeadings {
		return nil
	}
	headings := squeezedHeadings(row)
	var best *Layout
	most := leastHeadings - 1
	for _, layout := range layouts {
		found := 0
		for _, column := range layout.Columns {
			if !column.Incidental && len(column.placesIn(headings)) > 0 {
				found++
			}
		}
		if found > most {
			best = layout
			most = found
		}
	}
	return best
}

func isHeadings(row sheet.Row) bool { return layoutOf(row, Layouts...) != nil }

func nameOf(s *sheet.Sheet) string {
	if s.Name == "" {
		return "The file"
	}
	return fmt.Sprintf("Sheet %q", s.Name)
}

// tableIn is nil for a sheet with no headings. It stops one row past the limit.
func tableIn(book *sheet.Book, s *sheet.Sheet, layouts []*Layout, maxRows int, own ownColumnFinder) (*table, error) {
	start := slices.IndexFunc(s.Rows, func(row sheet.Row) bool { return layoutOf(row, layouts...) != nil })
	if start < 0 {
		return nil, nil
	}
	top := s.Rows[start]
	t := &table{book: book, sheet: s, layout: layoutOf(top, layouts...), headings: top, swapped: map[int]witness{}}
	titles := top.Values()
	for _, row := range s.Rows[start+1:] {
		if len(t.rows) > maxRows {
			break
		}
		if !slices.Equal(row.Values(), titles) { // headings are repeated at a page break
			t.rows = append(t.rows, row)
		}
	}
	headings := squeezedHeadings(top)
	t.secondNameAt = secondNameColumn.placesIn(headings)
	t.leftOut = own.find(t, headings)
	for place := range t.leftOut {
		headings[place] = ""
	}
	for _, column := range t.layout.Columns {
		switch places := column.placesIn(headings); {
		case len(places) == 1:
			t.at = append(t.at, places[0])
		case len(places) > 1:
			return nil, field.Refuse("", "%s, row %d, has two columns that could be %q. Rename one.", nameOf(s), top.Number, column.Title)
		case column.Required:
			return nil, field.Refuse("", "%s, row %d, has no column headed %q.", nameOf(s), top.Number, column.Title)
		default:
			t.at = append(t.at, -1)
		}
	}
	return t, nil
}

// placeOf names the sheet too, where the layout's name would not find it.
func (t *table) placeOf(row sheet.Row) string {
	if len(t.book.Sheets) > 1 && Squeezed(t.sheet.Name) != Squeezed(t.layout.Name) {
		return fmt.Sprintf("%s, sheet %q, row %d", t.layout.Name, t.sheet.Name, row.Number)
	}
	return fmt.Sprintf("%s, row %d", t.layout.Name, row.Number)
}
