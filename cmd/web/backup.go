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
	return c.with(ctx, terminal, openOptions{folder: "desk", mustExist: true, skipUpgrade: true}, func(desk *app.App) error {
		current, err := desk.Current(ctx)
		if err != nil {
			return err
		}
		// The data matters more than the key, so a wrong key is left out, and the backup goes on.
		var keyFault error
		if current && !c.WithoutKey {
			keyFault = desk.CheckKey(ctx)
		}
		withKey := !c.WithoutKey && keyFault == nil
		manifest, err := c.write(ctx, terminal, desk, withKey)
		if err != nil {
			return err
		}
		tell := terminal.say
		if c.Out == "-" {
			tell = terminal.warn // standard output has the backup
		}
		tell("%d trail entries backed up, with all the data", manifest.TrailSeq)
		if err := desk.NoteBackup(ctx, operator(), manifest); err != nil {
			terminal.warn("The backup is whole, but could not be noted in the trail: %v", err)
		}
		if keyFault == nil {
			return nil
		}
		if c.KeyFile != "" {
			return fmt.Errorf("the backup has all the data, but no signing key. %w", keyFault)
		}
		terminal.warn("The backup has no signing key. %v", keyFault)
		return nil
	})
}

func (c *backupCommand) write(ctx context.Context, terminal console, desk *app.App, withKey bool) (manifest backup.Manifest, err error) {
	writeTo := func(out io.Writer) (err error) {
		buffered := bufio.NewWriterSize(out, 1<<20)
		manifest, err = desk.Backup(ctx, operator(), buffered, withKey)
		if err != nil {
			return err
		}
		if err := buffered.Flush(); err != nil {
			return fmt.Errorf("writing the end of the backup: %w", err)
		}
		return nil
	}
	if c.Out == "-" {
		err = writeTo(terminal.out)
	} else {
		err = writeWhole(c.Out, writeTo)
	}
	return manifest, err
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
	defer draft.Close()
	if err := write(draft); err != nil {
		return err
	}
	if err := draft.Sync(); err != nil {
		return fmt.Errorf("saving %s to disk: %w", path, err)
	}
	if err := draft.Close(); err != nil {
		return fmt.Errorf("closing %s: %w", path, err)
	}
	if err := os.Rename(draft.Name(), path); err != nil {
		return fmt.Errorf("moving %s into place: %w", path, err)
	}
	return nil
}
