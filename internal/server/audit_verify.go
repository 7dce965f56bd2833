package server

import (
	"errors"
	"fmt"
	"slices"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/web/templates"
)

const differencesShown = 50

func verify(r *request) (err error) {
	page := templates.Verify{Form: r.form()}
	files := page.Form.Group("", "").Upload("checkpoints", "Checkpoints that you kept elsewhere, if any").Help("Only those can show that the end was cut off, or the whole chain rewritten.")
	files.IsMany = true
	page.Form.Problems.Merge(r.body.problems)
	var kept []trail.Checkpoint
	for _, file := range r.body.files {
		checkpoint, err := trail.ReadCheckpoint(file.data)
		if kept = append(kept, checkpoint); err != nil {
			files.Refuse("%s cannot be used, because %v", file.name, err)
		}
	}
	if page.Checkpoints, err = r.app.Checkpoints(r.ctx, r.actor); err != nil {
		return err
	}
	if page.Ran, err = r.submit(page.Form, func() (err error) {
		if page.Form.Sent("do") == "replay" {
			page.Replayed, err = r.app.ReplayTrail(r.ctx, r.actor, func(line string) {
				if len(page.Faults) < differencesShown {
					page.Faults = append(page.Faults, line)
				}
			})
			page.WasReplay = true
			return err
		}
		page.Uploaded = len(kept)
		page.Head, err = r.app.VerifyTrail(r.ctx, r.actor, kept...)
		if damage, ok := errors.AsType[*trail.Damage](err); ok {
			page.Faults, err = []string{damage.Error()}, nil
		}
		return err
	}); err != nil {
		return err
	}
	return r.drawFor(page.Form, page.Draw)
}

func makeCheckpoint(r *request) error {
	if _, err := r.app.MakeCheckpoint(r.ctx, r.actor); err != nil {
		return err
	}
	return r.goTo(outcome{"/audit/verify", "The checkpoint is signed. Download it, and keep it where the database's owner cannot reach."})
}

func downloadCheckpoint(r *request) error {
	stored, err := r.app.Checkpoints(r.ctx, r.actor)
	if err != nil {
		return err
	}
	i := slices.IndexFunc(stored, func(c trail.Checkpoint) bool { return c.Seq == number(r.Param("number")) })
	if i < 0 {
		return app.ErrNotFound
	}
	return r.deliver("", fmt.Sprint("the checkpoint of entry ", stored[i].Seq), fmt.Sprintf("checkpoint-%d.json", stored[i].Seq), func() ([]byte, error) { return stored[i].File(), nil })
}
