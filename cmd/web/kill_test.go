//go:build unix

package main

import (
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func postmaster(t testing.TB, folder string) int {
	text, err := os.ReadFile(filepath.Join(folder, "postgres", "data", "postmaster.pid"))
	require.NoError(t, err)
	pid, err := strconv.Atoi(strings.Fields(string(text))[0])
	require.NoError(t, err)
	return pid
}

func TestTheDemoSurvivesAKill(t *testing.T) {
	t.Setenv("DATABASE_URL", "")
	folder := t.TempDir()
	read := page(t)
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	visitor := &http.Client{Jar: jar}
	count := func(site string) string {
		return regexp.MustCompile(`1 to 25 of \d+`).FindString(read(visitor.Get(site + "/cases")))
	}

	program := start(t, "demo", "--data-dir", folder)
	site := program.url
	read(visitor.PostForm(site+"/sign-in/sample", url.Values{"role": {"underwriter"}}))
	cases := count(site)
	require.NotEmpty(t, cases)
	for _, databaseToo := range []bool{false, true} {
		note := "Confirmed " + strconv.FormatBool(databaseToo)
		server := postmaster(t, folder)
		read(visitor.PostForm(site+"/cases/FAC-1994-0001/history", url.Values{"note": {note}}))
		if databaseToo {
			require.NoError(t, syscall.Kill(server, syscall.SIGKILL))
		}
		program.kill()
		stopped := func() bool { return syscall.Kill(server, 0) != nil }
		require.Eventually(t, stopped, time.Minute, 20*time.Millisecond, "PostgreSQL stops with the program")

		program = start(t, "demo", "--data-dir", folder)
		site = program.url
		assert.Contains(t, read(visitor.Get(site+"/cases/FAC-1994-0001/history")), note)
		assert.Equal(t, cases, count(site))
	}
	assert.Contains(t, facdesk(t, "", "trail", "verify", "--data-dir", folder).ok(t), "sound", "a command attaches to the running server")
}

func TestServePrintsTheFirstLinkAndGuardsItsData(t *testing.T) {
	t.Setenv("DATABASE_URL", "")
	folder := t.TempDir()
	program := start(t, "serve", "--data-dir", folder)
	link := program.nextAddress()
	assert.Contains(t, page(t)(http.Get(link)), "Set up Facdesk")
	facdesk(t, "", "library", "import", sample, "--data-dir", folder).ok(t)

	require.NoError(t, syscall.Kill(postmaster(t, folder), syscall.SIGKILL))
	program.awaitLog("being started again")
	eventually(t, "the private PostgreSQL comes back", func() bool { return status(t, program.url+"/healthz") == http.StatusOK })
	assert.Contains(t, page(t)(http.Get(link)), "Set up Facdesk")
	facdesk(t, "", "demo", "--addr", "127.0.0.1:0", "--data-dir", folder).refused(t, "real desk's data")
	require.NoError(t, program.Process.Signal(syscall.SIGTERM))
	require.NoError(t, program.Wait())

	require.NoError(t, os.WriteFile(filepath.Join(folder, "postgres", "data", "PG_VERSION"), []byte("99\n"), 0o600))
	refusal := facdesk(t, "", "trail", "verify", "--data-dir", folder)
	refusal.refused(t, "PostgreSQL")
	assert.FileExists(t, filepath.Join(folder, "postgres", "data", "global", "pg_control"), "another major version leaves the data alone")
}
