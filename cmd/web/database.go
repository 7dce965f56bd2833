package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/user"
	"path/filepath"
	"time"

	"github.com/alecthomas/kong"

	"github.com/facdesk/facdesk/internal/app"
	"github.com/facdesk/facdesk/internal/localpg"
	"github.com/facdesk/facdesk/internal/trail"
	"github.com/facdesk/facdesk/migrations"
)

type databaseFlags struct {
	DatabaseURL string `name:"database-url" env:"DATABASE_URL" placeholder:"URL" help:"${database_url}"`
	DataDir     string `placeholder:"FOLDER" help:"${data_dir}"`
	KeyFile     string `placeholder:"FILE" help:"${key_file}"`
	PostgresBin string `placeholder:"FOLDER" help:"${postgres_bin}"`
}

var databaseHelp = kong.Vars{
	"database_url": "PostgreSQL 15 or later. Without it, a private one runs in the data folder. " +
		"Example: postgres://facdesk:secret@db/facdesk",
	"data_dir": "Where the private PostgreSQL keeps its data. Example: --data-dir /srv/facdesk",
	"key_file": "The key that signs checkpoints; signing.key in the data folder if not given. " +
		"Example: --key-file /etc/facdesk/signing.key",
	"postgres_bin": "Where postgres and initdb are, if not in a usual place. Example: --postgres-bin /opt/pg17/bin",
}

// openOptions is how a command needs the desk to be opened.
type openOptions struct {
	// folder is under the user's data folder, and is used when none is named.
	folder string
	// shared and fetch are passed on to the private PostgreSQL.
	shared, fetch bool
	// mustExist refuses a folder that is not there, since a slip in its name would pass for an empty desk.
	mustExist bool
	// skipUpgrade leaves the schema alone.
	skipUpgrade bool
	// upgradeInUse upgrades the schema even under an older program, which then stops.
	upgradeInUse bool
}

var (
	toWrite = openOptions{folder: "desk"}
	toRead  = openOptions{folder: "desk", mustExist: true}
)

// with opens the desk, runs a command, and closes everything that it started.
func (f databaseFlags) with(ctx context.Context, terminal console, how openOptions, command func(*app.App) error) error {
	folder, err := f.dataFolder(how.folder)
	if err != nil {
		return err
	}
	url := f.DatabaseURL
	if url == "" {
		cluster, err := f.startPostgres(ctx, terminal, folder, how)
		if err != nil {
			return err
		}
		defer cluster.Stop()
		url = cluster.URL("postgres")
	}
	desk, err := app.Attach(ctx, url, time.Now)
	if err != nil {
		return err
	}
	defer desk.Close()
	if !how.skipUpgrade {
		if err := upgrade(ctx, terminal, desk, how.upgradeInUse); err != nil {
			return err
		}
	}
	desk.SignWith(trail.KeyFile(cmp.Or(f.KeyFile, filepath.Join(folder, "signing.key"))))
	return command(desk)
}

// dataFolder is where the private PostgreSQL and the signing key are, unless flags name others.
func (f databaseFlags) dataFolder(name string) (string, error) {
	if f.DataDir != "" {
		return f.DataDir, nil
	}
	folder, err := localpg.DefaultDataDir(name)
	needed := f.DatabaseURL == "" || f.KeyFile == ""
	if err != nil && needed {
		return "", fmt.Errorf("%w: name a folder with --data-dir", err)
	}
	return folder, nil
}

func (f databaseFlags) startPostgres(ctx context.Context, terminal console, folder string, how openOptions) (*localpg.Cluster, error) {
	// The usual folder may hold only the key of a desk whose database is elsewhere.
	if _, err := os.Stat(cmp.Or(f.DataDir, filepath.Join(folder, "postgres"))); err != nil && how.mustExist {
		return nil, fmt.Errorf("there is no desk in %s: name its folder with --data-dir, or its database with --database-url", folder)
	}
	options := localpg.Options{DataDir: folder, Bin: f.PostgresBin, Fetch: how.fetch, Shared: how.shared, Say: terminal.warn}
	cluster, err := localpg.Start(ctx, options)
	if err != nil {
		return nil, err
	}
	if how.shared {
		terminal.warn("The data is in %s.", folder)
	}
	return cluster, nil
}

func upgrade(ctx context.Context, terminal console, desk *app.App, evenIfInUse bool) error {
	old, inUse, err := desk.Outdated(ctx)
	if err != nil {
		return err
	}
	if inUse && !evenIfInUse {
		return fmt.Errorf("an older Facdesk is running on this database, and would stop if schema %d were upgraded to %d: "+
			"use that version, or see Upgrading in the operator's guide", old, migrations.Latest())
	}
	damage, err := desk.Migrate(ctx)
	if err != nil || old == 0 {
		return err
	}
	terminal.warn("Upgraded the schema from %d to %d.", old, migrations.Latest())
	if damage != nil {
		terminal.warn("The trail was unsound before the upgrade: %v. The upgrade's entry records that, "+
			"and verifying will go on reporting it. See Upgrading in the operator's guide.", damage)
	}
	return nil
}

// operator is who the trail names for a command.
func operator() app.Actor {
	name := "unknown"
	if account, err := user.Current(); err == nil {
		name = account.Username
	}
	if sudoer := os.Getenv("SUDO_USER"); sudoer != "" {
		name = sudoer + " as " + name
	}
	return app.Operator(name)
}
