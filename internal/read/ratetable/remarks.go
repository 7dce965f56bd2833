package ratetable

import (
	"fmt"
	"regexp"
	"slices"
)

var (
	saysPartYear   = regexp.MustCompile(`(?i)\b(monthly|quarterly|semi-?annual(?:ly)?|half-yearly)\b|per (month|quarter)`)
	saysPerHundred = regexp.MustCompile(`(?i)\bper\s*\$?\s*(100|hundred)[.,]?($|[^\w.,])`)
	saysPerMore    = regexp.MustCompile(`(?i)\bper\s*\$?\s*(100?[,. ]?000|1[,. ]?000[,. ]?000|(ten|hundred) thousand|million)\b`)
)

// learnScale reads what a table's headings say of its unit and period, where that is not a yearly rate per 1,000.
func (t *Table) learnScale(headings string) {
	if scale := saysPerMore.FindString(headings); scale != "" {
		t.note(fmt.Sprintf("The file speaks of rates %s, which is not one of the units. "+
			"If these are, scale them to per 1,000 first.", scale))
		t.Unit = ""
	} else if t.Unit == "" && saysPerHundred.MatchString(headings) {
		t.Unit = Percent
	}
	switch period := saysPartYear.FindString(headings); {
	case saysMonthly.MatchString(headings):
		t.note("The file speaks of monthly rates, but every table is used as yearly rates. " +
			"If these are monthly, multiply them by 12 first. " +
			"Cost of insurance charges alone may stay monthly, since a product says which.")
		t.Unit = ""
	case period != "":
		t.note(fmt.Sprintf("The file says %q, but every table is used as yearly rates. If these are not, make them yearly first.", period))
		t.Unit = ""
	}
}

// remark is a line under a sheet's rates, or on a sheet that has none, that may say what the rates mean.
type remark struct {
	sheet *Sheet
	row   Row
	// wholeFile is set on a sheet of notes.
	wholeFile bool
	// meaning is the unit and age basis that it states.
	meaning Description
	// changesScale is set where it speaks of a period or a unit that no table can have.
	changesScale bool
}

// Bounds on the search for remarks.
const (
	remarkRowsPerSheet = 100
	maxRemarks         = 200
)

func findRemarks(work *effort, sheets []*Sheet) ([]remark, error) {
	var remarks []remark
	for _, s := range sheets {
		end := len(s.Rows)
		for end > 0 && !s.Rows[end-1].hasTwoNumbers() {
			end--
		}
		for _, row := range s.Rows[end:min(len(s.Rows), end+remarkRowsPerSheet)] {
			if err := work.check(); err != nil {
				return nil, err
			}
			found := remarkIn(row)
			found.sheet = s
			found.wholeFile = end == 0
			if len(remarks) < maxRemarks && (found.changesScale || found.meaning != Description{}) {
				remarks = append(remarks, found)
			}
		}
	}
	return remarks, nil
}

func (r Row) hasTwoNumbers() bool {
	first := slices.IndexFunc(r.Cells, isNumber)
	return first >= 0 && slices.ContainsFunc(r.Cells[first+1:], isNumber)
}

func remarkIn(row Row) remark {
	text := row.text()
	found := remark{row: row}
	found.meaning.learnFrom(text)
	if saysPerHundred.MatchString(text) {
		found.meaning.Unit = Percent
	}
	found.changesScale = saysPartYear.MatchString(text) || saysPerMore.MatchString(text) || saysNext.MatchString(text)
	return found
}

// noteRemarks quotes those that add to what a table's own headings say. They are not obeyed, since a note may be about anything.
func (t *Table) noteRemarks(own *Sheet, remarks []remark) {
	for _, r := range remarks {
		otherBasis := r.meaning.AgeBasis != "" && r.meaning.AgeBasis != t.AgeBasis
		otherUnit := r.meaning.Unit != "" && r.meaning.Unit != t.Unit
		if (r.wholeFile || r.sheet.Name == own.Name) && (r.changesScale || otherBasis || otherUnit) {
			place := fmt.Sprintf("%srow %d", r.sheet.prefix(), r.row.Number)
			t.note(fmt.Sprintf("The note in %s says “%s”. "+
				"That is not applied: check the unit and age basis, and that the rates are yearly.",
				place, clip(r.row.text(), maxLabelLength)))
		}
	}
}
