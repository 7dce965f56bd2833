//go:build unix

package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/api"
	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/internal/testkit/apiclient"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

func emptyCompany(t testing.TB) (url string, flags []string) {
	url = testdb.Blank(t)
	return url, []string{"--database-url", url, "--key-file", filepath.Join(t.TempDir(), "signing.key")}
}

func unratedCase(name string) string {
	const body = `{"name":%q,"birth":"1981-01-10","sex":"male","product":"term-20","class":"nonsmoker","face":500000,"own_rating":null}`
	return fmt.Sprintf(body, name)
}

func TestABackupTakenUnderLoadRestoresVerifiesAndReplays(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	file := filepath.Join(t.TempDir(), "desk.zip")
	token := c.Token(c.Uma)
	// Nothing listens for mail, so it stays queued.
	serve := append(c.command("serve", "--rate-limit", "0"), mailFlags("smtp+plain://"+freeAddress(t), "https://facdesk.example")...)
	load := startWriters(t, http.DefaultClient, start(t, serve...).url, token, 6)
	load.awaitMore(30)
	before := load.decisions()
	assert.Regexp(t, `^\d+ trail entries backed up`, c.run(t, "backup", "--out", file).ok(t))
	load.awaitMore(5)
	load.stop()
	later := c.run(t, "trail", "checkpoint").ok(t)
	info, err := os.Stat(file)
	require.NoError(t, err)
	assert.Equal(t, fs.FileMode(0o600), info.Mode())

	url, flags := emptyCompany(t)
	restored := company{flags: flags}
	restored.run(t, "restore", file).ok(t)
	inBackup := storedDecisions(t, url)
	assert.Subset(t, inBackup, before)
	assert.Subset(t, load.decisions(), inBackup)
	assert.Contains(t, restored.run(t, "trail", "verify").ok(t), "the trail is sound")
	replayed := restored.run(t, "trail", "replay").ok(t)
	assert.Equal(t, fmt.Sprintf("%d decisions replayed, with 0 differences\n", len(inBackup)), replayed)
	facdesk(t, later, restored.command("trail", "verify", "--checkpoint", "-")...).refused(t, "a checkpoint shows that the chain ran to")
	mailStates := testdb.Column[string](t, url, `SELECT DISTINCT state FROM mails WHERE kind = 'notice'`)
	assert.Equal(t, []string{"failed"}, mailStates, "mail is held")
	assert.ErrorContains(t, testdb.Try(t, url, `DELETE FROM trail`), "permanent")

	restored.run(t, "trail", "checkpoint").ok(t)
	assert.Equal(t, 1, testdb.Count(t, url, "trail WHERE kind = 'trail.key_added'"), "the key came too")
	uma := apiclient.Client{T: t, Site: start(t, restored.command("serve")...).url, Token: token}
	next := uma.Post("/cases", unratedCase("After Sample"))
	assert.Equal(t, http.StatusCreated, next.StatusCode)
	restored.run(t, "restore", file).refused(t, "not empty")
}

// repacked gives an archive with its files changed. A file that becomes nil is left out.
func repacked(t *testing.T, whole []byte, change func(name string, data []byte) []byte) []byte {
	in, err := zip.NewReader(bytes.NewReader(whole), int64(len(whole)))
	require.NoError(t, err)
	var packed bytes.Buffer
	out := zip.NewWriter(&packed)
	for _, file := range slices.Backward(in.File) {
		data, err := fs.ReadFile(in, file.Name)
		require.NoError(t, err)
		data = change(file.Name, data)
		if data != nil {
			part, err := out.Create(file.Name)
			require.NoError(t, err)
			_, _ = part.Write(data)
		}
	}
	require.NoError(t, out.Close())
	return packed.Bytes()
}

func TestADamagedBackupIsRefusedBeforeAnythingIsWritten(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	c.Offered("Zoë \\N\t\"Sample\"").InForce()
	whole := []byte(c.run(t, "backup", "--out", "-").ok(t))
	url, flags := emptyCompany(t)
	restore := func(data []byte, more ...string) result {
		path := filepath.Join(t.TempDir(), "backup.zip")
		require.NoError(t, os.WriteFile(path, data, 0o600))
		return facdesk(t, "", slices.Concat([]string{"restore", path}, more)...)
	}
	edited := func(file, old, with string) []byte {
		return repacked(t, whole, func(name string, data []byte) []byte {
			if name == file && old == "" {
				return nil
			} else if name == file {
				return bytes.Replace(data, []byte(old), []byte(with), 1)
			}
			return data
		})
	}
	// rewritten is whole by its own checksums, but lacks a table or holds another face.
	rewritten := func(without, face string) []byte {
		file, err := backup.Check(bytes.NewReader(whole), int64(len(whole)))
		require.NoError(t, err)
		var out bytes.Buffer
		w := backup.NewWriter(&out, file.TakenAt)
		w.Manifest = file.Manifest
		w.Tables = nil
		for _, table := range slices.DeleteFunc(file.Tables, func(table backup.Table) bool { return table.Name == without }) {
			require.NoError(t, w.AddTable(table, func(to io.Writer) error {
				return file.Read(table.Part, func(in io.Reader) error {
					data, _ := io.ReadAll(in)
					if table.Name == "cases" {
						data = bytes.Replace(data, []byte("2000000"), []byte(face), 1)
					}
					_, err := to.Write(data)
					return err
				})
			}))
		}
		require.NoError(t, w.Finish())
		return out.Bytes()
	}
	for _, damaged := range []struct {
		cause string
		data  []byte
	}{
		{"not a backup", nil}, {"cut short", whole[:len(whole)/2]}, {"cut short", whole[:len(whole)-1]},
		{"no readable manifest.json", edited("manifest.json", "", "")},
		{"tables/decisions.tsv is missing", edited("tables/decisions.tsv", "", "")},
		{"tables/cases.tsv does not match", edited("tables/cases.tsv", "2000000", "3000000")},
		{"format 2, which is newer", edited("manifest.json", `"format": 1`, `"format": 2`)},
		{"which is newer", edited("manifest.json", `"schema": `, `"schema": 9`)},
		{"lacks the table notes", rewritten("notes", "2000000")},
		{"--even-if-unsound", rewritten("", "3000000")},
	} {
		restore(damaged.data, flags...).refused(t, damaged.cause)
		require.Zero(t, testdb.Count(t, url, "pg_tables WHERE schemaname = 'public'"), damaged.cause)
	}
	folder := filepath.Join(t.TempDir(), "desk")
	restore(whole[:100], "--data-dir", folder).refused(t, "Nothing was written")
	assert.NoDirExists(t, folder)

	// A flipped bit is either refused, or lies where it changes nothing that is restored.
	sound, err := backup.Check(bytes.NewReader(whole), int64(len(whole)))
	require.NoError(t, err)
	random := rand.New(rand.NewPCG(1, 2))
	refused := 0
	for range 200 {
		flipped := slices.Clone(whole)
		flipped[random.IntN(len(whole))] ^= 1 << random.IntN(8)
		if file, err := backup.Check(bytes.NewReader(flipped), int64(len(whole))); err != nil {
			refused++
		} else {
			assert.Equal(t, sound.Manifest, file.Manifest)
		}
	}
	assert.Greater(t, refused, 100)

	assert.Contains(t, restore(rewritten("", "3000000"), append(flags, "--even-if-unsound")...).err, "Restored as asked, although")
	migrated := testdb.URL(t)
	restore(whole, "--database-url", testdb.Serving(migrated)).refused(t, "owner")
	restore(edited("none", "", ""), "--database-url", migrated, "--data-dir", folder).ok(t)
	const life = `SELECT name FROM lives`
	assert.Equal(t, testdb.Column[string](t, c.URL, life), testdb.Column[string](t, migrated, life))
}

func TestWhatCameAfterABackupIsNotMistakenForWhatFollowsItsRestore(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	file := filepath.Join(t.TempDir(), "desk.zip")
	serve := func(c company, token access.Token) apiclient.Client {
		return apiclient.Client{T: t, Site: start(t, c.command("serve", "--rate-limit", "0")...).url, Token: token}
	}
	underwriter := c.Token(c.Uma)
	manager := serve(c, c.Token(c.Maria))
	position := func() (cases, entries string) {
		all := apiclient.As[api.Page[api.Entry]](manager.Get("/trail?limit=200")).Items
		last := all[len(all)-1]
		asOf := apiclient.As[api.Page[api.Case]](manager.Get("/cases")).AsOf
		return "/cases?changed_after=" + asOf, fmt.Sprintf("/trail?after=%d&after_hash=%s", last.Seq, last.Hash)
	}
	saved := c.Offered("Saved Sample").Ref
	savedCases, savedEntries := position()
	c.run(t, "backup", "--out", file).ok(t)
	c.Offered("Lost Sample")
	c.run(t, "trail", "rotate-key").ok(t)
	lostCases, lostEntries := position()

	keyFile := c.flags[3]
	restored := company{flags: []string{"--database-url", testdb.Blank(t), "--key-file", keyFile}}
	assert.Contains(t, restored.run(t, "restore", file, "--skip-cases", "10").err, keyFile+".restored")
	restored.run(t, "trail", "checkpoint").refused(t, "not this desk's")
	require.NoError(t, os.Rename(keyFile+".restored", keyFile))
	manager = serve(restored, manager.Token)
	uma := apiclient.Client{T: t, Site: manager.Site, Token: underwriter}
	next := uma.Post("/cases", unratedCase("Next Sample")).Case().Ref
	assert.Equal(t, strings.Replace(string(saved), "-0001", "-0012", 1), string(next))
	for range 2 { // the second time, the trail has grown past where the lost one ended
		manager.Get(lostCases).Refused(http.StatusConflict, "restored", "read everything again")
		manager.Get(lostEntries).Refused(http.StatusConflict, "restored", "read everything again")
		for range 20 {
			uma.Post("/cases/"+string(next)+"/notes", `{"note":"More"}`).Case()
		}
	}
	assert.Equal(t, next, apiclient.As[api.Page[api.Case]](manager.Get(savedCases)).Items[0].Ref)
	assert.NotEmpty(t, apiclient.As[api.Page[api.Entry]](manager.Get(savedEntries)).Items)
	restored.run(t, "trail", "checkpoint").ok(t)
}
