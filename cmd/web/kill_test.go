//go:build unix

package main

import (
	"bufio"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"os/exec"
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

// start runs the real program, and gives it once it has printed some lines.
func start(t *testing.T, lines int, args ...string) (*exec.Cmd, string) {
	program := exec.Command(os.Args[0], append(args, "--addr", "127.0.0.1:0")...)
	program.Env, program.Stderr = append(os.Environ(), "FACDESK_TEST_RUNS_MAIN=1", "DATABASE_URL="), t.Output()
	program.WaitDelay = time.Second
	out, err := program.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, program.Start())
	t.Cleanup(func() { _ = program.Process.Signal(syscall.SIGTERM); _ = program.Wait() })
	reader, last := bufio.NewReader(out), ""
	for range lines {
		last, err = reader.ReadString('\n')
		require.NoError(t, err)
	}
	return program, regexp.MustCompile(`http://\S+`).FindString(last)
}

func page(t *testing.T) func(*http.Response, error) string {
	return func(response *http.Response, err error) string {
		require.NoError(t, err)
		defer response.Body.Close()
		text, err := io.ReadAll(response.Body)
		require.NoError(t, err)
		require.Equal(t, http.StatusOK, response.StatusCode)
		return string(text)
	}
}

func postmaster(t *testing.T, folder string) int {
	text, err := os.ReadFile(filepath.Join(folder, "postgres", "data", "postmaster.pid"))
	require.NoError(t, err)
	pid, err := strconv.Atoi(strings.Fields(string(text))[0])
	require.NoError(t, err)
	return pid
}

func TestTheDemoSurvivesAKill(t *testing.T) {
	t.Setenv("DATABASE_URL", "")
	folder, read := t.TempDir(), page(t)
	jar, err := cookiejar.New(nil)
	require.NoError(t, err)
	visitor := &http.Client{Jar: jar}
	count := func(site string) string {
		return regexp.MustCompile(`of \d+ cases`).FindString(read(visitor.Get(site + "/cases")))
	}

	program, site := start(t, 1, "demo", "--data-dir", folder)
	read(visitor.PostForm(site+"/sign-in/sample", url.Values{"role": {"underwriter"}}))
	cases := count(site)
	require.NotEmpty(t, cases)
	for _, databaseToo := range []bool{false, true} {
		note, server := "Confirmed "+strconv.FormatBool(databaseToo), postmaster(t, folder)
		read(visitor.PostForm(site+"/cases/FAC-1994-0001/history", url.Values{"note": {note}}))
		if databaseToo {
			require.NoError(t, syscall.Kill(server, syscall.SIGKILL))
		}
		require.NoError(t, program.Process.Kill())
		require.Eventually(t, func() bool { return syscall.Kill(server, 0) != nil }, time.Minute, 20*time.Millisecond, "PostgreSQL stops with the program")

		program, site = start(t, 1, "demo", "--data-dir", folder)
		assert.Contains(t, read(visitor.Get(site+"/cases/FAC-1994-0001/history")), note)
		assert.Equal(t, cases, count(site))
	}
	assert.Contains(t, facdesk(t, "", "trail", "verify", "--data-dir", folder).ok(t), "sound", "a command attaches to the running server")
}

func TestServePrintsTheFirstLinkAndGuardsItsData(t *testing.T) {
	t.Setenv("DATABASE_URL", "")
	folder := t.TempDir()
	program, link := start(t, 2, "serve", "--data-dir", folder)
	assert.Contains(t, page(t)(http.Get(link)), "Set up Facdesk")
	facdesk(t, "", "library", "import", sample, "--data-dir", folder).ok(t)
	facdesk(t, "", "demo", "--addr", "127.0.0.1:0", "--data-dir", folder).refused(t, "real desk's data")
	require.NoError(t, program.Process.Signal(syscall.SIGTERM))
	require.NoError(t, program.Wait())

	require.NoError(t, os.WriteFile(filepath.Join(folder, "postgres", "data", "PG_VERSION"), []byte("99\n"), 0o600))
	refusal := facdesk(t, "", "trail", "verify", "--data-dir", folder)
	refusal.refused(t, "PostgreSQL")
	assert.FileExists(t, filepath.Join(folder, "postgres", "data", "global", "pg_control"), "another major version leaves the data alone")
}
