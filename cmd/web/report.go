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
		unchecked, err := desk.AwaitingRecheck(ctx)
		if err != nil {
			return err
		}
		if len(unchecked) > 0 {
			terminal.warn("The desk has not been served since its upgrade, " +
				"so an open month may lack breaches of retention and corrections. Start it once, and run this again.")
		}
		data, err := c.makeFile(ctx, desk, period)
		if err != nil {
			return err
		}
		if c.Out == "-" {
			_, err = terminal.out.Write(data)
			return err
		}
		return os.WriteFile(c.Out, data, 0o640)
	})
}

// makeFile gives the file, and notes its download in the trail.
func (c *reportCommand) makeFile(ctx context.Context, desk *app.App, period monthly.Period) ([]byte, error) {
	if c.Reinsurer != "" {
		return c.makeBordereau(ctx, desk, period)
	}
	report, err := desk.Report(ctx, operator(), period)
	if err != nil {
		return nil, err
	}
	data, err := report.As(c.Format, time.Now())
	if err != nil {
		return nil, err
	}
	return data, desk.NoteDownload(ctx, operator(), "the report of "+period.String(), "")
}

func (c *reportCommand) makeBordereau(ctx context.Context, desk *app.App, period monthly.Period) ([]byte, error) {
	bordereau, err := desk.Bordereau(ctx, operator(), period, c.Reinsurer)
	if err != nil {
		return nil, err
	}
	data, err := bordereau.As(c.Format)
	if err != nil {
		return nil, err
	}
	return data, desk.NoteBordereauDownload(ctx, operator(), period, c.Reinsurer)
}
