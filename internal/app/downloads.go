package app

import (
	"context"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/desk"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly"
	"github.com/facdesk/facdesk/internal/trail"
)

const kindDownload trail.Kind = "file.downloaded"

// NoteDownload puts in the trail that someone took a file, which may be about a case.
func (a *App) NoteDownload(ctx context.Context, actor Actor, what string, ref desk.Ref) error {
	return a.change(ctx, actor, access.ReadCases, func(w *work) error {
		w.log(kindDownload, "Downloaded %s", what).Case = string(ref)
		return nil
	})
}

// NoteBordereauDownload puts in the trail that someone took a reinsurer's bordereau.
func (a *App) NoteBordereauDownload(ctx context.Context, actor Actor, period monthly.Period, reinsurer library.Key) error {
	return a.change(ctx, actor, access.ReadReports, func(w *work) error {
		w.log(kindDownload, "Downloaded the bordereau of %s for %s", period, reinsurer).Reinsurer = string(reinsurer)
		return nil
	})
}

// NotePoliciesDownload puts in the trail that someone took a file about many policies, as an analyst may, who sees no cases.
func (a *App) NotePoliciesDownload(ctx context.Context, actor Actor, what string) error {
	return a.change(ctx, actor, access.ReadPolicies, func(w *work) error {
		w.log(kindDownload, "Downloaded %s", what)
		return nil
	})
}

// Letter gives the file attached to one version of a reply, and notes the download.
func (a *App) Letter(ctx context.Context, actor Actor, ref desk.Ref, reinsurer library.Key, number int) (string, []byte, error) {
	var name string
	var data []byte
	err := a.change(ctx, actor, access.ReadCases, func(w *work) error {
		c, err := w.Case(ref)
		if err != nil {
			return err
		}
		s := c.Submission(reinsurer)
		if s == nil || c.Erased() {
			return ErrNotFound
		}
		reply := s.Reply(number)
		if reply == nil || reply.Letter == nil {
			return ErrNotFound
		}
		entry := w.log(kindDownload, "Downloaded %s's letter", s.Name)
		entry.Case = string(ref)
		entry.Reinsurer = string(reinsurer)
		name = reply.Letter.Name
		data, err = w.Letter(c.ID, reply.Letter.Hash)
		return err
	})
	return name, data, err
}

// Upload is a file that awaits the end of its preview.
type Upload = db.Upload

// HoldUpload holds a file for a day, for its user alone, and gives its ID.
func (a *App) HoldUpload(ctx context.Context, actor Actor, permission access.Permission, name string, data []byte) (string, error) {
	return a.changeFor(ctx, actor, permission, func(w *work) error {
		w.outcome = string(access.NewToken())
		return w.AddUpload(actor.ID, w.At, Upload{ID: w.outcome, Name: name, Data: data})
	})
}

// Upload loads one of the actor's own files.
func (a *App) Upload(ctx context.Context, actor Actor, id string) (Upload, error) {
	return view(ctx, a, actor, access.SignedIn, func(w *work) (Upload, error) { return w.Upload(actor.ID, id) })
}
