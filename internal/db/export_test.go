package db

import (
	"context"
	"fmt"
	"strings"

	"github.com/facdesk/facdesk/migrations"
)

// MigratedLayouts runs each migration on a blank database, and writes what a backup would then hold.
func (d *DB) MigratedLayouts(ctx context.Context) (string, error) {
	var text strings.Builder
	err := d.Write(ctx, func(t *Tx) error {
		for schema := 1; schema <= migrations.Latest(); schema++ {
			if err := t.migrate(schema-1, schema); err != nil {
				return err
			}
			live, err := t.layout()
			if err != nil {
				return err
			}
			for _, table := range live.tables {
				line := fmt.Sprintln(schema, "table", table.Name, strings.Join(table.Columns, ","), strings.Join(table.needs, ","))
				fmt.Fprintln(&text, strings.TrimSpace(line))
			}
			for _, name := range live.sequences {
				fmt.Fprintln(&text, schema, "sequence", name)
			}
		}
		return nil
	})
	return text.String(), err
}
