package storage

import (
	"os"

	"golang.org/x/sys/unix"
)

// uncache lets the kernel reuse the pages of a file that is on the disk. A job
// may write many times the machine's memory, and would push all else out of it.
func uncache(f *os.File) {
	_ = unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED) // only advice
}
