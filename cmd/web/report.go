package main

import (
	"context"
	"os"
	"time"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library"
	"github.com/facdesk/facdesk/internal/monthly"
)

type reportCommand struct {
	Period    string      `arg:"" help:"A month, a quarter or a year. Example: 2026-11, 2026-Q4 or 2026"`
	Format    string      `enum:"csv,xlsx,pdf" required:"" placeholder:"csv|xlsx|pdf" help:"The kind of file. Example: --format pdf"`
	Out       string      `required:"" placeholder:"FILE" help:"The file to write, or - for standard output. Example: --out november.pdf"`
	Reinsurer library.Key `placeholder:"KEY" help:"Write this reinsurer's bordereau instead. Example: --reinsurer elm"`
	databaseFlags
}

func (c *reportCommand) Run(ctx context.Context, terminal console) error {
	period, err := monthly.ParsePeriod(c.Period)
	if err != nil {
		return err
	}
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		what, data, err := c.make(ctx, desk, period)
		if err == nil {
			err = desk.NoteDownload(ctx, operator(), what, "")
		}
		if err != nil {
			return err
		} else if c.Out == "-" {
			_, err = terminal.out.Write(data)
			return err
		}
		return os.WriteFile(c.Out, data, 0o640)
	})
}

func (c *reportCommand) make(ctx context.Context, desk *app.App, period monthly.Period) (what string, data []byte, err error) {
	if c.Reinsurer != "" {
		statement, err := desk.Bordereau(ctx, operator(), period, c.Reinsurer)
		if err == nil {
			data, err = statement.As(c.Format)
		}
		return "the bordereau of " + period.String() + " for " + string(c.Reinsurer), data, err
	}
	worked, err := desk.Report(ctx, operator(), period)
	if err == nil {
		data, err = worked.Document.As(c.Format, time.Now())
	}
	return "the report of " + period.String(), data, err
}
