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
	files := page.Form.Group("", "").Upload("checkpoints", "Checkpoints kept elsewhere")
	files.Help("You need give none, but only these can show that the end was cut off, or the whole chain rewritten.")
	files.IsMany = true
	page.Form.Problems.Merge(r.body.problems)
	var uploaded []trail.Checkpoint
	for _, file := range r.body.files {
		checkpoint, err := trail.ReadCheckpoint(file.data)
		if errors.Is(err, trail.ErrNotCheckpoint) {
			files.Refuse("the file %s is not a checkpoint, or is damaged. Choose one that was downloaded from this page", file.name)
		} else if err != nil {
			files.Refuse("the file %s cannot be used, because %v", file.name, err)
		}
		uploaded = append(uploaded, checkpoint)
	}
	page.Checkpoints, err = r.app.Checkpoints(r.ctx, r.actor)
	if err != nil {
		return err
	}
	page.Ran, err = r.submit(page.Form, func() error {
		if page.Form.Sent("do") == "replay" {
			return replayTrail(r, &page)
		}
		return verifyTrail(r, &page, uploaded)
	})
	if err != nil {
		return err
	}
	return r.drawFor(page.Form, page.Draw)
}

func replayTrail(r *request, page *templates.Verify) (err error) {
	page.WasReplay = true
	page.Replayed, err = r.app.ReplayTrail(r.ctx, r.actor, func(line string) {
		if len(page.Faults) < differencesShown {
			page.Faults = append(page.Faults, line)
		}
	})
	return err
}

func verifyTrail(r *request, page *templates.Verify, uploaded []trail.Checkpoint) (err error) {
	page.Uploaded = len(uploaded)
	page.Head, err = r.app.VerifyTrail(r.ctx, r.actor, uploaded...)
	if damage, ok := errors.AsType[*trail.Damage](err); ok {
		page.Faults = []string{damage.Error()}
		return nil
	}
	return err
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
	checkpoint := stored[i]
	name := fmt.Sprintf("checkpoint-%d.json", checkpoint.Seq)
	return r.deliver("", fmt.Sprint("the checkpoint of entry ", checkpoint.Seq), name, func() ([]byte, error) {
		return checkpoint.File(), nil
	})
}
