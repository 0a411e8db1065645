// Submit reads a network, fits a model to it and writes an ensemble of random networks.
package main

import (
	"github.com/canonet/canonet/internal/cli"
	"github.com/canonet/canonet/internal/command/submit"
)

func main() { cli.Main(submit.App()) }
