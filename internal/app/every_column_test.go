package app_test

import (
	"fmt"
	"os"
	"path"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/study"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
	"github.com/facdesk/facdesk/internal/trail"
)

// fullDesk has a row in every table that is not exempt.
func fullDesk(t *testing.T) *testdesk.Desk {
	c, _ := signing(t)
	ctx := t.Context()
	addPolicy(t, c, "OLD-1", 100_000)
	c.Token(c.Maria)
	_, _, err := c.AddMail(ctx, c.Uma, app.NewMail{Data: []byte("Insured: Kit Example\nTable 4")})
	require.NoError(t, err)

	reviewed := c.Offered("Kit Example")
	letter := reviewed.Answer("alder", "T3")
	letter.LetterName = "offer.pdf"
	letter.LetterData = []byte("An offer")
	require.NoError(t, c.RecordReply(ctx, c.Uma, reviewed.At(), letter))
	require.NoError(t, c.StrikeReply(ctx, c.Uma, reviewed.At(), "alder", 1, "Another case's"))
	require.NoError(t, c.AddNote(ctx, c.Uma, reviewed.At(), "A note"))
	must(c.AddPaper(ctx, c.Uma, reviewed.Ref, "aps.pdf", strings.NewReader("A statement")))
	require.NoError(t, c.MarkPapersSent(ctx, c.Uma, reviewed.Ref, "elm", []int{1}, 0))
	overrideWith(t, reviewed, termsWith("Cedar", 200, 0))
	require.NoError(t, c.RecordConsent(ctx, c.Uma, reviewed.At(), 1, "cedar", 0, "By telephone"))
	require.NoError(t, reviewing(t, reviewed, c.Akira, desk.Queried, "Why?"))

	claimAndReconsider(t, c.Desk)
	bookAnExtract(t, c.Desk)
	c.FillOfferHistory(3)
	reassess(t, c.Desk.Offered("Lou Example"), "build", 250)
	fillAfterIssue(t, c.Desk)

	require.NoError(t, c.SaveStudy(ctx, c.Akira, runStudy(t, c.Desk, c.Akira, study.KindCharges), "A study"))
	closeMarch(t, c.Desk)
	requireSound(t, c.Desk)
	return c.Desk
}

// unguard lifts all that would stop the owner but the primary keys, and copies each table so that it can be put back.
const unguard = `CREATE SCHEMA saved; DO $$ DECLARE step text; BEGIN FOREACH step IN ARRAY ARRAY (
	SELECT format('ALTER TABLE %s DROP CONSTRAINT %I CASCADE', conrelid::regclass, conname) FROM pg_constraint
		WHERE connamespace = 'public'::regnamespace AND contype = 'f'
	UNION ALL SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', conrelid::regclass, conname) FROM pg_constraint
		WHERE connamespace = 'public'::regnamespace AND contype IN ('c', 'u')
	UNION ALL SELECT format('DROP INDEX IF EXISTS %s', indexrelid::regclass::text) FROM pg_index JOIN pg_class c ON c.oid = indrelid
		WHERE relnamespace = 'public'::regnamespace AND indisunique AND NOT indisprimary
	UNION ALL SELECT format('ALTER TABLE %I ALTER %I DROP IDENTITY', table_name, column_name) FROM information_schema.columns
		WHERE table_schema = 'public' AND is_identity = 'YES'
	UNION ALL SELECT format('ALTER TABLE %1$I DISABLE TRIGGER USER; CREATE TABLE saved.%1$I AS TABLE %1$I', tablename) FROM pg_tables
		WHERE schemaname = 'public'
	) LOOP EXECUTE step; END LOOP; END $$`

// alterations give another value of each type, with @ for the old one.
var alterations = map[string]string{
	"bigint":                   `coalesce(@, 0) + 100000`,
	"integer":                  `coalesce(@, 0) - 100000`,
	"double precision":         `@ + 0.5`,
	"boolean":                  `NOT @`,
	"text":                     `coalesce(@, '') || 'x'`,
	"bytea":                    `coalesce(@, '') || ' '::bytea`,
	"date":                     `coalesce(@, '2026-01-01') + 1`,
	"timestamp with time zone": `coalesce(@, now()) + interval '1 microsecond'`,
	"uuid":                     `gen_random_uuid()`,
	"jsonb":                    `jsonb_build_array(@)`,
	"text[]":                   `@ || 'x'::text`,
	"bigint[]":                 `@ || 1::bigint`,
	"date[]":                   `@ || current_date`,
}

type liveColumn struct {
	name, altered string
	inKey         bool
}

func liveColumns(t *testing.T, url, table string) (columns []liveColumn) {
	for _, line := range testdb.Column[[]string](t, url, `SELECT ARRAY [attname::text, atttypid::regtype::text,
			(attnum = ANY (indkey) IS TRUE)::text] FROM pg_attribute LEFT JOIN pg_index ON indrelid = attrelid AND indisprimary
		WHERE attrelid = '`+table+`'::regclass AND attnum > 0 AND NOT attisdropped ORDER BY attnum`) {
		require.Contains(t, alterations, line[1], "%s.%s", table, line[0])
		columns = append(columns, liveColumn{line[0], strings.ReplaceAll(alterations[line[1]], "@", line[0]), line[2] == "true"})
	}
	return columns
}

func treatmentOf(table, column string) db.Treatment {
	for _, ruling := range db.Rulings {
		if matches, _ := path.Match(ruling.Table, table); matches && (ruling.Column == "" || ruling.Column == column) {
			return ruling.Treatment
		}
	}
	return "sealed"
}

// tamperedDesk keeps the owner's connection open, since a new one for each edit would cost more than the verifying.
type tamperedDesk struct {
	*testdesk.Desk
	owner *pgx.Conn
}

// verifyAfter edits a table, verifies, and puts the table back.
func verifyAfter(t *testing.T, d tamperedDesk, table, edit string) error {
	must(d.owner.Exec(t.Context(), edit))
	_, err := d.VerifyTrail(t.Context(), d.Audrey)
	must(d.owner.Exec(t.Context(), fmt.Sprintf(`DELETE FROM %[1]s; INSERT INTO %[1]s TABLE saved.%[1]s`, table)))
	return err
}

func TestVerifyingCoversEveryTableAndColumnThatIsNotExempt(t *testing.T) {
	t.Parallel()
	d := tamperedDesk{Desk: fullDesk(t)}
	d.owner = must(pgx.Connect(t.Context(), d.URL))
	defer d.owner.Close(t.Context())
	testdb.Exec(t, d.URL, unguard)
	var rulings strings.Builder
	for _, table := range testdb.Column[string](t, d.URL, `SELECT tablename::text FROM pg_tables WHERE schemaname = 'public' ORDER BY 1`) {
		if treatmentOf(table, "") == db.Exempt {
			continue
		}
		require.Positive(t, testdb.Count(t, d.URL, table), "the test needs a row in %s", table)
		columns := liveColumns(t, d.URL, table)
		for _, column := range columns {
			fmt.Fprintf(&rulings, "%s.%s %s\n", table, column.name, treatmentOf(table, column.name))
			checkAlteredColumn(t, d, table, column)
		}
		checkAddedAndDeletedRow(t, d, table, columns)
	}
	requireSound(t, d.Desk)

	ruled, err := os.ReadFile("testdata/rulings.txt")
	require.NoError(t, err)
	assert.ElementsMatch(t, strings.Split(string(ruled), "\n"), strings.Split(rulings.String(), "\n"),
		"Give each new column its line. If it may hold a person's details, erase it too.")
}

func firstRowOf(table string) string { return ` WHERE ctid = (SELECT min(ctid) FROM ` + table + `)` }

func checkAlteredColumn(t *testing.T, d tamperedDesk, table string, column liveColumn) {
	edit := `UPDATE ` + table + ` SET ` + column.name + ` = ` + column.altered + firstRowOf(table) + `;`
	err := verifyAfter(t, d, table, edit)
	treatment := treatmentOf(table, column.name)
	if treatment == db.Exempt {
		assert.NoError(t, err, edit)
		return
	}
	if !assert.ErrorAs(t, err, new(*trail.Damage), edit) || treatment == db.Chained {
		return
	}
	assert.ErrorContains(t, err, "the row of "+table+" with", edit)
	if column.inKey {
		return
	}
	named := regexp.MustCompile(` in ` + column.name + `( or hash)?$`)
	if !named.MatchString(err.Error()) { // one change in 65,536 leaves its mark as it was
		err = verifyAfter(t, d, table, edit+strings.Replace(edit, "min(ctid)", "max(ctid)", 1))
	}
	assert.Regexp(t, named, err, edit)
}

func checkAddedAndDeletedRow(t *testing.T, d tamperedDesk, table string, columns []liveColumn) {
	var values []string
	for _, column := range columns {
		if column.inKey {
			values = append(values, column.altered)
		} else {
			values = append(values, column.name)
		}
	}
	for _, edit := range []string{
		`INSERT INTO ` + table + ` SELECT ` + strings.Join(values, ", ") + ` FROM ` + table + firstRowOf(table),
		`DELETE FROM ` + table + firstRowOf(table),
	} {
		err := verifyAfter(t, d, table, edit)
		if assert.ErrorAs(t, err, new(*trail.Damage), edit) && treatmentOf(table, "") != db.Chained {
			assert.ErrorContains(t, err, "the row of "+table, edit)
		}
	}
}

func TestTheManualListsEachExemptionWithItsReason(t *testing.T) {
	manual, err := os.ReadFile("../../docs/trail.md")
	require.NoError(t, err)
	var listed []string
	for _, ruling := range db.Rulings {
		if ruling.Treatment == db.Exempt {
			listed = append(listed, "| `"+strings.TrimSuffix(ruling.Table+"."+ruling.Column, ".")+"` | "+ruling.Reason+" |\n")
		}
	}
	assert.Contains(t, string(manual), "|---|---|\n"+strings.Join(listed, "")+"\n")
}
