package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
)

type libraryExportCommand struct {
	Dir    string `arg:"" help:"The folder to write library.toml and its tables in. Example: rates"`
	Drafts bool   `help:"Include the drafts, as if they were approved. Example: --drafts"`
	databaseFlags
}

func (c *libraryExportCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, toRead, func(desk *app.App) error {
		files, err := desk.ExportLibrary(ctx, operator(), c.Drafts)
		if !c.Drafts {
			warnOfDrafts(ctx, terminal, desk) // even after a refusal, which drafts may explain
		}
		if err != nil {
			return err
		}
		for _, file := range files {
			path := filepath.Join(c.Dir, filepath.FromSlash(file.Name))
			if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
				return fmt.Errorf("making the library's folder: %w", err)
			}
			if err := os.WriteFile(path, file.Data, 0o640); err != nil {
				return fmt.Errorf("writing the library: %w", err)
			}
		}
		terminal.say("%s", filepath.Join(c.Dir, libraryfile.Name))
		return nil
	})
}

func warnOfDrafts(ctx context.Context, terminal console, desk *app.App) {
	versions, err := desk.AllVersions(ctx, operator())
	if err == nil && len(versions.Drafts()) > 0 {
		terminal.warn("warning: drafts are left out (%d); --drafts includes them", len(versions.Drafts()))
	}
}
