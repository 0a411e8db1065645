// Package graphtool times Debian's graph-tool, a baseline of the benchmarks.
package graphtool

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/json"
	"fmt"
	"os/exec"
	"strconv"
)

//go:embed maxent.py
var script string

// A Result holds means over the replicates.
type Result struct {
	// Draw and Statistics are seconds of CPU time, on one thread.
	Draw       float64 `json:"draw"`
	Statistics float64 `json:"statistics"`

	// The rest shows that graph-tool drew from the same ensemble.
	Edges         float64 `json:"edges"`
	Transitivity  float64 `json:"transitivity"`
	Assortativity float64 `json:"assortativity"`
	MaxCore       float64 `json:"max_core"`
}

// Time has graph-tool draw replicates of the undirected binary model with the
// given parameters, and perhaps compute three statistics of each.
func Time(ctx context.Context, theta []float64, replicates int, statistics bool) (Result, error) {
	var in, stderr bytes.Buffer
	for _, x := range theta {
		fmt.Fprintln(&in, x)
	}
	args := []string{"-c", script, "/dev/stdin", "--replicates", strconv.Itoa(replicates)}
	if statistics {
		args = append(args, "--statistics")
	}
	cmd := exec.CommandContext(ctx, "/usr/bin/python3", args...)
	cmd.Stdin, cmd.Stderr = &in, &stderr
	out, err := cmd.Output()
	if err != nil {
		return Result{}, fmt.Errorf("graph-tool (Debian's python3-graph-tool): %w\n%s", err, &stderr)
	}
	var r Result
	err = json.Unmarshal(out, &r)
	return r, err
}
