//go:build unix

package main

import (
	"encoding/json"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/oauth2-proxy/mockoidc"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/access/signon"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

func TestTLSSignOnMetricsAndLogs(t *testing.T) {
	provider, err := mockoidc.Run()
	require.NoError(t, err)
	defer func() { _ = provider.Shutdown() }()
	folder := t.TempDir()
	addr, metrics := freeAddress(t), freeAddress(t)
	certificate := testkit.NewCertificate(t, folder)
	t.Setenv("FACDESK_OIDC_CLIENT_SECRET", provider.ClientSecret)
	t.Setenv("FACDESK_OIDC_ROLE", "cn=staff,dc=example=auditor;engineering=Administrator")
	program := start(t, slices.Concat(
		[]string{"serve", "--database-url", testdb.URL(t), "--data-dir", folder},
		[]string{"--addr", addr, "--public-url", "https://" + addr + "/", "--metrics-addr", metrics},
		[]string{"--tls-cert", certificate.CertFile, "--tls-key", certificate.KeyFile},
		[]string{"--oidc-issuer", provider.Issuer(), "--oidc-client-id=" + provider.ClientID, "--oidc-scope", "groups", "--oidc-only"},
	)...)

	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	visitor := &http.Client{Jar: jar, Transport: &http.Transport{TLSClientConfig: certificate.Client}}
	response, err := visitor.Get(program.url + "/sign-on")
	assert.Contains(t, page(t)(response, err), "It signs the notices", "the first administrator is led to the settings")
	assert.NotEmpty(t, response.Header.Get("Strict-Transport-Security"))
	renewed := &http.Client{Transport: &http.Transport{TLSClientConfig: testkit.NewCertificate(t, folder).Client}}
	assert.Equal(t, "ok\n", page(t)(renewed.Get(program.url+"/healthz")))

	program.awaitLog(`"route":"/settings"`)
	assert.Regexp(t, `"route":"/sign-on/callback".*"user":1}`, program.log())
	assert.Contains(t, program.log(), "serving as the database's owner")
	assert.NotContains(t, program.log(), provider.ClientSecret)
	for line := range strings.Lines(program.log()) {
		assert.True(t, json.Valid([]byte(line)), line)
	}
	scraped := page(t)(http.Get("http://" + metrics + "/metrics"))
	for _, line := range []string{
		`facdesk_requests_total{method="GET",route="/settings",status="200"} 1`,
		"facdesk_mail_failed 0",
		"facdesk_trail_entries 4",
		"go_goroutines",
	} {
		assert.Contains(t, scraped, line)
	}
	assert.Equal(t, http.StatusNotFound, status(t, "http://"+metrics+"/sign-in"))
}

func TestTheOperatorHearsOfAProviderThatIsDownAndATokenThatWillExpire(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	metrics := freeAddress(t)
	robot := access.User{
		Person:  access.Person{Name: "Policy system"},
		Email:   "policies@example.com",
		Roles:   []access.Role{access.Underwriter},
		Program: true,
	}
	robotID, err := c.SaveUser(t.Context(), c.Adam, robot)
	require.NoError(t, err)
	makeToken := func(by app.Actor, owner int64, days int) {
		_, err := c.MakeToken(t.Context(), by, app.NewToken{Owner: owner, Name: "A test", Role: access.Underwriter, Days: days})
		require.NoError(t, err)
	}
	makeToken(c.Adam, robotID, 30)
	makeToken(c.Adam, robotID, 90)
	makeToken(c.Uma, c.Uma.ID, 5)
	provider := httptest.NewServer(http.NotFoundHandler())
	defer provider.Close()
	start(t, c.command("serve", "--metrics-addr", metrics, "--public-url", "https://facdesk.example",
		"--oidc-issuer", provider.URL, "--oidc-client-id", "facdesk", "--oidc-role", "staff=auditor")...).awaitLog("check --oidc-issuer")
	scraped := page(t)(http.Get("http://" + metrics + "/metrics"))
	gauge := regexp.MustCompile(`(?m)^facdesk_next_token_expiry_timestamp_seconds (\S+)`).FindStringSubmatch(scraped)
	require.NotNil(t, gauge)
	seconds, err := strconv.ParseFloat(gauge[1], 64)
	require.NoError(t, err)
	assert.InDelta(t, c.Now().Add(30*24*time.Hour).Unix(), seconds, 2)
}

func TestServeRefusesSettingsThatCannotWork(t *testing.T) {
	const (
		site   = " --public-url https://a.example"
		mail   = " --mail-from a@a.example"
		signOn = " --oidc-client-id a --oidc-issuer https://a.example"
	)
	for flags, cause := range map[string]string{
		"--public-url a.example":                                      "--public-url must be like",
		"--public-url https://a.example/desk":                         "with no path",
		"--smtp-url smtp://a.example" + mail:                          "mail needs",
		"--smtp-url a.example:25" + mail + site:                       "must be like smtp://",
		"--smtp-url smtp://a.example --mail-from nobody" + site:       "the sender must be",
		"--addr 127.0.0.1:0 --database-url jdbc:postgresql://db/desk": "must begin with postgres://",
		"--addr 127.0.0.1:0 --database-url postgres://a:b@c@db/desk":  "%40",
		"--tls-cert cert.pem":                                         "go together",
		"--tls-cert none.pem --tls-key none.pem":                      "cannot be used",
		"--oidc-only":                                                 "single sign-on needs",
		"--oidc-role staff=boss" + signOn + site:                      "GROUP=ROLE",
		signOn + site + " --oidc-role a=manager --oidc-issuer=a.b":    "must begin with https://",
	} {
		facdesk(t, "", append([]string{"serve"}, strings.Fields(flags)...)...).refused(t, cause)
	}
}

func TestARoleWithTheLeastPrivilege(t *testing.T) {
	owner := testdb.Blank(t)
	testdb.Exec(t, owner, `CREATE ROLE "Least privileged" LOGIN`)
	least := strings.Replace(owner, "//facdesk@", "//Least%20privileged@", 1)
	facdesk(t, "", "migrate", "--database-url", least).refused(t, "as the database's owner")
	facdesk(t, "", "migrate", "--database-url", owner, "--grant-to", "nobody here").refused(t, "has no role")
	facdesk(t, "", "migrate", "--database-url", owner, "--grant-to", "facdesk").refused(t, "owner's rights already")
	facdesk(t, "", "trail", "verify", "--database-url", least).refused(t, "--grant-to")
	facdesk(t, "", "migrate", "--database-url", owner, "--grant-to", "Least privileged").ok(t)
	facdesk(t, "", "library", "import", sample, "--approve", "--database-url", least).ok(t)
	for _, sql := range []string{
		`ALTER TABLE trail DISABLE TRIGGER permanent`,
		`DROP TABLE trail CASCADE`,
		`UPDATE trail SET kind = ''`,
		`TRUNCATE cases CASCADE`,
		`DELETE FROM decisions`,
		`CREATE TABLE more ()`,
		`UPDATE schema_migrations SET version = 1`,
		`SET session_replication_role = replica`,
		`SELECT setval('cases_id_seq', 1)`,
	} {
		assert.ErrorContains(t, testdb.Try(t, least, sql), "42501", sql)
	}
}

func TestASlipNeverReplacesTheSigningKey(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	folder := t.TempDir()
	right := c.flags[3]
	slip := filepath.Join(folder, "signing.kye")
	stale := filepath.Join(folder, "stale.key")
	with := func(key string, args ...string) result {
		return facdesk(t, "", append(c.command(args...), "--key-file", key)...)
	}
	with(right, "trail", "checkpoint").ok(t)
	require.NoError(t, os.Link(right, stale))
	with(right, "trail", "rotate-key").ok(t)
	for key, cause := range map[string]string{slip: "cannot be read", stale: "has been retired"} {
		with(key, "trail", "checkpoint").refused(t, cause)
		with(key, "trail", "rotate-key").refused(t, cause)
		with(key, "backup", "--out", filepath.Join(folder, "desk.zip")).refused(t, "all the data, but no signing key")
		facdesk(t, "", "restore", "--check", filepath.Join(folder, "desk.zip")).ok(t)
	}
	assert.NoFileExists(t, slip)
	start(t, append(c.command("serve"), "--key-file", stale)...).awaitLog("cannot sign checkpoints")
	with(right, "trail", "checkpoint").ok(t)

	with(slip, "trail", "rotate-key", "--lost").ok(t)
	with(slip, "trail", "checkpoint").ok(t)
	with(right, "trail", "verify").ok(t)
	assert.Equal(t, 1, testdb.Count(t, c.URL, "trail WHERE body LIKE '%did not endorse%'"))
}

func TestTheOperatorBringsBackAnAdministrator(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	roles := []app.GroupRole{{Group: "it", Role: access.Administrator}}
	adam := signon.Identity{Issuer: "https://login.example", Subject: "1", Email: c.Adam.Email, EmailVerified: true}
	adam.Groups = []string{"it"}
	_, err := c.SignOn(t.Context(), adam, roles)
	require.NoError(t, err)
	adam.Groups = []string{"renamed"}
	_, err = c.SignOn(t.Context(), adam, roles)
	require.ErrorContains(t, err, "in no group")

	c.run(t, "user", "link", "nobody@example.com").refused(t, "no user has")
	c.run(t, "user", "link", adam.Email).refused(t, "--administrator")
	link := strings.TrimSpace(c.run(t, "user", "link", adam.Email, "--administrator").ok(t))
	session, err := c.UseLink(t.Context(), access.Token(path.Base(link)), app.Welcome{Password: "harbour lantern quince"})
	require.NoError(t, err)
	actor, _, err := c.Session(t.Context(), session)
	require.NoError(t, err)
	assert.True(t, actor.Can(access.Administer))
}
