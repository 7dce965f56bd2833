// Package casefile reads the spreadsheets that bring cases, offers and policies in force onto the desk.
package casefile

import (
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// Column is one heading.
type Column struct {
	// Field is the name that the desk's own messages use.
	Field, Title string
	Required     bool
	// Also has other headings that mean the same, without case or spaces.
	Also []string
}

// Layout is one kind of sheet.
type Layout struct {
	Name, About string
	Columns     []Column
}

var (
	nameColumn        = Column{"name", "Name", true, []string{"insured", "insuredname", "life", "fullname", "proposedinsured"}}
	birthColumn       = Column{"birth", "Date of birth", true, []string{"dob", "birth", "birthdate", "born"}}
	sexColumn         = Column{"sex", "Sex", true, []string{"gender"}}
	faceColumn        = Column{"face", "Face", true, []string{"faceamount", "amount", "sumassured", "suminsured"}}
	applicationColumn = Column{"application", "Application number", true,
		[]string{"application", "applicationno", "appno", "case", "casenumber", "caseno"}}
)

// The layouts.
var (
	InForce = &Layout{"In force", "Policies that did not come through the desk. What is kept of each comes off its life's retention.", []Column{
		{"policy", "Policy number", true, []string{"policy", "policyno"}}, nameColumn, birthColumn, sexColumn, faceColumn,
		{"kept", "Amount kept", true, []string{"kept", "retained", "retention", "amountretained"}},
		{"ended", "Ended", false, []string{"enddate", "endedon", "dateended", "terminated", "terminationdate"}},
	}}
	Cases = &Layout{"Cases", "A row for each open case. A blank own rating is a decline, and a blank underwriter is you.", []Column{
		applicationColumn, nameColumn, birthColumn, sexColumn, {"product", "Product", true, []string{"plan"}},
		{"class", "Class", true, []string{"riskclass"}}, faceColumn,
		{"applied_on", "Application date", true, []string{"applied", "appdate"}},
		{"own_rating", "Own rating", true, []string{"rating", "ourrating"}},
		{"policy_date", "Policy date", false, nil}, {"impairment", "Impairment", false, nil}, {"agent", "Agent", false, nil},
		{"underwriter", "Underwriter", false, nil}, {"other_cover", "Other cover", false, []string{"coverwithothercompanies"}},
	}}
	Offers = &Layout{"Offers", "A row for each reinsurer that a case went to, with its reply in shorthand, or blank if it has not replied.", []Column{
		applicationColumn, {"reinsurer", "Reinsurer", true, nil}, {"words", "Reply", true, []string{"offer"}},
		{"sent_at", "Sent", false, []string{"senton", "datesent"}},
		{"received_at", "Received", false, []string{"receivedon", "datereceived"}},
		{"expires", "Expires", false, []string{"expiry", "openuntil", "expirydate"}},
	}}
	// Layouts is in the order of importing.
	Layouts = []*Layout{InForce, Cases, Offers}
)

// Titles lists the headings.
func (l *Layout) Titles() []string {
	titles := make([]string, len(l.Columns))
	for i, column := range l.Columns {
		titles[i] = column.Title
	}
	return titles
}

// FileName is that of the layout's CSV template.
func (l *Layout) FileName() string {
	return strings.ToLower(strings.ReplaceAll(l.Name, " ", "-")) + ".csv"
}

// CSV is the template.
func (l *Layout) CSV() []byte { return []byte(strings.Join(l.Titles(), ",") + "\r\n") }

// WriteWorkbook writes the template that has every layout.
func WriteWorkbook(w io.Writer) error {
	book := excelize.NewFile()
	defer book.Close()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	text, err := book.NewStyle(&excelize.Style{NumFmt: 49}) // or Excel drops a number's leading zeros, and takes +50 for a formula
	if err != nil {
		return err
	}
	for _, layout := range []*Layout{Cases, Offers, InForce} {
		if _, err := book.NewSheet(layout.Name); err != nil {
			return err
		}
		for _, step := range []error{
			book.SetColStyle(layout.Name, "A:N", text), book.SetColWidth(layout.Name, "A", "N", 20),
			book.SetSheetRow(layout.Name, "A1", new(layout.Titles())), book.SetRowStyle(layout.Name, 1, 1, bold),
			book.SetPanes(layout.Name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		} {
			if step != nil {
				return step
			}
		}
	}
	if err := book.DeleteSheet("Sheet1"); err != nil {
		return err
	}
	return book.Write(w)
}
