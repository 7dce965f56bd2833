package db

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/facdesk/facdesk/internal/inforce"
	"github.com/facdesk/facdesk/internal/monthly/activity"
)

// The month is worked out in the database, so that locking and booking go in one round trip.
// A command that began just before its month ended, and has been overtaken by the close, is booked in the next.
const (
	setBookingMonth = `SELECT set_config('facdesk.booking_month', greatest($1::integer, max(month) + 1)::text, true) FROM closed_months`
	bookingMonth    = `current_setting('facdesk.booking_month')::integer`
)

// Booking is a case's activity, or a policy's lines for the statements, waiting for the end of its command.
type Booking struct {
	CaseID int64
	Change activity.Change
	Lines  []inforce.Line
}

func (b Booking) queue(batch *pgx.Batch) {
	for i := range b.Lines {
		batch.Queue(bookLine, fieldsOfLine(&b.Lines[i]).args()...)
	}
	for _, end := range b.Change.Ends { // one by one, since a list would be planned afresh each time
		batch.Queue(`UPDATE activity SET until_month = `+bookingMonth+`
			WHERE case_id = $1 AND kind = $2 AND until_month = $3 AND $4 IN ('', reinsurer)`, b.CaseID, end.Kind, forEver, end.Reinsurer)
	}
	for _, strike := range b.Change.Strikes {
		batch.Queue(`UPDATE activity SET struck_month = `+bookingMonth+`
			WHERE case_id = $1 AND kind = $2 AND struck_month IS NULL AND $3 IN ('', reinsurer) AND $4::bigint IN (0, id)`,
			b.CaseID, strike.Kind, strike.Reinsurer, strike.ID)
	}
	for rows := range slices.Chunk(b.Change.Rows, rowsPerStatement) {
		args := []any{b.CaseID}
		shopped := false
		for i := range rows {
			shopped = shopped || rows[i].Kind == activity.Shopped
			args = append(args, rows[i].Ongoing, shopped)
			args = append(args, fieldsOfRow(&rows[i]).args()...)
		}
		batch.Queue(bookRows[len(rows)], args...)
	}
}

// rowsPerStatement bounds how many statements there are to prepare. Starting one costs more than a row does.
const rowsPerStatement = 12

// bookRows has the statement for each number of rows, which adds them to their totals too. It takes the case, and then for
// each row whether it is ongoing, whether the case is shopped by it or by one before it, and its fields.
// A row's cohort is the month in which its case was first shopped.
var bookRows = func() (statements [rowsPerStatement + 1]string) {
	const earlierCohort = `coalesce((SELECT month FROM activity WHERE case_id = $1 AND kind = 'shopped'), 0)`
	fields := fieldsOfRow(&activity.Row{})
	var values []string
	next := 2
	for count := 1; count <= rowsPerStatement; count++ {
		until := fmt.Sprintf(`CASE WHEN $%d THEN %d ELSE %s END`, next, forEver, bookingMonth)
		cohort := fmt.Sprintf(`CASE WHEN $%d THEN %s ELSE (TABLE earlier) END`, next+1, bookingMonth)
		given := placeholders(next+2, next+1+len(fields))
		next += 2 + len(fields)
		values = append(values, `($1, `+bookingMonth+`, `+until+`, `+cohort+`, `+given+`)`)
		statements[count] = `WITH earlier AS MATERIALIZED (SELECT ` + earlierCohort + `),
			booked AS (INSERT INTO activity (case_id, month, until_month, cohort, ` + fields.names("") + `)
				VALUES ` + strings.Join(values, ", ") + ` RETURNING *)
			INSERT INTO activity_totals AS t (` + totalKey + `, count, ` + amountColumns + `)
			SELECT ` + totalKey + `, count(*), ` + eachAmount(`sum(@)`) + ` FROM booked GROUP BY ` + totalKey + `
			ON CONFLICT (` + totalKey + `) DO UPDATE SET count = t.count + EXCLUDED.count, ` + eachAmount(`@ = t.@ + EXCLUDED.@`)
	}
	return statements
}()
