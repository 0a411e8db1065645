package main

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/canonet/canonet/pkg/fit"
	"github.com/canonet/canonet/pkg/model"
)

// fastest returns the least time in seconds that f takes, over as many runs as
// fit in a quarter of a second.
func fastest(f func() error) (float64, error) {
	least := time.Duration(1<<63 - 1)
	for first := time.Now(); time.Since(first) < time.Second/4; {
		start := time.Now()
		if err := f(); err != nil {
			return 0, err
		}
		least = min(least, time.Since(start))
	}
	return least.Seconds(), nil
}

// A run is a timed fit.
type run struct {
	fit.Report
	params    *model.Params
	seconds   float64
	mebibytes float64 // the most that the whole process held meanwhile
}

func timeFit(ctx context.Context, t *model.Targets, m model.Model, threads int) (r run, err error) {
	debug.FreeOSMemory()
	done, peak := make(chan struct{}), make(chan float64)
	go func() { peak <- watchMemory(done) }()
	r.seconds, err = fastest(func() (err error) {
		r.params, r.Report, err = fit.Fit(ctx, t, m, fit.Options{Threads: threads})
		return err
	})
	close(done)
	r.mebibytes = <-peak
	return r, err
}

// watchMemory returns the most MiB that the runtime holds until done is closed.
func watchMemory(done <-chan struct{}) float64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	var peak uint64
	for last := false; !last; {
		select {
		case <-done:
			last = true
		case <-time.After(10 * time.Millisecond):
		}
		metrics.Read(samples)
		peak = max(peak, samples[0].Value.Uint64()-samples[1].Value.Uint64())
	}
	return float64(peak) / (1 << 20)
}
