package server

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/civil"
	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// readStatementsByAPI takes a desk whose one policy was ceded to Elm in March, which is closed, and lapsed in April.
func readStatementsByAPI(t *testing.T, program apiclient.Client) {
	held := inforce.Movement{Count: 1, AtRisk: 1_800_000, Ceded: 1_800_000}
	march := apiclient.As[api.Page[api.StatementSummary]](program.Get("/reports/2026-03/statements")).Items
	require.Len(t, march, 1)
	assert.True(t, march[0].Final)
	assert.Equal(t, held, march[0].Exhibit.Closing)
	list := apiclient.As[api.CessionList](program.Get("/reports/2026-03/cessions?reinsurer=elm"))
	assert.Equal(t, held, list.Total)
	assert.Equal(t, "E-9", list.Cessions[0].Reference)

	april := apiclient.As[api.Statement](program.Get("/reports/2026-04/statements/elm"))
	lapse := api.ExhibitMovement{Kind: inforce.Lapse, Movement: held.Negated()}
	assert.Equal(t, api.Exhibit{Opening: held, Movements: []api.ExhibitMovement{lapse}}, april.Exhibit)
	require.Len(t, april.Lines, 1)
	assert.Equal(t, &april.NetDueCents, april.Lines[0].NetCents)
	assert.Empty(t, apiclient.As[api.Statement](program.Get("/reports/2026-04/statements/cedar")).Lines)
	for path, start := range map[string]string{
		"statements/elm?format=pdf": "%PDF", "statements/elm?format=xlsx": "PK", "cessions?format=csv": "Reinsurer,",
	} {
		assert.True(t, strings.HasPrefix(program.Get("/reports/2026-03/"+path).Text, start), path)
	}
}

func TestStatementsPageAndWarnBeforeTheClose(t *testing.T) {
	s := serving(t, testdesk.New(t), false)
	anita := s.as(s.Anita)
	assert.Contains(t, anita.get("/statements").words(), "No reinsurer has a statement")
	s.FillPolicies(rowsPerPage)

	assert.Contains(t, anita.get("/statements").words(), "Elm Sample Re")
	assert.Contains(t, anita.get("/statements/2026-03/elm").words(), "1 to 100 of 101")
	assert.Contains(t, anita.get("/statements/2026-03/elm?page=2").words(), "101 to 101 of 101")
	assert.Equal(t, http.StatusNotFound, anita.get("/statements/2026-03/elm?page=3").StatusCode)
	assert.Contains(t, anita.get("/statements/in-force/2026-03?page=2").words(), "101 cessions, with $181,800,000 ceded")
	assert.Equal(t, "/statements/2026-Q1", anita.get("/statements?period=2026q1").Header.Get("Location"))
	assert.Contains(t, anita.get("/statements?period=2027-01").words(), "January 2027 has not begun")
	assert.Contains(t, anita.get("/statements/2027-01/elm").words(), "January 2027 has not begun")
	assert.Contains(t, anita.get("/statements/2026-03/nobody/statement.pdf").words(), "has no statement for the key")

	assert.Equal(t, http.StatusOK, anita.get("/statements/2026-03/elm/statement.pdf").StatusCode)
	assert.Equal(t, 103, strings.Count(anita.get("/statements/in-force/2026-03?reinsurer=elm&format=csv").text, "\n"))
	log := s.as(s.Audrey).get("/audit/log").words()
	assert.Contains(t, log, "Downloaded the statement of March 2026 for elm as PDF")
	assert.Contains(t, log, "Downloaded the cessions in force of March 2026 for elm as CSV")

	// The copies' anniversaries begin on 23 November.
	s.Reach(time.Date(2026, time.December, 1, 9, 0, 0, 0, time.UTC))
	require.NoError(t, s.CloseMonth(t.Context(), s.Maria, civil.MonthOf(2026, time.March)))
	check := s.as(s.Maria).get("/reports/for/2026-11/close").words()
	assert.Contains(t, check, "A renewal is due and has not been raised on 8 policies")
	assert.Contains(t, check, "Statement totals")
}
