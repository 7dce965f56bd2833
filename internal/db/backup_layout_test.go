package db_test

import (
	"flag"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m) }

var recordLayouts = flag.Bool("record-layouts", false, "write backup_layouts.txt from the migrations")

func TestTheRecordedLayoutsAreThoseOfTheMigrations(t *testing.T) {
	database, err := db.Connect(t.Context(), testdb.Blank(t))
	require.NoError(t, err)
	defer database.Close()
	migrated, err := database.MigratedLayouts(t.Context())
	require.NoError(t, err)
	if *recordLayouts {
		require.NoError(t, os.WriteFile("backup_layouts.txt", []byte(migrated), 0o644))
	}
	recorded, err := os.ReadFile("backup_layouts.txt")
	require.NoError(t, err)
	assert.Equal(t, migrated, string(recorded), "after changing a migration, run: go test ./internal/db -record-layouts")
}
