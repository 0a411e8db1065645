// Package ensemble is the ensemble command.
package ensemble

import (
	"errors"
	"fmt"

	urfave "github.com/urfave/cli/v2"

	"github.com/canonet/canonet/internal/cli"
	"github.com/canonet/canonet/internal/command/analyse"
	stored "github.com/canonet/canonet/internal/ensemble"
)

// App returns the command.
func App() *urfave.App {
	return &urfave.App{
		Name:      "ensemble",
		Usage:     "describe, verify, export and analyse an ensemble that submit wrote",
		UsageText: "ensemble COMMAND [flags] LOCATION",
		Description: `LOCATION is the --out of submit: a folder or s3://bucket/prefix.

Exit status: 0 done; 1 the ensemble is damaged, incomplete or out of reach; 2 bad usage.`,
		Commands: append([]*urfave.Command{infoCommand(), verifyCommand(), exportCommand()}, analyse.Commands()...),
	}
}

// action returns an action that opens the ensemble at LOCATION for do.
func action(do func(c *urfave.Context, location string, e *stored.Ensemble) error) urfave.ActionFunc {
	return func(c *urfave.Context) error {
		location, err := cli.Argument(c, "LOCATION")
		if err != nil {
			return err
		}
		e, err := cli.OpenEnsemble(c, location)
		if err != nil {
			return err
		}
		return do(c, location, e)
	}
}

func infoCommand() *urfave.Command {
	return &urfave.Command{
		Name:      "info",
		Usage:     "say what an ensemble holds",
		ArgsUsage: "LOCATION",
		Flags: []urfave.Flag{
			&urfave.BoolFlag{Name: "json", Usage: "print the manifest", DisableDefaultText: true},
			cli.S3RoleFlag(),
		},
		Action: action(info),
	}
}

func info(c *urfave.Context, location string, e *stored.Ensemble) error {
	m, err := e.Manifest(c.Context)
	if err == nil {
		return cli.Summary{Manifest: m, Location: location}.Print(c.App.Writer, c.Bool("json"))
	}
	if !errors.Is(err, stored.ErrIncomplete) || c.Bool("json") {
		return err
	}
	contents, err := e.List(c.Context)
	if err != nil {
		return err
	}
	return errors.Join(cli.PrintUnfinished(c.App.Writer, location, e.Job, len(contents.Shards)), stored.ErrIncomplete)
}

func verifyCommand() *urfave.Command {
	return &urfave.Command{
		Name:        "verify",
		Usage:       "check every file against the manifest",
		Description: "Names each file that is missing, damaged or foreign, and then exits with status 1.",
		ArgsUsage:   "LOCATION",
		Flags:       []urfave.Flag{cli.ThreadsFlag(), cli.S3RoleFlag()},
		Action:      action(verify),
	}
}

func verify(c *urfave.Context, location string, e *stored.Ensemble) error {
	checked, faults, err := e.Verify(c.Context, cli.Threads(c))
	if err != nil {
		return err
	}
	if len(faults) == 0 {
		_, err := fmt.Fprintf(c.App.Writer, "%s is complete, and its %d Parquet files match their checksums\n", cli.Printable(location), checked)
		return err
	}
	for _, fault := range faults {
		fmt.Fprintln(c.App.Writer, cli.Printable(fault.Error()))
	}
	return fmt.Errorf("%s has %s: submit the same job again to finish or mend it", location, cli.Counted(len(faults), "fault"))
}
