package casefile

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/billcheck"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/prose"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Bill is the layout of another system's billing file. A heading that is only Premium or Amount is asked about, since it may be gross.
var Bill = &Layout{
	Name:  "Bill",
	About: "A row for each premium billed. It needs a due date or a policy year.",
	Columns: []Column{
		policyNumberColumn,
		reinsurerColumn,
		optionalColumn("due", "Due date", "due", "dueon", "datedue", "premiumduedate", "anniversary", "renewaldate"),
		optionalColumn("year", "Policy year", "duration", "polyear", "policyduration"),
		requiredColumn("net", "Net premium", "net", "netdue", "netamount", "netpremiumdue", "netamountdue", "amountdue", "totaldue"),
		optionalColumn("standard", "Standard premium", "standard", "basepremium"),
		optionalColumn("table_extra", "Table extra", "tablepremium", "substandardpremium"),
		optionalColumn("flat_extra", "Flat extra", "flatextrapremium"),
		optionalColumn("allowance", "Allowance", "allowances"),
		optionalColumn("fee", "Fee", "policyfee", "cessionfee"),
		optionalColumn("at_risk", "Amount at risk", "atrisk", "nar", "naar", "netamountatrisk"),
		optionalColumn("rating", "Rating", "tablerating", "table", "reinsurersrating"),
		optionalColumn("class", "Class", classWords...),
		optionalColumn("basis", "Automatic or facultative", basisHeadings...),
	},
}

// BillSheet is a billing file whose columns have yet to be told apart.
type BillSheet struct {
	// Headings has each column's, in order. It is empty for a column with none.
	Headings []string

	book     *sheet.Book
	headings sheet.Row
}

// BillColumns has, for each of Bill's, the letter of the file's column that holds it, or nothing.
type BillColumns []string

// OpenBill finds the headings: the row with the most that are known, or else the first of the widest.
func OpenBill(ctx context.Context, data []byte) (*BillSheet, error) {
	book, err := sheet.Read(ctx, data, sheet.Options{Fits: func(row sheet.Row) bool { return row.Width() >= leastHeadings }})
	if err != nil {
		return nil, err
	}
	b := &BillSheet{book: book}
	bestKnown, bestFilled := 0, leastHeadings-1
	for _, s := range book.Sheets {
		for _, row := range s.Rows[:min(len(s.Rows), linesAboveHeadings)] {
			known, filled := headingCounts(row)
			if cmp.Or(cmp.Compare(known, bestKnown), cmp.Compare(filled, bestFilled)) > 0 {
				b.headings = row
				bestKnown = known
				bestFilled = filled
			}
		}
	}
	if bestFilled < leastHeadings {
		return nil, field.Refuse("", "It has no row of headings. It needs columns for the policy number, the due date and the net premium.")
	}
	for column := range b.headings.Width() {
		b.Headings = append(b.Headings, typed.Line(ownText(b.headings.Cell(column))))
	}
	return b, nil
}

// headingCounts leaves out figures. One known word is not enough, since a line may well say Standard, and a title Reinsurer.
func headingCounts(row sheet.Row) (known, filled int) {
	headings := squeezedHeadings(row)
	for column, heading := range headings {
		if _, err := typed.Number(row.Cell(column).Value); heading != "" && err != nil {
			filled++
		}
	}
	for _, column := range Bill.Columns {
		known += min(1, len(column.placesIn(headings)))
	}
	if known == 1 || filled < leastHeadings {
		known = 0
	}
	return known, filled
}

// Recognised has the columns that exactly one heading stands for.
func (b *BillSheet) Recognised() BillColumns {
	columns := make(BillColumns, len(Bill.Columns))
	headings := squeezedHeadings(b.headings)
	for i, column := range Bill.Columns {
		if places := column.placesIn(headings); len(places) == 1 {
			columns[i] = sheet.ColumnName(places[0])
		}
	}
	return columns
}

// Letter finds a column by its heading, or else by its letter. It is empty if there is none, or two.
func (b *BillSheet) Letter(name string) string {
	if places := (Column{Title: name}).placesIn(squeezedHeadings(b.headings)); len(places) == 1 {
		return sheet.ColumnName(places[0])
	}
	if b.place(name) >= 0 {
		return name
	}
	return ""
}

func (b *BillSheet) place(letter string) int {
	for column := range b.Headings {
		if sheet.ColumnName(column) == letter {
			return column
		}
	}
	return -1
}

func (cs BillColumns) of(name string) string {
	return cs[slices.IndexFunc(Bill.Columns, func(c Column) bool { return c.Field == name })]
}

// Param is the name under which the choice of a file's column for this one is given.
func (c Column) Param() string { return c.Field + "_column" }

// Problems lists the columns that are still to be chosen. A file for one reinsurer needs no column for that.
func (cs BillColumns) Problems(hasOneReinsurer bool) field.Problems {
	var ps field.Problems
	for i, column := range Bill.Columns {
		switch first := slices.Index(cs, cs[i]); {
		case cs[i] != "" && first < i:
			ps.Add(column.Param(), "is the same column as %s", Bill.Columns[first].Title)
		case column.Field == "reinsurer" && hasOneReinsurer == (cs[i] != ""):
			ps.Add(column.Param(), "needs a column, or else the one reinsurer that the file is for, but not both")
		case cs[i] != "", column.Field == "reinsurer":
		case column.Required:
			ps.Add(column.Param(), "is required: say which column holds it")
		case column.Field == "due" && cs.of("year") == "":
			ps.Add(column.Param(), "is required, unless a column has the policy year")
		}
	}
	return ps
}

// tables takes every sheet that has the same headings.
func (b *BillSheet) tables(contents *Contents, columns BillColumns) ([]*table, error) {
	titles := b.headings.Values()
	isHeadings := func(row sheet.Row) bool { return slices.Equal(row.Values(), titles) }
	var tables []*table
	rows := 0
	for _, s := range b.book.Sheets {
		start := slices.IndexFunc(s.Rows[:min(len(s.Rows), linesAboveHeadings)], isHeadings)
		if start < 0 {
			if len(s.Rows) > 0 {
				contents.note("%s has other headings, so it is left out.", nameOf(s))
			}
			continue
		}
		t := &table{book: b.book, sheet: s, layout: Bill, headings: b.headings, swapped: map[int]witness{}}
		t.rows = slices.DeleteFunc(slices.Clone(s.Rows[start+1:]), isHeadings)
		for _, letter := range columns {
			t.at = append(t.at, b.place(letter))
		}
		rows += len(t.rows)
		tables = append(tables, t)
	}
	if rows > billcheck.MaxLines {
		return nil, field.Refuse("", "It has more than %d rows, which is the limit. Split it by reinsurer or by month.", billcheck.MaxLines)
	}
	return tables, nil
}

// describe says which column was read as what.
func (b *BillSheet) describe(columns BillColumns) string {
	var read []string
	for i, letter := range columns {
		if letter != "" {
			read = append(read, fmt.Sprintf("%s from %.60q", strings.ToLower(Bill.Columns[i].Title), b.Headings[b.place(letter)]))
		}
	}
	return "The desk read the " + prose.Join(read) + "."
}
