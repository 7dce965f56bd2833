package db

import (
	"fmt"

	"github.com/facdesk/facdesk/internal/desk"
)

const notErased = `life_id NOT IN (SELECT id FROM lives WHERE birth IS NULL)
	AND coalesce(second_life_id, 0) NOT IN (SELECT id FROM lives WHERE birth IS NULL)`

var codingFields = selecting(func(c *desk.CaseToCode) row {
	return row{
		{"id", &c.ID}, {"ref", &c.Ref}, {"revision", &c.Revision}, {"state", &c.State},
		{"impairment", &c.Impairment}, {"impairment_code", &c.ImpairmentCode},
	}
})

// CasesToCode lists a page of them.
func (t *Tx) CasesToCode(f desk.CodingFilter) ([]desk.CaseToCode, error) {
	w := where{sql: notErased}
	w.and(len(f.Refs) > 0, `ref = ANY (%s)`, f.Refs)
	w.and(len(f.Refs) == 0, `(impairment_code <> '') = %s`, f.Coded)
	w.and(f.BeforeID != 0, `id < %s`, f.BeforeID)
	sql := fmt.Sprintf(`SELECT %s FROM cases WHERE %s ORDER BY id DESC LIMIT %d`, codingFields.list, w.sql, f.Size)
	return many(t, codingFields.into, sql, w.plannedAfresh()...)
}

// CountUncodedCases leaves out the erased ones, which cannot be coded.
func (t *Tx) CountUncodedCases() (int, error) {
	return one(t, sole[int], `SELECT count(*) FROM cases WHERE impairment_code = '' AND `+notErased)
}
