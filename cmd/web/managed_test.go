//go:build unix

package main

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

// guideSteps gives the statements that the operator's guide has the server's administrator run.
func guideSteps(t *testing.T) []string {
	guide, err := os.ReadFile("../../docs/operating.md")
	require.NoError(t, err)
	block := regexp.MustCompile("(?s)```sql\n(.*?)```").FindSubmatch(guide)[1]
	return strings.Split(strings.TrimSpace(string(block)), "\n")
}

func TestInstallingOnAManagedServerWithNoSuperuser(t *testing.T) {
	server := testdb.Durable(t)
	as := func(role, database string) string {
		return strings.Replace(server.Cluster.URL(database), "//facdesk@", "//"+role+"@", 1)
	}
	// The guide's serving role would have the name of this server's superuser, whom only the vendor can be.
	rename := strings.NewReplacer("ROLE facdesk ", "ROLE serving ")
	testdb.Exec(t, server.URL, `CREATE ROLE administrator LOGIN CREATEROLE CREATEDB`)
	for _, step := range guideSteps(t) {
		testdb.Exec(t, as("administrator", "postgres"), rename.Replace(step))
	}
	vendor := func(database string) {
		testdb.Exec(t, as("facdesk", database), `ALTER SCHEMA public OWNER TO administrator; REVOKE ALL ON SCHEMA public FROM PUBLIC;
			CREATE EXTENSION pg_buffercache; CREATE TABLE vendor_settings AS SELECT 1 AS one;
			ALTER EXTENSION pg_buffercache ADD TABLE vendor_settings`)
	}
	vendor("facdesk")
	key := filepath.Join(t.TempDir(), "signing.key")
	on := func(role, database string) company {
		return company{flags: []string{"--database-url", as(role, database), "--key-file", key}}
	}
	follow := func(database string, refusal result, advice string) {
		t.Helper()
		refusal.refused(t, advice)
		testdb.Exec(t, as("administrator", database), refusal.err[strings.Index(refusal.err, "GRANT "):])
	}
	migrate := func() result {
		return facdesk(t, "", on("facdesk_owner", "facdesk").command("migrate", "--grant-to", "serving")...)
	}
	follow("facdesk", migrate(), "GRANT CREATE ON SCHEMA public TO facdesk_owner")
	follow("facdesk", migrate(), `GRANT USAGE ON SCHEMA "public" TO "serving"`)
	migrate().ok(t)

	serving := on("serving", "facdesk")
	file := filepath.Join(t.TempDir(), "desk.zip")
	serving.run(t, "library", "import", sample, "--approve").ok(t)
	assert.Equal(t, http.StatusOK, status(t, start(t, serving.command("serve")...).url+"/healthz?check=writes"))
	assert.ErrorContains(t, testdb.Try(t, as("serving", "facdesk"), `DELETE FROM trail`), "permission denied")
	serving.run(t, "backup", "--out", file).ok(t)

	testdb.Exec(t, as("administrator", "postgres"), `CREATE DATABASE restored OWNER facdesk_owner`)
	vendor("restored")
	restore := func() result { return facdesk(t, "", on("facdesk_owner", "restored").command("restore", file)...) }
	follow("restored", restore(), "GRANT CREATE ON SCHEMA public TO facdesk_owner")
	restore().ok(t)
}
