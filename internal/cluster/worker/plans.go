package worker

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/canonet/canonet/internal/cluster"
	"github.com/canonet/canonet/internal/job"
)

const (
	// keepPlan is how long an unused plan is kept when no word comes of its job's end.
	keepPlan = 10 * time.Minute
	// grace is how long tasks go on after their job's end. An upload that is
	// abandoned may still land, where one that finishes is checked and taken back.
	grace = 5 * time.Second
)

// plans holds the plan of each run, so that its parameters are fetched once.
type plans struct {
	store cluster.Store
	log   *slog.Logger

	mu    sync.Mutex
	byRun map[cluster.Ref]*plan
}

type plan struct {
	ctx  context.Context // ends with the run
	stop context.CancelCauseFunc

	loading sync.Mutex
	loaded  *job.Plan

	// These are guarded by plans.mu.
	users    int
	lastUsed time.Time
}

// use returns a run's entry, which is kept at least until it is released.
func (ps *plans) use(ctx context.Context, ref cluster.Ref) *plan {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	p := ps.byRun[ref]
	if p == nil {
		ps.evictLocked()
		p = new(plan)
		p.ctx, p.stop = context.WithCancelCause(ctx)
		ps.byRun[ref] = p
	}
	p.users++
	return p
}

func (ps *plans) release(p *plan) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	p.users--
	p.lastUsed = time.Now()
}

// load fetches the parameters if no task has yet. A failure is not remembered.
func (ps *plans) load(p *plan, ref cluster.Ref) (*job.Plan, error) {
	p.loading.Lock()
	defer p.loading.Unlock()
	if p.loaded != nil {
		return p.loaded, nil
	}
	store, err := ps.store.Open(p.ctx, ref.Location)
	if err != nil {
		return nil, err
	}
	if p.loaded, err = job.Load(p.ctx, store, ref.Ensemble); err == nil {
		ps.log.Info("joined a job", "job", ref.ID, "location", ref.Location)
	}
	return p.loaded, err
}

// end forgets a run's plan, and soon stops its tasks.
func (ps *plans) end(ref cluster.Ref) {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	if p := ps.byRun[ref]; p != nil {
		time.AfterFunc(grace, func() { p.stop(cluster.ErrEnded) })
		delete(ps.byRun, ref)
	}
}

// evict forgets the plans that have long been unused.
func (ps *plans) evict() {
	ps.mu.Lock()
	defer ps.mu.Unlock()
	ps.evictLocked()
}

func (ps *plans) evictLocked() {
	for ref, p := range ps.byRun {
		if p.users == 0 && time.Since(p.lastUsed) > keepPlan {
			p.stop(nil)
			delete(ps.byRun, ref)
		}
	}
}
