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

// add inserts a row that needs nothing given back.
func (t *Tx) add(table string, values row) error {
	return t.exec(values.insert(table), values.args()...)
}

// set changes some columns of the row with an ID.
func (t *Tx) set(table string, id int64, values row) error {
	values = slices.Concat(row{{"id", id}}, values)
	return t.exec(values.update(table), values.args()...)
}

// addForID inserts a row, and gives the ID that it gets.
func (t *Tx) addForID(table string, values row) (int64, error) {
	return one(t, sole[int64], values.insert(table)+` RETURNING id`, values.args()...)
}

// selection is a list of columns for a query, with the fields that they are read into.
type selection[T any] struct {
	list string
	into columns[T]
}

// selecting takes each column beside a pointer to its field.
func selecting[T any](fields func(*T) row) selection[T] {
	return selection[T]{list: fields(new(T)).names(""), into: func(value *T) []any { return fields(value).args() }}
}

// orEmpty keeps a list with nothing in it from being stored as NULL.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
