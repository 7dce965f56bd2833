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
	jobTimeout  = 20 * time.Second
	// A job whose instance died is taken up again after this. If it was only slow, the second try waits on its lock and finds it done.
	rescueAfter = 25 * time.Second
)

// WorkMail calls deliver for each queued mail, and again later, at growing intervals, for as long as it fails.
// Stop lets the mail in hand finish.
func (d *DB) WorkMail(ctx context.Context, log *slog.Logger, deliver func(ctx context.Context, id int64) error) (stop func(context.Context) error, err error) {
	workers := river.NewWorkers()
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, job *river.Job[mailJob]) error { return deliver(ctx, job.Args.ID) }))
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
