package submit

import (
	"maps"
	"math"
	"slices"
	"strings"

	urfave "github.com/urfave/cli/v2"

	"github.com/canonet/canonet/internal/cli"
	"github.com/canonet/canonet/internal/input"
	"github.com/canonet/canonet/internal/job"
	"github.com/canonet/canonet/pkg/fit"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/sampler"
)

var (
	kinds    = []model.Kind{model.Undirected, model.Directed, model.Bipartite, model.Hypergraph}
	models   = []model.Model{model.Binary, model.Enhanced, model.Strength, model.Continuous, model.ChungLu, model.ChungLuStrength}
	samplers = []sampler.Algorithm{sampler.Fast, sampler.Paper, sampler.BruteForce}

	// acronyms are the field's names for a kind and a model together.
	acronyms = map[string]struct {
		kind  model.Kind
		model model.Model
	}{
		"ubcm": {model.Undirected, model.Binary}, "dbcm": {model.Directed, model.Binary}, "bicm": {model.Bipartite, model.Binary},
		"uecm": {model.Undirected, model.Enhanced}, "decm": {model.Directed, model.Enhanced}, "biecm": {model.Bipartite, model.Enhanced},
		"uwcm": {model.Undirected, model.Strength}, "dwcm": {model.Directed, model.Strength}, "biwcm": {model.Bipartite, model.Strength},
		"crem": {model.Undirected, model.Continuous}, "dcrem": {model.Directed, model.Continuous},
	}
)

func names[T ~string](values []T) []string {
	var names []string
	for _, v := range values {
		names = append(names, string(v))
	}
	return names
}

func flags() []urfave.Flag {
	const ensemble, reading, output = "Ensemble", "Input", "Output"
	text := func(category, name, usage string) urfave.Flag {
		return &urfave.StringFlag{Category: category, Name: name, Usage: usage}
	}
	toggle := func(category, name, usage string) urfave.Flag {
		return &urfave.BoolFlag{Category: category, Name: name, Usage: usage, DisableDefaultText: true}
	}
	return []urfave.Flag{
		&urfave.StringFlag{
			Category: ensemble, Name: "model", DefaultText: "binary",
			Usage: "the `MODEL`: " + cli.List(names(models), "or") + "; or, to set the kind too, " +
				"ubcm, dbcm, bicm, uecm, decm, biecm, uwcm, dwcm, biwcm, crem or dcrem",
		},
		&urfave.StringFlag{
			Category: ensemble, Name: "kind", DefaultText: "what the file declares, else undirected",
			Usage: "the `KIND` of network: " + cli.List(names(kinds), "or"),
		},
		&urfave.GenericFlag{
			Category: ensemble, Name: "replicates", Usage: "draw `N` networks",
			Value: &cli.Count{Value: 100, Min: 1, Max: math.MaxInt32},
		},
		&urfave.GenericFlag{
			Category: ensemble, Name: "seed", Usage: "seed the sampler with `N`, from 0 to 2^53-1",
			Value: &cli.Count{Max: job.MaxSeed}, DefaultText: "random; a resumed job keeps its own",
		},
		&urfave.Float64Flag{
			Category: ensemble, Name: "tolerance", Value: fit.DefaultTolerance,
			Usage: "fit until no expected degree or strength has a relative error above `X`",
		},
		&urfave.StringFlag{
			Category: ensemble, Name: "sampler", Value: string(sampler.Fast),
			Usage: "the `SAMPLER`: " + cli.List(names(samplers), "or") + "; same distribution, different speed",
		},

		&urfave.StringFlag{
			Category: reading, Name: "format", Value: "auto", Usage: "the input's `FORMAT`: " + cli.List(input.Formats, "or"),
		},
		text(reading, "columns", "the source and target columns `A,B`, by name or by position from 1"),
		text(reading, "weight", "the weight column or attribute `W`, by name or position; or rows, common-neighbors or none"),
		toggle(reading, "round-weights", "round fractional weights, for the integer models"),
		text(reading, "encoding", "the `NAME` of the encoding, for text that is neither UTF-8 nor marked as UTF-16"),

		text(output, "out", "write to `LOCATION`: a folder or s3://bucket/prefix (required)"),
		toggle(output, "overwrite", "replace another ensemble at --out"),
		&urfave.GenericFlag{
			Category: output, Name: "shard-edges", Usage: "put about `N` edges in a shard",
			Value: &cli.Count{Min: 1, Max: math.MaxInt64}, DefaultText: "a few million",
		},
		toggle(output, "stats", "also compute each replicate's statistics"),
		text(output, "statistics", "compute these `NAMES`, separated by commas, in place of the defaults; implies --stats"),
		toggle(output, "no-edges", "with --stats: keep the statistics and store no edges"),
		toggle(output, "json", "print the manifest and the timings as JSON, in place of the summary"),

		cli.ThreadsFlag(),
		cli.S3RoleFlag(),
	}
}

// readingOptions returns what the flags say about the input.
func readingOptions(c *urfave.Context) (input.Options, error) {
	o := input.Options{
		Columns:      c.String("columns"),
		Weight:       c.String("weight"),
		Encoding:     c.String("encoding"),
		RoundWeights: c.Bool("round-weights"),
		Threads:      cli.Threads(c),
	}
	var err error
	if o.Format, err = cli.Choose("format", c.String("format"), input.Formats...); err != nil {
		return o, err
	}
	if c.IsSet("kind") {
		kind, err := cli.Choose("kind", c.String("kind"), names(kinds)...)
		if err != nil {
			return o, err
		}
		o.Kind = model.Kind(kind)
	}
	if !c.IsSet("model") {
		return o, nil
	}
	name, err := cli.Choose("model", c.String("model"), append(names(models), slices.Sorted(maps.Keys(acronyms))...)...)
	if err != nil {
		return o, err
	}
	switch a, ok := acronyms[name]; {
	case !ok:
		o.Model = model.Model(name)
	case o.Kind == "":
		o.Kind, o.Model = a.kind, a.model
	case o.Kind == a.kind, o.Kind.TwoSided() && a.kind.TwoSided(): // the BiCM of a hypergraph's incidences
		o.Model = a.model
	default:
		return o, cli.Usagef("--model %s is for %s networks, but --kind is %s: drop --kind, or use --model %s", name, a.kind, o.Kind, a.model)
	}
	if o.Kind != "" {
		if err := model.Check(o.Kind, o.Model); err != nil {
			return o, cli.Usagef("%w", err)
		}
	}
	return o, nil
}

// newRequest returns what the flags ask for, still without its input.
func newRequest(c *urfave.Context) (*job.Request, error) {
	algorithm, err := cli.Choose("sampler", c.String("sampler"), names(samplers)...)
	if err != nil {
		return nil, err
	}
	r := &job.Request{
		Tolerance:  c.Float64("tolerance"),
		Sampler:    sampler.Algorithm(algorithm),
		Replicates: int(cli.CountOf(c, "replicates")),
		ShardEdges: cli.CountOf(c, "shard-edges"),
		NoEdges:    c.Bool("no-edges"),
		Overwrite:  c.Bool("overwrite"),
	}
	if c.IsSet("seed") {
		r.Seed = new(uint64(cli.CountOf(c, "seed")))
	}
	if list := strings.Fields(strings.ReplaceAll(c.String("statistics"), ",", " ")); len(list) > 0 {
		r.Statistics = list
	}
	r.Stats = c.Bool("stats") || r.Statistics != nil
	switch {
	case !(r.Tolerance > 0 && r.Tolerance < 1):
		return nil, cli.Usagef("--tolerance must be above 0 and below 1, not %v", r.Tolerance)
	case r.NoEdges && !r.Stats:
		return nil, cli.Usagef("--no-edges needs --stats, or nothing would be stored")
	}
	return r, nil
}
