package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/library/libraryfile"
)

type libraryImportCommand struct {
	File    string `arg:"" help:"${import_file}"`
	Approve bool   `help:"${import_approve}"`
	databaseFlags
}

var libraryImportHelp = kong.Vars{
	"import_file": "A library file, a folder with library.toml, or the zip that Export gives. " +
		"Example: examples/library/library.toml",
	"import_approve": "Put it into effect at once, instead of making drafts. Example: --approve",
}

func (c *libraryImportCommand) Run(ctx context.Context, terminal console) error {
	if info, err := os.Stat(c.File); err == nil && info.IsDir() {
		c.File = filepath.Join(c.File, libraryfile.Name)
	}
	// A root keeps even a symbolic link from leading out of the folder.
	folder, err := os.OpenRoot(filepath.Dir(c.File))
	if err != nil {
		return err
	}
	defer folder.Close()
	contents, err := libraryfile.ReadContext(ctx, folder.FS(), filepath.Base(c.File))
	if err != nil {
		return fmt.Errorf("%s: nothing was imported\n%w", c.File, err)
	}
	for _, warning := range contents.Warnings {
		terminal.warn("warning: %s", warning)
	}
	return c.with(ctx, terminal, toWrite, func(desk *app.App) error {
		counts, err := desk.ImportLibrary(ctx, operator(), contents, c.Approve)
		if err != nil {
			return fmt.Errorf("%s: nothing was imported\n%w", c.File, err)
		}
		for _, v := range counts.Changed {
			terminal.warn("%s", v)
		}
		for _, warning := range counts.Warnings {
			terminal.warn("warning: %s", warning)
		}
		terminal.say("%d approved, %d drafted, %d unchanged", counts.Approved, counts.Drafted, counts.Unchanged)
		return nil
	})
}
