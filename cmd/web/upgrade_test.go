//go:build unix

package main

import (
	"fmt"
	"io/fs"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/migrations"
)

// oldCompany has the schema of v1.0.0, and no trail.
func oldCompany(t *testing.T) (url string, flags []string) {
	url, flags = emptyCompany(t)
	for _, name := range migrations.Names()[:db.FirstReleaseSchema] {
		sql, err := fs.ReadFile(migrations.Files, name)
		require.NoError(t, err)
		testdb.Exec(t, url, string(sql))
	}
	const versions = `CREATE TABLE schema_migrations AS SELECT %d::bigint AS version, false AS dirty`
	testdb.Exec(t, url, fmt.Sprintf(versions, db.FirstReleaseSchema))
	testdb.Exec(t, url, `UPDATE settings SET company = 'Old Life'`)
	return url, flags
}

const companyAndSchema = `SELECT company || ' ' || version FROM settings, schema_migrations`

func TestABackupNeverUpgradesAndARestoreDoes(t *testing.T) {
	old, flags := oldCompany(t)
	file := filepath.Join(t.TempDir(), "old.zip")
	company{flags: flags}.run(t, "backup", "--out", file).ok(t)
	assert.Equal(t, []string{fmt.Sprint("Old Life ", db.FirstReleaseSchema)}, testdb.Column[string](t, old, companyAndSchema))

	url, flags := emptyCompany(t)
	company{flags: flags}.run(t, "backup", "--out", file).refused(t, "holds no desk")
	checked := facdesk(t, "", "restore", file, "--check").ok(t)
	assert.True(t, strings.HasPrefix(checked, "0 trail entries"), "a failed backup leaves the last one")
	company{flags: flags}.run(t, "restore", file).ok(t)
	assert.Equal(t, []string{fmt.Sprint("Old Life ", migrations.Latest())}, testdb.Column[string](t, url, companyAndSchema))
}

func TestOnlyServeAndMigrateUpgradeUnderARunningDesk(t *testing.T) {
	url, flags := oldCompany(t)
	c := company{flags: flags}
	was := db.FirstReleaseSchema
	running, err := pgx.Connect(t.Context(), url)
	require.NoError(t, err)
	defer running.Close(t.Context())
	_, err = running.Exec(t.Context(), fmt.Sprintf(`SET application_name = 'facdesk schema %d'`, was))
	require.NoError(t, err)
	c.run(t, "trail", "verify").refused(t, "an older Facdesk is running")
	assert.Equal(t, []string{fmt.Sprint("Old Life ", was)}, testdb.Column[string](t, url, companyAndSchema))
	said := fmt.Sprintf("Upgraded the schema from %d to %d", was, migrations.Latest())
	assert.Contains(t, c.run(t, "migrate").err, said)

	start(t, c.command("serve")...)
	const named = "pg_stat_activity WHERE datname = current_database() AND application_name = 'facdesk schema %d'"
	connections := testdb.Count(t, url, fmt.Sprintf(named, migrations.Latest()))
	assert.Positive(t, connections, "which is how the next version will know this one")

	_, flags = oldCompany(t)
	alone := company{flags: flags}.run(t, "trail", "verify")
	assert.Contains(t, alone.ok(t), "sound")
	assert.Contains(t, alone.err, said)
}

func TestAFailedUpgradeIsUndoneAndOneCutOffIsNamed(t *testing.T) {
	url, flags := emptyCompany(t)
	c := company{flags: flags}
	for _, inTheWay := range []string{"cases", "mails"} { // of the first migration, and of a later one
		testdb.Exec(t, url, "CREATE TABLE "+inTheWay+" ()")
		failed := c.run(t, "migrate")
		failed.refused(t, `failed, and was undone: ERROR: relation "`+inTheWay+`" already exists`)
		assert.Equal(t, 1, strings.Count(failed.err, "\n"))
		testdb.Exec(t, url, "DROP TABLE "+inTheWay)
	}
	c.run(t, "migrate").ok(t)

	cut := newCompany(t, testdb.URL(t))
	testdb.Exec(t, cut.URL, `UPDATE schema_migrations SET dirty = true`)
	cut.run(t, "serve", "--addr", "127.0.0.1:0").refused(t, "was cut off")
}

func TestAnOlderProgramRefusesANewerSchema(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	running := start(t, c.command("serve")...)
	testdb.Exec(t, c.URL, `UPDATE schema_migrations SET version = version + 1`)
	cause := fmt.Sprintf("has schema %d, which is newer", migrations.Latest()+1)
	assert.Equal(t, http.StatusServiceUnavailable, status(t, running.url+"/healthz"))
	for _, command := range [][]string{{"serve", "--addr", "127.0.0.1:0"}, {"migrate"}, {"trail", "verify"}, {"backup", "--out", "-"}} {
		c.run(t, command...).refused(t, cause)
	}
}
