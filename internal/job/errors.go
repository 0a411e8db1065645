package job

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/canonet/canonet/internal/ensemble"
)

// A RefusedError reports a job that cannot be done as it was asked. The fault
// lies with the input or the options.
type RefusedError struct{ Err error }

func (e *RefusedError) Error() string { return e.Err.Error() }
func (e *RefusedError) Unwrap() error { return e.Err }

func refuse(format string, args ...any) error { return &RefusedError{fmt.Errorf(format, args...)} }

// A failedError reports a job that this process will never get any further.
type failedError struct{ error }

// A Fate is what an error means for the job that met it.
type Fate int

// The fates.
const (
	Retry    Fate = iota // the cause may pass
	Fail                 // trying again cannot help
	Replaced             // the location is no longer this job's
)

// FateOf returns the fate that an error from this package calls for.
func FateOf(err error) Fate {
	switch {
	case errors.Is(err, ensemble.ErrReplaced):
		return Replaced
	case errors.Is(err, fs.ErrPermission), errors.Is(err, fs.ErrInvalid), ensemble.Faulty(err),
		is[*RefusedError](err), is[failedError](err), is[*ensemble.VersionError](err):
		return Fail
	}
	return Retry
}

func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}
