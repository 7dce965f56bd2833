package db

import (
	"slices"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
)

// row is values beside the names of their columns, so that no statement depends on counting positions.
type row []struct {
	column string
	value  any // as pgx takes it
}

func (r row) args() []any {
	args := make([]any, len(r))
	for i, cell := range r {
		args[i] = cell.value
	}
	return args
}

// names lists the columns, each after a prefix such as a table's alias.
func (r row) names(prefix string) string {
	names := make([]string, len(r))
	for i, cell := range r {
		names[i] = prefix + cell.column
	}
	return strings.Join(names, ", ")
}

func placeholders(first, last int) string {
	var marks []string
	for n := first; n <= last; n++ {
		marks = append(marks, "$"+strconv.Itoa(n))
	}
	return strings.Join(marks, ", ")
}

func (r row) insert(table string) string {
	return `INSERT INTO ` + table + ` AS stored (` + r.names("") + `) VALUES (` + placeholders(1, len(r)) + `)`
}

// update finds the row by the first column, and sets the others.
func (r row) update(table string) string {
	return `UPDATE ` + table + ` SET (` + r[1:].names("") + `) = ROW (` + placeholders(2, len(r)) + `) WHERE ` + r[0].column + ` = $1`
}

// queue inserts the row with more columns, which alone are updated if its key is there already.
func (r row) queue(batch *pgx.Batch, table, key string, changing row) {
	whole := slices.Concat(r, changing)
	action := `NOTHING`
	if len(changing) > 0 {
		given := `ROW (` + changing.names("EXCLUDED.") + `)`
		differs := `ROW (` + changing.names("stored.") + `) IS DISTINCT FROM ` + given
		action = `UPDATE SET (` + changing.names("") + `) = ` + given + ` WHERE ` + differs
	}
	batch.Queue(whole.insert(table)+` ON CONFLICT (`+key+`) DO `+action, whole.args()...)
}

// orEmpty keeps a list with nothing in it from being stored as NULL.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
