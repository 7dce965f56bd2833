package ratetable

import (
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/read/sheet"
)

// sight records which of a table's rates a person who opens the workbook would not see.
type sight struct {
	hiddenRows, hiddenColumns []int
	anyShown                  bool
}

func (s *sight) record(row Row, column int) {
	switch {
	case !row.stored(column).Hidden:
		s.anyShown = true
	case row.source.Hidden:
		if len(s.hiddenRows) == 0 || s.hiddenRows[len(s.hiddenRows)-1] != row.Number {
			s.hiddenRows = append(s.hiddenRows, row.Number)
		}
	case !slices.Contains(s.hiddenColumns, column):
		s.hiddenColumns = append(s.hiddenColumns, column)
	}
}

// noteHidden says what was read unseen. Hidden rates are read like any others, since a filter or a fold hides sound ones.
func (p *part) noteHidden(from *Sheet) {
	if from.hidden {
		p.note(fmt.Sprintf("Sheet %q is hidden in the workbook. Check that its rates are meant to be used.", from.Name))
	}
	if len(p.sight.hiddenRows) > 0 {
		p.note(fmt.Sprintf("Hidden in the workbook, and read all the same: %s%s.", from.prefix(), sheet.RowList(p.sight.hiddenRows)))
	}
	if len(p.sight.hiddenColumns) > 0 {
		slices.Sort(p.sight.hiddenColumns)
		p.note(fmt.Sprintf("Hidden in the workbook, and read all the same: %s%s.", from.prefix(), sheet.ColumnList(p.sight.hiddenColumns)))
	}
	p.Hidden = from.hidden || (p.Fault == nil && !p.sight.anyShown)
}
