//go:build linux

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/canonet/canonet/internal/generate"
)

// An outcome is what one run of submit cost.
type outcome struct {
	cpu, wall, sampling time.Duration
	peak                int64 // bytes of memory
	edges, bytes        int64
	shards              int
}

// A bench is a folder with the submit command and its inputs.
type bench string

func (b bench) path(name string) string { return filepath.Join(string(b), name) }

const launchFlag = "-launch"

// launch runs a command, and prints a line of its costs and then its output.
// Linux counts the memory of a process's parent into its peak, so jobs are
// started from a fresh copy of this program and not from the benchmark itself.
func launch(command []string) error {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = os.Stderr
	start := time.Now()
	out, err := cmd.Output()
	if err != nil {
		return err
	}
	state := cmd.ProcessState
	_, err = fmt.Printf("%d %d %d\n%s", state.UserTime()+state.SystemTime(), time.Since(start), state.SysUsage().(*syscall.Rusage).Maxrss<<10, out)
	return err
}

// submit runs a whole job in a process of its own, and removes its output.
func (b bench) submit(input string, replicates, threads int, args ...string) (o outcome, err error) {
	self, err := os.Executable()
	if err != nil {
		return o, err
	}
	cmd := exec.Command(self, append([]string{launchFlag, b.path("submit"), input, "--out", b.path("out"), "--json", "--seed", "1",
		"--replicates", strconv.Itoa(replicates), "--threads", strconv.Itoa(threads)}, args...)...)
	if threads == 1 { // or else the kernel would write shards on another core
		cmd = exec.Command("taskset", append([]string{"--cpu-list", "0"}, cmd.Args...)...)
	}
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return o, fmt.Errorf("%w\n%s", err, &stderr)
	}
	costs, out, _ := bytes.Cut(out, []byte("\n"))
	if _, err := fmt.Sscan(string(costs), &o.cpu, &o.wall, &o.peak); err != nil {
		return o, err
	}
	var manifest struct {
		Shards  []struct{ Edges, Bytes int64 }
		Seconds struct{ Sample float64 }
	}
	if err := json.Unmarshal(out, &manifest); err != nil {
		return o, err
	}
	for _, shard := range manifest.Shards {
		o.edges, o.bytes, o.shards = o.edges+shard.Edges, o.bytes+shard.Bytes, o.shards+1
	}
	o.sampling = time.Duration(manifest.Seconds.Sample * 1e9)
	return o, os.RemoveAll(b.path("out"))
}

// contestant runs the job and keeps its outcomes.
func (b bench) contestant(kept *[]outcome, input string, replicates, threads int, args ...string) contestant {
	return func() (float64, error) {
		o, err := b.submit(input, replicates, threads, args...)
		*kept = append(*kept, o)
		return float64(o.cpu) / float64(o.edges), err
	}
}

func (b bench) write(name string, content func(*bufio.Writer) error) (string, error) {
	f, err := os.Create(b.path(name))
	if err != nil {
		return "", err
	}
	w := bufio.NewWriter(f)
	return f.Name(), errors.Join(content(w), w.Flush(), f.Close())
}

func (b bench) degrees(edges int) (string, error) {
	return b.write("degrees.csv", func(w *bufio.Writer) error {
		fmt.Fprintln(w, "degree")
		for _, k := range generatedDegrees(edges).Src.Degree {
			fmt.Fprintln(w, int(k))
		}
		return nil
	})
}

func each(outcomes []outcome, value func(outcome) float64) (s sample) {
	for _, o := range outcomes {
		s = append(s, value(o))
	}
	return s
}

func wall(o outcome) float64     { return o.wall.Seconds() }
func sampling(o outcome) float64 { return o.sampling.Seconds() }
func peakMiB(o outcome) float64  { return float64(o.peak) / (1 << 20) }

func (s *session) jobs() error {
	dir, err := os.MkdirTemp("", "canonet-speed")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b := bench(dir)
	if out, err := exec.Command("go", "build", "-o", b.path("submit"), "github.com/canonet/canonet/cmd/submit").CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, out)
	}

	header("Whole `submit` from degrees to Parquet on disk, for "+humanize.Comma(int64(*maxEdges))+" edges in all",
		"network", "ns of CPU an edge", "graph-tool over that", "seconds, 2 threads", "speed-up over 1 core", "after the fit", "bytes an edge", "peak MiB")
	for _, edges := range s.sizes(*maxEdges) {
		input, err := b.degrees(edges)
		if err != nil {
			return err
		}
		var one, two []outcome
		replicates := int(*maxEdges) / edges
		ns, err := race(roundsFor(float64(edges)), b.contestant(&two, input, replicates, 2, "--format", "degrees"),
			b.contestant(&one, input, replicates, 1, "--format", "degrees"))
		if err != nil {
			return err
		}
		row(generatedName(edges), ns[0].String(), s.graphTool[generatedName(edges)].over(ns[0]),
			each(two, wall).String(), each(one, wall).over(each(two, wall)), each(one, sampling).over(each(two, sampling)),
			figure(float64(two[0].bytes)/float64(two[0].edges)), each(two, peakMiB).String())
	}
	return b.replicates()
}

// replicates compares a tiny network with a large job, and that job with a longer one.
func (b bench) replicates() error {
	tiny, err := b.write("tiny.txt", func(w *bufio.Writer) error { return generate.WriteEdges(w, generate.HolmeKim(34, 2, 0.5, 1)) })
	if err != nil {
		return err
	}
	large, err := b.degrees(1_000_000)
	if err != nil {
		return err
	}
	names := []string{"100 replicates of a million edges", "1,000 of them", "1,000 of them, on 1 core", "100,000 replicates of 34 nodes and 64 edges"}
	kept := make([][]outcome, len(names))
	ns, err := race(min(*rounds, 3), b.contestant(&kept[0], large, 100, 2, "--format", "degrees"),
		b.contestant(&kept[1], large, 1000, 2, "--format", "degrees"), b.contestant(&kept[2], large, 1000, 1, "--format", "degrees"),
		b.contestant(&kept[3], tiny, 100_000, 2))
	if err != nil {
		return err
	}
	header("Replicates, on 2 threads", "job", "ns of CPU an edge", "over the first", "seconds", "shards", "peak MiB")
	for k, name := range names {
		row(name, ns[k].String(), ns[k].over(ns[0]), each(kept[k], wall).String(), strconv.Itoa(kept[k][0].shards), each(kept[k], peakMiB).String())
	}
	fmt.Printf("\nFor the 1,000 replicates, two threads are %s as fast as one core.\n", each(kept[2], wall).over(each(kept[1], wall)))
	return nil
}
