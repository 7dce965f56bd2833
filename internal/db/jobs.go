package db

import (
	"context"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
)

// mailJob is stored in River's table, so its kind and fields are part of the schema.
type mailJob struct {
	ID int64 `json:"id"`
}

func (mailJob) Kind() string { return "mail" }

const (
	mailWorkers = 2
	// jobTimeout bounds only the wait for a mail's turn, and the work before the server is called. The dialogue has
	// SMTP's own, far longer limits. Were River to allow for those, mail in hand at a crash would wait as long.
	jobTimeout = 20 * time.Second
	// A job is taken up again after this. If its instance is alive, the second worker never gets the turn while the first has it.
	rescueAfter = 25 * time.Second
)

// WorkMail calls deliver for each queued mail, and again after the wait that it gives, until that is zero.
// Stop lets the mail in hand finish.
func (d *DB) WorkMail(
	ctx context.Context, log *slog.Logger, deliver func(ctx context.Context, id int64) (again time.Duration, err error),
) (stop func(context.Context) error, err error) {
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[mailJob]) error {
		again, err := deliver(ctx, job.Args.ID)
		if err == nil && again > 0 {
			return river.JobSnooze(again) // which, unlike an error, uses up none of River's attempts
		}
		return err
	}))
	client, err := river.NewClient(riverpgxv5.New(d.pool), &river.Config{
		Queues:  map[string]river.QueueConfig{river.QueueDefault: {MaxWorkers: mailWorkers}},
		Workers: workers, Logger: slog.New(warnings{log.Handler()}), JobTimeout: jobTimeout, RescueStuckJobsAfter: rescueAfter,
		PollOnly:          true,                  // a second's delay does no harm, and needs no connection held open
		ReindexerSchedule: river.NeverSchedule(), // that takes the owner's rights
	})
	if err != nil {
		return nil, err
	}
	return client.Stop, client.Start(context.WithoutCancel(ctx))
}

// warnings leaves out River's routine reports.
type warnings struct{ slog.Handler }

func (warnings) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelWarn }
