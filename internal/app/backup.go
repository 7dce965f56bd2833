package app

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/migrations"
)

const kindBackedUp trail.Kind = "desk.backed_up"

// Backup writes all the data as it stood at one moment, while the desk runs, and the signing key if it is wanted and there.
func (a *App) Backup(ctx context.Context, actor Actor, out io.Writer, withKey bool) (backup.Manifest, error) {
	w := backup.NewWriter(out, a.now())
	if !actor.Can(access.Administer) || !actor.Can(access.ReadCases) {
		return w.Manifest, Forbidden(access.Administer)
	}
	if err := a.db.Dump(ctx, w); err != nil {
		return w.Manifest, err
	}
	if withKey && a.keyFile != "" {
		key, err := os.ReadFile(string(a.keyFile))
		if err == nil {
			err = w.AddKey(key)
		}
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return w.Manifest, err
		}
	}
	return w.Manifest, w.Finish()
}

// NoteBackup puts in the trail that a backup is safely written. A desk that awaits an upgrade is left as it is.
func (a *App) NoteBackup(ctx context.Context, actor Actor, manifest backup.Manifest) error {
	if current, err := a.db.Current(ctx); err != nil || !current {
		return err
	}
	return a.change(ctx, actor, access.Administer, func(w *work) error {
		w.log(kindBackedUp, "Backed up everything to entry %d", manifest.TrailSeq)
		return nil
	})
}

// CheckBackup refuses a whole file that Restore would refuse for what its manifest says. It needs no database.
func CheckBackup(file *backup.File) error {
	if err := db.CheckLayout(file.Manifest); err != nil {
		return err
	}
	return file.CheckTrailHead()
}

// errRehearsed undoes a rehearsal.
var errRehearsed = errors.New("only a rehearsal")

// Restoring is how a backup is taken up.
type Restoring struct {
	EvenIfUnsound bool
	// SkipCases of this year's numbers are left unused, since cases that the backup lacks may be known outside by theirs.
	SkipCases int
	// Rehearsal does all the work, and then undoes it.
	Rehearsal bool
}

// Restore fills an empty database from a backup, all or nothing. It verifies the trail first, and refuses one that
// is unsound unless told to keep it, in which case it gives the damage.
func (a *App) Restore(ctx context.Context, actor Actor, file *backup.File, how Restoring) (damage *trail.Damage, err error) {
	if !actor.Can(access.Administer) {
		return nil, Forbidden(access.Administer)
	}
	err = a.Atomically(ctx, a.now, func(inner *App) error {
		if err := inner.db.Load(ctx, file); err != nil {
			return err
		}
		damage, err = inner.verifyLoaded(ctx, file)
		if err != nil {
			return err
		}
		if damage != nil && !how.EvenIfUnsound {
			return damage
		}
		if how.Rehearsal {
			return errRehearsed
		}
		return inner.change(ctx, actor, access.Administer, func(w *work) error {
			w.log("desk.restored", "Restored the backup of %s, which ended at entry %d", file.TakenAt.Format(time.RFC3339), file.TrailSeq)
			if how.SkipCases > 0 {
				last, err := w.TakeRefs(w.Today().Time().Year(), how.SkipCases)
				if err != nil {
					return err
				}
				w.log("desk.numbers_skipped", "Left %d case numbers unused, up to %s", how.SkipCases, last)
			}
			return w.HoldQueuedMail("Held after a restore, since it may have gone after the backup was taken.")
		})
	})
	if errors.Is(err, errRehearsed) {
		return damage, nil
	}
	if err != nil {
		return damage, fmt.Errorf("nothing was restored: %w", err)
	}
	_, err = a.Migrate(ctx) // River's tables
	return damage, err
}

// verifyLoaded checks a backup's data, and upgrades it if it has an older schema. The damage is nil if it is sound.
func (a *App) verifyLoaded(ctx context.Context, file *backup.File) (*trail.Damage, error) {
	head, err := view(ctx, a, systemActor, access.ReadTrail, func(w *work) (trail.Head, error) { return w.TrailHead() })
	if err != nil {
		return nil, fmt.Errorf("loading the trail's head: %w", err)
	}
	var damage *trail.Damage
	if file.Schema < migrations.Latest() {
		damage, err = a.upgrade(ctx, file.Schema)
	} else {
		damage, err = view(ctx, a, systemActor, access.ReadTrail, func(w *work) (*trail.Damage, error) { return w.findDamage(file.Schema) })
	}
	if damage == nil && (head.Seq != file.TrailSeq || head.Hash.String() != file.TrailHash) {
		damage = &trail.Damage{Seq: head.Seq, Cause: "it does not end where the backup's manifest says"}
	}
	return damage, err
}
