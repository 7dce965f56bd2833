package app

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/facdesk/facdesk/internal/access"
	"github.com/facdesk/facdesk/internal/db"
	"github.com/facdesk/facdesk/internal/field"
	"github.com/facdesk/facdesk/internal/strictjson"
	"github.com/facdesk/facdesk/internal/study"
)

const (
	maxRunningStudies = 2
	keepUnsavedFor    = 7 * 24 * time.Hour
	// A running study reports through the database, so that any instance can show it or cancel it.
	studyReportsEvery = 250 * time.Millisecond
	studyLostAfter    = time.Minute
)

// studyRun is a study at work in this process.
type studyRun struct {
	id       int64
	progress study.Progress
	stop     context.CancelFunc
	// done is closed once the rest is set.
	done     chan struct{}
	state    study.State
	headline string
	result   []byte
}

// RunStudy starts a study on today's library, and gives its ID. It waits a while for the result, and then leaves the
// study running.
func (a *App) RunStudy(ctx context.Context, actor Actor, inputs study.Inputs, patience time.Duration) (int64, error) {
	var source *study.Source
	outcome, err := a.changeFor(ctx, actor, access.RunStudies, func(w *work) (err error) {
		source, err = w.admitStudy(inputs)
		return err
	})
	if err != nil {
		return 0, err
	}
	id, err := strconv.ParseInt(outcome, 10, 64)
	if err != nil || source == nil { // the same request has started it already
		return id, err
	}

	ctx = context.WithoutCancel(ctx)
	working, stop := context.WithCancel(ctx)
	run := &studyRun{id: id, stop: stop, done: make(chan struct{})}
	if inputs.Kind().OnBlock() {
		source.Block = a.readBlock
	}
	if a.db.IsAtomic() {
		defer stop()
		run.work(working, inputs, source)
		return id, a.storeResult(ctx, run)
	}
	go run.work(working, inputs, source)
	ended, err := a.follow(ctx, run, time.After(patience))
	if !ended {
		// Nobody is left to hear of an error. The study then falls silent, and is shown as lost.
		go func() { _, _ = a.follow(ctx, run, nil) }()
	}
	return id, err
}

func (a *App) readBlock(ctx context.Context, visit func([]study.Policy, int) error) error {
	return a.db.Read(ctx, func(tx *db.Tx) error { return tx.EachStudiedBatch(visit) })
}

func (w *work) admitStudy(inputs study.Inputs) (*study.Source, error) {
	versions, err := w.allVersions()
	if err != nil {
		return nil, err
	}
	source, err := study.SourceFor(inputs, study.SourceOn(versions, w.Today()))
	if err != nil {
		return nil, err
	}
	if ps := inputs.Problems(source); len(ps) > 0 {
		return nil, ps
	}
	if err := w.Lock(db.LockStudies); err != nil {
		return nil, err
	}
	if err := w.DropUnsavedStudies(w.At.Add(-keepUnsavedFor)); err != nil {
		return nil, fmt.Errorf("dropping old unsaved studies: %w", err)
	}
	studies, err := w.studies()
	if err != nil {
		return nil, err
	}
	running := len(slices.DeleteFunc(studies, func(s study.Summary) bool { return s.State != study.Running }))
	if running >= maxRunningStudies {
		return nil, field.Refuse("", "%d studies are running already, which is the limit. Send this again when one has finished.", running)
	}
	body, err := strictjson.Encode(inputs)
	if err != nil {
		return nil, err
	}
	id, err := w.AddStudy(inputs.Kind(), w.By.ID, w.At, body)
	w.outcome = strconv.FormatInt(id, 10)
	return source, err
}

func (run *studyRun) work(ctx context.Context, inputs study.Inputs, source *study.Source) {
	defer close(run.done)
	result, err := study.Run(ctx, inputs, source, &run.progress)
	if err == nil {
		run.result, err = strictjson.Encode(result)
	}
	if err != nil {
		run.state = study.Failed
		run.headline = "It could not be worked out: " + err.Error()
		run.result = nil
		return
	}
	run.state = study.Finished
	run.headline = result.Conclusion[0]
}

// follow stores a run's progress, and then its result. It stops the run if that is cancelled or the database goes.
func (a *App) follow(ctx context.Context, run *studyRun, until <-chan time.Time) (ended bool, err error) {
	for {
		select {
		case <-until:
			return false, nil
		case <-run.done:
			run.stop()
			return true, a.storeResult(ctx, run)
		case <-time.After(studyReportsEvery):
		}
		wanted, err := a.storeProgress(ctx, run)
		if err != nil || !wanted {
			run.stop()
			return true, err
		}
	}
}

func (a *App) storeResult(ctx context.Context, run *studyRun) error {
	return a.db.Touch(ctx, func(tx *db.Tx) error {
		_, err := tx.EndStudy(run.id, run.state, run.headline, run.result)
		return err
	})
}

// storeProgress also learns whether the run is still wanted.
func (a *App) storeProgress(ctx context.Context, run *studyRun) (wanted bool, err error) {
	err = a.db.Touch(ctx, func(tx *db.Tx) (err error) {
		wanted, err = tx.NoteStudyProgress(run.id, a.now(), run.progress.Done.Load(), run.progress.Total.Load())
		return err
	})
	return wanted, err
}

// CancelStudy stops a run, if it has not ended yet.
func (a *App) CancelStudy(ctx context.Context, actor Actor, id int64) error {
	return a.change(ctx, actor, access.RunStudies, func(w *work) error {
		_, err := w.EndStudy(id, study.Cancelled, "It was cancelled by "+w.By.Name+".", nil)
		return err
	})
}

// noteIfLost ends, for whoever reads it, a run whose process has gone.
func (w *work) noteIfLost(s *study.Summary) {
	if s.State == study.Running && w.At.Sub(s.HeardAt) > studyLostAfter {
		s.State = study.Failed
		s.Headline = "It was lost when the desk or its database stopped."
	}
}
