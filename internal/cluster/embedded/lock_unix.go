//go:build unix

package embedded

import (
	"errors"
	"os"
	"syscall"
)

// heldByAnother locks f until it is closed, unless another process has.
func heldByAnother(f *os.File) bool {
	return errors.Is(syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
