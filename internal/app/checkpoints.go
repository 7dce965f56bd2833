package app

import (
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/trail"
)

// SignWith names the file of the key that signs checkpoints. It is read at each signing, so a rotation needs no restart.
func (a *App) SignWith(file trail.KeyFile) { a.keyFile = file }

// KeyFile is where the signing key is kept.
func (a *App) KeyFile() trail.KeyFile { return a.keyFile }

func (w *work) keys() ([]trail.PublicKey, error) {
	events, err := w.events(db.LinkFilter{Kinds: []trail.Kind{trail.KindKey}})
	if err != nil {
		return nil, fmt.Errorf("loading the signing keys: %w", err)
	}
	var keys []trail.PublicKey
	for _, event := range events {
		var record trail.KeyRecord
		if err := strictjson.Decode(event.Record, &record); err != nil {
			return nil, err
		}
		keys = append(keys, record.Key)
	}
	return keys, nil
}

// signingKey gives the key in use, and makes the first. It never makes another, since a slip in the file's name would retire the real one.
func (w *work) signingKey(file trail.KeyFile) (ed25519.PrivateKey, error) {
	if file == "" {
		return nil, field.Refuse("", "No signing key is set up.")
	}
	if err := w.Lock(db.LockKeys); err != nil {
		return nil, err
	}
	known, err := w.keys()
	if err != nil {
		return nil, err
	} else if len(known) == 0 {
		key, err := file.ReadOrMake()
		if err != nil {
			return nil, fmt.Errorf("the signing key: %w", err)
		}
		return key, w.logKey("Made the first signing key", trail.KeyRecord{Key: trail.PublicKeyOf(key)})
	}
	// A rotation is recorded before its file is moved into place, and may have been cut off in between.
	if next, err := file.Next().Read(); err == nil && slices.Contains(known, trail.PublicKeyOf(next)) {
		if err := file.Advance(); err != nil {
			return nil, err
		}
	}
	return keyInUse(file, known)
}

// keyInUse reads a file that must hold the last of the trail's keys. Its error is a field.Problems.
func keyInUse(file trail.KeyFile, known []trail.PublicKey) (ed25519.PrivateKey, error) {
	const remedy = "Name the right file with --key-file, and give every server the same. " +
		"If the key is lost for good, run facdesk trail rotate-key --lost."
	key, err := file.Read()
	switch {
	case err != nil:
		return nil, field.Refuse("", "The signing key cannot be read: %v. %s", err, remedy)
	case trail.PublicKeyOf(key) == known[len(known)-1]:
		return key, nil
	case slices.Contains(known, trail.PublicKeyOf(key)):
		return nil, field.Refuse("", "The signing key in %s has been retired. %s", file, remedy)
	}
	return nil, field.Refuse("", "The signing key in %s is not this desk's. %s", file, remedy)
}

// CheckKey fails if the desk has a signing key, and the file does not hold it.
func (a *App) CheckKey(ctx context.Context) error {
	known, err := view(ctx, a, systemActor, access.ReadTrail, (*work).keys)
	if err == nil && len(known) > 0 {
		_, err = keyInUse(a.keyFile, known)
	}
	return err
}

func (w *work) logKey(summary string, record trail.KeyRecord) (err error) {
	entry := w.log(trail.KindKey, "%s", summary)
	entry.Changes = []trail.Change{{Field: "Public key", After: string(record.Key)}}
	entry.Record, err = strictjson.Encode(record)
	return err
}

// checkpoint signs the head, this command's entries included, once the chain since the last checkpoint proves sound.
func (w *work) checkpoint(key ed25519.PrivateKey) (trail.Checkpoint, error) {
	var verifier trail.Verifier
	last, err := w.Checkpoints(1)
	if err != nil {
		return trail.Checkpoint{}, fmt.Errorf("loading the last checkpoint: %w", err)
	}
	if len(last) > 0 {
		if err := verifier.ResumeAt(last[0]); err != nil {
			return trail.Checkpoint{}, err
		}
	}
	w.log(trail.KindCheckpoint, "Signed a checkpoint")
	if err := w.flush(); err != nil {
		return trail.Checkpoint{}, err
	}
	if err := w.verifyChain(&verifier, func(*trail.Entry, *db.StoredLink) error { return nil }); err != nil {
		return trail.Checkpoint{}, err
	}
	signed := verifier.Sign(key, w.At)
	return signed, w.AddCheckpoint(signed)
}

// MakeCheckpoint signs the trail as it stands.
func (a *App) MakeCheckpoint(ctx context.Context, actor Actor) (signed trail.Checkpoint, err error) {
	err = a.change(ctx, actor, access.ReadTrail, func(w *work) error {
		key, err := w.signingKey(a.keyFile)
		if err == nil {
			signed, err = w.checkpoint(key)
		}
		return err
	})
	return signed, err
}

// dailyCheckpoint signs unless that has been done today, or there is nothing to sign.
func (a *App) dailyCheckpoint(ctx context.Context) error {
	if a.keyFile == "" {
		return nil
	}
	return a.change(ctx, systemActor, access.ReadTrail, func(w *work) error {
		if err := w.Lock(db.LockKeys); err != nil {
			return err
		}
		last, err := w.Checkpoints(1)
		if err != nil || len(last) > 0 && w.Settings.DateOf(last[0].At) == w.Today() {
			return err
		}
		key, err := w.signingKey(a.keyFile)
		if err == nil {
			_, err = w.checkpoint(key)
		}
		return err
	})
}

// RotateKey has the old key endorse a new one, which signs a checkpoint. A key that is lost endorses nothing, and the trail says so.
func (a *App) RotateKey(ctx context.Context, actor Actor, lost bool) (public trail.PublicKey, err error) {
	err = a.change(ctx, actor, access.Administer, func(w *work) error {
		old, err := w.signingKey(a.keyFile)
		if _, unusable := errors.AsType[field.Problems](err); err != nil && (!unusable || !lost) {
			return err
		}
		next, err := a.keyFile.Next().ReadOrMake()
		if err != nil {
			return err
		}
		public = trail.PublicKeyOf(next)
		record := trail.KeyRecord{Key: public}
		summary := "Took up a new signing key that the last one did not endorse"
		if old != nil {
			record.Endorse(old)
			summary = "Rotated the signing key"
		}
		if err := w.logKey(summary, record); err != nil {
			return err
		}
		_, err = w.checkpoint(next)
		return err
	})
	if err != nil {
		return "", err
	}
	return public, a.change(ctx, actor, access.Administer, func(w *work) error {
		_, err := w.signingKey(a.keyFile)
		return err
	})
}

// Checkpoints lists the stored ones, newest first.
func (a *App) Checkpoints(ctx context.Context, actor Actor) ([]trail.Checkpoint, error) {
	return view(ctx, a, actor, access.ReadTrail, func(w *work) ([]trail.Checkpoint, error) { return w.Checkpoints(0) })
}
