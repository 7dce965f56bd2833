package casefile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/read/sheet"
	"github.com/facdesk/facdesk/internal/read/typed"
)

// Release v1.0.0 passed over any heading that it did not know. So a file that was written for it may have a column of its own
// under a heading that has a meaning now, and must still import.

// firstReleaseHeadings are all that v1.0.0 read, squeezed. The list never grows.
var firstReleaseHeadings = strings.Fields(`
	name insured insuredname life fullname proposedinsured dateofbirth dob birth birthdate born sex gender
	face faceamount amount sumassured suminsured applicationnumber application applicationno appno case casenumber caseno
	policynumber policy policyno amountkept kept retained retention amountretained ended enddate
	product plan class riskclass applicationdate applied appdate ownrating rating ourrating
	policydate impairment agent underwriter othercover coverwithothercompanies
	reinsurer reply offer sent senton datesent received receivedon datereceived expires expiry openuntil expirydate`)

// ownColumnFinder tells a file's own columns from the desk's. With no library it finds none.
type ownColumnFinder struct {
	act desk.Act
	lib *library.Library
}

// find gives the reason for leaving out each such column, by its place.
func (f ownColumnFinder) find(t *table, headings []string) map[int]string {
	if f.lib == nil || !t.layout.mayBeFirstRelease(headings) {
		return nil
	}
	reasons := map[int]string{}
	for _, column := range t.layout.Columns {
		released := column.firstReleasePlace(headings)
		for _, place := range column.placesIn(headings) {
			switch {
			case slices.Contains(firstReleaseHeadings, headings[place]):
			case released >= 0:
				reasons[place] = fmt.Sprintf("%.60q is read in its place", t.headings.Cell(released).Value)
			default:
				if reason := f.whyNotTheDesks(t, headings, column, place); reason != "" {
					reasons[place] = reason
				}
			}
		}
	}
	return reasons
}

// firstReleasePlace is where v1.0.0 would have found the column, or -1.
func (c Column) firstReleasePlace(headings []string) int {
	for _, place := range c.placesIn(headings) {
		if slices.Contains(firstReleaseHeadings, headings[place]) {
			return place
		}
	}
	return -1
}

// mayBeFirstRelease is false for headings that v1.0.0 would have refused, and for today's template of cases.
func (l *Layout) mayBeFirstRelease(headings []string) bool {
	lacksTitle := func(c Column) bool { return !slices.Contains(headings, Squeezed(c.Title)) }
	wasMissing := func(c Column) bool { return c.Required && c.firstReleasePlace(headings) < 0 }
	isTodaysTemplate := l == Cases && !slices.ContainsFunc(l.Columns, lacksTitle)
	return !isTodaysTemplate && !slices.ContainsFunc(l.Columns, wasMissing)
}

// whyNotTheDesks is empty for a column that plainly means what its heading does now, so that its faults are asked about.
func (f ownColumnFinder) whyNotTheDesks(t *table, headings []string, column Column, place int) string {
	switch column.Field {
	case "second_name", "second_birth", "second_sex", "second_class", "second_rating":
		if !f.namesPlan(t, headings, func(plan library.Plan) bool { return plan == library.LastSurvivor }) {
			return "no row's product is on two lives"
		}
	case "option", "premium_years", "funded_to_age":
		if !f.namesPlan(t, headings, library.Plan.HasAccount) {
			return "no row's product is universal life"
		}
	case "impairment_code":
		return f.whyNotCodes(t.filledCells(place))
	case "ended":
		return f.whyNotEndDates(t, place)
	}
	return ""
}

// namesPlan says whether any row may mean a product of some plans. A row may give only the first words of a name.
func (f ownColumnFinder) namesPlan(t *table, headings []string, isWanted func(library.Plan) bool) bool {
	var names []string
	for _, version := range f.lib.Of(library.KindProduct) {
		if isWanted(f.lib.Product(version.Key).Plan) {
			names = append(names, Squeezed(version.Name), Squeezed(string(version.Key)))
		}
	}
	return slices.ContainsFunc(t.filledCells(productColumn.firstReleasePlace(headings)), func(c sheet.Cell) bool {
		given := Squeezed(c.Value)
		return slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, given) })
	})
}

// whyNotCodes wants a code or a name among the values, since another list may well share a word such as CAD.
func (f ownColumnFinder) whyNotCodes(cells []sheet.Cell) string {
	list := f.lib.Impairments()
	meant := map[string]library.Key{}
	var unlisted []string
	hasCodeOrName := false
	for _, c := range cells {
		text := typed.Line(c.Value)
		code, isKnown := meant[text]
		if !isKnown {
			code, _ = desk.ImpairmentMeant(list, "", text) // if the column is read, its row reports the fault
			meant[text] = code
		}
		if code == "" {
			unlisted = append(unlisted, text)
		} else if given := Squeezed(text); given == Squeezed(string(code)) || given == Squeezed(list.NameOf(code)) {
			hasCodeOrName = true
		}
	}
	if len(unlisted) == 0 || hasCodeOrName && 2*len(unlisted) <= len(cells) {
		return ""
	}
	return fmt.Sprintf("it does not follow the library's list of impairments, which has no %.60q. No case is coded from it", unlisted[0])
}

func (f ownColumnFinder) whyNotEndDates(t *table, place int) string {
	reader := &cellReader{Row: &Row{}, table: t, act: f.act, dates: dateRules{calendar: f.act.Calendar()}}
	cells := t.filledCells(place)
	var others []string
	for _, c := range cells {
		c.Value = typed.Line(c.Value)
		if ended, err := reader.end(cell{Cell: c, column: place}); err != nil || ended > f.act.Today() {
			others = append(others, c.Shown())
		}
	}
	if 2*len(others) <= len(cells) {
		return ""
	}
	return fmt.Sprintf("most of it is not past dates, such as %.60q. No policy is ended by it", others[0])
}

func (t *table) filledCells(place int) (cells []sheet.Cell) {
	for _, row := range t.rows {
		if c := row.Cell(place); typed.Line(c.Value) != "" || c.Fault() != "" {
			cells = append(cells, c)
		}
	}
	return cells
}
