package testdesk

import (
	"strings"

	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/read/casefile"
)

// Cessions reads lines of CSV under the template's headings, such as
// P-1,Ann Sample,1970-05-01,F,Nonsmoker,Sample Term 20,2021-06-15,2000000,500000,T4,Elm,Fac,1500000,T2.
func (d *Desk) Cessions(billFrom civil.Date, lines ...string) app.CessionImport {
	act, err := d.CurrentAct(d.t.Context())
	require.NoError(d.t, err)
	data := string(casefile.Cessions.CSV()) + strings.Join(lines, "\n")
	file, err := casefile.ReadCessions(d.t.Context(), []byte(data), act, casefile.Options{})
	require.NoError(d.t, err)
	return app.CessionImport{Rows: file.Cessions, BillFrom: billFrom}
}

// TakeOver has Anita import Cessions, and gives each policy's ID.
func (d *Desk) TakeOver(billFrom civil.Date, lines ...string) (ids []int64) {
	policies, err := d.ImportCessions(d.t.Context(), d.Anita, d.Cessions(billFrom, lines...))
	require.NoError(d.t, err, "%+v", policies)
	for _, policy := range policies {
		ids = append(ids, policy.PolicyID)
	}
	return ids
}
