//go:build linux

// Speed runs the samplers, their baselines and whole jobs side by side, and
// prints the ratios of their CPU times as Markdown tables.
//
//	CANONET_DATA=/path/to/networks go run ./bench/speed -plot docs/speed.svg
//
// Without CANONET_DATA it uses generated networks alone, and without Debian's
// python3-graph-tool it leaves that baseline out.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/canonet/canonet/bench/graphtool"
)

var (
	parts    = flag.String("parts", "binary,enhanced,kinds,threads,jobs", "the tables to make")
	only     = flag.String("only", "", "use the networks whose name matches this regular expression")
	rounds   = flag.Int("rounds", 5, "how often each contestant is timed")
	turn     = flag.Duration("turn", 50*time.Millisecond, "the least CPU time of one timing")
	maxEdges = flag.Float64("max-edges", 1e8, "the edges of the largest generated network, and of a job")
	plotPath = flag.String("plot", "", "draw CPU time against edges into this .svg or .png file")
)

// A session is what the tables share.
type session struct {
	ctx       context.Context
	wanted    *regexp.Regexp
	graphTool map[string]sample // nanoseconds an edge by network; nil if it is not installed
	panels    []panel
}

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal("speed: ", err)
	}
}

func run() (err error) {
	if len(os.Args) > 2 && os.Args[1] == launchFlag {
		return launch(os.Args[2:])
	}
	flag.Parse()
	s := &session{ctx: context.Background()}
	if s.wanted, err = regexp.Compile(*only); err != nil {
		return err
	}
	if _, err := graphtool.Time(s.ctx, []float64{0, 0}, 1, false); err != nil {
		log.Print("leaving out ", err)
	} else {
		s.graphTool = map[string]sample{}
	}
	if os.Getenv("CANONET_DATA") == "" {
		log.Print("leaving out the real networks: CANONET_DATA is not set")
	}
	tables := map[string]func() error{"binary": s.binary, "enhanced": s.enhanced, "kinds": s.kinds, "threads": s.threads, "jobs": s.jobs}
	for name := range strings.SplitSeq(*parts, ",") {
		table, ok := tables[name]
		if !ok {
			return fmt.Errorf("no table is called %q", name)
		}
		if err := table(); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	if *plotPath == "" {
		return nil
	}
	return drawPanels(*plotPath, s.panels)
}

func header(title string, columns ...string) {
	fmt.Printf("\n%s\n\n| %s |\n|---|%s\n", title, strings.Join(columns, " | "), strings.Repeat("--:|", len(columns)-1))
}

func row(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }
