// Command web is Facdesk, released as facdesk.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"
)

type commandLine struct {
	Version kong.VersionFlag `env:"-" help:"Print the version."`

	Demo     demoCommand     `cmd:"" help:"Run the desk on sample data, with nothing to set up."`
	Serve    serveCommand    `cmd:"" help:"Run the desk."`
	Place    placeCommand    `cmd:"" help:"Place the case in a worksheet, and print the result as JSON."`
	Project  projectCommand  `cmd:"" help:"Print a worksheet's yearly ledger per 1,000 as CSV."`
	Report   reportCommand   `cmd:"" help:"Write the report of a month, a quarter or a year, or a reinsurer's bordereau."`
	Workbook workbookCommand `cmd:"" help:"Write a worksheet's recommendation as a workbook of live formulas."`
	Study    studyCommand    `cmd:"" help:"Run the calculation behind a pricing study or the forecasts, from JSON to JSON."`
	Table    struct {
		Read tableReadCommand `cmd:"" help:"Print a rate table as CSV: kind,age,year,rate."`
	} `cmd:"" help:"Work with rate-table files."`
	Library struct {
		Import libraryImportCommand `cmd:"" help:"Load tables, products, treaties, retention and policy from a library file."`
		Export libraryExportCommand `cmd:"" help:"Write the library out as files that import takes back."`
	} `cmd:"" help:"Move the library in and out."`
	Offer struct {
		Read offerReadCommand `cmd:"" help:"Print an underwriter's shorthand as JSON."`
	} `cmd:"" help:"Work with offers."`
	Trail struct {
		Verify     trailVerifyCommand     `cmd:"" help:"Check the whole trail, its checkpoints, and the live data against it."`
		Replay     trailReplayCommand     `cmd:"" help:"Run every stored decision again, and compare."`
		Checkpoint trailCheckpointCommand `cmd:"" help:"Sign the trail as it stands, and print the checkpoint."`
		RotateKey  trailRotateKeyCommand  `cmd:"" help:"Replace the key that signs checkpoints."`
	} `cmd:"" help:"Check the record of every change."`
	Backup  backupCommand  `cmd:"" help:"Write all the data to one file, while the desk runs."`
	Restore restoreCommand `cmd:"" help:"Fill an empty database from a backup."`
	Migrate migrateCommand `cmd:"" help:"Set up or upgrade the schema, as the database's owner."`
	User    struct {
		Link    userLinkCommand    `cmd:"" help:"Print a one-time link at which a user sets a password."`
		Disable userDisableCommand `cmd:"" help:"End a leaver's sessions, links and API tokens, and refuse their sign-ins."`
	} `cmd:"" help:"Help someone who is locked out, or shut out someone who has left."`
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	status := run(ctx, os.Args[1:], console{in: os.Stdin, out: os.Stdout, err: os.Stderr})
	stop()
	os.Exit(status)
}

// newParser fills in each ${name} in a tag. A tag cannot be split across lines, so long help is in variables beside its command.
func newParser(options ...kong.Option) *kong.Kong {
	common := []kong.Option{
		kong.Name("facdesk"),
		kong.Description("A placement desk for substandard life reinsurance. To look around: facdesk demo"),
		kong.DefaultEnvars("FACDESK"),
		kong.Vars{"version": versionLine(), "default_addr": "127.0.0.1:8080"},
		databaseHelp, demoHelp, serveHelp, smtpHelp, signOnHelp,
		backupHelp, restoreHelp, migrateHelp, trailVerifyHelp, userLinkHelp,
		libraryImportHelp, projectHelp, tableReadHelp,
	}
	return kong.Must(&commandLine{}, append(common, options...)...)
}

func run(ctx context.Context, args []string, terminal console) int {
	parser := newParser(
		kong.Writers(terminal.out, terminal.err),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(terminal),
	)
	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	if err != nil {
		terminal.warn("facdesk: %v (see facdesk --help)", err)
		return 2
	}
	if err := command.Run(); err != nil {
		terminal.warn("facdesk: %v", err)
		return 1
	}
	return 0
}
