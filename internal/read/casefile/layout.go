// Package casefile reads the spreadsheets that bring cases, offers and policies in force onto the desk.
package casefile

import (
	"io"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/facdesk/facdesk/internal/read/sheet"
)

// Column is one heading.
type Column struct {
	// Field is the name that the desk's own messages use.
	Field, Title string
	Required     bool
	// Also has other headings that mean the same, without case or spaces.
	Also []string
	// Incidental marks a column that an extract of any kind may have, so that it does not tell which layout a sheet is.
	Incidental bool
}

// Layout is one kind of sheet.
type Layout struct {
	Name, About string
	Columns     []Column
}

func requiredColumn(field, title string, also ...string) Column {
	return Column{Field: field, Title: title, Required: true, Also: also}
}

func optionalColumn(field, title string, also ...string) Column {
	return Column{Field: field, Title: title, Also: also}
}

func incidentalColumn(field, title string, also ...string) Column {
	return Column{Field: field, Title: title, Also: also, Incidental: true}
}

var (
	faceColumn        = requiredColumn("face", "Face", "faceamount", "amount", "sumassured", "suminsured")
	productColumn     = requiredColumn("product", "Product", "plan")
	applicationColumn = requiredColumn("application", "Application number",
		"application", "applicationno", "appno", "case", "casenumber", "caseno")
)

// The layouts.
var (
	InForce = &Layout{
		Name:  "In force",
		About: "Policies that did not come through the desk. What is kept of each comes off its life's retention.",
		Columns: []Column{
			requiredColumn("policy", "Policy number", "policy", "policyno"),
			nameColumn,
			birthColumn,
			sexColumn,
			faceColumn,
			requiredColumn("kept", "Amount kept", "kept", "retained", "retention", "amountretained"),
			optionalColumn("ended", "Ended", "enddate", "endedon", "dateended", "terminated", "terminationdate"),
		},
	}
	Cases = &Layout{
		Name: "Cases",
		About: "A row for each open case. A blank own rating is a decline, and a blank underwriter is you. " +
			"A survivorship case needs its second insured. The option and the years of funding are for universal life. " +
			"Impairment code is a name from the library's list. Write None where there is no other cover.",
		Columns: []Column{
			applicationColumn,
			nameColumn,
			birthColumn,
			sexColumn,
			productColumn,
			classColumn,
			faceColumn,
			requiredColumn("applied_on", "Application date", "applied", "appdate"),
			ratingColumn,
			optionalColumn("policy_date", "Policy date"),
			optionalColumn("impairment", "Impairment"),
			optionalColumn("agent", "Agent"),
			optionalColumn("underwriter", "Underwriter"),
			optionalColumn("other_cover", "Other cover", "coverwithothercompanies"),
			secondNameColumn,
			secondBirthColumn,
			secondSexColumn,
			secondClassColumn,
			secondRatingColumn,
			incidentalColumn("option", "Death benefit option", "dboption", "dbo", "benefitoption"),
			incidentalColumn("premium_years", "Premium years",
				"yearsofpremium", "payyears", "premiumpayingyears", "premiumpayingperiod", "premiumpaymentperiod"),
			incidentalColumn("funded_to_age", "Funded to age", "fundedto", "fundtoage", "fundingage", "solvetoage"),
			incidentalColumn("impairment_code", "Impairment code", "codedimpairment"),
		},
	}
	Offers = &Layout{
		Name:  "Offers",
		About: "A row for each reinsurer that a case went to, with its reply in shorthand, or blank if it has not replied.",
		Columns: []Column{
			applicationColumn,
			requiredColumn("reinsurer", "Reinsurer"),
			requiredColumn("words", "Reply", "offer"),
			optionalColumn("sent_at", "Sent", "senton", "datesent"),
			optionalColumn("received_at", "Received", "receivedon", "datereceived"),
			optionalColumn("expires", "Expires", "expiry", "openuntil", "expirydate"),
		},
	}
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
func WriteWorkbook(w io.Writer) error { return WriteWorkbookOf(w, Cases, Offers, InForce) }

// WriteWorkbookOf writes a template with a sheet for each of some layouts.
func WriteWorkbookOf(w io.Writer, layouts ...*Layout) error {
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
	for _, layout := range layouts {
		if _, err := book.NewSheet(layout.Name); err != nil {
			return err
		}
		last := sheet.ColumnName(len(layout.Columns) - 1)
		for _, step := range []error{
			book.SetColStyle(layout.Name, "A:"+last, text), book.SetColWidth(layout.Name, "A", last, 20),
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
