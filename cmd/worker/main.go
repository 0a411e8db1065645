// Worker draws the shards of a cluster's jobs.
package main

import (
	"github.com/canonet/canonet/internal/cli"
	"github.com/canonet/canonet/internal/command/worker"
)

func main() { cli.Main(worker.App()) }
