package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/backup"
)

type backupCommand struct {
	Out        string `required:"" placeholder:"FILE" help:"${backup_out}"`
	WithoutKey bool   `help:"${backup_without_key}"`
	databaseFlags
}

var backupHelp = kong.Vars{
	"backup_out": "The file to write, or - for standard output. It holds health data, unencrypted. " +
		"Example: --out facdesk-2026-11-30.zip",
	"backup_without_key": "Leave out the key that signs checkpoints, if you keep that apart. Example: --without-key",
}

func (c *backupCommand) Run(ctx context.Context, terminal console) error {
	return c.with(ctx, terminal, use{folder: "desk", existing: true, asItIs: true}, func(desk *app.App) error {
		// The data matters more than the key, so a wrong key is left out, and the backup goes on.
		var keyFault error
		if current, err := desk.Current(ctx); err != nil {
			return err
		} else if current && !c.WithoutKey {
			keyFault = desk.CheckKey(ctx)
		}
		var manifest backup.Manifest
		write := func(out io.Writer) (err error) {
			buffered := bufio.NewWriterSize(out, 1<<20)
			if manifest, err = desk.Backup(ctx, operator(), buffered, !c.WithoutKey && keyFault == nil); err != nil {
				return err
			}
			return buffered.Flush()
		}
		tell, err := terminal.say, error(nil)
		if c.Out == "-" {
			tell, err = terminal.warn, write(terminal.out)
		} else {
			err = writeWhole(c.Out, write)
		}
		if err != nil {
			return err
		}
		tell("%d trail entries backed up, with all the data", manifest.TrailSeq)
		if err := desk.NoteBackup(ctx, operator(), manifest); err != nil {
			terminal.warn("The backup is whole, but could not be noted in the trail: %v", err)
		}
		if keyFault != nil && c.KeyFile != "" {
			return fmt.Errorf("the backup has all the data, but no signing key. %w", keyFault)
		} else if keyFault != nil {
			terminal.warn("The backup has no signing key. %v", keyFault)
		}
		return nil
	})
}

// writeWhole leaves the whole file, which only its owner can read, or else whatever was there before.
func writeWhole(path string, write func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not an ordinary file: name a file, or - for standard output", path)
	}
	draft, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+".part-")
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", path, errors.Unwrap(err))
	}
	defer func() { _ = os.Remove(draft.Name()) }()
	if err := errors.Join(write(draft), draft.Sync(), draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}
