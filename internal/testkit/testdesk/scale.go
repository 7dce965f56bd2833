package testdesk

import (
	_ "embed"
	"fmt"

	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

//go:embed scale.sql
var scale string

// Grow copies the demo's year until the desk has about a number of cases, for benchmarks.
func (d *Desk) Grow(cases int) {
	testdb.Exec(d.t, d.URL, fmt.Sprintf("SET facdesk.cases = %d;\n%s", cases, scale))
	testdb.Exec(d.t, d.URL, `VACUUM ANALYZE`)
	testdb.Exec(d.t, d.URL, `CHECKPOINT`)
}
