// Package job runs a job, in steps that may each be repeated, at the same time
// or after a crash, without changing the outcome:
//
//   - [Prepare] claims a location and stores the cleaned input.
//   - [Fit] stores the parameters and the partition into tasks.
//   - [Load] returns the [Plan], and [Plan.Run] draws a task and commits its shards.
//   - A [Ledger] knows which tasks are missing, and writes the manifest.
//
// A cluster takes these steps in different processes. A local run is [Start]
// and then [Ledger.Finish]. [FateOf] says what any step's error means.
package job

import (
	"context"
	"errors"
	"io/fs"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/canonet/canonet/internal/ensemble"
	"github.com/canonet/canonet/pkg/fit"
	"github.com/canonet/canonet/pkg/model"
	"github.com/canonet/canonet/pkg/storage"
)

// Prepare writes job.json and the cleaned input, or whatever of them a job that
// is resumed still lacks. It writes nothing for a request that it refuses.
func Prepare(ctx context.Context, store storage.Store, r *Request) (*ensemble.Job, error) {
	d, err := prepare(ctx, store, r, nil)
	if err != nil {
		return nil, err
	}
	return d.ensemble.Job, nil
}

// Start is [Prepare], [Fit] and [Load] in one process. It fits before it
// writes, so a fit that fails leaves the location as it was.
func Start(ctx context.Context, store storage.Store, r *Request, options fit.Options) (*Plan, error) {
	d, err := prepare(ctx, store, r, &options)
	if err != nil {
		return nil, err
	}
	if d.plan != nil {
		return d.plan, nil
	}
	if err := Fit(ctx, store, d.ensemble.Job.ID, options); err != nil {
		return nil, err
	}
	return Load(ctx, store, d.ensemble.Job.ID)
}

// An occupant is what a job finds at its location.
type occupant int

const (
	nobody occupant = iota
	itself
	another
)

// A draft is a job on its way into the store.
type draft struct {
	request  *Request
	targets  *model.Targets
	ensemble *ensemble.Ensemble
	plan     *Plan // nil if the parameters are left to Fit
}

func prepare(ctx context.Context, store storage.Store, r *Request, fitNow *fit.Options) (*draft, error) {
	job, targets, err := r.describe()
	if err != nil {
		return nil, err
	}
	d := &draft{request: r, targets: targets}
	err = d.settle(ctx, store, job, fitNow)
	if errors.Is(err, fs.ErrExist) {
		// Another process claimed the location first, perhaps for the same job.
		err = d.settle(ctx, store, job, fitNow)
	}
	if err != nil {
		return nil, err
	}
	return d, d.store(ctx)
}

// settle decides what becomes of the location, and writes job.json.
func (d *draft) settle(ctx context.Context, store storage.Store, job *ensemble.Job, fitNow *fit.Options) error {
	job, found, err := d.request.resolve(ctx, store, job)
	if err != nil {
		return err
	}
	d.ensemble, d.plan = ensemble.New(store, job), nil
	switch r := d.request; {
	case r.Params != nil:
		d.plan, err = newPlan(d.ensemble, r.Network, r.Params, fit.Report{})
	case fitNow != nil && found != itself:
		d.plan, err = fitPlan(ctx, d.ensemble, r.Network, d.targets, *fitNow)
	}
	if err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	switch found {
	case nobody:
		err = d.ensemble.Claim(ctx)
	case another:
		err = d.ensemble.Overwrite(ctx)
	case itself:
		d.request.notify("resuming the same job, with seed %d: only what is missing will be done", job.Seed)
		return nil
	}
	if err == nil && d.request.Seed == nil {
		d.request.notify("drew seed %d", job.Seed)
	}
	return err
}

// resolve looks at the location. It returns the job that is recorded there if
// the request resumes it, and refuses to replace anything unless asked to.
func (r *Request) resolve(ctx context.Context, store storage.Store, job *ensemble.Job) (*ensemble.Job, occupant, error) {
	// Listing comes first because job.json is written first: whatever another
	// process is adding, files with no job.json are then really ownerless.
	contents, err := ensemble.List(ctx, store)
	if err != nil {
		return nil, 0, err
	}
	if len(contents.Strangers) > 0 {
		return nil, 0, refuse("--out holds %s, which queries would take for a shard: move it away, or choose another --out",
			contents.Strangers[0])
	}
	var obstacle string
	switch e, err := ensemble.Open(ctx, store); {
	case err == nil:
		resumed := *job
		resumed.Stream = e.Job.Stream
		if r.Seed == nil {
			resumed.Seed = e.Job.Seed
		}
		if resumed.Identity() == e.Job.ID {
			return e.Job, itself, nil
		}
		obstacle = "another ensemble (" + strings.Join(e.Job.Differences(&resumed), "; ") + ")"
	case errors.Is(err, ensemble.ErrNotFound):
		files := contents.Besides()
		if len(files) == 0 {
			return job, nobody, nil
		}
		obstacle = "a file named " + files[0]
	case ensemble.Faulty(err):
		obstacle = "a " + ensemble.JobFile + " that is damaged or is not canonet's"
	case is[*ensemble.VersionError](err):
		return nil, 0, &RefusedError{err}
	default:
		return nil, 0, err
	}
	if !r.Overwrite {
		return nil, 0, refuse("--out already holds %s: choose another --out, or replace it with --overwrite", obstacle)
	}
	return job, another, nil
}

// store makes sure of the files that follow job.json.
func (d *draft) store(ctx context.Context) error {
	e, n := d.ensemble, d.request.Network
	// Before anything is written, as what a killed run left may be filling the disk.
	if err := e.Sweep(ctx); err != nil {
		return err
	}
	var group errgroup.Group
	ensure := func(path string, encode func() ([]byte, error)) {
		group.Go(func() error {
			_, err := e.Ensure(ctx, path, encode)
			return err
		})
	}
	ensure(ensemble.NodesFile, func() ([]byte, error) { return e.EncodeNodes(n) })
	if e.Job.HasObserved() {
		ensure(ensemble.ObservedFile, func() ([]byte, error) { return e.EncodeObserved(n) })
	}
	if e.Job.HasTargets() {
		ensure(ensemble.TargetsFile, func() ([]byte, error) { return e.EncodeTargets(n, d.targets) })
	}
	if d.plan != nil {
		group.Go(func() error {
			stored, err := e.Ensure(ctx, ensemble.ParamsFile, d.plan.encodeParams)
			if stored != d.plan.params {
				d.plan = nil // the stored parameters and partition prevail
			}
			return err
		})
	}
	return group.Wait()
}
