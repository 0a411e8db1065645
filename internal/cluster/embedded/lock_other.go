//go:build !unix

package embedded

import "os"

// heldByAnother cannot tell on this system.
func heldByAnother(*os.File) bool { return false }
