package ensemble

import (
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	urfave "github.com/urfave/cli/v2"

	"github.com/canonet/canonet/internal/cli"
	stored "github.com/canonet/canonet/internal/ensemble"
	"github.com/canonet/canonet/internal/export"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/partition"
)

func exportCommand() *urfave.Command {
	return &urfave.Command{
		Name:        "export",
		Usage:       "write one replicate with the input's labels",
		Description: "If the ensemble stores no edges, the replicate is drawn again.",
		ArgsUsage:   "LOCATION",
		Flags: []urfave.Flag{
			&urfave.GenericFlag{
				Name: "replicate", Usage: "export replicate `R`, counted from 0", DefaultText: "none; required",
				Value: &cli.Count{Max: math.MaxInt32},
			},
			&urfave.StringFlag{
				Name: "format", Usage: "the `FORMAT`: " + cli.List(export.Formats, "or"), DefaultText: "the extension of -o, else csv",
			},
			&urfave.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: "write to `FILE`", DefaultText: "standard output"},
			&urfave.BoolFlag{
				Name: "raw-labels", Usage: "in CSV, put no ' before a label that a spreadsheet would run as a formula",
				DisableDefaultText: true,
			},
			cli.S3RoleFlag(),
		},
		Action: action(exportReplicate),
	}
}

func exportFormat(c *urfave.Context) (string, error) {
	if c.IsSet("format") {
		return cli.Choose("format", c.String("format"), export.Formats...)
	}
	if ext := strings.ToLower(strings.TrimPrefix(filepath.Ext(c.String("output")), ".")); slices.Contains(export.Formats, ext) {
		return ext, nil
	}
	return "csv", nil
}

func exportReplicate(c *urfave.Context, _ string, e *stored.Ensemble) error {
	format, err := exportFormat(c)
	if err != nil {
		return err
	}
	r := int(cli.CountOf(c, "replicate"))
	if !c.IsSet("replicate") || r >= e.Job.Replicates {
		return cli.Usagef("--replicate must be given, from 0 to %d", e.Job.Replicates-1)
	}
	m, err := e.Manifest(c.Context)
	if err != nil {
		return err
	}
	replicates, err := e.Replicates(c.Context, m)
	if err != nil {
		return err
	}
	return replicates.Each(c.Context, partition.Range{Lo: r, Hi: r + 1}, func(_ int, edges *model.Edges) error {
		n := *replicates.Nodes
		n.Edges = *edges
		return cli.WriteOutput(c, c.String("output"), func(w io.Writer) error {
			notices, err := export.Write(w, format, &n, export.Options{RawLabels: c.Bool("raw-labels"), Model: e.Job.Model})
			meter := cli.NewMeter(c.App.ErrWriter)
			for _, notice := range notices {
				meter.Notice("note: " + notice)
			}
			return err
		})
	})
}
