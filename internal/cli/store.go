package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	urfave "github.com/urfave/cli/v2"

	"github.com/canonet/canonet/internal/ensemble"
	"github.com/canonet/canonet/pkg/storage"
)

// S3RoleFlag returns the flag --s3-role, which [OpenStore] reads.
func S3RoleFlag() urfave.Flag {
	return &urfave.BoolFlag{
		Name: "s3-role", Usage: "take S3 credentials from the instance's or the pod's role", DisableDefaultText: true,
	}
}

// OpenStore opens a location that the user named, and tells the user whenever
// it has to wait for S3.
func OpenStore(c *urfave.Context, location string, meter *Meter) (storage.Store, error) {
	if info, err := os.Stat(location); err == nil && !info.IsDir() {
		return nil, Usagef("%s is not a folder", location)
	}
	store, err := storage.Open(c.Context, location, storage.Options{S3Role: c.Bool("s3-role"), OnRetry: meter.retrying})
	if errors.Is(err, fs.ErrInvalid) {
		return nil, usageError{err}
	}
	return store, err
}

// OpenEnsemble opens the ensemble at a location that the user named.
func OpenEnsemble(c *urfave.Context, location string) (*ensemble.Ensemble, error) {
	store, err := OpenStore(c, location, NewMeter(c.App.ErrWriter))
	if err != nil {
		return nil, err
	}
	e, err := ensemble.Open(c.Context, store)
	if errors.Is(err, ensemble.ErrNotFound) {
		// Without a trace of an ensemble, the location is simply the wrong one.
		if contents, failed := ensemble.List(c.Context, store); failed == nil && len(contents.Besides()) == 0 {
			return nil, Usagef("%s: %w", location, err)
		}
		err = &ensemble.FileError{Path: ensemble.JobFile, Fault: ensemble.Missing}
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", location, err)
	}
	return e, nil
}
