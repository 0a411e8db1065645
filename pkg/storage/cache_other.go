//go:build !linux

package storage

import "os"

func uncache(*os.File) {}
