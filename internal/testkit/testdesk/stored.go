package testdesk

import (
	"github.com/stretchr/testify/require"

	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/testkit/testdb"
	"github.com/facdesk/facdesk/internal/trail"
)

// AsIfUpgraded changes the data in SQL and seals it, as if an earlier release had stored it so.
func (d *Desk) AsIfUpgraded(sql string) {
	testdb.Exec(d.t, d.URL, sql)
	database, err := db.Connect(d.t.Context(), d.URL)
	require.NoError(d.t, err)
	defer database.Close()
	err = database.Write(d.t.Context(), func(tx *db.Tx) error {
		books, err := tx.LockBooks()
		if err != nil {
			return err
		}
		return books.AppendUpgrade(&trail.Entry{At: d.Now(), Kind: trail.KindUpgraded, Summary: "Upgraded", Record: []byte("{}")})
	})
	require.NoError(d.t, err)
}
