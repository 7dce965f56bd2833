package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/backup"
	"github.com/facdesk/facdesk/internal/trail"
)

type restoreCommand struct {
	File          string `arg:"" help:"${restore_file}"`
	Check         bool   `help:"${restore_check}"`
	Rehearse      bool   `help:"${restore_rehearse}"`
	EvenIfUnsound bool   `help:"${restore_even_if_unsound}"`
	SkipCases     uint16 `placeholder:"N" help:"${restore_skip_cases}"`
	databaseFlags
}

var restoreHelp = kong.Vars{
	"restore_file": "A file that backup wrote. Example: facdesk-2026-11-30.zip",
	"restore_check": "Only check that the file is whole, and has all that this version needs. This needs no database. " +
		"Example: --check",
	"restore_rehearse":        "Load the backup into an empty database and verify its trail, and then undo all that. Example: --rehearse",
	"restore_even_if_unsound": "Keep the data of a whole backup although its trail does not verify. Example: --even-if-unsound",
	"restore_skip_cases": "Leave this many case numbers unused, so that none given since the backup goes to another life. " +
		"Example: --skip-cases 100",
}

func (c *restoreCommand) Run(ctx context.Context, terminal console) error {
	notAFile := fmt.Errorf("%s must be an ordinary file, since it is checked to its end before anything is written", c.File)
	if c.File == "-" {
		return notAFile
	}
	data, err := os.Open(c.File)
	if err != nil {
		return err
	}
	defer data.Close()
	info, err := data.Stat()
	if err != nil {
		return fmt.Errorf("finding the backup's size: %w", err)
	}
	if !info.Mode().IsRegular() {
		return notAFile
	}
	file, err := c.check(data, info.Size())
	if err != nil {
		return fmt.Errorf("%s: %w. Nothing was written", c.File, err)
	}
	if c.Check && !c.Rehearse {
		terminal.say("%d trail entries in a whole backup of %s", file.TrailSeq, file.TakenAt.Format(time.RFC3339))
		terminal.warn("Its trail was not verified, since that takes a database. To do that too, give --rehearse.")
		return nil
	}
	return c.with(ctx, terminal, openOptions{folder: "desk", skipUpgrade: true}, func(desk *app.App) error {
		return c.restore(ctx, terminal, desk, file)
	})
}

// check finds what can be found without a database.
func (c *restoreCommand) check(data io.ReaderAt, size int64) (*backup.File, error) {
	file, err := backup.Check(data, size)
	if err != nil {
		return nil, err
	}
	err = app.CheckBackup(file)
	switch {
	case !errors.Is(err, backup.ErrWrongHead):
		return file, err
	case c.EvenIfUnsound:
		return file, nil
	}
	return nil, suggestEvenIfUnsound(err)
}

func suggestEvenIfUnsound(err error) error {
	return fmt.Errorf("%w. To keep the data all the same, give --even-if-unsound", err)
}

func (c *restoreCommand) restore(ctx context.Context, terminal console, desk *app.App, file *backup.File) error {
	how := app.Restoring{EvenIfUnsound: c.EvenIfUnsound, SkipCases: int(c.SkipCases), Rehearsal: c.Rehearse}
	damage, err := desk.Restore(ctx, operator(), file, how)
	if err != nil && damage != nil {
		return suggestEvenIfUnsound(err)
	}
	if err != nil {
		return err
	}
	takenAt := file.TakenAt.Format(time.RFC3339)
	if c.Rehearse {
		if damage != nil {
			terminal.warn("It would be restored as asked, although %v.", damage)
		}
		terminal.say("%d trail entries would be restored from %s. Nothing was kept", file.TrailSeq, takenAt)
		return nil
	}
	if damage != nil {
		terminal.warn("Restored as asked, although %v.", damage)
	}
	terminal.say("%d trail entries restored from %s, with all the data", file.TrailSeq, takenAt)
	if err := restoreKey(terminal, desk.KeyFile(), file.KeyPEM); err != nil {
		return fmt.Errorf("the data is restored, but its signing key is not: %w. Unzip signing.key from the backup by hand", err)
	}
	return nil
}

// restoreKey never replaces another key, which a desk that is still running may need.
func restoreKey(terminal console, file trail.KeyFile, key []byte) error {
	if key == nil {
		terminal.warn("The backup has no signing key. "+
			"Put the one of its day at %s before you start the desk, or run facdesk trail rotate-key --lost.", file)
		return nil
	}
	if err := file.Save(key); !errors.Is(err, os.ErrExist) {
		return err
	}
	beside := file + ".restored"
	if err := beside.Save(key); err != nil {
		return err
	}
	terminal.warn("%s holds another key, and was left as it is. "+
		"The restored desk signs only with the backup's, which is in %s: move it into place, or name it with --key-file.", file, beside)
	return nil
}
