package main

import (
	"context"
	"errors"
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
		for i := 0; i < len(files) && err == nil; i++ {
			path := filepath.Join(c.Dir, filepath.FromSlash(files[i].Name))
			err = errors.Join(os.MkdirAll(filepath.Dir(path), 0o750), os.WriteFile(path, files[i].Data, 0o640))
		}
		if shelf, _ := desk.AllVersions(ctx, operator()); shelf != nil && len(shelf.Drafts()) > 0 && !c.Drafts {
			terminal.warn("warning: drafts are left out (%d); --drafts includes them", len(shelf.Drafts()))
		}
		if err == nil {
			terminal.say("%s", filepath.Join(c.Dir, libraryfile.Name))
		}
		return err
	})
}
