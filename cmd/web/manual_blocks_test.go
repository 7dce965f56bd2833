//go:build unix

package main

import (
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/read/casefile"
	"github.com/facdesk/facdesk/internal/testkit"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/testkit/testdesk"
)

// notRun marks the blocks that are only checked against the real parser, or against the tests that they name.
var notRun = []struct{ mark, reason string }{
	{"go test ", "it is this suite"},
	{"go run ./cmd/web demo", "seeding takes many seconds, and TestTheDemoSurvivesAKill starts it already"},
	{"--oidc-issuer ", "it needs a real identity provider"},
	{"--smtp-url ", "it needs a real mail server"},
	{"--tls-cert ", "it needs a certificate for a public name"},
	{"@db/facdesk", "it needs a server with the guide's roles, as TestInstallingOnAManagedServerWithNoSuperuser has"},
	{"createdb ", "it is for Windows"},
	{"docker compose ", "it needs a Docker daemon"},
}

var shellBlock = regexp.MustCompile("(?s)```sh\n(.*?)```")

// manualText gives the README and each page of the manual, by its path in the project.
func manualText(t *testing.T) map[string]string {
	names, err := filepath.Glob("../../docs/*.md")
	require.NoError(t, err)
	pages := map[string]string{}
	for _, name := range append(names, "../../README.md") {
		page, err := os.ReadFile(name)
		require.NoError(t, err)
		pages[strings.TrimPrefix(name, "../../")] = string(page)
	}
	return pages
}

// reader follows the manual in a shell, against a small desk that is being served.
type reader struct {
	folder, site         string
	databaseURL, keyFile string
	openCase             desk.Ref
	// tokens has one for each page whose examples are not an underwriter's.
	tokens map[string]access.Token
}

func newReader(t *testing.T) reader {
	d := testdesk.New(t)
	d.Offered("Billed Sample").InForce()
	d.Reach(time.Now())
	r := reader{folder: t.TempDir(), databaseURL: testdb.Serving(d.URL), keyFile: filepath.Join(t.TempDir(), "signing.key")}
	r.openCase = d.Offered("Open Sample").Ref
	c := company{d, []string{"--database-url", r.databaseURL, "--key-file", r.keyFile}}
	r.site = start(t, c.command("serve")...).url

	program := access.User{Person: access.Person{Name: "Leavers"}, Email: "leavers@example.com", Roles: d.Adam.Roles, Program: true}
	programID, err := d.SaveUser(t.Context(), d.Adam, program)
	require.NoError(t, err)
	leavers, err := d.MakeToken(t.Context(), d.Adam, app.NewToken{Owner: programID, Name: "Leavers", Role: access.Administrator, Days: 1})
	require.NoError(t, err)
	analyst := d.Token(d.Anita)
	r.tokens = map[string]access.Token{
		"":                       d.Token(d.Ulrich),
		"docs/access.md":         leavers,
		"docs/bill-check.md":     analyst,
		"docs/cession-import.md": analyst,
	}

	for name, content := range map[string]string{
		"reply.eml": "From: fac@elm.example\nSubject: Our offer\n\nWe are pleased to offer Table 4.\n",
		"aps.pdf":   "A doctor's report",
		"bill.csv":  "Policy number,Reinsurer,Policy year,Amt\nP-1,Elm,1,100.00\n",
		"cessions.csv": string(casefile.Cessions.CSV()) +
			"P-2,Ann Sample,1970-05-01,F,Nonsmoker,Sample Term 20,2021-06-15,2000000,500000,T4,Elm,Fac,1500000,T2\n",
	} {
		require.NoError(t, os.WriteFile(filepath.Join(r.folder, name), []byte(content), 0o600))
	}
	for _, name := range []string{"examples", "internal"} {
		source, err := filepath.Abs(filepath.Join("../..", name))
		require.NoError(t, err)
		require.NoError(t, os.Symlink(source, filepath.Join(r.folder, name)))
	}
	c.run(t, "backup", "--out", filepath.Join(r.folder, "facdesk-2026-11-30.zip")).ok(t)
	return r
}

// Whatever address an example gives, curl reaches only the test's desk, and a refusal stops the script.
const followingShell = `set -euo pipefail
facdesk() { FACDESK_TEST_RUNS_MAIN=1 "$PROGRAM" "$@"; }
curl() { command curl --disable --silent --show-error --fail-with-body --noproxy '*' --connect-to "::$SITE_HOST" "$@"; }
`

// follow runs a page's blocks in one shell, since later ones use what earlier ones set.
func (r reader) follow(t *testing.T, page, script string) {
	site, err := url.Parse(r.site)
	require.NoError(t, err)
	program, err := os.Executable()
	require.NoError(t, err)
	token, special := r.tokens[page]
	if !special {
		token = r.tokens[""]
	}
	here := strings.NewReplacer(
		"https://facdesk.example.com/api", r.site+"/api",
		"http://127.0.0.1:8080", r.site,
		"/var/lib/facdesk/signing.key", r.keyFile,
		"--grant-to facdesk", "--grant-to "+servingRole(t, r.databaseURL),
	)
	shell := exec.CommandContext(t.Context(), "bash", "-c", followingShell+here.Replace(script))
	shell.Dir = r.folder
	shell.Env = []string{
		"PATH=" + os.Getenv("PATH"),
		"HOME=" + r.folder,
		"PROGRAM=" + program,
		"DATABASE_URL=" + r.databaseURL,
		"FACDESK_KEY_FILE=" + r.keyFile,
		"SITE=" + r.site,
		"SITE_HOST=" + site.Host,
		"TOKEN=" + string(token),
		"ANALYST_TOKEN=" + string(r.tokens["docs/bill-check.md"]),
		"ref=" + string(r.openCase),
	}
	if strings.Contains(script, "$OWNER_URL") {
		shell.Env = append(shell.Env, "OWNER_URL="+testdb.Blank(t))
	}
	output, err := shell.CombinedOutput()
	assert.NoError(t, err, "%s ends with:\n%s", page, output[max(0, len(output)-700):])
}

func servingRole(t *testing.T, databaseURL string) string {
	parsed, err := url.Parse(databaseURL)
	require.NoError(t, err)
	return parsed.User.Username()
}

func TestEveryCommandInTheManualRuns(t *testing.T) {
	t.Parallel()
	for _, program := range []string{"bash", "curl", "jq"} {
		testkit.Program(t, program, "the "+program+" package")
	}
	r := newReader(t)
	marksUsed := map[string]bool{}
	for page, text := range manualText(t) {
		var script strings.Builder
		for _, block := range shellBlock.FindAllStringSubmatch(text, -1) {
			runs := true
			for _, exception := range notRun {
				if strings.Contains(block[1], exception.mark) {
					marksUsed[exception.mark] = true
					runs = false
				}
			}
			if runs {
				script.WriteString(block[1])
			} else {
				checkUnrun(t, page, block[1])
			}
		}
		if script.Len() > 0 {
			r.follow(t, page, script.String())
		}
	}
	for _, exception := range notRun {
		assert.True(t, marksUsed[exception.mark], "no block has %q, which is not run because %s", exception.mark, exception.reason)
	}
}
