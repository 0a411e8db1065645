package cli

import (
	"slices"
	"strings"

	urfave "github.com/urfave/cli/v2"
)

// reorder returns args as subcommand, flags, positional arguments, because
// urfave/cli stops reading flags at the first positional argument. Flags holds
// those of app and of all its subcommands.
func reorder(app *urfave.App, flags []urfave.Flag, args []string) ([]string, error) {
	var given, names, positional []string
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		switch {
		case arg == "--":
			positional, args = append(positional, args...), nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			positional = append(positional, arg)
		default:
			name, _, hasValue := strings.Cut(strings.TrimLeft(arg, "-"), "=")
			given, names = append(given, arg), append(names, name)
			if hasValue || !takesValue(find(flags, name)) {
				break
			}
			if len(args) == 0 || strings.HasPrefix(args[0], "--") {
				return nil, Usagef("%s needs a value", arg)
			}
			given, args = append(given, args[0]), args[1:]
		}
	}

	var command []string
	accepted := append(slices.Clone(app.Flags), urfave.HelpFlag, urfave.VersionFlag)
	if len(positional) > 0 {
		if sub := app.Command(positional[0]); sub != nil {
			command, positional = []string{sub.Name}, positional[1:]
			accepted = append(slices.Clone(sub.Flags), urfave.HelpFlag)
		}
	}
	for _, name := range names {
		if find(accepted, name) == nil {
			return nil, Usagef("unknown flag --%s%s (see --help)", name, suggestion("--"+name, flagNames("--", accepted)))
		}
		if slices.Contains(urfave.HelpFlag.Names(), name) {
			return append(command, "--help"), nil
		}
	}
	return slices.Concat(command, given, []string{"--"}, positional), nil
}

// find returns the flag with the given name, or nil.
func find(flags []urfave.Flag, name string) urfave.Flag {
	for _, f := range flags {
		if slices.Contains(f.Names(), name) {
			return f
		}
	}
	return nil
}

func takesValue(f urfave.Flag) bool {
	documented, ok := f.(urfave.DocGenerationFlag)
	return ok && documented.TakesValue()
}

func flagNames(prefix string, flags []urfave.Flag) []string {
	var names []string
	for _, f := range flags {
		names = append(names, prefix+f.Names()[0])
	}
	return names
}
