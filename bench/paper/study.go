package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"

	"github.com/canonet/canonet/internal/analysis"
	"github.com/canonet/canonet/internal/ensemble"
	"github.com/canonet/canonet/internal/input"
	"github.com/canonet/canonet/internal/job"
	"github.com/canonet/canonet/internal/report"
	"github.com/canonet/canonet/pkg/fit"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/sampler"
	"github.com/canonet/canonet/pkg/storage"
)

// A study runs jobs as submit does, and analyses them as ensemble does.
type study struct {
	out                           string
	seed                          uint64
	replicates, figure1Replicates int
	bruteForceNodes               int
}

// A method is one of the things that a figure compares.
type method struct {
	model   model.Model
	sampler sampler.Algorithm
}

// read returns a request for the network in a file. Where weights are wanted,
// they are the paper's: the file's own, rounded, or else 1 + common neighbours.
func read(ctx context.Context, path string, m model.Model) (*job.Request, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	o := input.Options{Name: path, Model: m, RoundWeights: m.Weighted()}
	data, err := input.Read(ctx, bytes.NewReader(content), o)
	if err != nil && m.Weighted() {
		o.Weight, o.RoundWeights = "common-neighbors", false
		var again error
		if data, again = input.Read(ctx, bytes.NewReader(content), o); again != nil {
			return nil, errors.Join(err, again)
		}
	} else if err != nil {
		return nil, err
	}
	if data.Targets != nil || data.Params != nil {
		return nil, fmt.Errorf("%s holds %s, not a network", path, data.Format)
	}
	in := ensemble.Input{Name: filepath.Base(path), Format: data.Format, Weight: o.Weight, RoundWeights: o.RoundWeights}
	return &job.Request{Network: data.Network, Input: in}, nil
}

// compare draws an ensemble by each method, and overlays them in the named
// report. A method that is left out has a nil result.
func (s study) compare(ctx context.Context, name string, r job.Request, methods ...method) ([]*report.Ensemble, error) {
	log.Print(name)
	results := make([]*report.Ensemble, len(methods))
	var shown []report.Ensemble
	for i, m := range methods {
		if m.sampler == sampler.BruteForce && r.Network.Left.Len()+r.Network.Right.Len() > s.bruteForceNodes {
			log.Print("  too many nodes for brute force: see -brute-force-nodes")
			continue
		}
		r.Model, r.Sampler, r.Tolerance, r.Seed, r.Stats = m.model, m.sampler, fit.DefaultTolerance, &s.seed, true
		e, err := draw(ctx, &r)
		if err != nil {
			return nil, fmt.Errorf("%s, %s: %w", r.Input.Name, m.model, err)
		}
		results[i], shown = e, append(shown, *e)
	}
	var page bytes.Buffer
	if err := report.Write(&page, shown); err != nil {
		return nil, err
	}
	return results, os.WriteFile(filepath.Join(s.out, name+".html"), page.Bytes(), 0o666)
}

func draw(ctx context.Context, r *job.Request) (*report.Ensemble, error) {
	dir, err := os.MkdirTemp("", "canonet-paper-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	store, err := storage.Open(ctx, dir, storage.Options{})
	if err != nil {
		return nil, err
	}
	plan, err := job.Start(ctx, store, r, fit.Options{})
	if err != nil {
		return nil, err
	}
	m, err := plan.NewLedger(job.NewThreads(runtime.GOMAXPROCS(0))).Finish(ctx, nil)
	if err != nil {
		return nil, err
	}
	e := &report.Ensemble{Location: "not kept"}
	if e.Result, err = analysis.Analyse(ctx, ensemble.New(store, &m.Job), analysis.Options{}); err != nil {
		return nil, err
	}
	e.Accuracy, err = e.Result.Accuracy(ctx)
	return e, err
}
