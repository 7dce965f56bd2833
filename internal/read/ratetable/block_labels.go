package ratetable

import (
	"iter"
	"slices"
	"strings"
)

// columnName joins a column's heading to the headings merged across it in the rows just above.
func (b *block) columnName(column int) string {
	name := b.ownHeading(column)
	next := b.header.Number
	for i := len(b.titles) - 1; i >= 0 && b.titles[i].Number == next-1 && b.isGroupRow(b.titles[i]); i-- {
		for left := column; left >= b.first && (left == column || b.header.Cell(left) != ""); left-- {
			if group := b.titles[i].Cell(left); group != "" {
				if group != name { // unless it is merged down into the heading
					name = clip(group, maxLabelLength) + ", " + name
				}
				break
			}
		}
		next--
	}
	return squeeze(clip(strings.TrimSuffix(name, ", "), maxLabelLength))
}

// maxLabelLength bounds a column's name, and a row's class.
const maxLabelLength = 300

// ownHeading adds the lines under a heading that spans several columns, such as Smoker under Male.
func (b *block) ownHeading(column int) string {
	heading := b.header.Cell(column)
	var below []string
	for _, row := range b.subheadings {
		if cell := row.Cell(column); cell != "" && cell != heading {
			below = append(below, clip(cell, maxLabelLength))
		}
	}
	if len(below) == 0 || !b.sharesHeading(column) {
		return clip(heading, maxLabelLength)
	}
	for left := column; heading == "" && left > max(b.age, b.year); left-- {
		heading = b.header.Cell(left)
	}
	return strings.TrimSpace(clip(heading, maxLabelLength) + " " + strings.Join(below, " "))
}

// sharesHeading says whether a column's heading is missing, repeated, or runs on over the next column.
func (b *block) sharesHeading(column int) bool {
	heading := b.header.Cell(column)
	if heading == "" || slices.Index(b.header.Cells, heading) < column || slices.Contains(b.header.Cells[column+1:], heading) {
		return true
	}
	nextHasSubheading := slices.ContainsFunc(b.subheadings, func(row Row) bool { return row.Cell(column+1) != "" })
	return b.header.Cell(column+1) == "" && nextHasSubheading
}

// isGroupRow tells headings over groups of columns from a title, which starts at the table's left edge.
func (b *block) isGroupRow(row Row) bool {
	return !strings.HasSuffix(row.Cell(0), ":") && (row.filled() > 1 || len(row.Cells) > max(b.age, b.year)+1)
}

// titleLines are the titles that say what the table is.
func (b *block) titleLines() []string {
	var lines []string
	for _, row := range b.titles {
		text := row.text()
		if role := roleOf(text); (role == figures || role == basisOnly) && !b.isGroupRow(row) && !strings.HasPrefix(text, "sep=") {
			lines = append(lines, text)
		}
	}
	return append(lines, b.ownTexts(b.sections)...)
}

// label is the value beside a label such as "Table Name:" in the Society of Actuaries' exports. Where the file and its
// first table have the same label, it is the table's.
func (b *block) label(name string) string { return labelIn(slices.Backward(b.titles), name) }

// firstLabel is the file's.
func (b *block) firstLabel(name string) string { return labelIn(slices.All(b.titles), name) }

func labelIn(rows iter.Seq2[int, Row], name string) string {
	for _, row := range rows {
		if strings.HasSuffix(row.Cell(0), name) {
			return squeeze(clip(row.Cell(1), maxTitleLength))
		}
	}
	return ""
}
