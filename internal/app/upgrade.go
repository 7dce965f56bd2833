package app

import (
	"context"
	"errors"
	"fmt"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/migrations"
)

// Migrate sets up or upgrades the schema, if that is needed. It gives the damage that an upgrade found in the trail, or nil.
func (a *App) Migrate(ctx context.Context) (damage *trail.Damage, err error) {
	err = a.db.Migrate(ctx, func(inner *db.DB, schema int) (err error) {
		damage, err = (&App{db: inner, now: a.now}).upgrade(ctx, schema)
		return err
	})
	return damage, err
}

// findDamage verifies a desk that has a released schema, or today's. The damage is nil if it is sound.
func (w *work) findDamage(schema int) (damage *trail.Damage, err error) {
	var live liveCheck = &sealedRows{}
	if schema == db.FirstReleaseSchema {
		live = firstReleaseStates{}
	}
	_, err = w.verify(live, nil)
	if errors.As(err, &damage) {
		return damage, nil
	}
	return nil, err
}

// upgrade checks the desk on its old schema, migrates it, and seals every row afresh. It is for use within one transaction,
// so that an upgrade which is cut off changes nothing. Damage does not stop it, but goes in its entry.
func (a *App) upgrade(ctx context.Context, schema int) (damage *trail.Damage, err error) {
	if schema != db.FirstReleaseSchema && schema < db.FirstSealedSchema {
		return nil, fmt.Errorf("schema %d was never released, so its data cannot be upgraded", schema)
	}
	err = a.db.Write(ctx, func(tx *db.Tx) error {
		if err := tx.HoldCommands(); err != nil {
			return err
		}
		w, err := a.begin(tx, systemActor, access.Administer)
		if err != nil {
			return err
		}
		damage, err = w.findDamage(schema)
		if err != nil {
			return fmt.Errorf("verifying the trail before the upgrade: %w", err)
		}
		if err := w.MigrateFrom(schema); err != nil {
			return err
		}
		return w.sealUpgrade(trail.UpgradeRecord{FromSchema: schema, ToSchema: migrations.Latest(), Damage: damage})
	})
	return damage, err
}

func (w *work) sealUpgrade(record trail.UpgradeRecord) error {
	head, err := w.TrailHead()
	if err != nil || head.Seq == 0 && record.Damage == nil {
		return err // an unused desk stays empty, so that it can still be restored into
	}
	found := "checked the trail, and sealed every row"
	if record.Damage != nil {
		found = "found the trail already unsound, and sealed every row as it stood"
	}
	entry := w.log(trail.KindUpgraded, "Upgraded the schema from %d to %d, %s", record.FromSchema, record.ToSchema, found)
	if record.Damage != nil {
		entry.Changes = []trail.Change{{Field: "Damage", After: record.Damage.Error()}}
	}
	entry.Record, err = strictjson.Encode(record)
	if err != nil {
		return err
	}
	books, err := w.LockBooks()
	if err != nil {
		return err
	}
	return books.AppendUpgrade(entry)
}
