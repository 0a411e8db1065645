// Coordinator fits a cluster's jobs and hands their tasks to the workers.
package main

import (
	"github.com/canonet/canonet/internal/cli"
	"github.com/canonet/canonet/internal/command/coordinator"
)

func main() { cli.Main(coordinator.App()) }
