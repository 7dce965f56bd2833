//go:build unix

package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

func TestCheckingABackupAgreesWithRestoringIt(t *testing.T) {
	c := newCompany(t, testdb.URL(t))
	c.Offered("Sam Sample")
	whole := []byte(c.run(t, "backup", "--out", "-").ok(t))
	url, flags := emptyCompany(t)
	empty := company{flags: flags}
	path := filepath.Join(t.TempDir(), "backup.zip")
	write := func(change func(*backup.Manifest)) {
		require.NoError(t, os.WriteFile(path, repacked(t, whole, func(name string, data []byte) []byte {
			if name != "manifest.json" {
				return data
			}
			var manifest backup.Manifest
			require.NoError(t, json.Unmarshal(data, &manifest))
			change(&manifest)
			data, err := json.Marshal(manifest)
			require.NoError(t, err)
			return data
		}), 0o600))
	}
	for cause, change := range map[string]func(*backup.Manifest){
		"lacks the table notes": func(m *backup.Manifest) {
			m.Tables = slices.DeleteFunc(m.Tables, func(table backup.Table) bool { return table.Name == "notes" })
		},
		"or some of its columns":       func(m *backup.Manifest) { m.Tables[0].Columns = m.Tables[0].Columns[1:] },
		"is there twice":               func(m *backup.Manifest) { m.Tables = append(m.Tables, m.Tables[0]) },
		"which it refers to":           func(m *backup.Manifest) { slices.Reverse(m.Tables) },
		"newer than this version":      func(m *backup.Manifest) { m.Schema = 99 },
		"the backup is partial":        func(m *backup.Manifest) { m.Schema = 1 },
		`the sequence "other"`:         func(m *backup.Manifest) { m.Sequences[0].Name = "other" },
		"does not end where":           func(m *backup.Manifest) { m.TrailSeq++ },
		"where the backup's manifest ": func(m *backup.Manifest) { m.TrailHash = strings.Repeat("0", 64) },
	} {
		write(change)
		facdesk(t, "", "restore", path, "--check").refused(t, cause)
		empty.run(t, "restore", path).refused(t, cause)
	}

	write(func(*backup.Manifest) {})
	checked := facdesk(t, "", "restore", path, "--check")
	assert.Contains(t, checked.ok(t), "in a whole backup")
	assert.Contains(t, checked.err, "trail was not verified")
	assert.Contains(t, empty.run(t, "restore", path, "--rehearse").ok(t), "would be restored")
	assert.NoFileExists(t, flags[3], "a rehearsal leaves no key")

	testdb.Exec(t, c.URL, `UPDATE cases SET face = face + 1`)
	c.run(t, "backup", "--out", path).ok(t)
	empty.run(t, "restore", path, "--rehearse").refused(t, "--even-if-unsound")
	assert.Zero(t, testdb.Count(t, url, "pg_tables WHERE schemaname = 'public'"))
}
