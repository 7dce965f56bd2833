package extract

import (
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/money"
)

// MaxRows bounds one extract.
const MaxRows = 250_000

// Extract is how the policy system's policies stood at the end of a day.
type Extract struct {
	AsOf civil.Date
	Rows []Row
}

// Row is one policy's.
type Row struct {
	// Place is the row's number in its sheet, or in a list counted from 1.
	Place        int
	Number, Code string
	On           civil.Date
	Face         money.Dollars
	AccountCents *int64
	NewNumber    string
	// Life says which of two died, as it was written.
	Life string
	// Reading is nil for a row that was read with no fault and nothing to remark on.
	Reading *Reading
}

// Reading is what a file's reader has to say of a row. A fault in the date or the account matters only where that is needed.
type Reading struct {
	Fault, DateFault, AccountFault string
	Notes                          []string
}

func (r *Row) reading() Reading {
	if r.Reading == nil {
		return Reading{}
	}
	return *r.Reading
}

// Problems lists what is wrong with the extract as a whole.
func (e *Extract) Problems(today civil.Date) field.Problems {
	ps := AsOfProblems(e.AsOf, today)
	ps.Count("rows", len(e.Rows), 1, MaxRows)
	return ps
}

// AsOfProblems lists what is wrong with an extract's date.
func AsOfProblems(asOf, today civil.Date) field.Problems {
	var ps field.Problems
	if asOf == 0 {
		ps.Add("as_of", "is required")
	} else if asOf > today {
		ps.Add("as_of", "reads as %s, which is in the future", asOf)
	}
	return ps
}
