// Package cli is what canonet's commands have in common: how flags are given,
// what the exit status means, and how progress and results are shown.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"syscall"

	urfave "github.com/urfave/cli/v2"

	"github.com/canonet/canonet/internal/job"
)

// The exit statuses.
const (
	Done     = 0
	Failed   = 1 // the job failed
	BadUsage = 2 // or bad input
)

type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// Usagef returns an error that ends the command with [BadUsage].
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Status returns the exit status that an error calls for.
func Status(err error) int {
	_, usage := errors.AsType[usageError](err)
	_, refused := errors.AsType[*job.RefusedError](err)
	switch {
	case err == nil:
		return Done
	case usage, refused:
		return BadUsage
	}
	return Failed
}

// Main runs app as the process's command, and exits. The first SIGINT or
// SIGTERM cancels the command's context, and a second ends the process.
func Main(app *urfave.App) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	os.Exit(Run(ctx, app, os.Args[1:]))
}

// Run runs app, prints its error if it has one, and returns the exit status.
//
// It lets flags stand anywhere among the arguments, adds --config and
// --version, and fills in each flag that is not given from the environment or
// the configuration file. So no flag may set Required or EnvVars: see [Require].
func Run(ctx context.Context, app *urfave.App, args []string) int {
	if app.ErrWriter == nil {
		app.ErrWriter = os.Stderr
	}
	args, err := equip(app, args)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, args...))
	}
	if ctx.Err() != nil && errors.Is(err, context.Canceled) && !errors.Is(err, ErrInterrupted) {
		err = ErrInterrupted
	}
	if err != nil {
		fmt.Fprintf(app.ErrWriter, "%s: %s\n", app.Name, Printable(err.Error()))
	}
	return Status(err)
}

// ErrInterrupted is how a command reports that a signal stopped it.
var ErrInterrupted = errors.New("interrupted")

// equip gives app the behaviour that Run describes, and returns args in the
// order that urfave/cli needs.
func equip(app *urfave.App, args []string) ([]string, error) {
	app.Version, app.HideHelpCommand = version(), len(app.Commands) == 0
	app.ExitErrHandler = func(*urfave.Context, error) {}
	app.Flags = append(app.Flags, configFlag())
	flags := slices.Clone(app.Flags)
	var names []string
	for _, c := range app.Commands {
		c.Flags = append(c.Flags, configFlag())
		flags, names = append(flags, c.Flags...), append(names, c.Name)
	}
	if app.Action == nil {
		app.Action = func(c *urfave.Context) error {
			if c.NArg() == 0 {
				return Usagef("give a command: %s (see --help)", List(names, "or"))
			}
			return Usagef("unknown command %q%s", c.Args().First(), Hint(c.Args().First(), names))
		}
	}
	app.Action, app.OnUsageError = configured(app.Action, flags), badFlag
	for _, c := range app.Commands {
		c.Action, c.OnUsageError, c.HideHelpCommand = configured(c.Action, flags), badFlag, true
	}
	return reorder(app, flags, args)
}

func badFlag(_ *urfave.Context, err error, _ bool) error { return usageError{err} }

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// Require returns an error unless each of the named text flags has a value.
func Require(c *urfave.Context, names ...string) error {
	for _, name := range names {
		if c.String(name) == "" {
			return Usagef("--%s is required (see --help)", name)
		}
	}
	return nil
}

// Argument returns the only positional argument, which the usage calls name.
func Argument(c *urfave.Context, name string) (string, error) {
	switch c.NArg() {
	case 0:
		return "", Usagef("%s is missing (see --help)", name)
	case 1:
		return c.Args().First(), nil
	}
	return "", Usagef("expected one %s, and got %d: %q", name, c.NArg(), c.Args().Slice())
}
