package testdb

import (
	_ "embed"
	"fmt"
	"testing"
)

//go:embed lengthen.sql
var lengthen string

// Lengthen repeats the entries on cases whose kinds are like a pattern, until the chain has a number of entries.
// A copy has no hash of its case's state. It has its model's seals of rows, so only an upgrade makes such a desk sound.
func Lengthen(t testing.TB, url, kinds string, total int) {
	Exec(t, url, fmt.Sprintf("SET facdesk.kinds = '%s'; SET facdesk.entries = %d;\n%s", kinds, total, lengthen))
}
